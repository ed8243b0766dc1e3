"""Which of the edges that tie in a ratio test closes first, by the terms in β."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Protocol

from .perturbation import EdgeOrder
from .ratios import Closing, keep_least, reduced_costs
from .welfare import WelfareLP

_FEW = 6  # edges, which are quicker to compare than to group
_AT_A_TIME = 1000


class Drift(Protocol):
    """The terms in β of the point where a ray starts."""

    def powers(self) -> set[int]:
        """The powers of β that may occur in the weights."""

    def term(self, power: int) -> tuple[list[int], int]:
        """The coefficients of that power, and their denominator."""


@dataclass(frozen=True)
class Wall:
    """Where the ray ends: it closes a gap at `rate`. `gap(vector)` is linear in the point."""

    constant_gap: int
    rate: int
    gap: Callable[[list[int]], int]


class BetaTies:
    """Goes through the powers of β, and keeps the edges of least gap/rate at each."""

    def __init__(self, lp: WelfareLP, order: EdgeOrder, drift: Drift) -> None:
        self.lp, self.order, self.drift = lp, order, drift

    def first(self, tied: list[Closing], wall: Wall | None) -> Closing | None:
        """None if the wall comes strictly first."""
        self.lp.budget.spend(20 * len(tied))
        drifting = self.drift.powers()
        in_tree = {s: h for h in {edge.h for edge in tied} for s in self._tree_powers(h)}
        # Any other power occurs only in the gaps of the edges at one item.
        local: dict[int, list[tuple[int, Closing]]] = {}
        for edge in tied:
            for sign, s in zip((-1, 1), self._own_powers(edge)):
                local.setdefault(s, []).append((sign, edge))
        alive: dict[Closing | None, None] = dict.fromkeys([*tied, None] if wall else tied)
        is_grouped = False
        for s in sorted(drifting | in_tree.keys() | local.keys()):
            if (s in drifting or s in in_tree) and len(alive) > _FEW and not is_grouped:
                kept = self._one_per_direction([edge for edge in alive if edge])
                alive, is_grouped = dict.fromkeys([*kept, None] if None in alive else kept), True
            if len(alive) == 1:
                break
            if s in drifting:
                gaps = self._gaps(alive, s, *self.drift.term(s), wall)
            elif s in in_tree:
                concerned = [edge for edge in alive if edge and edge.h == in_tree[s]]
                gaps = self._gaps(concerned, s, [0] * self.lp.problem.n, 1, None)
            else:
                gaps = [(sign, edge.rate, edge) for sign, edge in local[s] if edge in alive]
            keep_least(alive, gaps)
        return next(iter(alive))

    def _tree_powers(self, h: int) -> list[int]:
        """Those on the tree's inner edges."""
        links = self.lp.blocks[h].links()
        return [s for link in links for s in self._own_powers(Closing(h, *link, 0))]

    def _own_powers(self, edge: Closing) -> tuple[int, ...]:
        """The edge's power, then that of its item's edge to the owner."""
        h, agent, column, _ = edge
        block, powers = self.lp.blocks[h], self.order.powers(h)
        if column == block.size:
            return (powers[agent][column],)
        return powers[agent][column], powers[block.owner[column]][column]

    def _one_per_direction(self, edges: list[Closing]) -> list[Closing]:
        """Of edges whose cycles change the utilities alike, the one whose cycle gains most ε.

        Their gaps differ in nothing else. Among bids, thousands of edges fall in a few groups.
        """
        self.lp.budget.spend(30 * len(edges))
        lane = self.lp.problem.L.bit_length() + 1
        best: dict[int, Closing] = {}
        for start in range(0, len(edges), _AT_A_TIME):
            batch = [*best.values(), *edges[start : start + _AT_A_TIME]]
            categories = {edge.h for edge in batch}
            powers = {s for edge in batch for s in self._own_powers(edge)}
            powers.update(*map(self._tree_powers, categories))
            ranks = {s: rank for rank, s in enumerate(sorted(powers, reverse=True))}
            packed = {h: self._packed(h, lane, ranks) for h in categories}
            best, most = {}, dict[int, int]()
            for edge in batch:
                change, gain = (reduced(edge.agent, edge.column) for reduced in packed[edge.h])
                if change not in best or gain > most[change]:
                    best[change], most[change] = edge, gain
            if len(best) > _AT_A_TIME:  # grouping does not pay here
                return [*best.values(), *edges[start + _AT_A_TIME :]]
        return list(best.values())

    def _packed(self, h: int, lane: int, ranks: dict[int, int]) -> list[Callable[[int, int], int]]:
        """A cycle's change in the utilities, a lane for each agent; and its ε, a bit for each."""
        table, powers = self.lp.tables[h], self.order.powers(h)
        return [
            reduced_costs(self.lp, h, lambda agent, column: table[agent][column] << lane * agent),
            reduced_costs(self.lp, h, lambda agent, column: 1 << ranks[powers[agent][column]]),
        ]

    def _gaps(
        self,
        edges: Iterable[Closing | None],
        s: int,
        vector: list[int],
        unit: int,
        wall: Wall | None,
    ) -> list[tuple[int, int, Closing | None]]:
        """The coefficient of β^s in each gap, in units of 1/`unit`. The wall stands as None."""

        def cost_in(h: int) -> Callable[[int, int], int]:
            table, powers = self.lp.tables[h], self.order.powers(h)
            return lambda a, c: vector[a] * table[a][c] + (unit if powers[a][c] == s else 0)

        reduced: dict[int, Callable[[int, int], int]] = {}
        gaps: list[tuple[int, int, Closing | None]] = []
        for edge in edges:
            if edge:
                if edge.h not in reduced:
                    reduced[edge.h] = reduced_costs(self.lp, edge.h, cost_in(edge.h))
                gaps.append((-reduced[edge.h](edge.agent, edge.column), edge.rate, edge))
            elif wall:
                gaps.append((wall.gap(vector), wall.rate, None))
        self.lp.budget.spend(15 * len(gaps))
        return gaps
