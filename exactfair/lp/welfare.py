"""Maximum weighted welfare in the paper's setting: one transportation problem per category."""

import copy
from collections.abc import Sequence
from random import Random

from ..budget import Budget
from ..model.allocation import Bundles, Owners, owners_of
from ..model.problem import Problem
from .relaxation import NO_TOLLS, NOISE_BITS, ROOM, Pricing, Tolls
from .simplex import Costs, Edge, Transport


class WelfareLP:
    """The LP without ε, at integer weights. It is a `Relaxation` whose bases the path can walk."""

    def __init__(
        self, problem: Problem, budget: Budget, weights: Sequence[int], start: Bundles | None = None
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

    def restart(self, bundles: Bundles) -> None:
        owners = owners_of(bundles)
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

    def maximize(self, weights: Sequence[int], tolls: Tolls = NO_TOLLS) -> bool:
        """There are no conflicts here, and so no tolls."""
        self.weights = tuple(weights)
        return all(
            block.maximize(self.costs(h), self.budget) for h, block in enumerate(self.blocks)
        )

    def break_ties(self, random: Random) -> None:
        """In one category."""
        h, shift = random.randrange(self.problem.k), NOISE_BITS + 1 + self.problem.n.bit_length()
        noisy = [
            [(c << shift) + random.getrandbits(NOISE_BITS) for c in row] for row in self.costs(h)
        ]
        self.blocks[h].maximize(noisy, self.budget)

    def level(self) -> list[list[set[int]]]:
        level: list[list[set[int]]] = [[set() for _ in self.weights] for _ in self.blocks]
        for h, category in enumerate(self.problem.categories):
            names = (*category.items, ROOM)
            for agent, column in self.level_edges(h):
                level[h][agent].add(names[column])
        return level

    def bundles(self) -> Bundles:
        return self.problem.bundles(self.owners())

    def without_conflicts(self) -> Bundles:
        return self.bundles()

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
        for h in range(self.problem.k):
            potentials, _ = self.duals(h, self.weights)
            lowest = min(potentials)
            prices.append(tuple(potential - lowest for potential in potentials))
        return Pricing(self.weights, tuple(prices))
