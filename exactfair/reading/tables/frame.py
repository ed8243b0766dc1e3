"""A pandas frame, known by its attributes so that pandas is never imported."""

from typing import Any

from ...errors import InputError
from .. import limits
from .cell_numbers import could_be_a_value
from .grid import Cell, Grid, make_grid
from .labels import Hint, hint_of


def _rows(frame: Any) -> list[list[object]]:
    """The header, then each row behind its label. A missing entry is None."""
    if frame.size > limits.MAX_CELLS:
        limits.check_size(*frame.shape)
    if frame.columns.nlevels > 1 or frame.index.nlevels > 1:
        raise InputError("the frame must have one level of labels on each side")
    # Column by column, as a row would turn integers into floats.
    columns = [
        [label, *(None if gone else v for v, gone in zip(column.array, column.isna()))]
        for label, column in frame.items()
    ]
    corner = frame.index.name
    if corner is None and str(frame.columns.name).casefold() in ("agent", "agents"):
        corner = "item"  # as after a pivot
    # The index that pandas makes up says nothing, and would not be in the file either.
    is_made_up = corner is None and type(frame.index).__name__ == "RangeIndex"
    if not (is_made_up and columns and _starts_with_names(columns[0])):
        columns.insert(0, [corner, *frame.index])
    return [list(row) for row in zip(*columns)]


def _starts_with_names(column: list[object]) -> bool:
    label, *cells = (Cell("" if value is None else value, 0, 0) for value in column)
    is_named = hint_of(label) in (
        Hint.AGENT,
        Hint.NAME,
        Hint.NUMBER,
        Hint.BLANK,
    ) or label.keyword in ("item", "items")
    return is_named or not all(could_be_a_value(cell, {}) for cell in cells)


def frame_grid(frame: Any) -> Grid:
    """As the frame would stand in a file."""
    return make_grid(enumerate(_rows(frame), 1))
