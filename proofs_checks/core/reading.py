"""Strict JSON within limits, and access to its fields that assumes nothing about them."""

import json
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NoReturn, TypeVar

from .outcome import Rejected, Unparsable, show

MAX_BYTES = 64 * 2**20
MAX_CONTAINERS = 4_000_000
MAX_ENTRIES = 8_000_000
MAX_DEPTH = 32
MAX_EXPONENT = 400  # so that a few bytes cannot stand for a long number
MAX_LITERAL_DIGITS = 4000
MAX_DIGITS = 50_000
MAX_BITS = MAX_DIGITS * 10 // 3

Number = int | Fraction
T = TypeVar("T")

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BRACKET = re.compile(r"[][{}]")
_RATIO = re.compile(r"([+-]?[0-9]+)(?:/([0-9]+))?")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE]([+-]?[0-9]{1,4}))?")


def load(data: bytes) -> object:
    """Parse JSON. Decimals become fractions; duplicate keys and NaN are refused."""
    if len(data) > MAX_BYTES:
        raise Unparsable(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB")
    try:
        text = data.decode(json.detect_encoding(data))
        _limit_structure(text)
        return json.loads(
            text,
            object_pairs_hook=_unique_keys,
            parse_int=_integer_literal,
            parse_float=_decimal,
            parse_constant=_no_constant,
        )
    except ValueError as error:
        raise Unparsable(f"not valid JSON: {error}") from None


def _limit_structure(text: str) -> None:
    bare, depth = _STRING.sub("", text), 0
    if bare.count(",") > MAX_ENTRIES:
        raise Unparsable(f"the JSON has more than the limit of {MAX_ENTRIES:,} entries")
    for seen, bracket in enumerate(_BRACKET.finditer(bare)):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > MAX_DEPTH or seen > 2 * MAX_CONTAINERS:
            raise Unparsable(
                f"the JSON is nested deeper than {MAX_DEPTH} levels, "
                f"or has more than {MAX_CONTAINERS:,} lists and objects"
            )


def _unique_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found = dict(pairs)
    if len(found) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        repeated = next(key for key, after in zip(keys, keys[1:]) if key == after)  # noqa: RUF007
        raise ValueError(f"the key {show(repeated)} occurs twice in one object")
    return found


def _integer_literal(text: str) -> int:
    if len(text) > MAX_LITERAL_DIGITS:
        raise ValueError(f"a number has more than {MAX_LITERAL_DIGITS} digits")
    return int(text)


def _decimal(text: str) -> Fraction:
    match = _DECIMAL.fullmatch(text)
    if (
        not match
        or len(text) > MAX_LITERAL_DIGITS - MAX_EXPONENT
        or abs(int(match[1] or 0)) > MAX_EXPONENT
    ):
        raise ValueError(f"{show(text)} is not a number within the limits on digits and exponents")
    return Fraction(Decimal(text))


def _no_constant(text: str) -> NoReturn:
    raise ValueError(f"{text} is not a number")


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


def record(
    value: object, place: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, object]:
    """An object with all the required fields, and none that is unknown."""
    found = mapping(value, place)
    for key in required:
        if key not in found:
            raise Rejected("format.missing", f"{place} lacks {show(key)}")
    for key in found:
        if key not in required and key not in optional:
            raise Rejected("format.unknown", f"{place} has the unknown field {show(key)}")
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
            return _decimal(value)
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
