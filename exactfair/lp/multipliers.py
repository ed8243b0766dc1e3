"""The small LP over weights and tolls that decides fractional Pareto optimality.

Minimize z subject to every weight being at least 1, every toll at least 0, z ≥ 0, and
z ≥ multipliers·column for each known column. A column holds the agents' gains from a trade, and
then the room that it frees in each row that has a toll. The dual mixes those trades so that
nobody loses, no such row is overfilled, and the gains add up to z.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import Generic, TypeVar

from ..budget import Budget
from .inverse import Inverse
from .ratios import least_ratios

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Column(Generic[T]):
    """`entries` are those that are not 0. `source` is what the column stands for."""

    source: T
    entries: dict[int, int]

    def times(self, multipliers: Sequence[int]) -> int:
        return sum(map(mul, self.entries.values(), map(multipliers.__getitem__, self.entries)))


class MultiplierLP(Generic[T]):
    """Solved by the lexicographic dual simplex, so it cannot cycle.

    `multipliers` are the weights and then the tolls. They and `z` are over `denominator`. The
    unknowns are z and then the multipliers. Positions in the basis hold a column, or None for a
    lower bound.
    """

    def __init__(self, weights: int, budget: Budget) -> None:
        self._budget = budget
        self._least = [0, *[1] * weights]
        self._basis: list[Column[T] | None] = [None] * (weights + 1)
        self._floors = self._least[:]
        self._known: list[Column[T]] = []
        self.multipliers, self.z, self.denominator = [1] * weights, 0, 1

    @cached_property
    def _inverse(self) -> Inverse:
        """Made at its first use, since the first multipliers often do."""
        return Inverse([self._unit(position) for position in range(len(self._least))])

    def add_tolls(self, number: int) -> None:
        """The known columns have 0 for them, so the basis stays optimal."""
        self._inverse.extend(number)
        self._basis += [None] * number
        for each in (self._least, self._floors, self.multipliers):
            each.extend([0] * number)

    def add(self, columns: Sequence[Column[T]]) -> None:
        """Optimize again, or stop once z > 0."""
        self._known += columns
        while self.z <= 0:
            size = len(self.multipliers)
            self._budget.spend(4 * size**2 + 20 * len(self._known) + 300)
            heights = [
                y - least * self.denominator for y, least in zip(self.multipliers, self._least[1:])
            ]
            if min(heights) < 0:
                position = 1 + heights.index(min(heights))
                self._enter(self._unit(position), self._least[position], None)
                continue
            gains = [column.times(self.multipliers) for column in self._known]
            if max(gains, default=0) <= self.z:
                return
            entering = self._known[gains.index(max(gains))]
            self._enter([1, *(-entering.entries.get(i, 0) for i in range(size))], 0, entering)

    def mixture(self) -> list[tuple[Fraction, T]]:
        """The dual solution. The rest of the mixture is the audited allocation."""
        shares = self._inverse.coordinates(self._unit(0))
        return [
            (Fraction(share, self.denominator), column.source)
            for share, column in zip(shares, self._basis)
            if share and column
        ]

    def _unit(self, position: int) -> list[int]:
        row = [0] * len(self._least)
        row[position] = 1
        return row

    def _objectives(self) -> Iterator[list[int]]:
        yield self._unit(0)
        yield [0, *[1] * len(self.multipliers)]
        yield from map(self._unit, range(1, len(self._least)))

    def _enter(self, row: list[int], floor: int, column: Column[T] | None) -> None:
        rates = self._inverse.coordinates(row)
        tied = [position for position, rate in enumerate(rates) if rate > 0]
        for objective in self._objectives():
            if len(tied) == 1:
                break
            prices = self._inverse.coordinates(objective)
            tied = least_ratios((prices[p], rates[p], p) for p in tied)[2]
        (leaving,) = tied
        self._inverse.replace(leaving, row)
        self._basis[leaving], self._floors[leaving] = column, floor
        self.z, *self.multipliers = self._inverse.times(self._floors)
        self.denominator = self._inverse.denominator
