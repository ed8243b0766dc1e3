"""Maximum weighted welfare: one transportation problem per category."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass

from ..budget import Budget
from ..model.instance import Owners, Problem
from .simplex import Costs, Edge, Transport


@dataclass(frozen=True)
class Pricing:
    """Weights on the scaled utilities, and `prices[h][i]` ≥ 0 on agent i's room in category h."""

    weights: tuple[int, ...]
    prices: tuple[tuple[int, ...], ...]


class WelfareLP:
    """The LP without ε, at integer weights. Each solve starts from the previous basis."""

    def __init__(
        self, problem: Problem, budget: Budget, weights: Sequence[int], start: Owners | None = None
    ) -> None:
        """Solve it. If `start` is optimal, that is the solution."""
        self.problem, self.budget = problem, budget
        self.tables = problem.tables
        self.weights = tuple(weights)
        self.blocks: list[Transport] = []
        if start is not None:
            self.restart(start)
            self.maximize(weights)
            return
        for h, category in enumerate(problem.categories):
            costs = self.costs(h)
            self.blocks.append(Transport.greedy(category.capacity, len(category.items), costs))
            self.blocks[h].maximize(costs, budget)

    def restart(self, owners: Owners) -> None:
        """Put a feasible allocation in the basis. The next solve keeps it if it is optimal."""
        self.blocks = [
            Transport(self.problem.n, category.capacity, [owners[j] for j in category.items])
            for category in self.problem.categories
        ]

    def copy(self, only: int | None = None) -> "WelfareLP":
        """With `only`, the other categories' bases stay shared."""
        twin = copy.copy(self)
        twin.blocks = [b.copy() if only in (None, h) else b for h, b in enumerate(self.blocks)]
        return twin

    def costs(self, h: int) -> Costs:
        self.budget.spend(self.problem.n * len(self.tables[h][0]))
        return [[w * u for u in row] for w, row in zip(self.weights, self.tables[h])]

    def maximize(self, weights: Sequence[int]) -> None:
        """Some allocation must respect the bounds on the edges."""
        self.weights = tuple(weights)
        for h, block in enumerate(self.blocks):
            block.maximize(self.costs(h), self.budget)

    def owners(self) -> Owners:
        owners = [0] * self.problem.m
        for category, block in zip(self.problem.categories, self.blocks):
            for j, agent in zip(category.items, block.owner):
                owners[j] = agent
        return tuple(owners)

    def duals(self, h: int, weights: Sequence[int]) -> tuple[list[int], list[int]]:
        """The basis's dual values, of agents and of columns, at any weights."""
        block, table = self.blocks[h], self.tables[h]
        potentials = block.potentials(lambda agent, column: weights[agent] * table[agent][column])
        prices = [weights[a] * table[a][item] - potentials[a] for item, a in enumerate(block.owner)]
        return potentials, prices + [0] * block.has_slack

    def level_edges(self, h: int) -> list[Edge]:
        return self.blocks[h].level_edges(self.costs(h))

    def pricing(self) -> Pricing:
        """The prices that prove the current basis optimal."""
        prices = []
        for h, block in enumerate(self.blocks):
            if block.forbidden:
                potentials, _ = block.duals(block.bounded(self.costs(h)))
            else:
                potentials, _ = self.duals(h, self.weights)
            lowest = min(potentials)
            prices.append(tuple(potential - lowest for potential in potentials))
        return Pricing(self.weights, tuple(prices))
