"""The user's choices for reading an instance."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..errors import InputError
from ..model.constraints import Range
from ..text import show
from .json_text import entries, is_list, listed, listed_or_split
from .scalars import Value, read_count, read_name, read_value

MARKS = {"point": ".", "comma": ","}
LAYOUTS = ("wide", "long", "choices", "bare", "openreview")
TABLE_OPTIONS = (
    "items_in_rows",
    "layout",
    "agent_column",
    "item_column",
    "value_column",
    "ignore",
    "keep",
)


@dataclass(frozen=True)
class Options:
    """Readers add to `notes` whatever they chose on the user's behalf.

    `scores` are by level or rank, and `words` are the scores that were given by name.
    """

    capacity: int | None = None
    copies: Range | None = None
    load: Range | None = None
    missing: Value | None = None
    scores: list[Value] | None = None
    words: dict[str, Value] = field(default_factory=dict)
    items_in_rows: bool = False
    layout: str | None = None
    agent_column: str | None = None
    item_column: str | None = None
    value_column: str | None = None
    ignore: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    notes: list[str] = field(default_factory=list)

    def allow(self, what: str, *names: str) -> None:
        """An option that would be ignored is a sign that the input is not what the user thinks."""
        for name in ("scores", "words", "sheet", *TABLE_OPTIONS):
            if getattr(self, name) and name not in names:
                flag = "scores" if name == "words" else name.replace("_", "-")
                remedy = ", unless it names words: yes=2,maybe=1" * (
                    name == "scores" and "words" in names
                )
                raise InputError(f"--{flag} does not apply to {what}{remedy}")


def read_range(given: object, flag: str) -> Range | None:
    """A count, text such as "8..9", or a pair."""
    if given is None:
        return None
    ends: list[object] = [given]
    if isinstance(given, str):
        ends = [*given.split("..")]
    elif is_list(given):
        ends = listed(given, flag)
    try:
        if len(ends) not in (1, 2):
            raise InputError
        least, most = read_count(ends[0], flag), read_count(ends[-1], flag)
    except InputError:
        raise InputError(
            f"{flag}: expected a count such as 3, or a range such as 2..4, found {show(given)}"
        ) from None
    if least > most:
        raise InputError(f"{flag}: the minimum {show(least)} is above the maximum {show(most)}")
    return Range(least, most)


def read_labels(given: object, flag: str) -> tuple[str, ...]:
    """One label or several. Commas are left in, since a label may hold one."""
    if given is None:
        return ()
    return tuple(
        read_name(each, flag) for each in (listed(given, flag) if is_list(given) else [given])
    )


def as_word(text: str) -> str:
    """Letter case and spacing make no difference to a word."""
    return " ".join(text.casefold().split())


def read_scores(given: object) -> tuple[list[Value] | None, dict[str, Value]]:
    """A list by level, or scores by name, as a mapping or as ``yes=2,maybe=1``."""
    if given is None:
        return None, {}
    if isinstance(given, Mapping):
        pairs = list(entries(given, "--scores").items())
    else:
        parts = listed_or_split(given, "--scores")
        named = [part.rpartition("=") for part in parts if isinstance(part, str) and "=" in part]
        if not named:
            return [read_value(part, "--scores") for part in parts], {}
        if len(named) < len(parts):
            raise InputError("--scores: name every score, as in yes=2,maybe=1, or none")
        pairs = [(word, value) for word, _, value in named]
    words: dict[str, Value] = {}
    for word, value in pairs:
        if not as_word(word) or as_word(word) in words:
            raise InputError(f"--scores: the word {show(word)} is blank or repeated")
        words[as_word(word)] = read_value(value, f"--scores, for {show(word)}")
    return None, words
