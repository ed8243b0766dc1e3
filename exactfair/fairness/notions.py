"""The registry of fairness notions. The verdicts, the flags, the help and the tests follow it.

Each notion is defined by the amounts by which an allocation falls short of it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ..errors import InputError
from ..model.allocation import Bundles
from ..model.instance import Instance, a_chore
from ..model.problem import Problem
from ..text import Number
from .usable import is_within_reach, usable_worth

Views = Sequence[Sequence[int]]  # row i holds agent i's utility for each bundle


class Shortfall(NamedTuple):
    """The envy that is left towards `other`, or without one the distance to a fair share."""

    agent: int
    other: int | None
    amount: Number


class _Pair(NamedTuple):
    """An agent with their utilities, their own bundle and a bundle that they envy."""

    problem: Problem
    agent: int
    row: list[int]
    own: Sequence[int]
    other: Sequence[int]

    def worst_chore(self) -> int:
        return max([0, *(-self.row[j] for j in self.own)])

    def best_good(self) -> int:
        return max([0, *(self.row[j] for j in self.other)])


def _relief_in_one_category(pair: _Pair) -> int:
    category_of, chores = pair.problem.category_of, dict[int, int]()
    for j in pair.own:
        chores[category_of[j]] = max(chores.get(category_of[j], 0), -pair.row[j])
    both = (pair.row[j] + chores.get(category_of[j], 0) for j in pair.other)
    return max([pair.worst_chore(), *both])


def _relief_by_any_item(pair: _Pair) -> int:
    reliefs = [-pair.row[j] for j in pair.own] + [pair.row[j] for j in pair.other]
    return min(relief for relief in reliefs if relief > 0)


def _relief_by_exchange(pair: _Pair) -> int:
    if not pair.own or not pair.other:
        return 0
    return max(0, 2 * (max(pair.row[j] for j in pair.other) - min(pair.row[j] for j in pair.own)))


def _relief_by_own_constraints(pair: _Pair, *, less_one: bool) -> int:
    usable = usable_worth(pair.problem, pair.agent, pair.other, less_one=less_one)
    return sum(map(pair.row.__getitem__, pair.other)) - usable


_Measure = Callable[[Problem, Bundles, Views], Iterator[Shortfall]]


def _envy_less(relief: Callable[[_Pair], int]) -> _Measure:
    """A notion that forgives this much of each envy."""

    def measure(problem: Problem, bundles: Bundles, views: Views) -> Iterator[Shortfall]:
        filled = [other for other, bundle in enumerate(bundles) if bundle]
        for agent, (row, view) in enumerate(zip(problem.utilities, views)):
            rivals = range(problem.n) if view[agent] < 0 else filled
            if len(rivals) == problem.n and max(view) == view[agent]:
                continue
            for other in rivals:
                if (envy := view[other] - view[agent]) > 0:
                    envy -= relief(_Pair(problem, agent, row, bundles[agent], bundles[other]))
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
    about_usable_parts: bool = False  # such a notion is for goods only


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
    "f-ef": Notion(
        "for what one could hold of a bundle",
        _envy_less(partial(_relief_by_own_constraints, less_one=False)),
        about_usable_parts=True,
    ),
    "f-ef1": Notion(
        "the same, up to one item",
        _envy_less(partial(_relief_by_own_constraints, less_one=True)),
        about_usable_parts=True,
    ),
    "prop": Notion("proportional", _below_share(up_to_one=False)),
    "prop1": Notion("proportional up to one item", _below_share(up_to_one=True)),
}


def defined_notions(problem: Problem) -> list[str]:
    return [
        name for name, n in NOTIONS.items() if not (n.about_usable_parts and problem.has_chores)
    ]


def check_defined(instance: Instance, names: Iterable[str]) -> None:
    for name in names:
        if name in NOTIONS and NOTIONS[name].about_usable_parts and (chore := a_chore(instance)):
            raise InputError(f"{name} is for goods only, and {chore}")


def can_judge(problem: Problem, notion: str, bundles: Bundles) -> bool:
    return not NOTIONS[notion].about_usable_parts or all(
        is_within_reach(problem.constraints, bundle) for bundle in bundles
    )


def worth_of_bundles(problem: Problem, bundles: Bundles) -> list[list[int]]:
    filled = [(other, bundle) for other, bundle in enumerate(bundles) if bundle]
    views = [[0] * len(bundles) for _ in problem.utilities]
    for row, view in zip(problem.utilities, views):
        for other, bundle in filled:
            view[other] = sum(map(row.__getitem__, bundle))
    return views


def shortfalls(
    problem: Problem, notion: str, bundles: Bundles, views: Views | None = None
) -> Iterator[Shortfall]:
    """Every violation of the notion, in scaled utility. `views` saves recomputing the worths."""
    return NOTIONS[notion].measure(problem, bundles, views or worth_of_bundles(problem, bundles))


def satisfies(problem: Problem, notion: str, bundles: Bundles, views: Views | None = None) -> bool:
    return next(shortfalls(problem, notion, bundles, views), None) is None
