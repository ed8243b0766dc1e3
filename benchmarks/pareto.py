"""Time `audit` beside a floating-point MIP in HiGHS that decides Pareto optimality."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

import highspy

import exactfair
from exactfair.model.instance import Owners, Problem

from .baseline import print_table, timed
from .families import generate

SHAPES = ((3, 12, 2), (4, 20, 2), (5, 30, 3), (6, 40, 4))
FAMILIES = ("uniform", "mixed", "chores", "near-identical", "few-valuable")
TIME_LIMIT = 30


def round_robin(problem: Problem) -> Owners:
    """Category by category, agents take turns to pick their best item."""
    owners, turn = [0] * problem.m, 0
    for category in problem.categories:
        left = list(category.items)
        while left:
            best = max(left, key=problem.utilities[turn].__getitem__)
            left.remove(best)
            owners[best], turn = turn, (turn + 1) % problem.n
    return tuple(owners)


def dominating(
    problem: Problem, owners: Owners, *, best: bool = False
) -> tuple[float, Owners | None]:
    """HiGHS's seconds, and a better allocation, () if there is none, or None if undecided.

    Unless it is to find the `best`, it stops at the first. Building the model is not counted.
    """
    model = highspy.Highs()
    model.silent()
    options = {"threads": 1, "time_limit": float(TIME_LIMIT), "mip_rel_gap": 0.0}
    for name, value in (options if best else options | {"mip_max_improving_sols": 1}).items():
        model.setOptionValue(name, value)
    x = [[model.addBinary(obj=-u) for u in row] for row in problem.utilities]
    totals = [sum(u * each for u, each in zip(*pair)) for pair in zip(problem.utilities, x)]
    own = problem.own_utilities(owners)
    for column in zip(*x):
        model.addConstr(sum(column) == 1)
    for row, total, least in zip(x, totals, own):
        model.addConstr(total >= least)
        for category in problem.categories:
            model.addConstr(sum(row[j] for j in category.items) <= category.capacity)
    model.addConstr(sum(totals) >= sum(own) + 1)
    seconds, _ = timed(model.run)
    if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return seconds, ()
    if not model.getSolution().value_valid:
        return seconds, None
    values = [list(column) for column in zip(*map(model.vals, x))]
    return seconds, tuple(column.index(max(column)) for column in values)


def cases(n: int, m: int, k: int, seeds: int) -> Iterator[tuple[str, Problem, Owners]]:
    for family in FAMILIES:
        for seed in range(seeds):
            problem = Problem(exactfair.read_instance(generate(family, n, m, k, seed)))
            start = round_robin(problem)
            yield "round robin", problem, start
            improved = dominating(problem, start, best=True)[1] or start
            named = problem.named(problem.bundles(improved))
            if not exactfair.audit(problem.instance, named, time_limit=0).verdicts["fpo"]:
                yield "PO, not fPO", problem, improved


def run(seeds: int) -> None:
    rows = []
    for n, m, k in SHAPES:
        tallies: dict[str, Counter[str]] = {}
        for kind, problem, owners in cases(n, m, k, 2 * seeds):
            seconds, better = dominating(problem, owners)
            named = problem.named(problem.bundles(owners))
            ours, result = timed(
                partial(exactfair.audit, problem.instance, named, time_limit=TIME_LIMIT)
            )
            verdict = result.verdicts["po"]
            both = verdict is not None and better is not None
            tallies.setdefault(kind, Counter()).update(
                cases=1,
                highs=better is not None,
                ours=verdict is not None,
                both=both,
                differ=both and verdict != (better == ()),
                highs_seconds=seconds,
                our_seconds=ours,
            )
        rows += [
            [
                f"{n}×{m}",
                kind,
                *(int(t[key]) for key in ("cases", "highs", "ours", "both", "differ")),
                f"{t['our_seconds'] / t['highs_seconds']:.2f}",
            ]
            for kind, t in tallies.items()
        ]
    header = ["size", "allocations", "cases", "HiGHS decides", "we decide", "both", "disagree"]
    print_table([*header, "our time / HiGHS's"], rows)
