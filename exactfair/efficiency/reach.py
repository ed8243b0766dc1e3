"""Whether the items that are left could still bring every agent to their floor."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

from ..model.problem import Problem

_PRECISION = 1 << 12  # of the weights that put the agents on one scale


class Reach:
    """Two necessary conditions: there are enough seats, and enough weighted utility."""

    def __init__(self, problem: Problem, floors: Sequence[int], done: Sequence[int]) -> None:
        self._floors = floors
        left = set(range(problem.m)).difference(done)
        seats = {j: min(problem.constraints.copies[j].most, problem.n) for j in left}
        self._seats = sum(seats.values())
        # What each agent's best goods add up to, by their number.
        self._best = [
            list(accumulate(sorted((row[j] for j in left if row[j] > 0), reverse=True)))
            for row in problem.utilities
        ]
        sizes = [sum(map(abs, row)) or 1 for row in problem.utilities]
        self._weights = [_PRECISION * max(sizes) // size for size in sizes]
        self._supply = sum(
            sum(
                sorted(
                    (w * max(0, u) for w, u in zip(self._weights, problem.columns[j])), reverse=True
                )[:most]
            )
            for j, most in seats.items()
        )

    def allows(self, own: Sequence[int]) -> bool:
        seats, supply = self._seats, self._supply
        for utility, floor, best, weight in zip(own, self._floors, self._best, self._weights):
            if (lacking := floor - utility) > 0:
                if not best or lacking > best[-1]:
                    return False
                seats -= 1 + bisect_left(best, lacking)
                supply -= weight * lacking
        return seats >= 0 and supply >= 0
