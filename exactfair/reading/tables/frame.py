"""A pandas frame, known by its attributes so that pandas is never imported."""

from typing import Any

from ...errors import InputError
from .. import limits
from .grid import MAX_CELLS


def is_frame(value: object) -> bool:
    return all(hasattr(value, name) for name in ("columns", "index", "iloc"))


def frame_rows(frame: Any) -> list[list[object]]:
    """The header, then each row behind its label. A missing entry is None."""
    if frame.size > MAX_CELLS:
        limits.check_size(*frame.shape)
    if frame.columns.nlevels > 1 or frame.index.nlevels > 1:
        raise InputError("the frame must have one level of labels on each side")
    # Column by column, as a row would turn integers into floats.
    columns = [
        [label, *(None if gone else v for v, gone in zip(column.array, column.isna()))]
        for label, column in frame.items()
    ]
    first = str(columns[0][0]).strip().casefold() if columns else ""
    if first not in ("agent", "agents", "item", "items"):
        columns.insert(0, ["agent" if frame.index.name != "item" else "item", *frame.index])
    return [list(row) for row in zip(*columns)]
