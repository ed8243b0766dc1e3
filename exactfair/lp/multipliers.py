"""The small LP over the agents' weights that decides Pareto optimality.

Minimize z subject to every weight being at least 1, z ≥ 0, and z ≥ weights·gains for each known
allocation, where its gains are against the audited one. Its dual mixes those allocations so
that nobody loses and the gains add up to z.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import mul

from ..budget import Budget
from .inverse import Inverse
from .ratios import least_ratios


@dataclass(frozen=True, eq=False)
class Alternative:
    """An allocation, as its moves from the audited one and the gains that are not 0."""

    moves: Sequence[tuple[int, int]]
    gains: dict[int, int]

    def gain(self, weights: Sequence[int]) -> int:
        return sum(map(mul, self.gains.values(), map(weights.__getitem__, self.gains)))

    def dominates(self) -> bool:
        return min(self.gains.values(), default=0) > 0


class MultiplierLP:
    """Solved by the lexicographic dual simplex, so it cannot cycle.

    `weights` and `z` are over `denominator`. Positions in the basis hold an alternative, or
    None for a lower bound.
    """

    def __init__(self, n: int, budget: Budget) -> None:
        self._n, self._budget = n, budget
        self._inverse = Inverse([self._unit(position) for position in range(n + 1)])
        self._basis: list[Alternative | None] = [None] * (n + 1)
        self._floors = [*[1] * n, 0]
        self._known: list[Alternative] = []
        self.weights, self.z, self.denominator = [1] * n, 0, 1

    def add(self, alternatives: Sequence[Alternative], *, until_positive: bool = False) -> None:
        """Optimize again. With `until_positive`, stop once z > 0."""
        self._known += alternatives
        while not (until_positive and self.z > 0):
            self._budget.spend(4 * self._n**2 + 20 * len(self._known) + 300)
            if (lowest := min(self.weights)) < self.denominator:
                self._enter(self._unit(self.weights.index(lowest)), 1, None)
                continue
            gains = [alternative.gain(self.weights) for alternative in self._known]
            if max(gains, default=0) <= self.z:
                return
            entering = self._known[gains.index(max(gains))]
            self._enter([*(-entering.gains.get(i, 0) for i in range(self._n)), 1], 0, entering)

    def mixture(self) -> list[tuple[Fraction, Alternative]]:
        """The dual solution. The rest of the mixture is the audited allocation."""
        shares = self._inverse.coordinates(self._unit(self._n))
        return [
            (Fraction(share, self.denominator), alternative)
            for share, alternative in zip(shares, self._basis)
            if share and alternative
        ]

    def _unit(self, position: int) -> list[int]:
        return [int(i == position) for i in range(self._n + 1)]

    def _objectives(self) -> Iterator[list[int]]:
        yield self._unit(self._n)
        yield [*[1] * self._n, 0]
        yield from map(self._unit, range(self._n))

    def _enter(self, row: list[int], floor: int, alternative: Alternative | None) -> None:
        rates = self._inverse.coordinates(row)
        tied = [position for position, rate in enumerate(rates) if rate > 0]
        for objective in self._objectives():
            if len(tied) == 1:
                break
            prices = self._inverse.coordinates(objective)
            tied = least_ratios((prices[p], rates[p], p) for p in tied)[2]
        (leaving,) = tied
        self._inverse.replace(leaving, row)
        self._basis[leaving], self._floors[leaving] = alternative, floor
        *self.weights, self.z = self._inverse.times(self._floors)
        self.denominator = self._inverse.denominator
