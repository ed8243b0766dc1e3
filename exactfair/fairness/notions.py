"""The registry of fairness notions. The verdicts, the flags, the help and the tests follow it.

Each notion is defined by the amounts by which an allocation falls short of it.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..model.instance import Problem
from ..text import Number

Bundles = Sequence[Sequence[int]]
Views = Sequence[Sequence[int]]  # row i holds agent i's utility for each bundle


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


_Measure = Callable[[Problem, Bundles, Views], Iterator[Shortfall]]


def _envy_less(relief: Callable[[_Pair], int]) -> _Measure:
    """A notion that forgives this much of each envy."""

    def measure(problem: Problem, bundles: Bundles, views: Views) -> Iterator[Shortfall]:
        for agent, (row, view) in enumerate(zip(problem.utilities, views)):
            for other, worth in enumerate(view if max(view) > view[agent] else ()):
                if (envy := worth - view[agent]) > 0:
                    envy -= relief(_Pair(row, bundles[agent], bundles[other], problem.category_of))
                    if envy > 0:
                        yield Shortfall(agent, other, envy)

    return measure


def _below_share(*, up_to_one: bool) -> _Measure:
    def measure(problem: Problem, bundles: Bundles, views: Views) -> Iterator[Shortfall]:
        for agent, (row, view) in enumerate(zip(problem.utilities, views)):
            missing = Fraction(sum(row), problem.n) - view[agent]
            if missing > 0 and up_to_one:
                held = set(bundles[agent])
                missing -= max([0, *(-u if j in held else u for j, u in enumerate(row))])
            if missing > 0:
                yield Shortfall(agent, None, missing)

    return measure


@dataclass(frozen=True)
class Notion:
    says: str
    measure: _Measure


NOTIONS = {
    "ef": Notion("envy-free", _envy_less(lambda pair: 0)),
    "ef1": Notion(
        "up to some one item", _envy_less(lambda pair: max(pair.worst_chore(), pair.best_good()))
    ),
    "efx": Notion("up to any one item", _envy_less(_relief_by_any_item)),
    "ef11": Notion(
        "up to a good and a chore", _envy_less(lambda pair: pair.worst_chore() + pair.best_good())
    ),
    "ef11-category": Notion("the same, in one category", _envy_less(_relief_in_one_category)),
    "swap-ef": Notion("up to one exchange", _envy_less(_relief_by_exchange)),
    "prop": Notion("proportional", _below_share(up_to_one=False)),
    "prop1": Notion("proportional up to one item", _below_share(up_to_one=True)),
}


def worth_of_bundles(problem: Problem, bundles: Bundles) -> list[list[int]]:
    return [[sum(map(row.__getitem__, bundle)) for bundle in bundles] for row in problem.utilities]


def shortfalls(
    problem: Problem, notion: str, bundles: Bundles, views: Views | None = None
) -> Iterator[Shortfall]:
    """Every violation of the notion, in scaled utility. `views` saves recomputing the worths."""
    return NOTIONS[notion].measure(problem, bundles, views or worth_of_bundles(problem, bundles))


def satisfies(problem: Problem, notion: str, bundles: Bundles, views: Views | None = None) -> bool:
    return next(shortfalls(problem, notion, bundles, views), None) is None
