"""The success rate and the time of `allocate`."""

from collections.abc import Iterator, Sequence
from functools import partial

import exactfair

from .baseline import median_and_worst, print_table, real_instances, timed, unit
from .families import FAMILIES, generate

SHAPES = ((3, 12, 2), (10, 100, 5), (20, 200, 4), (50, 500, 5))


def _row(name: str, instances: Sequence[exactfair.Instance]) -> list[object]:
    """A success is EF[1,1] and Pareto-optimal within 200 units, or a second if that is longer."""
    units, verdicts = [], []
    for instance in instances:
        one = unit(instance)
        allowed = max(1, 200 * one)
        seconds, result = timed(partial(exactfair.allocate, instance, time_limit=allowed))
        units.append(seconds / one)
        if result.exists and seconds <= allowed:
            verdicts.append(result.verdicts)
    stronger = (sum(bool(each[name]) for each in verdicts) for name in ("ef1", "ef"))
    return [name, f"{len(verdicts)} of {len(instances)}", *stronger, median_and_worst(units)]


def _rows(seeds: int) -> Iterator[list[object]]:
    for n, m, k in SHAPES:
        for family in FAMILIES:
            data = (generate(family, n, m, k, seed) for seed in range(seeds))
            yield _row(f"{n}×{m}, k={k}, {family}", list(map(exactfair.read_instance, data)))
    for name, instance in real_instances():
        yield _row(name, [instance])


def run(seeds: int) -> None:
    exactfair.allocate("example:teaching")  # so that imports are not timed
    print_table(["instances", "successes", "also EF1", "also EF", "time"], _rows(seeds))
