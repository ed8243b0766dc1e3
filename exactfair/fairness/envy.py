"""An allocation as each agent sees it, kept up to date while items move."""

import copy
from collections.abc import Sequence
from operator import add, sub

from ..model.allocation import Bundles, Change, changes_between, with_changes
from ..model.problem import Problem
from .demands import Demand
from .notions import Shortfall, shortfalls


class Envy:
    """`worth[b][a]` is agent a's utility for agent b's bundle."""

    def __init__(self, problem: Problem, bundles: Bundles) -> None:
        self.problem, self.bundles = problem, bundles
        nothing = [0] * problem.n  # shared, as no list in `worth` is changed in place
        self.worth = [
            list(map(sum, zip(nothing, *(problem.columns[j] for j in bundle))))
            if bundle
            else nothing
            for bundle in bundles
        ]

    def after(self, changes: Sequence[Change] = ()) -> "Envy":
        """A copy, with these changes."""
        twin = copy.copy(self)
        twin.worth = self.worth[:]
        twin.apply(changes)
        return twin

    def apply(self, changes: Sequence[Change]) -> None:
        self._count(changes)
        self.bundles = with_changes(self.bundles, changes)

    def become(self, bundles: Bundles) -> None:
        self._count(changes_between(self.bundles, bundles))
        self.bundles = bundles

    def _count(self, changes: Sequence[Change]) -> None:
        for agent, item, sign in changes:
            column = self.problem.columns[item]
            self.worth[agent] = list(map(add if sign > 0 else sub, self.worth[agent], column))

    def view(self, agent: int) -> list[int]:
        """The agent's utility for each bundle."""
        return [bundle[agent] for bundle in self.worth]

    def is_content(self, agent: int) -> bool:
        return max(self.view(agent)) == self.worth[agent][agent]

    def shortfalls(self, *notions: str | Demand) -> list[Shortfall]:
        bundles, views = self.bundles, list(zip(*self.worth))
        return [s for notion in notions for s in shortfalls(self.problem, notion, bundles, views)]

    def margins(self) -> list[int]:
        """Each agent's utility for their own bundle, less that for the best other one."""
        return [
            view[agent] - max(view[:agent] + view[agent + 1 :], default=view[agent])
            for agent, view in enumerate(zip(*self.worth))
        ]
