"""Branch and bound for an allocation that reaches a goal. If there is none, the tree proves it."""

import math
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from ..budget import Budget
from ..errors import Undecided
from ..lp.relaxation import Pricing
from ..model.allocation import Bundles, as_bundles
from ..model.problem import Problem
from .cases import Case

DEFAULT_WORK = 5 * 10**8  # when there is no time limit
_MOST_STEPS_TIMES_SIZE = 2 * 10**6  # keeps the certificate within what the checker reads


class Goal(NamedTuple):
    """The welfare `needed` at these weights, and for each agent a floor, or no floors."""

    weights: Sequence[int]
    needed: int
    floors: Sequence[int] = ()


def dominating(problem: Problem, bundles: Bundles) -> Goal:
    """Nobody loses, and someone gains a grain, the gcd of their utilities."""
    own, unit = problem.utilities_of(bundles), math.lcm(*problem.grains)
    weights = [unit // grain for grain in problem.grains]
    return Goal(weights, sum(map(mul, weights, own)) + unit, own)


def any_allocation(problem: Problem) -> Goal:
    return Goal([0] * problem.n, 0)


class Branch(NamedTuple):
    """First the case in which the agent gets the item, then the one in which they do not."""

    item: int
    agent: int


Step = Branch | Pricing


class TreeSearch:
    def __init__(self, problem: Problem, budget: Budget, goal: Goal) -> None:
        self.problem, self.budget, self.goal = problem, budget, goal
        self.steps: list[Step] = []
        self._size = 0
        self.pricing_at_root: Pricing | None = None  # if the first LP's optimum was whole

    def run(self, start: Bundles) -> Bundles | None:
        """An allocation that reaches the goal, or None when `steps` proves that there is none.

        `start` must meet the nested rows.
        """
        from ..lp.floors import FloorLP
        from ..lp.flows import FlowLP

        problem, budget = self.problem, self.budget
        most_work = budget.work + DEFAULT_WORK if budget.seconds_left() is None else math.inf
        root = FlowLP(problem, budget, problem.nesting)
        root.restart(start)
        root.maximize(self.goal.weights)
        cases = [Case(FloorLP(root, self.goal.floors))]
        while cases:
            budget.announce(f"branching: {len(self.steps):,} steps, {len(cases)} cases open")
            if self._size > _MOST_STEPS_TIMES_SIZE or budget.work > most_work:
                raise Undecided("the branch-and-bound search reached its limit")
            case = cases.pop()
            if case.is_empty:
                self._record(Pricing((0,) * problem.n, ((0,) * problem.n,) * problem.k))
            elif not case.lp.reach(self.goal.needed):
                self._record(case.lp.pricing())
            elif min((shares := case.lp.shares()).values(), default=math.inf) >= case.lp.whole:
                self.pricing_at_root = None if self.steps else case.lp.pricing()
                return as_bundles(
                    [j for i, j in shares if i == agent] for agent in range(problem.n)
                )
            else:
                cases += self._split(case, shares)
        return None

    def _record(self, step: Step) -> None:
        self.steps.append(step)
        self._size += self.problem.n * (self.problem.k + 1)
        self._size += 4 * len(step.rows) if isinstance(step, Pricing) else 0

    def _split(self, case: Case, shares: dict[tuple[int, int], int]) -> list[Case]:
        """Narrow the case, and branch on the pair that is split most, by the welfare at stake."""
        pricing, whole = case.lp.pricing(), case.lp.whole
        if case.narrow(pricing, case.lp.spare):
            self._record(pricing)

        def stake(pair: tuple[int, int]) -> int:
            agent, item = pair
            size = abs(self.problem.utilities[agent][item]) * pricing.weights[agent]
            return shares[pair] * (whole - shares[pair]) * (size + whole)

        agent, item = max(shares, key=stake)
        self._record(Branch(item, agent))
        return case.split(agent, item)
