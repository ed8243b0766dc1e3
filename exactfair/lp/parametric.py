"""The parametric simplex: follow the optimal basis while the weights move along a ray."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

from .perturbation import EdgeOrder
from .simplex import Edge
from .welfare import WelfareLP

T = TypeVar("T")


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


class Closing(NamedTuple):
    """An edge whose reduced cost rises towards 0 at `rate`."""

    h: int
    agent: int
    column: int
    rate: int


class Nearest(NamedTuple):
    """The edges that close first by their constant terms, after a step of gap/rate."""

    gap: int
    rate: int
    edges: list[Closing]


def least_ratios(entries: Iterable[tuple[int, int, T]]) -> tuple[int, int, list[T]]:
    """Of (gap, rate, thing) with rate > 0, the least gap/rate and all things that attain it."""
    least_gap, its_rate = 1, 0
    found: list[T] = []
    for gap, rate, thing in entries:
        excess = gap * its_rate - least_gap * rate
        if excess < 0:
            least_gap, its_rate, found = gap, rate, [thing]
        elif excess == 0:
            found.append(thing)
    return least_gap, its_rate, found


def keep_least(alive: dict[T, None], entries: Sequence[tuple[int, int, T]]) -> None:
    """Keep the things of least gap/rate. A thing without an entry has gap 0."""
    if len(entries) < len(alive) and all(gap >= 0 for gap, _, _ in entries):
        for gap, _, thing in entries:
            if gap:
                del alive[thing]
    else:
        least = least_ratios(entries)[2]
        alive.clear()
        alive.update(dict.fromkeys(least))


def nearest_edges(
    lp: WelfareLP,
    h: int,
    point: Sequence[int],
    direction: Sequence[int],
    gap: int = 1,
    rate: int = 0,
) -> Nearest:
    """The ratio test in category h, on constants, among steps of at most gap/rate."""
    potentials, prices = lp.duals(h, point)
    potential_rates, price_rates = lp.duals(h, direction)
    edges: list[Closing] = []
    # An agent whose weight stands still gains only on columns whose price falls.
    cheapening: dict[int, list[tuple[int, int]]] = {}
    work = 6 * len(prices)
    for agent, row in enumerate(lp.tables[h]):
        speed, own = direction[agent], potential_rates[agent]
        if speed:
            work += 3 * len(row)
            rising = [
                (column, gain - own)
                for column, (u, price_rate) in enumerate(zip(row, price_rates))
                if (gain := speed * u - price_rate) > own
            ]
        else:
            if own not in cheapening:
                work += len(row)
                cheapening[own] = [(c, -own - r) for c, r in enumerate(price_rates) if -own > r]
            rising = cheapening[own]
        work += 6 * len(rising)
        weight, potential = point[agent], potentials[agent]
        for column, edge_rate in rising:
            edge_gap = potential + prices[column] - weight * row[column]
            excess = edge_gap * rate - gap * edge_rate
            if excess <= 0:
                if excess:
                    gap, rate, edges = edge_gap, edge_rate, []
                edges.append(Closing(h, agent, column, edge_rate))
    lp.budget.spend(work)
    return Nearest(gap, rate, edges)


class Walk:
    """A basis that stays optimal, with ε, as the weights move from one ray to the next."""

    def __init__(self, lp: WelfareLP, order: EdgeOrder) -> None:
        self.lp, self.order = lp, order
        # Non-basic edges known to have reduced cost exactly 0. They enter without any pricing.
        self._exact_ties: dict[int, set[Edge]] = {}

    def advance(
        self, point: list[int], drift: Drift, direction: list[int], lead: int, wall: Wall | None
    ) -> tuple[bool, bool]:
        """Go along the ray until an allocation outgrows the tight ones, or up to the wall.

        `lead` is the rate at which the basis's welfare grows, less that of the tight allocations.
        Returns whether the basis now holds such an allocation, and whether it surely took a
        step of length 0.
        """
        stood_still = True
        limit = (wall.constant_gap, wall.rate) if wall else (1, 0)
        nearest: dict[int, Nearest] = {}
        while lead <= 0:
            entering = self._rising_tie(direction)
            if entering is None:
                stood_still = False
                for h in range(self.lp.problem.k):
                    if h not in nearest:
                        nearest[h] = nearest_edges(self.lp, h, point, direction, *limit)
                self._forget_falling_ties(direction)
                entering = self._first(nearest.values(), drift, wall)
                if entering is None:
                    return False, False
            h, agent, column, rate = entering
            leaving, moved = self.lp.blocks[h].pivot(agent, column)
            ties = self._exact_ties.setdefault(h, set())
            ties.discard((agent, column))
            ties.add(leaving)
            nearest.pop(h, None)
            lead += rate if moved else 0
        return True, stood_still

    def _reduced_costs(self, h: int, cost: Callable[[int, int], int]) -> Callable[[int, int], int]:
        block = self.lp.blocks[h]
        potentials = block.potentials(cost)
        self.lp.budget.spend(8 * block.n)

        def reduced(agent: int, column: int) -> int:
            own = cost(agent, column) - potentials[agent]
            if column == block.size:
                return own
            return own - cost(block.owner[column], column) + potentials[block.owner[column]]

        return reduced

    def _tie_rates(self, h: int, direction: list[int]) -> list[tuple[int, Edge]]:
        table = self.lp.tables[h]
        rate = self._reduced_costs(h, lambda agent, column: direction[agent] * table[agent][column])
        return [(rate(*edge), edge) for edge in self._exact_ties[h]]

    def _rising_tie(self, direction: list[int]) -> Closing | None:
        for h in self._exact_ties:
            rate, edge = max(self._tie_rates(h, direction))
            if rate > 0:
                return Closing(h, *edge, rate)
        return None

    def _forget_falling_ties(self, direction: list[int]) -> None:
        level = {
            h: {edge for rate, edge in self._tie_rates(h, direction) if not rate}
            for h in self._exact_ties
        }
        self._exact_ties = {h: edges for h, edges in level.items() if edges}

    def _first(self, nearest: Iterable[Nearest], drift: Drift, wall: Wall | None) -> Closing | None:
        """The edge that closes first, unless the wall comes strictly before it."""
        gap, rate, groups = least_ratios(found for found in nearest if found.edges)
        tied = [edge for group in groups for edge in group]
        if not tied:
            return None
        if wall and gap * wall.rate != wall.constant_gap * rate:
            wall = None
        return tied[0] if len(tied) == 1 and not wall else self._first_by_beta(tied, drift, wall)

    def _first_by_beta(
        self, tied: list[Closing], drift: Drift, wall: Wall | None
    ) -> Closing | None:
        """Go through the powers of β, and keep the edges of least gap/rate at each."""
        power, blocks = self.order.power, self.lp.blocks
        self.lp.budget.spend(30 * len(tied))
        drifting = drift.powers()
        in_tree: dict[int, int] = {}  # powers on the trees' inner edges, and their categories
        for h in {edge.h for edge in tied}:
            for agent, column in blocks[h].links():
                in_tree[power(h, agent, column)] = h
                if column < blocks[h].size:
                    in_tree[power(h, blocks[h].owner[column], column)] = h
        # Any other power occurs only in the gaps of the edges at one item.
        local: dict[int, list[tuple[int, Closing]]] = {}
        for edge in tied:
            h, agent, column, _ = edge
            local.setdefault(power(h, agent, column), []).append((-1, edge))
            if column < blocks[h].size:
                local.setdefault(power(h, blocks[h].owner[column], column), []).append((1, edge))
        alive: dict[Closing | None, None] = dict.fromkeys([*tied, None] if wall else tied)
        for s in sorted(drifting | in_tree.keys() | local.keys()):
            if s in drifting:
                gaps = self._gaps(alive, s, *drift.term(s), wall)
            elif s in in_tree:
                gaps = self._gaps(alive, s, [0] * self.lp.problem.n, 1, None, only=in_tree[s])
            else:
                gaps = [(sign, edge.rate, edge) for sign, edge in local[s] if edge in alive]
            keep_least(alive, gaps)
            if len(alive) == 1:
                break
        return next(iter(alive))

    def _gaps(
        self,
        alive: Iterable[Closing | None],
        s: int,
        vector: list[int],
        denominator: int,
        wall: Wall | None,
        only: int | None = None,
    ) -> list[tuple[int, int, Closing | None]]:
        """The coefficient of β^s in each gap. The wall stands as None."""
        power = self.order.power

        def cost_in(h: int) -> Callable[[int, int], int]:
            table = self.lp.tables[h]
            return lambda agent, column: (
                vector[agent] * table[agent][column] + denominator * (power(h, agent, column) == s)
            )

        reduced: dict[int, Callable[[int, int], int]] = {}
        gaps: list[tuple[int, int, Closing | None]] = []
        for edge in alive:
            if edge is None:
                if wall:
                    gaps.append((wall.gap(vector), wall.rate, None))
            elif only in (None, edge.h):
                if edge.h not in reduced:
                    reduced[edge.h] = self._reduced_costs(edge.h, cost_in(edge.h))
                gaps.append((-reduced[edge.h](edge.agent, edge.column), edge.rate, edge))
        self.lp.budget.spend(25 * len(gaps))
        return gaps
