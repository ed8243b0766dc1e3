"""Rationals as integers in the same proportion."""

import math
from collections.abc import Iterable, Sequence

from ..text import Number


def common_denominator(numbers: Iterable[Number]) -> int:
    return math.lcm(*{number.denominator for number in numbers})


def primitive(numbers: Sequence[Number]) -> list[int]:
    """The smallest integers in the same proportion."""
    denominator = common_denominator(numbers)
    integers = [value.numerator * (denominator // value.denominator) for value in numbers]
    divisor = math.gcd(*integers) or 1
    return [value // divisor for value in integers]
