"""Every Pareto-optimal allocation of a small instance, for claims that none does better.

An allocation is an integer in which bit i·m + j says that agent i has item j.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterator
from functools import cache
from heapq import nlargest
from itertools import accumulate, chain, combinations, islice
from operator import add, itemgetter, mul, or_

from ..core.instance import Instance
from ..core.outcome import OverLimit

MAX_ALLOCATIONS = 1_100_000
MAX_TABLE = 10**8  # allocations × n × (n + m), and more for long numbers
_BLOCK = 2048

Profile = tuple[int, ...]  # each agent's utility


def pareto_optimal(instance: Instance) -> list[int]:
    n, m = instance.n, instance.m
    most = max(1, min(MAX_ALLOCATIONS, MAX_TABLE // (n * (n + m) * (1 + instance.bits // 128))))
    partial: list[tuple[int, Profile]] = [(0, (0,) * n)]
    for items in instance.members:
        category = sum(1 << j for j in items)
        for j in items:
            instance.meter.spend(len(partial) * n, n * m)
            partial = list(islice(_with_item(instance, j, category, partial, most), most + 1))
            if len(partial) > most:
                raise OverLimit("the instance has more allocations than the checker enumerates")
    instance.meter.spend(len(partial) * n * n)
    for i, (fewest, _) in enumerate(instance.loads):
        if fewest:
            theirs = ((1 << m) - 1) << i * m
            partial = [each for each in partial if (each[0] & theirs).bit_count() >= fewest]
    optimal = undominated({own for _, own in partial}, instance.meter.spend)
    return [code for code, own in partial if own in optimal]


def _with_item(
    instance: Instance, j: int, category: int, partial: list[tuple[int, Profile]], most: int
) -> Iterator[tuple[int, Profile]]:
    """Each way to hand out item j within the upper limits, after each way for the earlier items."""
    n, m, h = instance.n, instance.m, instance.category_of[j]
    instance.meter.spend(n + len(instance.conflicts[j]), n * m)
    clashes = sum(1 << other for other in instance.conflicts[j])
    limits = [
        (1 << i, items << i * m, limit)
        for i, (room, (_, load)) in enumerate(zip(instance.room[h], instance.loads))
        for items, limit in ((category, room), ((1 << m) - 1, load), (clashes, 1))
        if limit <= (items & ~(1 << j)).bit_count()
    ]
    barred = sum(1 << i for i in range(n) if j in instance.forbidden[i])

    @cache
    def options(unable: int) -> list[tuple[int, Profile]]:
        able = [i for i in range(n) if not unable >> i & 1]
        sizes = range(instance.copies[j][0], min(instance.copies[j][1], n) + 1)
        sets = islice(chain.from_iterable(combinations(able, size) for size in sizes), most + 1)
        return [
            (
                sum(1 << (i * m + j) for i in holders),
                tuple(row[j] * (i in holders) for i, row in enumerate(instance.utilities)),
            )
            for holders in map(set, sets)
        ]

    for code, own in partial:
        unable = barred
        for agent, items, limit in limits:
            if (code & items).bit_count() >= limit:
                unable |= agent
        for bits, gains in options(unable):
            yield code | bits, tuple(map(add, own, gains))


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
