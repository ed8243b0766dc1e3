"""What the items that a case leaves open can still give."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from operator import mul

from ..core.instance import Instance
from .cases import Cases, Own

_MOST_SUMS = 2048
_MOST_SUMMED_ITEMS = 24


class Reach:
    """At depth d, agent i can still gain `gains[d][i]` and lose `losses[d][i]`, which is ≤ 0."""

    def __init__(self, cases: Cases, weights: Sequence[int]) -> None:
        """The weights are on the scaled utilities, and above 0."""
        instance, self.weights = cases.instance, weights
        rows = [tuple(row[j] for j in cases.order) for row in instance.utilities]
        self.gains = list(zip(*(_from_the_end([max(u, 0) for u in row]) for row in rows)))
        self.losses = list(zip(*(_from_the_end([min(u, 0) for u in row]) for row in rows)))
        self._welfare = _from_the_end([_best_holders(instance, weights, j) for j in cases.order])
        distinct = dict.fromkeys(rows)
        sums = {row: _subset_sums(row) for row in distinct}
        self._sums = list(zip(*map(sums.__getitem__, rows)))

    def _weighted(self, own: Own) -> int:
        return sum(map(mul, self.weights, own))

    def most_welfare(self, depth: int, own: Own) -> int:
        return self._weighted(own) + self._welfare[depth]

    def falls_short(self, depth: int, own: Own, floors: Sequence[int]) -> bool:
        """Whether the agents cannot all reach their floors.

        Each must gain at least the smallest sum of open items that is enough, and together they
        gain no more weighted welfare than the open items' best holders would.
        """
        needed = 0
        for have, floor, weight, gain, loss, sums in zip(
            own, floors, self.weights, self.gains[depth], self.losses[depth], self._sums[depth]
        ):
            if (missing := floor - have) > gain:
                return True
            needed += weight * (sums[bisect_left(sums, missing)] if sums else max(missing, loss))
        return needed > self._welfare[depth]


def _best_holders(instance: Instance, weights: Sequence[int], j: int) -> int:
    able = (i for i in range(instance.n) if j not in instance.forbidden[i])
    offers = sorted((weights[i] * instance.utilities[i][j] for i in able), reverse=True)
    fewest, most = instance.copies[j]
    return sum(offers[:fewest]) + sum(offer for offer in offers[fewest:most] if offer > 0)


def _from_the_end(amounts: list[int]) -> list[int]:
    return list(accumulate(reversed(amounts), initial=0))[::-1]


def _subset_sums(row: Sequence[int]) -> list[list[int]]:
    """For each depth, all sums of the items from there on; or none, where they are too many."""
    found = [[0]]
    for u in reversed(row[-_MOST_SUMMED_ITEMS:]):
        if len(found[-1]) > _MOST_SUMS:
            break
        found.append(sorted({*found[-1], *(total + u for total in found[-1])}))
    return [[]] * (len(row) + 1 - len(found)) + found[::-1]
