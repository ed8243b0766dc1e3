"""The bounded network simplex for one category's transportation problem."""

import copy
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import permutations
from operator import sub

from ..budget import Budget

Costs = Sequence[Sequence[int]]  # a row per agent; a column per item, then one for the slack
Edge = tuple[int, int]  # an agent and a column

_SCANS_PER_AGENT = 6
_ITEMS_PER_AGENT = 20


class Transport:
    """A strongly feasible spanning-tree basis, kept between solves as a warm start.

    Each of n agents takes `capacity` units from `size` items of supply 1 and from the slack
    column, which has index `size`. Costs are integers: scale rational ones first.

    The tree's root is the slack column, or agent 0 when the category is full. Each item hangs
    from its owner. Each agent hangs from the column `link[agent]`, where `size` is the root.
    So every edge without flow points away from the root. Pivots keep it so, which is
    Cunningham's rule against cycling: a degenerate pivot only raises agents' potentials.

    References:
        W. H. Cunningham, A network simplex method, Mathematical Programming 11 (1976).
    """

    def __init__(self, n: int, capacity: int, owners: Sequence[int]) -> None:
        self.n, self.size, self.capacity = n, len(owners), capacity
        self.has_slack = n * capacity > self.size
        self.width = self.size + self.has_slack
        self.owner = list(owners)
        self.held: list[set[int]] = [set() for _ in range(n)]
        for item, agent in enumerate(owners):
            self.held[agent].add(item)
        self.forbidden: set[Edge] = set()
        self.link: list[int]
        self.hanging: dict[int, list[int]]
        self._order: list[int]
        self.relink([self.size] + [self.size if self.has_slack else self.owner.index(0)] * (n - 1))

    @classmethod
    def greedy(cls, capacity: int, size: int, costs: Costs) -> "Transport":
        """A cold start: items choose in order of regret, and ties go to the emptiest agent."""
        columns = list(zip(*costs))[:size]
        room = dict.fromkeys(range(len(costs)), capacity)
        owners = [0] * size
        regrets = [sum(column) - len(costs) * max(column) for column in columns]
        for item in sorted(range(size), key=regrets.__getitem__):
            _, _, agent = max(zip(map(columns[item].__getitem__, room), room.values(), room))
            owners[item] = agent
            room[agent] -= 1
            if not room[agent]:
                del room[agent]
        return cls(len(costs), capacity, owners)

    def copy(self) -> "Transport":
        twin = copy.copy(self)
        twin.owner, twin.link = self.owner[:], self.link[:]
        twin.held = [set(items) for items in self.held]
        twin.hanging = {column: agents[:] for column, agents in self.hanging.items()}
        twin.forbidden = set(self.forbidden)
        return twin

    def forbid(self, agent: int, item: int) -> None:
        """Lower the edge's upper bound to 0."""
        self.forbidden.add((agent, item))

    def force(self, agent: int, item: int) -> None:
        """Raise the edge's lower bound to 1, which leaves 0 for the item's other edges."""
        self.forbidden.update((other, item) for other in range(self.n) if other != agent)

    def within_bounds(self) -> bool:
        return self.forbidden.isdisjoint(zip(self.owner, range(self.size)))

    def spare(self, agent: int) -> int:
        return self.capacity - len(self.held[agent])

    def links(self) -> list[Edge]:
        """The tree's edges, other than those from items to their owners."""
        return [edge for edge in enumerate(self.link) if edge[1] < self.width]

    def is_basic(self, agent: int, column: int) -> bool:
        return self.link[agent] == column or (column < self.size and self.owner[column] == agent)

    def top_down(self) -> list[int]:
        """The agents, each after the one above it."""
        if not self._order:
            below: list[list[int]] = [[] for _ in range(self.n)]
            for agent, column in enumerate(self.link):
                if column < self.size:
                    below[self.owner[column]].append(agent)
            self._order = self.hanging[self.size][:]
            for agent in self._order:
                self._order += below[agent]
        return self._order

    def potentials(self, cost: Callable[[int, int], int]) -> list[int]:
        """The agents' dual values. The root's is 0."""
        potentials = [0] * self.n
        for agent in self.top_down():
            column = self.link[agent]
            if column < self.size:
                above = self.owner[column]
                potentials[agent] = cost(agent, column) - cost(above, column) + potentials[above]
            elif self.has_slack:
                potentials[agent] = cost(agent, column)
        return potentials

    def duals(self, costs: Costs) -> tuple[list[int], list[int]]:
        """The dual values of the agents and of the columns."""
        potentials = self.potentials(lambda agent, column: costs[agent][column])
        prices = [costs[agent][item] - potentials[agent] for item, agent in enumerate(self.owner)]
        return potentials, prices + [0] * self.has_slack

    def level_edges(self, costs: Costs) -> list[Edge]:
        """The edges of reduced cost 0."""
        potentials, prices = self.duals(costs)
        return [
            (agent, column)
            for agent, (row, potential) in enumerate(zip(costs, potentials))
            for column, gain in enumerate(map(sub, row, prices))
            if gain == potential
        ]

    def value(self, costs: Costs) -> int:
        slack = sum(self.spare(agent) * row[-1] for agent, row in enumerate(costs))
        return slack + sum(costs[agent][item] for item, agent in enumerate(self.owner))

    def bounded(self, costs: Costs) -> Costs:
        """The costs, with a penalty on forbidden edges that outweighs any cycle."""
        if not self.forbidden:
            return costs
        penalty = self.n * (max(map(max, costs)) - min(map(min, costs))) + 1
        rows = [list(row) for row in costs]
        for agent, item in self.forbidden:
            rows[agent][item] -= penalty
        return rows

    def maximize(self, costs: Costs, budget: Budget) -> bool:
        """Pivot to an optimal basis. False when no allocation respects the bounds."""
        costs = self.bounded(costs)
        if not self._pivot_by_scanning(costs, budget):
            self._pivot_by_heaps(costs, budget)
        return self.within_bounds()

    def _pivot_by_scanning(self, costs: Costs, budget: Budget) -> bool:
        """Price a whole row at a time. False if it gives up, as heaps will be quicker."""
        potentials, prices = self.duals(costs)
        agent = settled = scans = 0
        while settled < self.n:
            scans += 1
            if scans > _SCANS_PER_AGENT * self.n and self.size > _ITEMS_PER_AGENT * self.n:
                return False
            budget.spend(self.width)
            gains = list(map(sub, costs[agent], prices))
            best = max(gains)
            if best > potentials[agent]:
                reduced = best - potentials[agent]
                column = gains.index(best)
                _, moved = self.pivot(agent, column)
                if moved:
                    prices[column] += reduced
                    self._shift(self.hanging.get(column, []), -reduced, potentials, prices)
                else:
                    self._shift([agent], reduced, potentials, prices)
                settled = 0
            else:
                settled += 1
                agent = (agent + 1) % self.n
        return True

    def _pivot_by_heaps(self, costs: Costs, budget: Budget) -> None:
        """Of one owner's items, the best for a taker does not depend on the potentials."""
        budget.spend(4 * self.n * self.size)
        heaps = {
            (giver, taker): sorted((own[item] - other[item], item) for item in self.held[giver])
            for (giver, own), (taker, other) in permutations(enumerate(costs), 2)
        }
        while True:
            budget.spend(100 + 4 * self.n**2)
            potentials = self.potentials(lambda agent, column: costs[agent][column])
            best, entering = 0, None
            for (giver, taker), heap in heaps.items():
                while heap and self.owner[heap[0][1]] != giver:
                    heappop(heap)
                if heap and (reduced := potentials[giver] - potentials[taker] - heap[0][0]) > best:
                    best, entering = reduced, (taker, heap[0][1])
            for agent, row in enumerate(costs if self.has_slack else ()):
                if row[-1] - potentials[agent] > best:
                    best, entering = row[-1] - potentials[agent], (agent, self.size)
            if entering is None:
                return
            for item in self.pivot(*entering)[1]:
                giver = self.owner[item]
                for taker, row in enumerate(costs):
                    if taker != giver:
                        heappush(heaps[giver, taker], (costs[giver][item] - row[item], item))

    def pivot(self, agent: int, column: int) -> tuple[Edge, list[int]]:
        """Bring an edge into the tree. Returns the leaving edge, and the items that moved."""
        self._order = []
        chain = list(self._upwards(self.owner[column], agent)) if column < self.size else []
        if not chain or (chain[-1] != agent and not self.spare(agent)):
            leaving = agent, self.link[agent]
            self._hang(agent, column)
            return leaving, []
        # The agent takes the item, and each loser takes the item that they hung from.
        moved, taker = [], agent
        for loser in chain[:-1]:
            following = self.link[loser]
            self._hand(column, taker)
            self._hang(loser, column)
            moved.append(column)
            column, taker = following, loser
        self._hand(column, taker)
        return (chain[-1], column), [*moved, column]

    def _upwards(self, start: int, stop: int) -> Iterator[int]:
        """The agents from `start` up to `stop`, or up to the root if `stop` is not on the way."""
        yield start
        while start != stop and self.link[start] < self.size:
            start = self.owner[self.link[start]]
            yield start

    def _hang(self, agent: int, column: int) -> None:
        siblings = self.hanging[self.link[agent]]
        siblings.remove(agent)
        if not siblings:
            del self.hanging[self.link[agent]]
        self.link[agent] = column
        self.hanging.setdefault(column, []).append(agent)

    def _hand(self, item: int, agent: int) -> None:
        self.held[self.owner[item]].remove(item)
        self.held[agent].add(item)
        self.owner[item] = agent

    def _shift(self, tops: list[int], by: int, potentials: list[int], prices: list[int]) -> None:
        """Add to the potentials in the subtrees of `tops`."""
        agents = tops[:]
        for agent in agents:
            potentials[agent] += by
            for item in self.held[agent]:
                prices[item] -= by
                if item in self.hanging:
                    agents += self.hanging[item]

    def below(self, tops: list[int]) -> list[int]:
        """The agents in the subtrees of `tops`."""
        agents, hanging = tops[:], self.hanging
        for agent in agents:
            held = self.held[agent]
            for item in held if len(held) < len(hanging) else held.intersection(hanging):
                if item in hanging:
                    agents += hanging[item]
        return agents

    def relink(self, links: Sequence[int]) -> None:
        """Take another strongly feasible tree of the same allocation."""
        self.link, self._order = list(links), []
        self.hanging = {}
        for agent, column in enumerate(links):
            self.hanging.setdefault(column, []).append(agent)
