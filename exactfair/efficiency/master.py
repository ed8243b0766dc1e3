"""The multipliers' LP for one allocation, with a toll on each conflict that turns out to matter."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from ..budget import Budget
from ..lp.multipliers import Column, MultiplierLP
from ..model.allocation import Bundles
from ..model.constraints import Kind, Row
from ..model.nesting import Nesting
from ..model.numbers import primitive
from ..model.problem import Problem
from .trades import Trade, gains_from


class Master:
    """Weights and tolls at which no known trade gains.

    A row that the allocation fills gets a toll as soon as a trade overfills it. Earlier trades
    count as freeing nothing in that row, which only makes them weaker.
    """

    def __init__(
        self, problem: Problem, budget: Budget, nesting: Nesting, bundles: Bundles
    ) -> None:
        self._problem, self._nesting = problem, nesting
        self._lp = MultiplierLP[Trade](problem.n, budget)
        self._filled = {
            Row(Kind.CONFLICT, agent, clique)
            for agent, bundle in enumerate(bundles if nesting.cliques else ())
            for clique in nesting.cliques_with(bundle)
        }
        self._positions: dict[Row, int] = {}

    @property
    def is_positive(self) -> bool:
        """Whether some mixture of the trades gains."""
        return self._lp.z > 0

    def multipliers(self) -> tuple[list[int], dict[Row, int]]:
        """The weights and the tolls, as the smallest integers."""
        found = primitive(self._lp.multipliers)
        tolls = {row: found[position] for row, position in self._positions.items()}
        return found[: self._problem.n], {row: toll for row, toll in tolls.items() if toll}

    def _freed(self, trade: Trade) -> Counter[Row]:
        """The room that the trade makes in each filled row, or takes."""
        freed: Counter[Row] = Counter()
        for agent, item, sign in trade:
            for clique in self._nesting.cliques_with([item]):
                if (row := Row(Kind.CONFLICT, agent, clique)) in self._filled:
                    freed[row] -= sign
        return freed

    def _column(self, trade: Trade) -> Column[Trade]:
        tolled = (each for each in self._freed(trade).items() if each[0] in self._positions)
        entries = {self._positions[row]: room for row, room in tolled if room}
        return Column(trade, gains_from(self._problem, trade) | entries)

    def is_gainful(self, trade: Trade) -> bool:
        return self._column(trade).times(self._lp.multipliers) > 0

    def add(self, trades: Sequence[Trade]) -> None:
        known = len(self._positions)
        for row in (row for trade in trades for row in -self._freed(trade)):
            self._positions.setdefault(row, self._problem.n + len(self._positions))
        if len(self._positions) > known:
            self._lp.add_tolls(len(self._positions) - known)
        self._lp.add(list(map(self._column, trades)))

    def mixture(self) -> list[tuple[Fraction, Trade]]:
        return self._lp.mixture()
