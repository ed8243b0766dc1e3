"""Seeded families: the time beside LEMON, its growth, and how often a search succeeds."""

from collections.abc import Iterator
from functools import partial

import exactfair

from .baseline import median_and_worst, print_table, timed, unit
from .families import FAMILIES, MIXES, constrained, generate

SHAPES = ((2, 1000, 10), (10, 100, 5), (10, 1000, 10), (20, 200, 4))
HARD = ("two-prizes", "scale-and-offset", "noisy-scale-and-offset", "identical")
CONSTRAINED = ("uniform", "mixed", "near-identical", "bids", "few-valuable")
TIME_LIMIT = 10


def _instances(family: str, n: int, m: int, k: int, seeds: int) -> list[exactfair.Instance]:
    return [exactfair.read_instance(generate(family, n, m, k, seed)) for seed in range(seeds)]


def _solving(instance: exactfair.Instance) -> float:
    return timed(partial(exactfair.solve, instance))[0]


def _family_rows(seeds: int) -> Iterator[list[object]]:
    for family in FAMILIES:
        instances = [each for shape in SHAPES for each in _instances(family, *shape, seeds)]
        times = [_solving(instance) / unit(instance) for instance in instances]
        found = sum(
            bool(exactfair.allocate(each, time_limit=TIME_LIMIT).exists) for each in instances
        )
        yield [family, median_and_worst(times, 0), f"{found} of {len(instances)}"]


def _growth_rows(seeds: int) -> Iterator[list[object]]:
    for family in ("uniform", *HARD):
        few, many = (list(map(_solving, _instances(family, 4, m, 4, seeds))) for m in (1000, 10**4))
        yield [family, f"{sum(many) / sum(few):.0f}", median_and_worst(many)]


def _constrained_rows(seeds: int) -> Iterator[list[object]]:
    for mix in MIXES:
        cases = ([constrained(f, mix, 20, 60, seed) for seed in range(seeds)] for f in CONSTRAINED)
        decide = partial(exactfair.allocate, time_limit=TIME_LIMIT / 2)
        yield [mix, *(sum(decide(each).exists is not None for each in own) for own in cases)]


def run(seeds: int) -> None:
    print_table(["family", "solve", "allocate finds EF[1,1]"], _family_rows(seeds))
    print_table(["4 agents", "time, 10,000 / 1,000 items", "s at 10,000"], _growth_rows(seeds))
    print_table([f"20×60, decided of {seeds}", *CONSTRAINED], _constrained_rows(seeds))
