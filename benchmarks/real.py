"""The hard cases: real bids and rankings, and a conference of CVPR's size, beside LEMON."""

import resource
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from typing import Any

import numpy as np

import exactfair
from exactfair.budget import Budget
from exactfair.lp.welfare import WelfareLP
from exactfair.model.problem import Problem

from .baseline import DATA, best_of, lemon, optimum, print_table, timed, unit

TIME_LIMIT = 60
LEVELS = {"00037-00000001.cat": 4, "00037-00000002.cat": 4, "00037-00000003.cat": 4}
LEVELS |= {"00039-00000001.cat": 3, "00039-00000003.cat": 3}
FILES = [
    *(f"00037-0000000{number}.cat" for number in (1, 2, 3)),
    "00039-00000003.cat",
    "00044-00000026.soc",
    "00045-00000006.soi",
    "00045-00000024.soc",
    "00034-00000001.soi",
]
OTHER_SCORES: list[Callable[[int], int]] = [lambda v: v * abs(v), lambda v: 7 * v - 10]
CONFERENCES = {  # and their loads
    "00039-00000001.cat": "5..6",
    "00039-00000003.cat": "3..4",
    "00037-00000002.cat": "8..9",
    "00037-00000001.cat": "9..10",
    "00037-00000003.cat": "2..3",
}
CVPR = 1373, 2623


def _read(name: str, **options: Any) -> exactfair.Instance:
    if name in LEVELS:
        options = {"scores": list(range(LEVELS[name]))[::-1], "missing": -1} | options
    return exactfair.read_instance(DATA / "preflib" / name, **options)


def _tight(name: str) -> exactfair.Instance:
    free = _read(name)
    return _read(name, capacity=-(-len(free.items) // len(free.agents)))


def _rescored(instance: exactfair.Instance, score: Callable[[int], int]) -> exactfair.Instance:
    return replace(instance, values=tuple(tuple(map(score, row)) for row in instance.values))


def _shape(instance: exactfair.Instance) -> str:
    return f"{len(instance.agents)}×{len(instance.items)}"


def _in_units(
    command: Callable[..., Any], instance: exactfair.Instance, one: float
) -> tuple[str, Any]:
    try:
        seconds, result = best_of(2, partial(command, instance, time_limit=TIME_LIMIT))
    except exactfair.Undecided:
        return "undecided", None
    is_open = result.get("exists", True) is None
    return "undecided" if is_open else f"{seconds / one:,.0f}", result


def _cold_lp(instance: exactfair.Instance, one: float, greatest: int) -> str:
    """From a table that is in memory already, as LEMON's graph is."""
    problem = Problem(instance)
    seconds, lp = best_of(4, partial(WelfareLP, problem, Budget(), [1] * problem.n))
    assert sum(problem.utilities_of(lp.bundles())) == greatest
    return f"{seconds / one:.1f}"


def _file_rows() -> Iterator[list[object]]:
    for name in FILES:
        instance = _tight(name)
        one, greatest = lemon(instance)
        solving, solution = _in_units(exactfair.solve, instance, one)
        rescored = (_rescored(instance, score) for score in OTHER_SCORES)
        others = [(other, unit(other)) for other in rescored]
        yield [
            name,
            _shape(instance),
            f"{1000 * one:.2f}",
            _cold_lp(instance, one, greatest),
            solving,
            solution and len(solution.reallocation_set),
            _in_units(exactfair.allocate, instance, one)[0],
            *(
                "; ".join(_in_units(command, *other)[0] for other in others)
                for command in (exactfair.solve, exactfair.allocate)
            ),
        ]


def _kkm_rows() -> Iterator[list[object]]:
    for name in ("csconf-31x54", "projects-51x147", "aamas-161x442"):
        instance = exactfair.read_instance(DATA / "instances" / f"{name}.json")
        time, solution = _in_units(exactfair.solve, instance, unit(instance))
        yield [name, time, len(solution.reallocation_set), solution.kkm_point]


def _conference_rows() -> Iterator[list[object]]:
    for name, load in CONFERENCES.items():
        instance = _read(name, missing="conflict", copies=3, load=load)
        one, greatest = lemon(instance)
        time, result = _in_units(partial(exactfair.allocate, require="ef1"), instance, one)
        total = f"{sum(result.utilities.values()):,} of {greatest:,}"
        yield [name, _shape(instance), f"{1000 * one:.2f}", time, total]


def _conference_of_cvprs_size(scores: str) -> exactfair.Instance:
    random, (n, m) = np.random.default_rng(0), CVPR
    if scores == "uniform":
        values = random.integers(0, 101, CVPR)
    else:
        reviewers, papers = (random.dirichlet([0.2] * 20, size) for size in (n, m))
        values = np.round(10**4 * (reviewers @ papers.T + random.random(CVPR) / 20)).astype(int)
    return exactfair.read_instance(values, copies=3, load="5..6")


def _by_lemon(scores: str) -> tuple[float, dict[str, list[str]]]:
    instance = _conference_of_cvprs_size(scores)
    return unit(instance), optimum(instance)


def _audited(scores: str, allocation: object) -> tuple[float, bool | None, int]:
    instance = _conference_of_cvprs_size(scores)
    seconds, result = timed(partial(exactfair.audit, instance, allocation, require="po,ef1"))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, result.verdicts["po"], peak >> (20 if sys.platform == "darwin" else 10)


def _cvpr_rows() -> Iterator[list[object]]:
    """Each step has a process of its own, so that the audit's memory is measured alone."""
    with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for scores in ("uniform", "by topic"):
            one, allocation = pool.apply(_by_lemon, (scores,))
            seconds, is_optimal, megabytes = pool.apply(_audited, (scores, allocation))
            yield [scores, f"{1000 * one:,.0f}", f"{seconds / one:.0f}", is_optimal, megabytes]


def run(_: int) -> None:
    print_table(["1,373×2,623, scores", "unit, ms", "audit", "po", "MB"], _cvpr_rows())
    if not DATA.is_dir():
        print(f"Skipping real data: {DATA} is absent. Set EXACTFAIR_DATA.", file=sys.stderr)
        return
    header = ["file", "size", "unit, ms", "cold LP", "solve", "set", "allocate"]
    print_table([*header, "solve, other scores", "allocate, other scores"], _file_rows())
    print_table(["instance", "solve", "set", "KKM point"], _kkm_rows())
    print_table(["conference", "size", "unit, ms", "allocate", "total"], _conference_rows())
