"""Time `audit --require mms` beside HiGHS, on values that sum to 1,000 as on Spliddit."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from random import Random

import highspy

import exactfair

from .baseline import median_and_worst, print_table, timed

SHAPES = ((3, 10), (4, 14), (5, 18))
POINTS = 1000


def _cut_at_random(rng: Random, m: int) -> list[int]:
    cuts = sorted(rng.randint(0, POINTS) for _ in range(m - 1))
    return [high - low for low, high in pairwise([0, *cuts, POINTS])]


def _scaled(rng: Random, m: int, low: int) -> list[int]:
    drawn = [rng.randint(low, 100) for _ in range(m)]
    row = [value * POINTS // sum(drawn) for value in drawn]
    return [value + (j < POINTS - sum(row)) for j, value in enumerate(row)]


FAMILIES = {
    "random cuts": _cut_at_random,
    "1..100, scaled": partial(_scaled, low=1),
    "70..100, scaled": partial(_scaled, low=70),
}


def share_by_highs(row: Sequence[int], n: int) -> tuple[float, int]:
    """The largest item goes to the first part. Building the model is not counted."""
    highs = highspy.Highs()
    highs.silent()
    for name, value in {"threads": 1, "mip_rel_gap": 0.0, "time_limit": 60.0}.items():
        highs.setOptionValue(name, value)
    least = highs.addIntegral(obj=-1)
    parts = [[highs.addBinary() for _ in row] for _ in range(n)]
    for holders in zip(*parts):
        highs.addConstr(sum(holders) == 1)
    for part in parts:
        highs.addConstr(sum(value * x for value, x in zip(row, part)) >= least)
    highs.addConstr(parts[0][row.index(max(row))] == 1)
    return timed(highs.run)[0], round(highs.val(least))


def _row(family: str, n: int, m: int, seeds: int) -> list[object]:
    ratios, differ = [], 0
    for seed in range(seeds):
        rng = Random(f"{family} {n} {m} {seed}")
        rows = [FAMILIES[family](rng, m) for _ in range(n)]
        dealt = [list(range(i, m, n)) for i in range(n)]
        ours, result = timed(partial(exactfair.audit, rows, dealt, require="mms"))
        seconds, shares = zip(*(share_by_highs(row, n) for row in rows))
        ratios.append(ours / sum(seconds))
        differ += list(shares) != list((result.shares or {}).values())
    return [f"{n}×{m}", family, differ, median_and_worst(ratios, 2)]


def run(seeds: int) -> None:
    exactfair.allocate("example:reviewers")  # so that imports are not timed
    rows = (_row(family, n, m, seeds) for n, m in SHAPES for family in FAMILIES)
    print_table(["size", "values", "disagree", "our time / HiGHS's"], rows)
