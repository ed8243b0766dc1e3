"""Polynomials in β, as ``{power: integer coefficient}``."""

Polynomial = dict[int, int]


def add_multiple(total: Polynomial, factor: int, other: Polynomial) -> None:
    """Add factor × other to total, and keep only the terms that are not 0."""
    for power, coefficient in other.items():
        if new := total.pop(power, 0) + factor * coefficient:
            total[power] = new


def lowest_coefficient(polynomial: Polynomial) -> int:
    """It has the polynomial's sign at any β that is small enough."""
    return polynomial[min(polynomial)] if polynomial else 0
