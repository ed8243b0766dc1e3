"""A plain matrix: "n m", then n rows of m numbers."""

import re
from collections.abc import Iterator

from ...errors import InputError
from ...text import count
from .. import limits
from ..draft import Draft
from ..options import Options
from ..scalars import read_count
from .cell_numbers import NumberStyle
from .grid import make_grid


def is_matrix(text: str) -> bool:
    first = next(_lines(text), (0, []))[1]
    return len(first) == 2 and all(word.isascii() and word.isdigit() for word in first)


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The words on each line, without comments. A no-break space may lie inside a number."""
    number, position = 1, 0
    for line in re.finditer(r"^[ \t]*+([^#\s][^#\n]*+)", text, re.MULTILINE):
        number, position = number + text.count("\n", position, line.start()), line.start()
        yield number, re.split(r"[ \t]+", line[1].strip(), maxsplit=limits.MAX_ITEMS + 1)


def read_matrix(text: str, options: Options) -> Draft:
    lines = _lines(text)
    number, sizes = next(lines)
    n, m = (read_count(size, f"line {number}") for size in sizes)
    limits.check_size(n, m)
    rows = make_grid(lines)
    for row in rows:
        if len(row) != m:
            raise InputError(f"line {row[0].row}: it has {count(len(row), 'number')}, but m is {m}")
    if len(rows) != (n if m else 0):
        raise InputError(f"line {number} says that n is {n}, but {count(len(rows), 'row')} follow")
    style = NumberStyle((cell for row in rows for cell in row), options.decimal)
    values = (
        [[style.value(cell, {}) for cell in row] for row in rows] if m else [[] for _ in range(n)]
    )
    return Draft(list(map(str, range(n))), list(map(str, range(m))), values)
