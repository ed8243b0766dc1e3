"""Strict JSON within limits."""

import json
import re
from decimal import Decimal
from fractions import Fraction
from typing import NoReturn

from ..core.rejection import show
from ..verdict import Unparsable

MAX_BYTES = 512 * 2**20
MAX_CONTAINERS = 4_000_000
MAX_ENTRIES = 64_000_000
MAX_DEPTH = 32
MAX_EXPONENT = 400  # so that a few bytes cannot stand for a long number
MAX_LITERAL_DIGITS = 4000

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_LONG_NUMBER = re.compile(f"(?<![0-9])[0-9]{{{MAX_LITERAL_DIGITS}}}")
_BRACKET = re.compile(r"[][{}]")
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
            parse_int=_integer_literal if _LONG_NUMBER.search(text) else None,
            parse_float=decimal,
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


def decimal(text: str) -> Fraction:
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
