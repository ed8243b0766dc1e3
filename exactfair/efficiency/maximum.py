"""The greatest welfare at given weights, with its proof."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..budget import Budget
from ..lp.relaxation import Pricing, relaxation
from ..model.allocation import Bundles
from ..model.problem import Problem
from .branching import Step, TreeSearch
from .feasibility import Infeasible, find_feasible, without_conflicts
from .goals import MoreWelfare


@dataclass(frozen=True)
class Maximum:
    """Prices prove it, unless conflicts between items make it take a tree."""

    bundles: Bundles
    proof: Pricing | list[Step]


def maximum_welfare(
    problem: Problem, budget: Budget, weights: Sequence[int], feasible: Bundles | None
) -> Maximum | None:
    """None if no allocation is feasible. `budget` limits only the search among conflicts.

    Args:
        feasible: any feasible allocation, if one is known.
    """
    constraints = problem.constraints
    if constraints.are_the_papers:
        feasible = None
    elif feasible is None:
        found = find_feasible(problem, budget if constraints.has_conflicts else Budget())
        if isinstance(found, Infeasible):
            return None
        feasible = found
    lp = relaxation(problem, Budget(), weights, feasible)
    best = without_conflicts(lp)
    if best == lp.bundles():
        return Maximum(best, lp.pricing())
    best = best or feasible or ()
    while True:
        search = TreeSearch(problem, budget, MoreWelfare(problem, best, weights))
        if (better := search.run()) is None:
            return Maximum(best, search.steps)
        best = better
