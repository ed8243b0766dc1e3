"""Maximin shares: the best that the least part of a feasible partition can be."""

import math
from contextlib import suppress

from ..budget import DEFAULT_WORK, Budget
from ..errors import Undecided
from ..fairness.orders import steps_up
from ..model.allocation import Bundles, as_bundles
from ..model.problem import Problem
from .cases import Cases, bundles_of
from .outlook import Outlook

_FIRST_WORK = 10**6  # for each share, before any one gets more
_MOST_ITEMS_WITHOUT_CLIMBING = 12


class Share:
    """It is at least `low`, by `partition`, and at most `high`, as a search of `cases` shows."""

    def __init__(self, problem: Problem, budget: Budget, row: list[int], feasible: Bundles) -> None:
        self._problem, self._budget, self._row = problem, budget, row
        ones = [1] * problem.n
        self.cases = Cases(problem, budget, [row] * problem.n, ones, [list(range(problem.n))])
        self._outlook = Outlook(self.cases, ones)
        self.high = self._outlook.most_welfare(0, (0,) * problem.n) // problem.n
        self._keep(self._dealt() if problem.constraints.are_the_papers else feasible)
        self._has_climbed = problem.m <= _MOST_ITEMS_WITHOUT_CLIMBING

    def _dealt(self) -> Bundles:
        """From the largest item down, goods go to the poorest part and chores to the richest."""
        problem, row = self._problem, self._row
        parts: list[list[int]] = [[] for _ in problem.agents]
        worths, room = [0] * problem.n, [own[:] for own in problem.constraints.room]
        for j in self.cases.order:
            left = room[problem.category_of[j]]
            able = (k for k in range(problem.n) if left[k])
            part = (min if row[j] > 0 else max)(able, key=worths.__getitem__)
            parts[part].append(j)
            worths[part] += row[j]
            left[part] -= 1
        return as_bundles(parts)

    def _keep(self, partition: Bundles) -> None:
        self.partition = partition
        self.low = min(sum(self._row[j] for j in part) for part in partition)
        self._floors = [self.low + 1] * self._problem.n

    def narrow(self, until_work: float) -> None:
        if self.low < self.high and not self._has_climbed:
            self._has_climbed = True
            with self._budget.at_most(_FIRST_WORK):
                rows = self.cases.rows
                for partition in steps_up(
                    self._problem, self._budget, rows, self.partition, sorted
                ):
                    self._keep(partition)
        if self.low == self.high:
            return
        falls_short = self._outlook.falls_short
        for masks, _ in self.cases.left_open(
            lambda depth, _, own: falls_short(depth, own, self._floors), until_work
        ):
            self._keep(bundles_of(masks))
        if self.cases.is_done:
            self.high = self.low


def maximin_shares(problem: Problem, budget: Budget, feasible: Bundles) -> list[Share]:
    """Each agent's. Those that a limit cuts short have `low` below `high`."""
    distinct: dict[tuple[int, ...], Share] = {}
    for row in problem.utilities:
        if tuple(row) not in distinct:
            distinct[tuple(row)] = Share(problem, budget, row, feasible)
    with suppress(Undecided), budget.unless_timed(DEFAULT_WORK):
        for work in (_FIRST_WORK, math.inf):
            for number, share in enumerate(distinct.values(), 1):
                budget.announce(f"maximin share {number} of {len(distinct)}")
                share.narrow(budget.work + work)
    return [distinct[tuple(row)] for row in problem.utilities]
