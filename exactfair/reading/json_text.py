"""JSON in which nothing is rounded or dropped, and access to it that names the place."""

import json
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import accumulate
from typing import Any

from ..errors import InputError
from ..text import show
from . import limits
from .limits import MAX_DIGITS
from .scalars import Numeral, describe, read_name

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_LONG_NUMBER = re.compile(f"(?<![0-9])[0-9]{{{MAX_DIGITS}}}")
_NUMERALS_KEPT = 2**17
_NO_BRACKET = re.compile(r"[^][{}]+")


class _Repeated(dict[str, object]):
    """An object in which a key may occur twice. `entries` reports it, once its place is known."""

    def __init__(self, pairs: list[tuple[Any, object]]) -> None:
        super().__init__(pairs)
        self.pairs = pairs


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    found = dict(pairs)
    return found if len(found) == len(pairs) else _Repeated(pairs)


def _integer(digits: str) -> int | Numeral:
    return int(digits) if len(digits) <= MAX_DIGITS else Numeral(digits)


def _check_structure(text: str, most_entries: int) -> None:
    """Before the parser spends time, memory or stack on it."""
    outline = _STRING.sub("", text)
    if outline.count(",") > most_entries:
        raise InputError(f"the JSON has more than the limit of {most_entries:,} entries")
    brackets = _NO_BRACKET.sub("", outline)
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    if len(brackets) > 2 * limits.MAX_CONTAINERS or any(d > limits.MAX_DEPTH for d in depths):
        raise InputError(
            f"the JSON is nested deeper than {limits.MAX_DEPTH} levels, "
            f"or has more than {limits.MAX_CONTAINERS:,} lists and objects"
        )


def parse_json(text: str, most_entries: int = limits.MAX_ENTRIES) -> object:
    _check_structure(text, most_entries)
    try:
        return json.loads(
            text,
            object_pairs_hook=_object,
            parse_int=_integer if _LONG_NUMBER.search(text) else None,
            parse_float=lru_cache(_NUMERALS_KEPT)(Numeral),
            parse_constant=Numeral,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}"
        ) from None


def is_list(value: object) -> bool:
    """A list, a tuple, a set, or an array with at least one dimension."""
    return isinstance(value, list | tuple | range | set | frozenset) or (
        getattr(value, "ndim", 0) > 0 and not hasattr(value, "items")
    )


def is_object(value: object) -> bool:
    """A mapping, or a pandas series."""
    return isinstance(value, Mapping) or (
        hasattr(value, "items") and getattr(value, "ndim", 0) == 1
    )


def is_frame(value: object) -> bool:
    return all(hasattr(value, name) for name in ("columns", "index", "iloc"))


def listed(value: Any, place: str) -> list[object]:
    if not is_list(value):
        raise InputError(f"{place}: expected a list, found {describe(value)}")
    return sorted(value, key=str) if isinstance(value, set | frozenset) else list(value)


def listed_or_split(value: object, place: str) -> list[object]:
    """A list, or text with commas as on the command line."""
    return [*value.split(",")] if isinstance(value, str) else listed(value, place)


def entries(value: Any, place: str, *, numbered: bool = False) -> dict[str, object]:
    """An object's entries. With `numbered`, a list will do, and its entries are "0", "1", ..."""
    pairs: Iterable[tuple[object, object]]
    if type(value) is dict:
        pairs = value.items()
    elif isinstance(value, _Repeated):
        pairs = value.pairs
    elif is_object(value):
        pairs = value.items()
    elif numbered and is_list(value) and not isinstance(value, set | frozenset):
        if len(value) > limits.MAX_ITEMS:
            raise InputError(f"{place}: it is past the limits, with {len(value):,} entries")
        pairs = enumerate(value)
    else:
        wanted = "an object or a list" if numbered else "an object"
        raise InputError(f"{place}: expected {wanted}, found {describe(value)}")
    found: dict[str, object] = {}
    for key, entry in pairs:
        name = read_name(key, place)
        if name in found:
            raise InputError(f"{place}: duplicate key {show(name)}")
        found[name] = entry
    return found
