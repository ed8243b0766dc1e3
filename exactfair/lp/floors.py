"""The welfare LP with all its rows: a floor on each agent's utility, and every conflict."""

import copy
from collections import Counter
from collections.abc import Sequence

from ..model.constraints import Kind, Row
from .flows import FlowLP
from .relaxation import Pricing
from .side_rows import SidedNetwork


class FloorLP:
    """The floors are its first side rows. A conflict becomes one when a solution breaks it."""

    def __init__(self, solved: FlowLP, floors: Sequence[int]) -> None:
        """`floors` has one for each agent, or is empty."""
        self._flows, self.problem, self.budget = solved, solved.problem, solved.budget
        self._simplex = SidedNetwork(solved.network, solved.profits().tolist())
        self._floors, self._conflicts = len(floors), list[Row]()
        for agent, (row, floor) in enumerate(zip(self.problem.utilities, floors)):
            self._simplex.add_row(
                {solved.arc(agent, j): -u for j, u in enumerate(row) if u}, -floor
            )

    def copy(self) -> "FloorLP":
        twin = copy.copy(self)
        twin._simplex, twin._conflicts = self._simplex.copy(), self._conflicts[:]
        return twin

    def fix(self, agent: int, item: int, *, held: bool) -> None:
        self._simplex.fix(self._flows.arc(agent, item), int(held))

    def reach(self, needed: int) -> bool:
        """Whether some fractional allocation has this welfare. If not, `pricing` proves it."""
        while self._simplex.reach(needed, self.budget):
            if not (broken := self._broken_conflicts()):
                return True
            for row in broken:
                self._conflicts.append(row)
                self._simplex.add_row({self._flows.arc(row.agent, j): 1 for j in row.about}, 1)
        return False

    def _broken_conflicts(self) -> list[Row]:
        loads: Counter[Row] = Counter()
        nesting = self.problem.nesting
        for (agent, item), share in self.shares().items() if nesting.cliques else ():
            for clique in nesting.cliques_with([item]):
                loads[Row(Kind.CONFLICT, agent, clique)] += share
        return [row for row, load in loads.items() if load > self.whole]

    @property
    def whole(self) -> int:
        return self._simplex.denominator

    @property
    def spare(self) -> int:
        """How far the optimum is above what was needed, at the weights of `pricing`."""
        return self._simplex.spare

    def shares(self) -> dict[tuple[int, int], int]:
        """Of the optimum, by agent and item, over `whole`."""
        found = ((self._flows.pair(arc), share) for arc, share in self._simplex.flows())
        return {pair: share for pair, share in found if pair}

    def pricing(self) -> Pricing:
        unit, prices, potential = self._simplex.duals
        weights = [unit * weight for weight in self._flows.weights]
        for agent in range(self._floors):
            weights[agent] += prices.get(agent, 0)
        tolls = {
            self._conflicts[r - self._floors]: p for r, p in prices.items() if r >= self._floors
        }
        return self._flows.pricing_at(weights, tolls, potential)
