"""A vertex of the path's polytope: its tight rows, and ratio tests against other rows.

The unknowns are the n weights, their floor (the weight at t_i = 0), and the welfare z.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul

from ..budget import Budget
from ..lp.inverse import Inverse
from ..lp.ratios import keep_least, least_ratios

Nudge = tuple[int, int]  # names an infinitesimal below every power of β; the larger outweighs


@dataclass(frozen=True, eq=False)
class Row:
    """coefficients·y + constant + Σ epsilon[s]·β^s + Σ nudges[η]·η ≥ 0"""

    coefficients: dict[int, int]
    constant: int
    epsilon: dict[int, int]
    nudges: dict[Nudge, int]

    def times(self, vector: Sequence[int]) -> int:
        return sum(map(mul, self.coefficients.values(), map(vector.__getitem__, self.coefficients)))


class Vertex:
    """The point at which `rows` are tight. Its terms in β are worked out only when asked for."""

    def __init__(self, rows: list[Row], budget: Budget) -> None:
        self.rows, self.budget = rows, budget
        self.size = len(rows)
        self._inverse = Inverse([self._dense(row) for row in rows])
        self._terms: dict[int, tuple[list[int], int]] = {}
        self._powers: set[int] | None = None

    def _dense(self, row: Row) -> list[int]:
        return [row.coefficients.get(position, 0) for position in range(self.size)]

    def direction(self, position: int) -> list[int]:
        """The edge on which that row goes slack and the others stay tight."""
        return self._inverse.column(position)

    def replace(self, position: int, row: Row, *, moved: bool) -> None:
        """`moved` is false when the point changes by no more than the nudges."""
        self.rows[position] = row
        self._inverse.replace(position, self._dense(row))
        self.budget.spend(self.size**2 + 200)
        if moved:
            self._terms.clear()
            self._powers = None

    def term(self, power: int) -> tuple[list[int], int]:
        """The point's coefficients of β^power, and their denominator."""
        if power not in self._terms:
            rest = [-(row.epsilon.get(power, 0) if power else row.constant) for row in self.rows]
            self._terms[power] = self._inverse.times(rest), self._inverse.denominator
            self.budget.spend(self.size * (10 + self.size // 10))
        return self._terms[power]

    def powers(self) -> set[int]:
        """The powers of β in the weights: the edges on which tight allocations differ."""
        if self._powers is None:
            self._powers = self._powers_among(self.rows)
        return self._powers

    def _powers_among(self, rows: Iterable[Row]) -> set[int]:
        first, *others = (row.epsilon.items() for row in rows if self.size - 1 in row.coefficients)
        self.budget.spend(len(first) * len(others))
        return {power for other in others for power, _ in first ^ other}

    def _powers_with(self, rows: list[Row]) -> set[int]:
        """The powers that may occur in these rows' gaps."""
        if any(self.size - 1 in row.coefficients for row in rows):
            return self._powers_among([*self.rows, *rows])
        return self.powers()

    def gap(self, row: Row, power: int) -> int:
        """The coefficient of β^power in the row's slack, over that term's denominator."""
        vector, denominator = self.term(power)
        return row.times(vector) + denominator * (
            row.epsilon.get(power, 0) if power else row.constant
        )

    def first_to_close(self, rates: dict[Row, int]) -> list[Row]:
        """The rows of least gap/rate, leaving nudges aside."""
        rows = least_ratios((self.gap(row, 0), rate, row) for row, rate in rates.items())[2]
        if len(rows) > 1:
            for power in sorted(self._powers_with(rows)):
                self.budget.spend(20 * len(rows))
                vector, unit = self.term(power)
                gaps = [row.times(vector) + unit * row.epsilon.get(power, 0) for row in rows]
                if any(gaps):
                    rows = least_ratios(zip(gaps, map(rates.__getitem__, rows), rows))[2]
                if len(rows) == 1:
                    break
        return rows

    def is_closed(self, row: Row) -> bool:
        """Whether the row's slack is 0, leaving nudges aside."""
        return not self.gap(row, 0) and not any(
            self.gap(row, power) for power in self._powers_with([row])
        )

    def first_by_nudges(self, rates: dict[Row, int]) -> Row:
        """Of rows that tie otherwise, the one of least gap/rate. The nudges leave only one."""
        rows = list(rates)
        if len(rows) == 1:
            return rows[0]
        tight = {nudge for row in self.rows for nudge in row.nudges}
        local: dict[Nudge, list[Row]] = {}
        for row in rows:
            for nudge in row.nudges:
                local.setdefault(nudge, []).append(row)
        alive = dict.fromkeys(rows)
        for nudge in sorted(tight | local.keys(), reverse=True):
            if nudge in tight:
                self.budget.spend(self.size * (10 + len(alive)))
                vector = self._inverse.times([-row.nudges.get(nudge, 0) for row in self.rows])
                unit = self._inverse.denominator
                gaps = {row: row.times(vector) + unit * row.nudges.get(nudge, 0) for row in alive}
            else:
                gaps = {row: row.nudges[nudge] for row in local[nudge] if row in alive}
            keep_least(alive, [(gap, rates[row], row) for row, gap in gaps.items()])
            if len(alive) == 1:
                break
        (first,) = alive
        return first
