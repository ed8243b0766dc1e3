"""How a check fails."""

from decimal import Decimal
from fractions import Fraction


class Rejected(Exception):
    """A check failed. Its name has the form ``stage.check``."""

    def __init__(self, check: str, reason: str) -> None:
        super().__init__(reason)
        self.check = check


def show(value: object) -> str:
    """A value for a message: short, and with no character that a terminal acts on."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        parts = [value.numerator] + ([value.denominator] if value.denominator != 1 else [])
        return "/".join(_digits(part) for part in parts)
    text = repr(value)
    return text if len(text) <= 100 else text[:97] + "..."


def _digits(number: int) -> str:
    if number.bit_length() <= 200:
        return str(number)
    return f"(about {Decimal(number):.6e})" if number.bit_length() < 10**5 else "(a huge number)"
