"""Statements about all values of a shape: the search, and the check beside it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import exactfair

from .baseline import print_table, timed

STATEMENTS: list[tuple[int, str, dict[str, Any]]] = [
    (3, "3,3", {"size": 4}),
    (3, "3,3", {"size": 5}),
    (3, "3,3", {"require": "po,ef11"}),
    (3, "3,3", {"require": "po,ef1"}),
    (3, "3,3", {"require": "po,ef1", "signs": "goods"}),
    (3, "6", {"size": 3}),
    (3, "6", {"require": "po,ef11"}),
    (2, "2,2,2,2", {"require": "po,ef11"}),
]


def _rows() -> Iterator[list[object]]:
    for agents, sizes, stated in STATEMENTS:
        whole, result = timed(partial(exactfair.prove, agents, sizes, **stated))
        check, _ = timed(partial(exactfair.check, result))
        words = ", ".join(f"{key} {value}" for key, value in stated.items())
        figures = (
            f"{whole:.1f}",
            f"{check / (whole - check):.2f}",
            f"{len(bytes(result)) / 1e6:.2f}",
        )
        yield [f"{agents}; {sizes}", words, "holds" if result.holds else "false", *figures]


def run(_: int) -> None:
    print_table(["agents; sizes", "statement", "result", "s", "check / search", "MB"], _rows())
