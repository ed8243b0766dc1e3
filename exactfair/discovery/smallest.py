"""The smallest set and the distance, over all Pareto-optimal allocations.

With codes as in `Frontier`, ``base & ~other`` has one bit for each item that moves. A small
frontier is searched by pairs of allocations, and a large one by sets of items.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ..budget import Budget
from ..efficiency.frontier import Frontier
from ..errors import InternalError
from ..theorem.witnesses import Family

MOST_FOR_PAIRS = 600
_NO_WITNESS = "some agent is envious in every Pareto-optimal allocation, against Theorem 1"


class Least(NamedTuple):
    """The least value, a base and witnesses that attain it, and how many bases seen do so."""

    value: int
    base: int
    witnesses: list[int]
    ties: int = 1

    def family(self, frontier: Frontier) -> Family:
        return Family(frontier.owners(self.base), tuple(map(frontier.owners, self.witnesses)))


def smallest_set(frontier: Frontier, budget: Budget) -> Least:
    """The fewest items within which a witness for every agent differs from the base."""
    if len(frontier.codes) > MOST_FOR_PAIRS:
        return _smallest_by_sets(frontier, budget)
    size, found = frontier.m, list[tuple[int, int]]()
    # Any witness can serve as the base, so the agent with the fewest supplies all the bases.
    fewest, *others = sorted(frontier.content, key=len)
    for base in fewest:
        unions = {0}
        for own in others:
            budget.spend(3 * len(own) * len(unions))
            moves = [moved for other in own if (moved := base & ~other).bit_count() <= size]
            if 0 not in moves:
                unions = {
                    u | moved for u in unions for moved in moves if (u | moved).bit_count() <= size
                }
        for union in sorted(unions):
            if union.bit_count() < size:
                size, found = union.bit_count(), []
            if union.bit_count() == size:
                found.append((base, union))
    base, union = found[0]
    return Least(size, base, _witnesses(frontier, base, base & ~union), len(found))


def least_distance(frontier: Frontier, budget: Budget) -> Least:
    """The least, over bases, of the most items that any one agent needs moved."""
    if len(frontier.codes) > MOST_FOR_PAIRS:
        return _distance_by_sets(frontier, budget)
    distance, found = frontier.m, list[int]()
    scarcest_first = sorted(frontier.content, key=len)
    budget.spend(len(frontier.codes) * sum(map(len, frontier.content)))
    for base in frontier.codes:
        most = 0
        for own in scarcest_first:
            most = max(most, frontier.m - max(map(int.bit_count, map(base.__and__, own))))
            if most > distance:
                break
        else:
            if most < distance:
                distance, found = most, []
            found.append(base)
    return Least(distance, found[0], _witnesses(frontier, found[0], 0), len(found))


def _witnesses(frontier: Frontier, base: int, kept: int) -> list[int]:
    """Each agent's nearest witness among those that have the bits `kept`."""
    return [
        max(
            (code for code in own if code & kept == kept),
            key=lambda code: (code & base).bit_count(),
        )
        for own in frontier.content
    ]


def _masks(frontier: Frontier, size: int, budget: Budget) -> Iterator[int]:
    """For each set of this many items, the mask that hides their owners."""
    every_agent = sum(1 << i * frontier.m for i in range(frontier.n))
    for items in combinations(range(frontier.m), size):
        budget.spend(len(frontier.codes))
        budget.announce(f"trying sets of {size} items")
        yield ~(every_agent * sum(1 << j for j in items))


def _smallest_by_sets(frontier: Frontier, budget: Budget) -> Least:
    fewest, *others = sorted(frontier.content, key=len)
    for size in range(frontier.m + 1):
        for mask in _masks(frontier, size, budget):
            shared = set(map(mask.__and__, fewest))
            for own in others:
                shared = shared and shared.intersection(map(mask.__and__, own))
            if shared:
                base = next(code for code in fewest if code & mask in shared)
                return Least(size, base, _witnesses(frontier, base, base & mask))
    raise InternalError(_NO_WITNESS)


def _distance_by_sets(frontier: Frontier, budget: Budget) -> Least:
    for distance in range(frontier.m + 1):
        bases = set(frontier.codes)
        for own in sorted(frontier.content, key=len):
            unserved = set(bases)
            for mask in _masks(frontier, distance, budget):
                if not unserved:
                    break
                reachable = set(map(mask.__and__, own))
                unserved = {base for base in unserved if base & mask not in reachable}
            bases -= unserved
        if bases:
            return Least(distance, min(bases), _witnesses(frontier, min(bases), 0), len(bases))
    raise InternalError(_NO_WITNESS)
