"""Rationals as integers in the same proportion, and the arrays that can hold them."""

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from ..text import Number

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Machine integers where overflow is ruled out, and Python's otherwise.
Integers: TypeAlias = "NDArray[Any]"

_MACHINE_LIMIT = 2**63


def exact_type(largest: int) -> Any:
    """The type for an array in which no number, final or intermediate, passes `largest`."""
    return "int64" if largest < _MACHINE_LIMIT else object


def common_denominator(numbers: Iterable[Number]) -> int:
    return math.lcm(*{number.denominator for number in numbers})


def primitive(numbers: Sequence[Number]) -> list[int]:
    """The smallest integers in the same proportion."""
    denominator = common_denominator(numbers)
    integers = [value.numerator * (denominator // value.denominator) for value in numbers]
    divisor = math.gcd(*integers) or 1
    return [value // divisor for value in integers]
