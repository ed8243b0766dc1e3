"""All that the notions need to know of the bundles' worths."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from ..model.allocation import Bundles
from ..model.numbers import Integers
from ..model.problem import Problem

_WORK_FOR_AN_IMPORT = 30_000


class Standing(NamedTuple):
    """Each agent's utility, and each envy as the agent, the envied one and the amount."""

    own: list[int]
    envies: list[tuple[int, int, int]]

    @classmethod
    def of_views(cls, views: Sequence[Sequence[int]]) -> "Standing":
        """Row i holds agent i's utility for each bundle."""
        own = [view[agent] for agent, view in enumerate(views)]
        envies = [
            (agent, other, worth - have)
            for agent, (view, have) in enumerate(zip(views, own))
            if max(view) > have
            for other, worth in enumerate(view)
            if worth > have
        ]
        return cls(own, envies)


def worth_of_bundles(problem: Problem, bundles: Bundles) -> list[list[int]]:
    """Row i holds agent i's utility for each bundle."""
    if _repays_numpy(problem):
        rows: list[list[int]] = worth_array(problem, bundles).T.tolist()
        return rows
    filled = [(other, bundle) for other, bundle in enumerate(bundles) if bundle]
    views = [[0] * len(bundles) for _ in problem.utilities]
    for row, view in zip(problem.utilities, views):
        for other, bundle in filled:
            view[other] = sum(map(row.__getitem__, bundle))
    return views


def standing_of(problem: Problem, bundles: Bundles) -> Standing:
    if _repays_numpy(problem):
        return standing_in(worth_array(problem, bundles))
    return Standing.of_views(worth_of_bundles(problem, bundles))


def _repays_numpy(problem: Problem) -> bool:
    """For a single table."""
    return problem.is_large and problem.n * (problem.n + problem.m) >= _WORK_FOR_AN_IMPORT


def worth_array(problem: Problem, bundles: Bundles) -> Integers:
    """Row b holds each agent's utility for bundle b."""
    import numpy as np

    worth: Integers = np.zeros((problem.n, problem.n), problem.matrix.dtype)
    filled = [holder for holder, bundle in enumerate(bundles) if bundle]
    if filled:
        starts = [0, *accumulate(len(bundles[holder]) for holder in filled[:-1])]
        columns = problem.matrix.take(list(chain(*bundles)), axis=1)
        worth[filled] = np.add.reduceat(columns, starts, axis=1).T
    return worth


def standing_in(worth: Integers) -> Standing:
    own = worth.diagonal()
    agents, others = (worth > own).T.nonzero()
    amounts = worth[others, agents] - own[agents]
    return Standing(own.tolist(), list(zip(agents.tolist(), others.tolist(), amounts.tolist())))
