"""Polynomials in β, as ``{power: integer coefficient}``."""

Polynomial = dict[int, int]


def combine(*terms: tuple[int, Polynomial]) -> Polynomial:
    """The sum of factor × polynomial."""
    total: Polynomial = {}
    for factor, polynomial in terms:
        if factor:
            for power, coefficient in polynomial.items():
                total[power] = total.get(power, 0) + factor * coefficient
    return {power: coefficient for power, coefficient in total.items() if coefficient}


def lowest_coefficient(polynomial: Polynomial) -> int:
    """It has the polynomial's sign at any β that is small enough."""
    return polynomial[min(polynomial)] if polynomial else 0
