"""Time `solve`, with its certificate written and verified, in units of one networkx solve."""

import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import exactfair

from .baseline import best_of, median_and_worst, print_table, real_instances, unit
from .families import FAMILIES, generate

TARGETS = {(2, 1000, 10): 3, (10, 100, 5): 30, (10, 1000, 10): 30, (20, 200, 4): 200}
REAL_TARGET = 50


class Measured(NamedTuple):
    solve: float
    check: float
    size: int
    bound: int
    kkm_point: bool
    proof_kb: float


def solve_and_save(instance: object) -> exactfair.Solution:
    solution = exactfair.solve(instance)
    with tempfile.TemporaryDirectory() as folder:
        solution.save(Path(folder) / "certificate.json")
    return solution


def measure(instance: exactfair.Instance) -> Measured:
    one = unit(instance)
    seconds, solution = best_of(3, partial(solve_and_save, instance))
    checking, _ = best_of(3, partial(exactfair.check, bytes(solution)))
    proof = bytes(solution).partition(b'\n "proof":')[2]
    size = len(solution.reallocation_set)
    return Measured(
        seconds / one, checking / one, size, solution.bound, solution.kkm_point, len(proof) / 1000
    )


def _row(name: str, target: int, runs: Sequence[Measured]) -> list[object]:
    times, checks, sizes, bounds, kkm_points, proofs = zip(*runs)
    return [
        name,
        target,
        median_and_worst(times),
        f"{median_and_worst(sizes, 0)} of {bounds[0]}",
        f"{sum(kkm_points)} of {len(runs)}",
        f"{max(checks):.1f}",
        f"{max(proofs):.0f}",
    ]


def _rows(seeds: int) -> Iterator[list[object]]:
    for (n, m, k), target in TARGETS.items():
        for family in FAMILIES:
            instances = (
                exactfair.read_instance(generate(family, n, m, k, s)) for s in range(seeds)
            )
            yield _row(f"{n}×{m}, k={k}, {family}", target, list(map(measure, instances)))
    for name, instance in real_instances():
        yield _row(name, REAL_TARGET, [measure(instance)])


def run(seeds: int) -> None:
    exactfair.solve("example:teaching")  # so that imports are not timed
    header = [
        "instances",
        "target",
        "solve",
        "items in the set",
        "KKM points",
        "check",
        "proof, kB",
    ]
    print_table(header, _rows(seeds))
