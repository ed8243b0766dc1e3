"""Envy for the part of a bundle that one could hold: f-ef and f-ef1, which are for goods."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from ..core.envy import Envies, Violation
from ..core.instance import Instance

USABLE_NOTIONS = ("f-ef", "f-ef1")
MAX_CLASHING = 8


def can_judge(instance: Instance, bundles: list[set[int]]) -> bool:
    """The best usable part is hard to find in an infeasible bundle with many conflicts."""
    return all(len(_clashing(instance, bundle)) <= MAX_CLASHING for bundle in bundles)


def usable_violations(
    instance: Instance, bundles: list[set[int]], envies: Envies
) -> Iterator[Violation]:
    clashing = [_clashing(instance, bundle) for bundle in bundles]
    own = instance.own_utilities(bundles)
    for i, other, _ in envies:
        worths = _usable_worths(instance, i, bundles[other], clashing[other])
        for notion, worth in zip(USABLE_NOTIONS, worths):
            if worth > own[i]:
                yield notion, i, other, worth - own[i]


def _clashing(instance: Instance, bundle: set[int]) -> set[int]:
    """The items that conflict with another in the bundle."""
    return {j for j in bundle if not instance.conflicts[j].isdisjoint(bundle)}


def _usable_worths(
    instance: Instance, i: int, bundle: set[int], clashing: set[int]
) -> tuple[int, int]:
    """The best part of the bundle that agent i could hold, and the least it is with one item gone.

    Capacities are nested, so among items without conflicts it is best to take them greedily.
    Of such items in one category, the most valuable is the one that is missed most.
    """
    row, category = instance.utilities[i], instance.category_of
    ranked = sorted(bundle - instance.forbidden[i], key=row.__getitem__, reverse=True)

    def greedy(without: set[int]) -> list[int]:
        loads: Counter[int] = Counter()
        fitting = []
        for j in ranked:
            if j not in without and loads[category[j]] < instance.room[category[j]][i]:
                loads[category[j]] += 1
                fitting.append(row[j])
        return fitting[: instance.loads[i][1]]

    if not clashing and len(everything := greedy(set())) == len(ranked):
        return sum(everything), sum(everything[1:])
    left_out = [
        clashing.difference(kept)
        for size in range(len(clashing) + 1)
        for kept in combinations(clashing, size)
        if all(instance.conflicts[j].isdisjoint(kept) for j in kept)
    ]

    def best(gone: set[int]) -> int:
        return max(sum(greedy(gone | others)) for others in left_out)

    tops = {category[j]: j for j in reversed(ranked) if j not in clashing}
    return best(set()), min(best({j}) for j in [*tops.values(), *clashing])
