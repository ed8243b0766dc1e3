"""Numbers as people type them in tables, with either decimal mark. Nothing is guessed."""

import re
from collections.abc import Iterable, Mapping

from ...errors import InputError
from ...text import Number, show
from ..options import as_word
from ..scalars import CONFLICT, Value, plain_signs, read_number
from .grid import DATE_REMEDY, Cell

MARKS = {"point": ".", "comma": ","}
_OTHER = {".": ",", ",": "."}
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_SIMPLE = re.compile(r"[+-]?[0-9]*([.,])[0-9]*(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}([.,'’ \xa0\u202f\u2009])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?"
)
_DATE = re.compile(
    r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}\.?(?:[ T][0-9:.]+.*)?|0[0-9]/[0-9]+|[0-9]+/0[0-9]"
    r"|[0-9]{1,2}[-/. ]+[^\W\d_]{3,9}\.?(?:[-/ ][0-9]{2,4})?|[^\W\d_]{3,9}[-/. ]+[0-9]{1,4}"
)


class NumberStyle:
    """A table's decimal mark: as given, or as shown by a cell that can be read in one way only."""

    def __init__(self, cells: Iterable[Cell], decimal: str | None, delimiter: str = "") -> None:
        self._delimiter, self._is_given = delimiter, decimal is not None
        self._mark = MARKS[decimal] if decimal else None
        for cell in () if decimal else cells:
            if isinstance(cell.value, str) and (mark := _shown_mark(plain_signs(cell.value))):
                self._mark, self._witness = mark, cell
                break

    def read(self, cell: Cell) -> Number:
        value = cell.value
        if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 99:
            return int(value)
        if hasattr(value, "isoformat") or (isinstance(value, str) and _DATE.fullmatch(value)):
            raise InputError(f"{cell.place}: {DATE_REMEDY.format(show(str(value)))}")
        return read_number(
            self._standard(cell, value) if isinstance(value, str) else value, cell.place
        )

    def value(self, cell: Cell, words: Mapping[str, Value]) -> Value:
        """A number, a word that has a score, or "conflict"."""
        if words or cell.keyword == CONFLICT.value:
            word = as_word(str(cell.value))
            if word in words or word == CONFLICT.value:
                return words.get(word, CONFLICT)
            # If numbers are given scores, one without a score is more likely forgotten than meant.
            if not looks_numeric(cell) or any(known.lstrip("+-").isdigit() for known in words):
                raise InputError(
                    f"{cell.place}: {show(cell.value)} has no score; add it to --scores"
                )
        return self.read(cell)

    def _standard(self, cell: Cell, text: str) -> str:
        text = plain_signs(text)
        mark = _shown_mark(text)
        if mark and self._mark and mark != self._mark:
            source = "--decimal" if self._is_given else self._witness.place
            raise InputError(
                f"{cell.place}: {show(text)} has another decimal mark than {source}; use one mark"
            )
        if _EITHER.fullmatch(text):
            # Where commas separate cells, a comma inside one is as likely to mark thousands.
            doubtful = "," in text and self._delimiter == ","
            if self._is_given or (self._mark and self._mark in text and not doubtful):
                mark = self._mark
            elif "." in text and not self._mark and self._delimiter != ";":
                mark = "."
            else:
                raise InputError(
                    f"{cell.place}: {show(text)} is ambiguous, as its mark may stand for decimals "
                    "or for thousands; say which is the decimal mark, with --decimal point or comma"
                )
        elif not mark and not _GROUPED.fullmatch(text):
            return text
        kept = (char for char in text if char == mark or char.isalnum() or char in "+-")
        return "".join(kept).replace(",", ".")


def _shown_mark(text: str) -> str | None:
    if _EITHER.fullmatch(text):
        return None
    if grouped := _GROUPED.fullmatch(text):
        return grouped[2] or _OTHER.get(grouped[1])
    simple = _SIMPLE.fullmatch(text)
    return simple[1] if simple else None


def looks_numeric(cell: Cell) -> bool:
    if not isinstance(cell.value, str):
        return True
    return bool(
        re.fullmatch(r"[+-]?[0-9.,][0-9.,/ ]*(?:[eE][+-]?[0-9]+)?", plain_signs(cell.value))
    )
