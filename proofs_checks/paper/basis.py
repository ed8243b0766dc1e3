"""One category's basis: a feasible spanning tree whose reduced costs are at most 0."""

from fractions import Fraction

from .. import reading
from ..core.rejection import Rejected, show
from .objective import SLACK, Objective
from .polynomial import Polynomial, add_multiple, lowest_coefficient

Edge = tuple[int, int]  # an agent, and an item or SLACK


class Basis:
    """The tree is rooted at agent 0. `order` lists each other node with the edge above it."""

    def __init__(self, objective: Objective, h: int, data: object) -> None:
        self.objective, self.h = objective, h
        self.instance = instance = objective.instance
        self.place = f"the basis of category {show(instance.categories[h])}"
        self.supply = dict.fromkeys(instance.members[h], 1)
        if spare := objective.perturbation.spare[h]:
            self.supply[SLACK] = spare
        edges = []
        for agent, columns in reading.mapping(data, self.place).items():
            i = reading.index(agent, instance.agent_index, self.place)
            for name in reading.sequence(columns, self.place):
                j = SLACK if name is None else reading.index(name, instance.item_index, self.place)
                if j not in self.supply:
                    raise Rejected("basis.edge", f"{self.place} has no column {show(name)}")
                edges.append((i, j))
        self._check_spanning_tree(edges)
        self._check_feasible()

    def _check_spanning_tree(self, edges: list[Edge]) -> None:
        columns_of: list[list[int]] = [[] for _ in self.instance.agents]
        agents_of: dict[int, list[int]] = {j: [] for j in self.supply}
        for i, j in edges:
            columns_of[i].append(j)
            agents_of[j].append(i)
        self.order: list[tuple[Edge, bool]] = []  # true when the agent is the lower end
        self.parent: dict[int, int] = {}
        reached, queue = {0}, [0]
        for i in queue:
            for j in columns_of[i]:
                if j not in self.parent:
                    self.parent[j] = i
                    self.order.append(((i, j), False))
                    for below in agents_of[j]:
                        if below not in reached:
                            reached.add(below)
                            queue.append(below)
                            self.order.append(((below, j), True))
        size = self.instance.n + len(self.supply) - 1
        if not len(edges) == len(self.order) == size:
            raise Rejected(
                "basis.tree",
                f"{self.place} is no spanning tree: it needs {size} connected edges, "
                f"and has {len(edges)}, of which {len(self.order)} form a tree",
            )

    def _check_feasible(self) -> None:
        demand = [self.instance.capacities[self.h]] * self.instance.n
        supply = dict(self.supply)
        self.flow: dict[Edge, int] = {}
        for (i, j), agent_is_lower in reversed(self.order):
            flow = self.flow[i, j] = demand[i] if agent_is_lower else supply[j]
            if flow < 0:
                raise Rejected("basis.feasible", f"x = {flow} < 0 on {self._edge(i, j)}")
            demand[i] -= flow
            supply[j] -= flow

    def zero_reduced_costs(self) -> list[Edge]:
        """The non-basic edges of reduced cost 0, after checking that none is above 0."""
        objective, instance = self.objective, self.instance
        weights = objective.limit
        of_agent = [0] * instance.n
        of_column: dict[int, int] = {}
        for (i, j), agent_is_lower in self.order:
            if agent_is_lower:
                of_agent[i] = weights[i] * objective.utility(i, j) - of_column[j]
            else:
                of_column[j] = weights[i] * objective.utility(i, j) - of_agent[i]
        ties: dict[int, list[int]] = {}
        for i, (weight, potential) in enumerate(zip(weights, of_agent)):
            row = instance.utilities[i]
            for j, price in of_column.items():
                reduced = (0 if j == SLACK else weight * row[j]) - potential - price
                if reduced > 0:
                    amount = show(Fraction(reduced, objective.limit_denominator))
                    raise Rejected(
                        "reduced_costs.sign", f"{self._edge(i, j)} has reduced cost {amount} > 0"
                    )
                if reduced == 0 and (i, j) not in self.flow:
                    ties.setdefault(j, []).append(i)
        return self._break_ties(ties) if ties else []

    def _break_ties(self, ties: dict[int, list[int]]) -> list[Edge]:
        """Where the constant term is 0, the terms in β decide."""
        of_agent: dict[int, Polynomial] = {0: {}}

        def cost_less(i: int, j: int, *others: Polynomial) -> Polynomial:
            total = self.objective.small_part(i, j, self.h)
            for other in others:
                add_multiple(total, -1, other)
            return total

        def price(j: int) -> Polynomial:
            return cost_less(self.parent[j], j, of_agent[self.parent[j]])

        for (i, j), agent_is_lower in self.order:
            if agent_is_lower:
                of_agent[i] = cost_less(i, j, price(j))
        zeros = []
        for j, agents in ties.items():
            of_column = price(j)
            for i in agents:
                reduced = cost_less(i, j, of_agent[i], of_column)
                if lowest_coefficient(reduced) > 0:
                    raise Rejected(
                        "reduced_costs.beta",
                        f"{self._edge(i, j)} has reduced cost > 0, of order β^{min(reduced)}",
                    )
                if not reduced:
                    zeros.append((i, j))
        return zeros

    def _edge(self, i: int, j: int) -> str:
        column = "spare capacity" if j == SLACK else self.instance.item(j)
        category = show(self.instance.categories[self.h])
        return f"the edge from {self.instance.agent(i)} to {column} in {category}"
