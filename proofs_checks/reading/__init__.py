"""Access to a certificate's fields that assumes nothing about them."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NoReturn, TypeVar

from ..core.instance import Number
from ..core.rejection import Rejected, show
from .text import decimal

MAX_DIGITS = 50_000
MAX_BITS = MAX_DIGITS * 10 // 3

T = TypeVar("T")

_RATIO = re.compile(r"([+-]?[0-9]+)(?:/([0-9]+))?")


def typed(value: object, kind: type[T], place: str) -> T:
    """The value, if it has exactly this type. A boolean is not an integer."""
    if type(value) is not kind:
        wanted = {dict: "an object", list: "a list", str: "text", int: "an integer"}
        name = next((text for other, text in wanted.items() if other is kind), "true or false")
        raise Rejected("format.type", f"{place} must be {name}, not {show(value)}")
    return value


def mapping(value: object, place: str) -> dict[str, object]:
    return typed(value, dict, place)


def sequence(value: object, place: str, length: int | None = None) -> list[object]:
    found: list[object] = typed(value, list, place)
    if length is not None and len(found) != length:
        raise Rejected("format.length", f"{place} has {len(found)} entries, not {length}")
    return found


def missing(key: str, place: str) -> NoReturn:
    raise Rejected("format.missing", f"{place} lacks {show(key)}")


def unknown(key: str, place: str) -> NoReturn:
    raise Rejected("format.unknown", f"{place} has {show(key)}, which has no meaning there")


def record(
    value: object, place: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, object]:
    """An object with all the required fields, and none that is unknown."""
    found = mapping(value, place)
    for key in required:
        if key not in found:
            missing(key, place)
    for key in found:
        if key not in required and key not in optional:
            unknown(key, place)
    return found


def number(value: object, place: str) -> Number:
    """An integer, a decimal or ``"p/q"``, exactly."""
    if type(value) is int or type(value) is Fraction:
        return value
    try:
        if not isinstance(value, str) or len(value) > 2 * MAX_DIGITS:
            raise ValueError
        ratio = _RATIO.fullmatch(value)
        if not ratio:
            return decimal(value)
        # Decimal is not subject to the interpreter's limit on the digits of int(text).
        return Fraction(int(Decimal(ratio[1])), int(Decimal(ratio[2] or 1)))
    except (ValueError, ZeroDivisionError):
        raise Rejected(
            "format.number", f"{place} must be a number within the limits, not {show(value)}"
        ) from None


def index(value: object, names: Mapping[str, int], place: str) -> int:
    """The position of a name among the instance's agents, items or categories."""
    if not isinstance(value, str) or value not in names:
        raise Rejected("format.name", f"{place} names {show(value)}, which the instance lacks")
    return names[value]


def distinct(value: object, names: Mapping[str, int], place: str) -> list[int]:
    """The positions of a list of names, none of them repeated."""
    found = [index(name, names, place) for name in sequence(value, place)]
    if len(set(found)) < len(found):
        raise Rejected("format.repeated", f"{place} holds a name twice")
    return found


def common_denominator(numbers: Iterable[Number], place: str, bits: int = MAX_BITS) -> int:
    common = 1
    for denominator in {value.denominator for value in numbers}:
        common = math.lcm(common, denominator)
        if common.bit_length() > bits:
            raise Rejected("format.denominator", f"{place}: the common denominator is too long")
    return common


def times(numbers: Iterable[Number], multiple: int) -> list[int]:
    """The numbers times a multiple of all their denominators."""
    return [value.numerator * (multiple // value.denominator) for value in numbers]


def most_bits(numbers: Sequence[int]) -> int:
    return max(max(numbers, default=0), -min(numbers, default=0)).bit_length()
