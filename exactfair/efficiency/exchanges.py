"""Small exchanges between two agents that dominate: the shortest evidence, and often there."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, islice

from ..model.allocation import Bundles, Change, with_changes
from ..model.problem import Problem

_MOST_SWAPS = 10**6
_MOST_TRIED = 2000  # of those that hurt nobody, but may be infeasible
_MOST_PACKAGE_PAIRS = 300_000


def by_gift_or_swap(problem: Problem, bundles: Bundles) -> Bundles | None:
    return _first_feasible(problem, bundles, _gifts_and_swaps(problem, bundles))


def by_packages(problem: Problem, bundles: Bundles) -> Bundles | None:
    """Up to two items each way. Where agents nearly agree, a tree is slow to find these."""
    sizes = [1 + len(bundle) * (len(bundle) + 1) // 2 for bundle in bundles]
    if sum(sizes) ** 2 - sum(size**2 for size in sizes) > 2 * _MOST_PACKAGE_PAIRS:
        return None
    return _first_feasible(problem, bundles, _packages(problem, bundles))


def _first_feasible(
    problem: Problem, bundles: Bundles, exchanges: Iterator[list[Change]]
) -> Bundles | None:
    for changes in islice(exchanges, _MOST_TRIED):
        if all(item not in bundles[agent] for agent, item, sign in changes if sign > 0):
            after = with_changes(bundles, changes)
            if all(problem.constraints.allows(agent, after[agent]) for agent, _, _ in changes):
                return after
    return None


def _handed(items: tuple[int, ...], giver: int, taker: int) -> list[Change]:
    return [change for j in items for change in (Change(giver, j, -1), Change(taker, j, 1))]


def _gifts_and_swaps(problem: Problem, bundles: Bundles) -> Iterator[list[Change]]:
    columns, constraints = problem.columns, problem.constraints
    holdings: list[list[tuple[int, int]]] = [[] for _ in constraints.members]
    for j, agent in sorted((j, agent) for agent, bundle in enumerate(bundles) for j in bundle):
        holdings[problem.category_of[j]].append((j, agent))
    below_load = [i for i, load in enumerate(constraints.loads) if len(bundles[i]) < load.most]
    for room, held in zip(constraints.room, holdings):
        loads = Counter(agent for _, agent in held)
        with_room = [i for i in below_load if loads[i] < room[i]]
        for j, giver in held:
            if (loss := columns[j][giver]) <= 0:
                takers = (i for i in with_room if columns[j][i] >= 0 and columns[j][i] > loss)
                yield from (_handed((j,), giver, i) for i in takers)
    pairs = (pair for held in holdings for pair in combinations(held, 2))
    for (one, a), (two, b) in islice(pairs, _MOST_SWAPS):
        gain, other_gain = columns[two][a] - columns[one][a], columns[one][b] - columns[two][b]
        if gain >= 0 and other_gain >= 0 and gain + other_gain:
            yield _handed((one,), a, b) + _handed((two,), b, a)


def _packages(problem: Problem, bundles: Bundles) -> Iterator[list[Change]]:
    for a, b in combinations(range(problem.n), 2):
        of_a, of_b = (problem.utilities[agent].__getitem__ for agent in (a, b))
        gives, gets = (
            [
                (items, sum(map(of_a, items)), sum(map(of_b, items)))
                for size in range(3)
                for items in combinations(bundles[agent], size)
            ]
            for agent in (a, b)
        )
        for given, cost_to_a, gain_to_b in gives:
            for got, gain_to_a, cost_to_b in gets:
                if (
                    gain_to_a >= cost_to_a
                    and gain_to_b >= cost_to_b
                    and gain_to_a + gain_to_b > cost_to_a + cost_to_b
                ):
                    yield _handed(given, a, b) + _handed(got, b, a)
