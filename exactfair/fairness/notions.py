"""The fairness notions, each as the amounts by which an allocation falls short of it."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..model.instance import Problem
from ..text import Number

Bundles = Sequence[Sequence[int]]


class Shortfall(NamedTuple):
    """The envy that is left towards `other`, or without one the distance to a fair share."""

    agent: int
    other: int | None
    amount: Number


class _Pair(NamedTuple):
    """One agent's utilities, their own bundle and a bundle that they envy."""

    row: list[int]
    own: Sequence[int]
    other: Sequence[int]
    category_of: list[int]

    def worst_chore(self) -> int:
        return max([0, *(-self.row[j] for j in self.own)])

    def best_good(self) -> int:
        return max([0, *(self.row[j] for j in self.other)])


def _relief_in_one_category(pair: _Pair) -> int:
    chores: dict[int, int] = {}
    for j in pair.own:
        chores[pair.category_of[j]] = max(chores.get(pair.category_of[j], 0), -pair.row[j])
    both = (pair.row[j] + chores.get(pair.category_of[j], 0) for j in pair.other)
    return max([pair.worst_chore(), *both])


def _relief_by_any_item(pair: _Pair) -> int:
    reliefs = [-pair.row[j] for j in pair.own] + [pair.row[j] for j in pair.other]
    return min(relief for relief in reliefs if relief > 0)


def _relief_by_exchange(pair: _Pair) -> int:
    if not pair.own or not pair.other:
        return 0
    return max(0, 2 * (max(pair.row[j] for j in pair.other) - min(pair.row[j] for j in pair.own)))


# How much envy each notion forgives.
_RELIEFS: dict[str, Callable[[_Pair], int]] = {
    "ef": lambda pair: 0,
    "ef1": lambda pair: max(pair.worst_chore(), pair.best_good()),
    "efx": _relief_by_any_item,
    "ef11": lambda pair: pair.worst_chore() + pair.best_good(),
    "ef11-category": _relief_in_one_category,
    "swap-ef": _relief_by_exchange,
}
FAIRNESS_NOTIONS = (*_RELIEFS, "prop", "prop1")


def worth_of_bundles(problem: Problem, bundles: Bundles) -> list[list[int]]:
    """Row i holds agent i's utility for each bundle."""
    return [[sum(map(row.__getitem__, bundle)) for bundle in bundles] for row in problem.utilities]


def shortfalls(
    problem: Problem, notion: str, bundles: Bundles, views: Sequence[Sequence[int]] | None = None
) -> Iterator[Shortfall]:
    """Every violation of the notion, in scaled utility. `views` saves recomputing the worths."""
    for agent, view in enumerate(views or worth_of_bundles(problem, bundles)):
        row, own = problem.utilities[agent], bundles[agent]
        if notion not in _RELIEFS:
            missing = Fraction(sum(row), problem.n) - view[agent]
            if missing > 0 and notion == "prop1":
                held = set(own)
                missing -= max([0, *(-u if j in held else u for j, u in enumerate(row))])
            if missing > 0:
                yield Shortfall(agent, None, missing)
        elif max(view) > view[agent]:
            for other, worth in enumerate(view):
                if (envy := worth - view[agent]) > 0:
                    envy -= _RELIEFS[notion](_Pair(row, own, bundles[other], problem.category_of))
                    if envy > 0:
                        yield Shortfall(agent, other, envy)


def satisfies(
    problem: Problem, notion: str, bundles: Bundles, views: Sequence[Sequence[int]] | None = None
) -> bool:
    return next(shortfalls(problem, notion, bundles, views), None) is None
