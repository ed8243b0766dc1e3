"""Branch and bound for an allocation that reaches a goal. If there is none, the tree proves it."""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from ..budget import Budget
from ..errors import Undecided
from ..lp.relaxation import Pricing, Relaxation, relaxation
from ..model.allocation import Bundles, changes_between, with_changes
from ..model.numbers import primitive
from ..model.problem import Problem
from .cases import Case
from .goals import Goal
from .master import Alternative, Master

DEFAULT_WORK = 5 * 10**8  # when there is no time limit
_MOST_STEPS_TIMES_SIZE = 2 * 10**6  # keeps the certificate within what the checker reads
_RECENT_ALTERNATIVES = 12  # that a case hands on, besides those of its mixture


class Branch(NamedTuple):
    """First the case in which the agent gets the item, then the one in which they do not."""

    item: int
    agent: int


Step = Branch | Pricing


class _Reached(Exception):
    def __init__(self, by: Bundles) -> None:
        self.by = by


class TreeSearch:
    """An allocation that reaches the goal gains at least the least weight.

    So a case is closed once, at some weights and tolls, its best gain is below that.
    """

    def __init__(self, problem: Problem, budget: Budget, goal: Goal) -> None:
        self.problem, self.budget, self.goal = problem, budget, goal
        self.steps: list[Step] = []
        self._size = 0

    def run(self, lp: Relaxation | None = None) -> Bundles | None:
        """An allocation that reaches the goal, or None when `steps` proves that there is none.

        Without an LP to start from, the goal's reference must be feasible.
        """
        problem, budget, goal = self.problem, self.budget, self.goal
        most_work = budget.work + DEFAULT_WORK if budget.seconds_left() is None else None
        lp = lp or relaxation(problem, budget, goal.agent_weights([1] * goal.size), goal.reference)
        cases = [Case(lp)]
        while cases:
            budget.announce(f"branching: {len(self.steps):,} steps, {len(cases)} cases open")
            try:
                cases += self._split(cases.pop(), most_work)
            except _Reached as found:
                return found.by
        return None

    def _record(self, step: Step) -> None:
        self.steps.append(step)
        self._size += self.problem.n * (self.problem.k + 1)
        self._size += 4 * len(step.rows) if isinstance(step, Pricing) else 0

    def _split(self, case: Case, most_work: int | None) -> list[Case]:
        """Close the case, or narrow it and branch. The case to take next comes last."""
        lp, goal, problem = case.lp, self.goal, self.problem
        if case.is_empty:
            self._record(Pricing((0,) * problem.n, ((0,) * problem.n,) * problem.k))
            return []
        master = Master(goal.size, self.budget, problem.nesting, goal.reference)
        known = [o for o in case.known if case.contains(with_changes(goal.reference, o.changes))]
        master.add(known)
        while True:
            if self._size > _MOST_STEPS_TIMES_SIZE or self.budget.work > (most_work or math.inf):
                raise Undecided("the branch-and-bound search reached its limit")
            weights, tolls = master.multipliers()
            tolls = {row: toll * goal.unit for row, toll in tolls.items()}
            if not lp.maximize(goal.agent_weights(weights), tolls):
                self._record(lp.pricing())
                return []
            best = self._alternative(lp.bundles())
            if (spare := master.worth(best) - min(weights)) < 0:
                self._record(lp.pricing())
                return []
            if best.improves() and not master.has_conflict(best):
                raise _Reached(lp.bundles())
            if not master.is_new(best):
                break
            known.append(best)
            master.add([best])
        if case.narrow(pricing := lp.pricing(), spare * goal.unit):
            self._record(pricing)
        mixture = master.mixture()
        item, agent = branch = self._branch(lp, mixture)
        self._record(branch)
        mixed = (option for _, option in mixture)
        case.known = list(dict.fromkeys([*mixed, *known[-_RECENT_ALTERNATIVES:]]))
        return case.split(agent, item)

    def _alternative(self, bundles: Bundles) -> Alternative:
        self.budget.spend(5 * self.problem.m)
        gains = {position: gain for position, gain in enumerate(self.goal.gains(bundles)) if gain}
        return Alternative(changes_between(self.goal.reference, bundles), gains)

    def _branch(self, lp: Relaxation, mixture: list[tuple[Fraction, Alternative]]) -> Branch:
        """The pair that the fractional solution splits most, by the welfare at stake."""
        parts = primitive([share for share, _ in mixture])
        whole, shares = sum(parts), Counter[Branch]()
        for part, (_, option) in zip(parts, mixture):
            for agent, item, _ in option.changes:
                shares[Branch(item, agent)] += part

        def stake(pair: Branch) -> int:
            size = abs(self.problem.utilities[pair.agent][pair.item]) * lp.weights[pair.agent]
            return shares[pair] * (whole - shares[pair]) * (size + 1)

        return max(sorted(shares), key=stake)
