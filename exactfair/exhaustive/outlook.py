"""Whether the items that a case leaves open can still lift everyone to a floor."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import mul

from .cases import Cases, Own

_MOST_SUMS = 2048
_MOST_SUMMED_ITEMS = 24


class Outlook:
    """At depth d, agent i can still gain `gains[d][i]` and lose `losses[d][i]`, which is ≤ 0."""

    def __init__(self, cases: Cases, weights: Sequence[int]) -> None:
        self._cases = cases
        rows = [tuple(row[j] for j in cases.order) for row in cases.rows]
        tables = {row: _tables(row) for row in dict.fromkeys(rows)}
        cases.budget.work += sum(3 * sum(map(len, sums)) for _, _, sums in tables.values())
        self.gains = list(zip(*(tables[row][0] for row in rows)))
        self.losses = list(zip(*(tables[row][1] for row in rows)))
        self._sums = list(zip(*(tables[row][2] for row in rows)))
        self.reweigh(weights)

    def reweigh(self, weights: Sequence[int]) -> None:
        """Any positive weights give true bounds."""
        cases, constraints = self._cases, self._cases.problem.constraints
        cases.budget.work += 3 * cases.problem.n * cases.problem.m
        self.weights, best = weights, []
        for j in cases.order:
            able = (i for i, own in enumerate(constraints.forbidden) if j not in own)
            offers = sorted((weights[i] * cases.rows[i][j] for i in able), reverse=True)
            least, most = constraints.copies[j]
            best.append(sum(offers[:least]) + sum(max(0, each) for each in offers[least:most]))
        self._welfare = _from_the_end(best)

    def most_welfare(self, depth: int, own: Own) -> int:
        welfare: int = sum(map(mul, self.weights, own))
        return welfare + self._welfare[depth]

    def falls_short(self, depth: int, own: Own, floors: Iterable[int]) -> bool:
        """Each needs at least the smallest sum of open items that is enough."""
        needed = 0
        for have, floor, weight, gain, loss, sums in zip(
            own, floors, self.weights, self.gains[depth], self.losses[depth], self._sums[depth]
        ):
            if (missing := floor - have) > gain:
                return True
            needed += weight * (sums[bisect_left(sums, missing)] if sums else max(missing, loss))
        return needed > self._welfare[depth]


def _from_the_end(amounts: list[int]) -> list[int]:
    return list(accumulate(amounts[::-1], initial=0))[::-1]


def _tables(row: Sequence[int]) -> tuple[list[int], list[int], list[list[int]]]:
    """By depth: the gains, the losses, and all sums of the open items unless they are too many."""
    sums = [[0]]
    while len(sums) <= min(len(row), _MOST_SUMMED_ITEMS) and len(sums[-1]) <= _MOST_SUMS:
        sums.append(sorted({*sums[-1], *map(row[-len(sums)].__add__, sums[-1])}))
    sums += [[]] * (len(row) + 1 - len(sums))
    gains, losses = ([end(u, 0) for u in row] for end in (max, min))
    return _from_the_end(gains), _from_the_end(losses), sums[::-1]
