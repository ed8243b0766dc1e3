"""The elementary cycles of the paper's graph G, each of which gives a hyperplane."""

from collections.abc import Iterator
from itertools import combinations, permutations
from typing import NamedTuple

from ..model.problem import Problem
from .simplex import Edge


class Cycle(NamedTuple):
    """The edges of a cycle in category h, alternately gained and lost."""

    h: int
    gained: list[Edge]
    lost: list[Edge]

    def normal(self, problem: Problem) -> list[int]:
        """How much each agent's utility changes along the cycle."""
        items = problem.categories[self.h].items
        changes = [0] * problem.n
        for sign, edges in ((1, self.gained), (-1, self.lost)):
            for agent, column in edges:
                if column < len(items):
                    changes[agent] += sign * problem.utilities[agent][items[column]]
        return changes


def elementary_cycles(problem: Problem) -> Iterator[Cycle]:
    """Each cycle once, in one of its two directions. The shortest come first."""
    for length in range(2, problem.n + 1):
        for h, category in enumerate(problem.categories):
            if length > category.width:
                continue
            for first, *others in combinations(range(problem.n), length):
                for rest in permutations(others):
                    agents = (first, *rest)
                    for columns in permutations(range(category.width), length):
                        if columns[0] < columns[-1]:
                            gained = list(zip(agents, columns))
                            yield Cycle(h, gained, list(zip((*rest, first), columns)))


def count_cycles(problem: Problem) -> int:
    total = 0
    for category in problem.categories:
        walks = problem.n * category.width
        for length in range(2, min(problem.n, category.width) + 1):
            walks *= (problem.n - length + 1) * (category.width - length + 1)
            total += walks // (2 * length)
    return total
