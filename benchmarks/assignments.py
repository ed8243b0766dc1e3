"""`allocate` beyond the paper's setting: on real assignment problems, and on generated ones."""

import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import exactfair

from .baseline import DATA, median_and_worst, print_table, timed, unit
from .families import MIXES, constrained

_REVIEWS = {"missing": "conflict", "copies": 3}
REAL: dict[str, tuple[dict[str, Any], str | None]] = {  # how to read it, and what to require
    "preflib/00039-00000001.cat": (_REVIEWS | {"scores": "2,1,0", "load": "5..6"}, "ef1"),
    "preflib/00039-00000003.cat": (_REVIEWS | {"scores": "2,1,0", "load": "3..4"}, "ef1"),
    "preflib/00037-00000002.cat": (_REVIEWS | {"scores": "3,2,1,0", "load": "8..9"}, "ef1"),
    "preflib/00037-00000001.cat": (_REVIEWS | {"scores": "3,2,1,0", "load": "9..10"}, "ef1"),
    "preflib/00038-00000008.soi": ({"load": 1, "copies": "0..1"}, None),
    "ariel-courses.json": ({"missing": 0}, None),
}
FAMILIES = ("uniform", "mixed", "near-identical", "bids", "few-valuable")
TIME_LIMIT = 5


def _real_rows() -> Iterator[list[object]]:
    for name, (options, require) in REAL.items():
        instance = exactfair.read_instance(DATA / name, **options)
        seconds, result = timed(partial(exactfair.allocate, instance, require=require))
        greatest = exactfair.audit(instance, result, weights="equal")["welfare"]
        size = f"{len(instance.agents)}×{len(instance.items)}"
        found = result.required[0] if result.exists else "undecided"
        totals = greatest["value"], greatest["maximum"]
        yield [
            name.removeprefix("preflib/"),
            size,
            found,
            *totals,
            f"{seconds / unit(instance):.0f}",
        ]


def _generated_rows(seeds: int) -> Iterator[list[object]]:
    for mix in MIXES:
        successes, times = dict.fromkeys(FAMILIES, 0), []
        for family in FAMILIES:
            for seed in range(seeds):
                instance = exactfair.read_instance(constrained(family, mix, 20, 60, seed))
                seconds, result = timed(
                    partial(exactfair.allocate, instance, time_limit=TIME_LIMIT)
                )
                successes[family] += bool(result.exists)
                times += [seconds / unit(instance)] if result.exists else []
        yield [mix, *successes.values(), median_and_worst(times, 0)]


def run(seeds: int) -> None:
    exactfair.allocate("example:reviewers")  # so that imports are not timed
    if DATA.is_dir():
        header = ["instance", "size", "Pareto-optimal and", "total utility", "greatest", "time"]
        print_table(header, _real_rows())
    else:
        print(f"Skipping real data: {DATA} is absent. Set EXACTFAIR_DATA.", file=sys.stderr)
    print_table([f"20×60, successes of {seeds}", *FAMILIES, "time"], _generated_rows(seeds))
