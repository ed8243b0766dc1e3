"""The hunts behind docs/lower-bounds.md. They take about half an hour on two cores."""

from collections.abc import Iterator
from pathlib import Path

import exactfair

from .baseline import print_table

GOODS, MIXED = (0, 100), (-100, 100)
HUNTS = (  # objective, agents, sizes, values, candidates
    ("size", 3, (6,), GOODS, 400_000),
    ("size", 3, (3, 3), GOODS, 1_200_000),
    ("size", 3, (5, 2), MIXED, 300_000),
    ("size", 3, (6, 3), GOODS, 700_000),
    ("size", 3, (3, 3, 3), GOODS, 1_000_000),
    ("size", 4, (8,), GOODS, 200_000),
    ("size", 4, (4, 4), GOODS, 400_000),
    ("size", 4, (8, 4), GOODS, 60_000),
    ("size", 4, (4, 4, 4), GOODS, 300_000),
    ("distance", 3, (6,), GOODS, 150_000),
    ("distance", 3, (3, 3), GOODS, 300_000),
    ("distance", 3, (6, 3), GOODS, 60_000),
    ("distance", 3, (3, 3, 3), GOODS, 160_000),
    ("distance", 4, (8,), GOODS, 40_000),
    ("distance", 4, (4, 4), GOODS, 160_000),
    ("distance", 4, (4, 4, 4), GOODS, 40_000),
    ("no-ef11", 3, (3, 3), MIXED, 200_000),
    ("no-ef11", 3, (3, 3, 3), MIXED, 60_000),
    ("no-ef11", 4, (4, 4), MIXED, 60_000),
)


def _rows(folder: Path) -> Iterator[list[object]]:
    for objective, n, sizes, values, candidates in HUNTS:
        shape = ",".join(map(str, sizes))
        name = f"{objective}-{n}-agents-{shape}"
        found = exactfair.hunt(
            n,
            sizes,
            objective=objective,
            values=values,
            seed=1,
            candidates=candidates,
            climb_length=10_000,
            state=folder / f"{name}.state.json",
        )
        found.result.save(folder / f"{name}.json")
        yield [
            objective,
            n,
            shape,
            f"{values[0]}..{values[1]}",
            f"{found.candidates:,}",
            found.score,
        ]


def run(_: int) -> None:
    folder = Path("build/hunts")
    folder.mkdir(parents=True, exist_ok=True)
    print_table(["objective", "n", "sizes", "values", "candidates", "best score"], _rows(folder))
