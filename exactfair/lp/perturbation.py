"""The paper's ε_s = β^s, and weights that depend on β. The number β is never computed.

Every quantity is a constant plus a polynomial in β, and has the sign of its lowest term.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from heapq import heappop, heappush
from itertools import accumulate

from ..model.allocation import Owners
from ..model.numbers import common_denominator, primitive
from ..model.problem import Problem
from ..text import Number
from .simplex import Costs, Edge, Transport
from .welfare import WelfareLP

_BITS_AT_A_TIME = 2048


class EdgeOrder:
    """Numbers the edges from 1 to d: by item then agent, and the slack edges last.

    Proposition 5 holds for any order. With `leading`, that allocation's edges come first, so
    that ties break in its favour and the search stays near it.
    """

    def __init__(self, problem: Problem, leading: Owners = ()) -> None:
        self.problem, self.leading = problem, leading
        self._columns: list[tuple[int, ...]] = []
        self._tables: dict[int, list[list[int]]] = {}
        count = problem.m
        for category in problem.categories:
            self._columns.append((*category.items, count))
            count += category.spare > 0
        self.d = problem.n * count
        self.rank = count + problem.k * (problem.n - 1)

    def leads(self, h: int, owners: list[int]) -> bool:
        """Whether the edges of these owners of category h's items come first."""
        items = self.problem.categories[h].items
        return bool(self.leading) and owners == [self.leading[j] for j in items]

    def powers(self, h: int) -> list[list[int]]:
        """The power of each edge of category h, by agent and column."""
        if h not in self._tables:
            columns = self._columns[h][: self.problem.categories[h].width]
            self._tables[h] = [[self._power(i, j) for j in columns] for i in range(self.problem.n)]
        return self._tables[h]

    def power(self, h: int, agent: int, column: int) -> int:
        return self._power(agent, self._columns[h][column])

    def _power(self, agent: int, j: int) -> int:
        n, m = self.problem.n, self.problem.m
        if j >= m or not self.leading:
            return j * n + agent + 1
        if agent == self.leading[j]:
            return j + 1
        return m + j * (n - 1) + agent + (agent < self.leading[j])


@dataclass(frozen=True)
class SymbolicWeights:
    """Weights that tend to a multiple of `limit`, plus `drift[s]`·β^s for each power s.

    No sign depends on that multiple, so the certificate takes the one that makes the sum 1.
    """

    limit: tuple[int, ...]
    drift: Mapping[int, Sequence[Number]] = field(default_factory=dict)


def paper_alpha(problem: Problem) -> Fraction:
    """1/(Ln²m), where m counts the dummy items too."""
    padded = problem.n * sum(category.capacity for category in problem.categories)
    return Fraction(1, problem.L * problem.n**2 * max(1, padded))


