"""An allocation as each agent sees it, kept up to date while items move."""

import copy
from collections.abc import Iterable
from operator import add, sub

from ..model.instance import Owners, Problem, moved_items
from .notions import Shortfall, shortfalls


class Envy:
    """`worth[b][a]` is agent a's utility for agent b's bundle."""

    def __init__(self, problem: Problem, owners: Owners) -> None:
        self.problem = problem
        self.owners = list(owners)
        nothing = (0,) * problem.n
        self.worth = [
            list(map(sum, zip(nothing, *(problem.columns[j] for j in bundle))))
            for bundle in problem.bundles(owners)
        ]

    def after(self, moves: Iterable[tuple[int, int]]) -> "Envy":
        """A copy in which each of these items has gone to its new owner."""
        twin = copy.copy(self)
        twin.owners, twin.worth = self.owners[:], self.worth[:]
        for item, agent in moves:
            twin.move(item, agent)
        return twin

    def move(self, item: int, agent: int) -> None:
        column, giver = self.problem.columns[item], self.owners[item]
        self.worth[giver] = list(map(sub, self.worth[giver], column))
        self.worth[agent] = list(map(add, self.worth[agent], column))
        self.owners[item] = agent

    def become(self, owners: Owners) -> None:
        for item in moved_items(tuple(self.owners), owners):
            self.move(item, owners[item])

    def view(self, agent: int) -> list[int]:
        """The agent's utility for each bundle."""
        return [bundle[agent] for bundle in self.worth]

    def is_content(self, agent: int) -> bool:
        return max(self.view(agent)) == self.worth[agent][agent]

    def shortfalls(self, *notions: str) -> list[Shortfall]:
        bundles, views = self.problem.bundles(tuple(self.owners)), list(zip(*self.worth))
        return [s for notion in notions for s in shortfalls(self.problem, notion, bundles, views)]

    def margins(self) -> list[int]:
        """Each agent's utility for their own bundle, less that for the best other one."""
        return [
            view[agent] - max(view[:agent] + view[agent + 1 :], default=view[agent])
            for agent, view in enumerate(zip(*self.worth))
        ]
