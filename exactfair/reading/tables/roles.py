"""The role of each column and row of a wide table: names, values, a constraint, or other.

A label suggests a role, and the content must bear it out. Where they disagree, or neither tells,
the table is refused with the flags that settle it.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from ...errors import InputError
from ...text import show
from ..options import Options, as_word
from . import totals
from .cell_numbers import could_be_a_value, looks_numeric
from .grid import Cell
from .header import Line, counts_up, find_column
from .labels import Hint, family_of, split_question, words_of

NO_COLUMN = "none"

_NAMING = (Hint.AGENT, Hint.NAME, Hint.GIVEN_NAME, Hint.FAMILY_NAME, Hint.EMAIL, Hint.NUMBER)
CONSTRAINTS = (
    Hint.CATEGORY,
    Hint.CAPACITY,
    Hint.MINIMUM,
    Hint.CATEGORY_CAPACITY,
    Hint.ITEM_CAPACITY,
    Hint.ITEM_MINIMUM,
    Hint.AGENT_CAPACITY,
    Hint.AGENT_MINIMUM,
)
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.[^@\s]+")
_MOMENT = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4},?[ T]+\d{1,2}:\d\d.*")
_SHORTEST_TELLING_COUNT = 6  # rows numbered 1, 2, ... beyond what ratings do by chance
_LINES_THAT_MAY_SUM_UP = 3  # at the end of the table
_LOST_NAME = re.compile(r"NA|NaN|nan|<NA>|N/A|n/a|NULL|null|#N/A|#[A-Z/0]+[!?]")


class Role(Enum):
    VALUES = auto()
    CONSTRAINT = auto()
    OTHER = auto()


def is_text(line: Line, options: Options) -> bool:
    filled = line.filled
    return bool(filled) and not any(could_be_a_value(cell, options.words) for cell in filled)


def _has_emails(line: Line) -> bool:
    return bool(filled := line.filled) and all(_EMAIL.fullmatch(cell.text) for cell in filled)


def has_moments(line: Line) -> bool:
    """A bare date may be what a spreadsheet made of a fraction, so it takes a time of day too."""
    texts = (cell.text for cell in line.filled)
    return bool(line.filled) and all(
        _MOMENT.fullmatch(t) and not t.endswith("00:00:00") for t in texts
    )


@dataclass(frozen=True)
class Naming:
    """The columns that name the rows, and the name that they give each row."""

    columns: list[Line]
    cells: list[Cell]

    @property
    def source(self) -> str:
        if not self.columns:
            return "numbered from 0"
        titles = " and ".join(column.title for column in self.columns)
        return f"from the column{'s' * (len(self.columns) > 1)} {titles}"


def _joined(columns: list[Line]) -> Naming:
    if len(columns) == 1:
        return Naming(columns, list(columns[0].cells))
    rows = zip(*(column.cells for column in columns))
    names = [row[0]._replace(value=" ".join(filter(None, (c.text for c in row)))) for row in rows]
    return Naming(columns, names)


def namings(columns: Sequence[Line], options: Options) -> list[Naming]:
    """The ways in which labelled columns name people, the most readable first."""

    def labelled(*hints: Hint, text: bool) -> list[list[Line]]:
        return [[c] for c in columns if c.hint in hints and is_text(c, options) == text]

    given, family = (labelled(hint, text=True) for hint in (Hint.GIVEN_NAME, Hint.FAMILY_NAME))
    family = family or (labelled(Hint.NAME, text=True) if given else [])
    found = [
        *([column] for column in columns if words_of(column.label) in ("agent", "agents")),
        *([given[0] + family[0]] if given and family else []),
        *labelled(Hint.NAME, Hint.AGENT, Hint.GIVEN_NAME, Hint.FAMILY_NAME, text=True),
        *([c] for c in columns if _has_emails(c) or (c.hint == Hint.EMAIL and is_text(c, options))),
        *labelled(Hint.NUMBER, text=True),
    ]
    return list(map(_joined, found))


class Columns:
    """Decides on the columns, given those that the user has had ignored or kept."""

    def __init__(
        self, columns: list[Line], options: Options, ignored: list[Line], kept: list[Line]
    ) -> None:
        self._all, self._options, self._kept = columns, options, set(kept)
        self._ignored = set(ignored)
        self._open = [c for c in columns if c not in self._kept and c not in self._ignored]
        self._families = Counter(family_of(column.label) for column in columns)
        self._titles = {column.label.text.casefold() for column in columns}
        self._noun, self._other_noun = (
            ("item", "agent") if options.items_in_rows else ("agent", "item")
        )
        self.is_form = any(column.hint == Hint.TIME or has_moments(column) for column in columns)
        self._has_grid = self.is_form and any(split_question(c.label) for c in columns)
        self._has_suffixes = any(f"{title} - text" in self._titles for title in self._titles)

    def _is_of_a_family(self, column: Line) -> bool:
        return (family := family_of(column.label)) is not None and self._families[family] > 1

    def _towers(self, column: Line, digits: int, factor: int) -> bool:
        """Distinct numbers of one length, not round, and far above the other values."""
        if not (numbers := column.integers):
            return False
        lengths = {len(cell.text) for cell in column.filled}
        if len(lengths) != 1 or min(lengths) < digits or not any(number % 10 for number in numbers):
            return False
        cells = (
            c for other in self._open if other is not column and not other.hint for c in other.cells
        )
        wholes = (
            re.sub(r"\D", "", re.sub(r"[.,]\d+$", "", c.text)) for c in cells if looks_numeric(c)
        )
        return min(numbers) >= factor * max([1, *(int(whole[:40] or 0) for whole in wholes)])

    def naming(self) -> Naming:
        options = self._options
        flag = f"{self._noun}-column"
        asked = options.item_column if options.items_in_rows else options.agent_column
        if asked == NO_COLUMN or not self._open:
            cells = self._all[0].cells
            return Naming([], [cell._replace(value=str(i)) for i, cell in enumerate(cells)])
        if column := find_column(asked, self._all, f"--{flag}"):
            return _joined([column])
        candidates = self._candidates()
        if not candidates:
            first = self._open[0]
            if first.hint in CONSTRAINTS or first.hint == Hint.TIME or has_moments(first):
                what = f"does not name the {self._noun}s, and no other column plainly does"
                raise first.doubt(what, f"use --{flag} with its label", f"--{flag} {NO_COLUMN}")
            raise first.doubt(
                f"holds numbers, which could be the {self._noun}s' names or an "
                f"{self._other_noun}'s values",
                f"use {first.flag(flag)} for names",
                f"--{flag} {NO_COLUMN} for values",
            )
        # Two people may share a name. But if they share an address or a number, one answered twice.
        for each in candidates:
            is_unique = each.columns[0].hint in (Hint.EMAIL, Hint.NUMBER) or _has_emails(
                each.columns[0]
            )
            if is_unique:
                distinct_names([cell for cell in each.cells if not cell.is_empty])
        names = (
            each
            for each in candidates
            if len({c.text for c in each.cells} - {""}) == len(each.cells)
        )
        return next(names, candidates[0])

    def _candidates(self) -> list[Naming]:
        options, columns = self._options, self._open
        labelled = namings(columns, options)
        if options.items_in_rows:
            labelled = [_joined([column]) for column in columns if column.hint == Hint.ITEM]
        # An index comes last, since the names may stand right behind it.
        indices = [c for c in columns if c.hint == Hint.BLANK and not is_text(c, options)]
        rest = [
            c for c in columns if c not in indices and c.hint != Hint.TIME and not has_moments(c)
        ]
        first = [
            c
            for c in rest[:1]
            if c.hint not in CONSTRAINTS and self._may_be_first_names(c, bool(indices))
        ]
        numbers = [c for c in rest if c.hint == Hint.NUMBER and c.integers]
        others = [*first, *numbers, *(c for c in indices if c is columns[0])]
        exact = [
            each
            for each in labelled
            if words_of(each.columns[0].label) in (self._noun, f"{self._noun}s")
        ]
        return [*exact, *labelled, *(_joined([column]) for column in others)]

    def _may_be_first_names(self, column: Line, behind_an_index: bool) -> bool:
        filled = column.filled
        if not all(could_be_a_value(cell, self._options.words) for cell in filled):
            return not behind_an_index or is_text(column, self._options)
        if column.hint in (*_NAMING, Hint.ITEM) or not filled:
            return column is self._open[0] or bool(column.integers)
        if column is not self._open[0] or self._is_of_a_family(column):
            return False
        is_the_odd_one = len(self._all) > 2 and all(map(self._is_of_a_family, self._all[1:]))
        return is_the_odd_one or counts_up(column, 3) or self._towers(column, digits=3, factor=10)

    def role(self, column: Line) -> Role:
        """Of a column that does not give the names."""
        if column in self._kept:
            return Role.VALUES
        if column in self._ignored or self._is_beside_the_point(column):
            return Role.OTHER
        if column.hint in CONSTRAINTS:
            return Role.CONSTRAINT
        remedies = (
            f"use {column.flag('ignore')}",
            f"{column.flag('keep')} if it is an {self._other_noun}",
        )
        if column.hint == Hint.OTHER_CONSTRAINT or self._is_a_bare_limit(column):
            what = "looks like a constraint"
            raise column.doubt(what, "label it 'capacity' or 'minimum' if it is one", *remedies)
        if self._has_grid and not split_question(column.label) and column.hint != Hint.SUMMARY:
            raise column.doubt("is not part of the form's grid", *remedies)
        is_odd = not self._is_of_a_family(column) and (
            counts_up(column, _SHORTEST_TELLING_COUNT)
            or self._towers(column, digits=5, factor=1000)
        )
        if is_odd or column.hint in (Hint.NUMBER, Hint.TIME):
            raise column.doubt("looks like numbers that identify, and not like values", *remedies)
        return Role.VALUES

    def _is_a_bare_limit(self, column: Line) -> bool:
        """Where the columns are people, Max and Min may be their names."""
        is_name = self._options.items_in_rows and column.label.text.istitle()
        return words_of(column.label) in ("max", "min") and not is_name

    def _is_beside_the_point(self, column: Line) -> bool:
        hint, label = column.hint, column.label.text
        if self._has_suffixes and (stem := label.casefold().rpartition(" - ")[0]) in self._titles:
            return f"{stem} - text" in self._titles  # Moodle adds these to each choice
        if _has_emails(column) or has_moments(column):
            return True
        if hint in (Hint.BLANK, Hint.NUMBER) and column.integers:
            return hint == Hint.NUMBER or counts_up(column, 1) or bool(label)
        if hint == Hint.TIME and not all(len(cell.text) < 5 for cell in column.filled):
            return True
        is_prose = is_text(column, self._options) or not column.filled
        if self._has_grid and not split_question(column.label):
            return is_prose
        return is_prose and hint in (*_NAMING, Hint.REMARK, Hint.TIME)


def row_role(row: Line, ignored: set[Line], kept: set[Line], noun: str) -> Role:
    if row in kept or row in ignored:
        return Role.VALUES if row in kept else Role.OTHER
    if row.hint in CONSTRAINTS:
        return Role.CONSTRAINT
    is_bare_limit = words_of(row.label) in ("max", "min") and not row.label.text.istitle()
    if row.hint == Hint.OTHER_CONSTRAINT or is_bare_limit:
        raise row.doubt(
            "looks like a constraint",
            "label it 'seats', 'minimum' or 'capacity' if it is one",
            f"use {row.flag('ignore')}",
            f"{row.flag('keep')} if it is an {noun}",
        )
    return Role.VALUES


def summaries(
    lines: list[Line], numbers: Sequence[totals.Numbers], kept: set[Line], noun: str
) -> set[int]:
    """The positions of the lines that sum up others. One that does not say so is refused."""
    says_so = [p for p, line in enumerate(lines) if line.hint == Hint.SUMMARY and line not in kept]
    plain = [p for p in range(len(lines)) if p not in says_so]
    found = {
        p
        for p in says_so
        if plain and totals.fits_a_summary(numbers[p], [numbers[q] for q in plain])
    }
    families = Counter(family_of(line.label) for line in lines)
    suspects = [
        (p, plain[:k]) for k, p in enumerate(plain) if k >= len(plain) - _LINES_THAT_MAY_SUM_UP
    ]
    for p, others in [*suspects, *([(plain[0], plain[1:])] if plain else [])]:
        family, line = family_of(lines[p].label), lines[p]
        is_ordinary = line in kept or (family is not None and families[family] > 1)
        if not is_ordinary and (
            kind := totals.likely_summary(numbers[p], [numbers[q] for q in others])
        ):
            remedies = f"use {line.flag('ignore')}", f"{line.flag('keep')} if it is an {noun}"
            raise line.doubt(f"holds the {kind}s of the others", *remedies)
    return found


def distinct_names(cells: Sequence[Cell], remedy: str = "") -> list[str]:
    seen: dict[str, Cell] = {}
    for cell in cells:
        if (name := cell.name()) in seen:
            raise InputError(
                f"{cell.place}: the name {show(name)} is repeated from {seen[name].place}; "
                f"give each its own name{remedy}"
            )
        seen[name] = cell
    return list(seen)


def check_spellings(cells: Sequence[Cell], noun: str) -> None:
    """Names that recur must not differ in letter case, spacing or width alone."""
    spellings: dict[str, Cell] = {}
    for cell in {cell.text: cell for cell in reversed(cells)}.values():
        if _LOST_NAME.fullmatch(cell.text):
            raise InputError(
                f"{cell.place}: {show(cell.text)} stands where the {noun} should be named; "
                "fill it in, or remove the row"
            )
        first = spellings.setdefault(as_word(unicodedata.normalize("NFKC", cell.name())), cell)
        if first.name() != cell.name():
            first, cell = sorted((first, cell), key=lambda each: (each.row, each.column))
            raise InputError(
                f"{cell.place}: the {noun} {show(cell.name())} may or may not be "
                f"{show(first.name())} of {first.place}; spell them alike, or clearly apart"
            )
