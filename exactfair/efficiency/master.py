"""The multipliers' LP for one question, with a toll on each conflict that turns out to matter."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..budget import Budget
from ..lp.multipliers import Column, MultiplierLP
from ..model.allocation import Bundles, Change
from ..model.constraints import Kind, Row
from ..model.nesting import Nesting
from ..model.numbers import primitive


@dataclass(frozen=True, eq=False)
class Alternative:
    """An allocation, as its changes from a reference and its gains that are not 0."""

    changes: Sequence[Change]
    gains: dict[int, int]

    def improves(self) -> bool:
        return min(self.gains.values(), default=0) > 0


class Master:
    """A row gets a toll as soon as an alternative breaks it, so every mixture obeys all rows.

    Earlier alternatives count as having no slack in that row. That only makes them weaker.
    With `tight_only`, just the rows that the reference fills get tolls.
    """

    def __init__(
        self,
        weights: int,
        budget: Budget,
        nesting: Nesting,
        reference: Bundles,
        *,
        tight_only: bool = False,
    ) -> None:
        self._size, self._nesting, self._tight_only = weights, nesting, tight_only
        self._lp = MultiplierLP[Alternative](weights, budget)
        self._filled = {
            Row(Kind.CONFLICT, agent, clique)
            for agent, bundle in enumerate(reference if nesting.cliques else ())
            for clique in nesting.cliques_with(bundle)
        }
        self._positions: dict[Row, int] = {}
        self._smallest = [1] * weights

    @property
    def is_positive(self) -> bool:
        """Whether some mixture gains."""
        return self._lp.z > 0

    def multipliers(self) -> tuple[list[int], dict[Row, int]]:
        """The weights and the tolls, as the smallest integers."""
        found = self._smallest
        return found[: self._size], {
            row: found[p] for row, p in self._positions.items() if found[p]
        }

    def _slacks(self, option: Alternative) -> dict[Row, int]:
        """In the rows that the changes touch."""
        used: Counter[Row] = Counter()
        for agent, item, sign in option.changes if self._nesting.cliques else ():
            for clique in self._nesting.cliques_with([item]):
                used[Row(Kind.CONFLICT, agent, clique)] += sign
        return {row: 1 - (row in self._filled) - more for row, more in used.items()}

    def has_conflict(self, option: Alternative) -> bool:
        return min(self._slacks(option).values(), default=0) < 0

    def _column(self, option: Alternative) -> Column[Alternative]:
        slacks = self._slacks(option) if self._positions else {}
        entries = {
            position: slack
            for row, position in self._positions.items()
            if (slack := slacks.get(row, int(row not in self._filled)))
        }
        return Column(option, option.gains | entries)

    def worth(self, option: Alternative) -> int:
        """Its gains and slacks, at the present `multipliers`."""
        return self._column(option).times(self._smallest)

    def is_new(self, option: Alternative) -> bool:
        """Whether adding it would change the multipliers."""
        return self._column(option).times(self._lp.multipliers) > self._lp.z

    def add(self, options: Sequence[Alternative], *, until_positive: bool = False) -> None:
        known = len(self._positions)
        for option in options:
            for row, slack in self._slacks(option).items():
                if slack < 0 and (row in self._filled or not self._tight_only):
                    self._positions.setdefault(row, self._size + len(self._positions))
        if len(self._positions) > known:
            self._lp.add_tolls(len(self._positions) - known)
        self._lp.add(list(map(self._column, options)), until_positive=until_positive)
        self._smallest = primitive(self._lp.multipliers)

    def mixture(self) -> list[tuple[Fraction, Alternative]]:
        return self._lp.mixture()
