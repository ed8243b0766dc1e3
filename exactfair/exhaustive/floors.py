"""The least utility with which each agent can end, if a case is completed as demanded.

These bounds only save work. Each allocation that is left is judged by the notion itself.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from ..fairness.demands import Demand
from ..fairness.pairwise import PairwiseShares
from ..model.allocation import items_of
from ..model.problem import Problem
from .cases import Cases, Masks, Own
from .outlook import Outlook

Moving = Callable[[Demand, int, Masks, Own], list[int]]

_UP_TO_ANY = ("efx", "efx0")
_UP_TO_SOME = ("ef1", "ef11", "ef11-category")
_CACHED_VALUES = 1 << 19


def fixed_floors(problem: Problem, demand: Demand) -> list[int] | None:
    if demand.notion == "mms":
        return list(map(demand.least, demand.shares))
    if demand.notion not in ("prop", "prop1"):
        return None
    return [
        demand.least(Fraction(sum(row), problem.n))
        - (max(map(abs, row), default=0) if demand.notion == "prop1" else 0)
        for row in problem.utilities
    ]


def moving_floors(
    cases: Cases, outlook: Outlook, notion: str, pairs: PairwiseShares | None
) -> Moving | None:
    if notion in ("ef", *_UP_TO_ANY, *_UP_TO_SOME):
        return _EnvyFloors(cases, outlook, notion).at
    if pairs is None or not pairs.are_unconstrained or cases.problem.n == 1:
        return None

    def at(demand: Demand, depth: int, masks: Masks, _: Own) -> list[int]:
        cases.budget.spend(10 * len(masks) ** 2)
        shares = (pairs.greatest_share(agent, masks) or 0 for agent in range(len(masks)))
        return [demand.least(share + loss) for share, loss in zip(shares, outlook.losses[depth])]

    return at


class _EnvyFloors:
    def __init__(self, cases: Cases, outlook: Outlook, notion: str) -> None:
        self._budget, self._outlook, self._notion = cases.budget, outlook, notion
        self._problem = problem = cases.problem
        rows = problem.utilities
        self._no_item = 2 * max(sum(map(abs, row)) for row in rows) + 1  # lifts a floor away
        self._totals = list(map(sum, rows))
        self._goods = [max([0, *row]) for row in rows]
        self._chores = [-min([0, *row]) for row in rows]
        self._is_a_partition = problem.n > 1 and set(problem.constraints.copies) <= {(1, 1)}
        self._seen = lru_cache(_CACHED_VALUES // problem.n)(self._see)

    def _see(self, mask: int) -> tuple[tuple[int, ...], ...]:
        """For each agent: its worth, that less the good that counts, and its least chore."""
        problem, items, found = self._problem, items_of(mask), []
        self._budget.spend(problem.n * (20 + len(items)))
        least_good = 1 - (self._notion == "efx0" and problem.has_goods)
        least_chore = 1 - (self._notion == "efx0" and problem.has_chores)
        for row in problem.utilities:
            values = [row[j] for j in items]
            goods = [u for u in values if u >= least_good]
            chore = min((-u for u in values if -u >= least_chore), default=self._no_item)
            is_any = self._notion in _UP_TO_ANY
            good = min(goods, default=self._no_item) if is_any else max(goods, default=0)
            found.append((sum(values), sum(values) - good, chore))
        return tuple(zip(*found))

    def at(self, demand: Demand, depth: int, masks: Masks, own: Own) -> list[int]:
        n, least, notion = self._problem.n, demand.least, self._notion
        self._budget.work += n * (20 + n)
        worths, lessened, chores = zip(*map(self._seen, masks))
        tops, cuts = map(max, zip(*worths)), map(max, zip(*lessened))
        ends = zip(tops, cuts, self._outlook.gains[depth], self._outlook.losses[depth])
        floors = []
        for i, (top, cut, gain, loss) in enumerate(ends):
            best = top + loss
            if self._is_a_partition:  # some other bundle will be worth at least their mean
                best = max(best, -((own[i] + gain - self._totals[i]) // (n - 1)))
            if notion in _UP_TO_ANY:
                floors.append(max(least(cut + loss), least(best) - chores[i][i]))
            elif notion in _UP_TO_SOME:
                floors.append(least(max(cut + loss, best - self._goods[i])) - self._chores[i])
            else:
                floors.append(least(best))
        return floors