def choose_alpha(order: EdgeOrder, weights: SymbolicWeights, t: Sequence[Number]) -> Fraction:
    """The paper's α, shrunk if need be until the lowest term decides every sign (Lemma 6)."""
    problem = order.problem
    alpha = paper_alpha(problem)
    coefficients = [c for vector in weights.drift.values() for c in vector]
    denominator = common_denominator(coefficients)
    total = sum(abs(c.numerator) * (denominator // c.denominator) for c in coefficients)
    height = 2 * largest_utility(problem) * total + 2 * problem.n * denominator
    needed = 2 * height * problem.L * common_denominator(t)
    # θ ≥ ((r+1)!)^n ≥ 2^(rn), and θ ≥ 2.
    secured = max(1, order.rank * problem.n) + alpha.denominator.bit_length() - 1
    return alpha / (1 << max(0, needed.bit_length() - secured))


def largest_utility(problem: Problem) -> int:
    """Proposition 5's ‖C‖."""
    return problem.largest or 1


def maximize_perturbed(
    lp: WelfareLP, order: EdgeOrder, weights: SymbolicWeights
) -> list[list[Edge]]:
    """Pivot to a basis that is optimal with ε. Returns each category's edges of reduced cost 0.

    The powers of β are taken a batch at a time, each on the edges that are still tied.
    """
    lp.maximize(weights.limit)
    zeros = []
    for h, block in enumerate(lp.blocks):
        if not weights.drift and order.leads(h, block.owner):
            block.relink(_shortest_links(block, lp.takers(h)))
            zeros.append([*zip(block.owner, range(block.size)), *block.links()])
            continue
        tied = lp.level_edges(h)
        packer, done = None, 0
        while len(tied) >= block.n + block.width:
            packer = packer or PowerPacker(lp, order, weights, h)
            if not (powers := packer.batch(tied, done)):
                break
            costs = packer.costs(tied, powers)
            block.maximize(costs, lp.budget)
            tied = block.level_edges(costs)
            done = powers[-1]
        zeros.append(tied)
    return zeros


def _shortest_links(block: Transport, takers: Callable[[int], Iterable[int]]) -> list[int]:
    """The optimal tree, with ε, of an optimal allocation whose edges lead the order.

    A level edge then costs the ε of the item that it takes away, and all else is of lower order.
    So this is Dijkstra's tree, in which an item outweighs all later ones together.
    """
    links: dict[int, int] = {}
    waiting = [(0, block.size)]
    while len(links) < block.n:
        length, column = heappop(waiting)
        for agent in takers(column) if column < block.width else [0]:
            if agent not in links:
                links[agent] = column
                for item in block.held[agent]:
                    heappush(waiting, (length + (1 << block.size - item), item))
    return [links[agent] for agent in range(block.n)]


class PowerPacker:
    """Packs the terms in β of one category's costs into integers, lowest power on top.

    Each power gets more bits than its coefficient needs on any cycle, so that a cycle's packed
    cost has the sign of its lowest term.
    """

    def __init__(self, lp: WelfareLP, order: EdgeOrder, weights: SymbolicWeights, h: int) -> None:
        self.table, self.power, self.limit = lp.tables[h], order.powers(h), weights.limit
        # Scaling one power's coefficients changes no sign. The last entry is ε's coefficient.
        self.drift = {s: primitive([*vector, 1]) for s, vector in weights.drift.items()}
        largest = max(max(map(abs, row)) for row in self.table) if self.drift else 0
        self._bits = {  # any other power needs one bit
            power: (2 * (largest + 1) * sum(map(abs, vector))).bit_length()
            for power, vector in self.drift.items()
        }

    def powers(self, edges: Sequence[Edge]) -> list[int]:
        return sorted({self.power[agent][column] for agent, column in edges} | self.drift.keys())

    def batch(self, edges: Sequence[Edge], after: int) -> list[int]:
        """The next powers on these edges that fit in one integer of moderate size."""
        later = [power for power in self.powers(edges) if power > after]
        ends = list(accumulate(self._bits.get(power, 1) for power in later[:_BITS_AT_A_TIME]))
        return later[: bisect_left(ends, _BITS_AT_A_TIME) + 1]

    def whole_costs(self) -> Costs:
        """The constants too, and all powers at once. This suits small LPs only."""
        edges = [(agent, c) for agent, row in enumerate(self.table) for c in range(len(row))]
        powers = self.powers(edges)
        shift = sum(self._bits.get(power, 1) for power in powers)
        return [
            [(weight * u << shift) + small for u, small in zip(row, packed)]
            for weight, row, packed in zip(self.limit, self.table, self.costs(edges, powers))
        ]

    def costs(self, edges: Sequence[Edge], powers: Sequence[int]) -> Costs:
        """Costs on `edges` from these powers alone. No other edge can enter the basis."""
        n = len(self.table)
        weights, epsilon, shift = [0] * n, {}, 0
        for power in reversed(powers):
            epsilon[power] = 1 << shift
            if power in self.drift:
                *vector, unit = self.drift[power]
                weights = [w + (v << shift) for w, v in zip(weights, vector)]
                epsilon[power] *= unit
            shift += self._bits.get(power, 1)
        costs = [[-(4 * n << shift)] * len(row) for row in self.table]
        for agent, column in edges:
            own = epsilon.get(self.power[agent][column], 0)
            costs[agent][column] = weights[agent] * self.table[agent][column] + own
        return costs
