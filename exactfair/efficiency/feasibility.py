"""A feasible allocation, or the reason why there is none."""

from dataclasses import dataclass, field

from ..budget import Budget
from ..lp.relaxation import Relaxation
from ..model.allocation import Bundles
from ..model.constraints import Constraints, Kind, Row
from ..model.problem import Problem
from .branching import Step, TreeSearch
from .goals import AnyAllocation


@dataclass(frozen=True)
class Shortage:
    """The minima in `needs` ask for more pairs than the `limits` and the forbidden pairs allow."""

    needs: list[Row]
    limits: list[Row]
    needed: int
    possible: int


@dataclass(frozen=True)
class Infeasible:
    """Where conflicts between items stand in the way, it may take a tree to show it."""

    shortage: Shortage | None
    tree: list[Step] = field(default_factory=list)


def find_feasible(problem: Problem, budget: Budget) -> Bundles | Infeasible:
    """Raises `Undecided` only if items conflict, or the time is up."""
    from ..lp.flows import FlowLP

    lp = FlowLP(problem, budget, problem.nesting)
    if not lp.maximize([0] * problem.n):
        return Infeasible(_shortage(problem.constraints, [row for row, _ in lp.priced_rows()]))
    if (bundles := without_conflicts(lp)) is not None:
        return bundles
    search = TreeSearch(problem, budget, AnyAllocation(problem))
    return search.run(lp) or Infeasible(None, search.steps)


def without_conflicts(lp: Relaxation) -> Bundles | None:
    """The LP's optimum, solved again while it has conflicts, each time without the lesser items.

    This may fail where a feasible allocation exists. The LP itself is left as it is.
    """
    problem, trial = lp.problem, lp
    while True:
        bundles, barred = trial.bundles(), set[tuple[int, int]]()
        for agent, bundle in enumerate(bundles):
            for pair in problem.constraints.clashes(bundle):
                if not any((agent, item) in barred for item in pair):
                    barred.add((agent, min(pair, key=problem.utilities[agent].__getitem__)))
        if not barred:
            return bundles
        trial = lp.copy() if trial is lp else trial
        for agent, item in sorted(barred):
            trial.fix(agent, item, held=False)
        if not trial.maximize(lp.weights):
            return None


def _shortage(constraints: Constraints, cut: list[Row]) -> Shortage:
    """From the rows of a cut. One item or agent alone is the plainest cause, so it comes first."""
    minima = [Row(Kind.ITEM_MINIMUM, about=(j,)) for j in range(constraints.m)]
    minima += [Row(Kind.AGENT_MINIMUM, i) for i in range(constraints.n)]
    for row in minima:
        if (alone := _counted(constraints, [row], [])).needed > alone.possible:
            return alone
    needs = [row for row in cut if row.sign < 0]
    return _counted(constraints, needs, [row for row in cut if row.sign > 0])


def _counted(constraints: Constraints, needs: list[Row], limits: list[Row]) -> Shortage:
    """Only the limits that hold some pair back are kept."""
    pairs = set[tuple[int, int]]().union(*map(constraints.allowed_pairs, needs))
    kept = []
    for row in limits:
        if len(counted := pairs & constraints.allowed_pairs(row)) > constraints.bound(row):
            pairs -= counted
            kept.append(row)
    needed, limited = (sum(map(constraints.bound, rows)) for rows in (needs, kept))
    return Shortage(needs, kept, needed, limited + len(pairs))
