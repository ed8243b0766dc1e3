"""The parametric simplex: follow the optimal basis while the weights move along a ray."""

from collections.abc import Iterable

from .beta_ties import BetaTies, Drift, Wall
from .perturbation import EdgeOrder
from .ratios import Closing, Nearest, least_ratios, nearest_edges, reduced_costs
from .simplex import Edge
from .welfare import WelfareLP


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

    def _tie_rates(self, h: int, direction: list[int]) -> list[tuple[int, Edge]]:
        table = self.lp.tables[h]
        rate = reduced_costs(
            self.lp, h, lambda agent, column: direction[agent] * table[agent][column]
        )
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
        return (
            tied[0]
            if len(tied) == 1 and not wall
            else BetaTies(self.lp, self.order, drift).first(tied, wall)
        )
