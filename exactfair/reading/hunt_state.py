"""A hunt's saved state, in the format of docs/hunt.md."""

import json
import os
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError
from ..files import PathLike, write_atomically
from ..text import show
from .json_text import entries, listed, parse_json
from .scalars import read_count
from .source import decode, naming, read_bytes

FORMAT = "exactfair-hunt-state"
VERSION = 1

Rows = tuple[tuple[int, ...], ...]


@dataclass
class HuntState:
    """`climbs` are done in full; `candidates` counts parts of climbs too.

    Each find beat the one before it. Scores are not stored but computed again, so a damaged
    file cannot inflate them.
    """

    settings: dict[str, Any]
    climbs: int = 0
    candidates: int = 0
    finds: list[Rows] = field(default_factory=list)

    def save(self, path: PathLike) -> None:
        data = {"format": FORMAT, "version": VERSION, **vars(self)}
        write_atomically(path, f"{json.dumps(data)}\n".encode())


def resume(path: PathLike | None, settings: dict[str, Any]) -> HuntState:
    """The saved state if there is one, which must have these settings."""
    if path is None or not os.path.exists(path):
        return HuntState(settings)
    with naming(path):
        data = entries(parse_json(decode(read_bytes(path), None, [])), "the top level")
        if data.get("format") != FORMAT or data.get("version") != VERSION:
            raise InputError(f"it is not a hunt's state of version {VERSION}; choose another name")
        saved = entries(data.get("settings"), "settings")
        for name, value in settings.items():
            if saved.get(name) != value:
                raise InputError(
                    f"it was saved with {name} = {show(saved.get(name))}, not {show(value)}; "
                    "use the same settings, or another file"
                )
        return HuntState(
            settings,
            read_count(data.get("climbs"), "climbs"),
            read_count(data.get("candidates"), "candidates"),
            [_read_find(find, settings) for find in listed(data.get("finds"), "finds")],
        )


def _read_find(data: object, settings: dict[str, Any]) -> Rows:
    rows = [listed(row, "finds") for row in listed(data, "finds")]
    low, high = settings["values"]
    kept = tuple(tuple(v for v in row if type(v) is int and low <= v <= high) for row in rows)
    shape = [sum(settings["sizes"])] * settings["agents"]
    if not list(map(len, kept)) == list(map(len, rows)) == shape:
        raise InputError("finds: a find does not have the shape and the values of the settings")
    return kept
