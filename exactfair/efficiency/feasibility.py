"""A feasible allocation, or the reason why there is none."""

from dataclasses import dataclass, field

from ..budget import Budget
from ..model.allocation import Bundles, as_bundles
from ..model.constraints import Constraints, Kind, Row
from ..model.problem import Problem
from .branching import Step, TreeSearch, any_allocation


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


def any_feasible(problem: Problem, budget: Budget) -> Bundles | Infeasible:
    """As `find_feasible`, but in the paper's setting the items are just dealt out in turn."""
    if not problem.constraints.are_the_papers:
        return find_feasible(problem, budget)
    items = [j for category in problem.constraints.members for j in category]
    return as_bundles(items[agent :: problem.n] for agent in range(problem.n))


def find_feasible(problem: Problem, budget: Budget) -> Bundles | Infeasible:
    """Raises `Undecided` only if items conflict, or the time is up."""
    from ..lp.flows import FlowLP

    lp = FlowLP(problem, budget, problem.nesting)
    if problem.is_large:
        lp.start_greedily()
    if not lp.maximize([0] * problem.n):
        cut = [row for row, _ in lp.priced_rows(lp.network.bottleneck())]
        return Infeasible(_shortage(problem.constraints, cut))
    if (bundles := lp.without_conflicts()) is not None:
        return bundles
    search = TreeSearch(problem, budget, any_allocation(problem))
    return search.run(lp.bundles()) or Infeasible(None, search.steps)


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
