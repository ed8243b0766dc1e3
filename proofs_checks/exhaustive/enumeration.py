"""Every Pareto-optimal allocation of a small instance, for claims that none does better.

An allocation is an integer in which bit i·m + j says that agent i has item j.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Collection, Sequence
from heapq import nlargest
from itertools import accumulate
from operator import itemgetter, mul, or_

from ..core.instance import Instance
from ..core.outcome import OverLimit

MAX_ALLOCATIONS = 1_100_000
MAX_TABLE = 10**8  # allocations × n × (n + m), and more for long numbers
_BLOCK = 2048

Profile = tuple[int, ...]  # each agent's utility


def _count_within_limit(n: int, shapes: Sequence[tuple[int, int]], bits: int) -> int | None:
    """The number of feasible allocations, for categories of (size, capacity). None if too many."""
    m = sum(size for size, _ in shapes)
    if n == 1 or m > 42:  # two agents can already share m items in 2^(m/2) ways
        return 1 if n == 1 else None
    total = 1
    for size, capacity in shapes:
        ways = [1] + [0] * size  # to give this many chosen items to the agents so far
        for _ in range(n):
            ways = [
                sum(math.comb(t, own) * ways[t - own] for own in range(min(t, capacity) + 1))
                for t in range(size + 1)
            ]
        total *= ways[size]
    table = total * n * (n + m) * (1 + bits // 128)
    return total if total <= MAX_ALLOCATIONS and table <= MAX_TABLE else None


def pareto_optimal(instance: Instance) -> list[int]:
    n, m = instance.n, instance.m
    shapes = [(len(items), s) for items, s in zip(instance.members, instance.capacities)]
    total = _count_within_limit(n, shapes, instance.bits)
    if total is None:
        raise OverLimit("the instance has more feasible allocations than the checker enumerates")
    instance.meter.spend(total * n * (n + m))
    partial: list[tuple[int, Profile]] = [(0, (0,) * n)]
    for items, capacity in zip(instance.members, instance.capacities):
        category = sum(1 << j for j in items)
        for j in items:
            instance.meter.spend(1, m)
            partial = [
                (code | 1 << (i * m + j), (*own[:i], own[i] + row[j], *own[i + 1 :]))
                for code, own in partial
                for i, row in enumerate(instance.utilities)
                if (code >> i * m & category).bit_count() < capacity
            ]
    optimal = undominated({own for _, own in partial}, instance.meter.spend)
    return [code for code, own in partial if own in optimal]


def undominated(profiles: Collection[Profile], spend: Callable[[int], None]) -> set[Profile]:
    """Of distinct profiles, those that no other is at least as good as for every agent.

    The profiles of greatest weighted sum strike out most. The rest are halved into boxes, and a
    box is compared only with the profiles above its lowest corner.
    """
    spans = [max(column) - min(column) or 1 for column in zip(*profiles)]
    common = math.lcm(*spans)
    weights = [common // span for span in spans]

    def welfare(own: Profile) -> int:
        return sum(map(mul, weights, own))

    strongest = nlargest(_BLOCK, profiles, key=welfare)
    if all(welfare(own) == welfare(strongest[0]) for own in profiles):
        return set(profiles)
    left = _not_dominated_by(strongest, profiles)
    optimal: set[Profile] = set()
    boxes = [(left, left, 0)]
    while boxes:
        box, rivals, depth = boxes.pop()
        for axis, lowest in enumerate(map(min, zip(*box))):
            spend(len(rivals))
            rivals = [rival for rival in rivals if rival[axis] >= lowest]
        if len(box) > _BLOCK:
            box, half = sorted(box, key=itemgetter(depth % len(spans))), len(box) // 2
            boxes += [(box[:half], rivals, depth + 1), (box[half:], rivals, depth + 1)]
            continue
        for start in range(0, len(rivals), _BLOCK):
            spend(20 * len(spans) * _BLOCK)
            box = _not_dominated_by(rivals[start : start + _BLOCK], box)
        optimal.update(box)
    return optimal


def _not_dominated_by(rivals: list[Profile], profiles: Collection[Profile]) -> list[Profile]:
    """For each agent and value, the rivals that give at least that value are a set of bits."""
    axes = []
    for column in zip(*rivals):
        ranked = sorted(range(len(rivals)), key=column.__getitem__, reverse=True)
        prefixes = list(accumulate((1 << position for position in ranked), or_, initial=0))
        axes.append(([-column[position] for position in ranked], prefixes))
    itself = {rival: 1 << position for position, rival in enumerate(rivals)}
    kept = []
    for own in profiles:
        as_good = -1
        for value, (keys, prefixes) in zip(own, axes):
            as_good &= prefixes[bisect_right(keys, -value)]
        if as_good == itself.get(own, 0):
            kept.append(own)
    return kept


def bundles_of(instance: Instance, code: int) -> list[set[int]]:
    m = instance.m
    return [{j for j in range(m) if code >> (i * m + j) & 1} for i in range(instance.n)]
