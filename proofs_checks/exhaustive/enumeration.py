"""Every Pareto-optimal allocation of a small instance, for claims that none does better.

An allocation is an integer in which bit i·m + j says that agent i has item j.
"""

import math
from bisect import bisect_right
from collections.abc import Collection
from heapq import nlargest
from itertools import accumulate, chain
from operator import add, itemgetter, mul, or_

from ..paper.setting import PaperSetting
from ..reading.instance import StatedInstance
from ..verdict import OverLimit

MAX_ALLOCATIONS = 1_100_000
MAX_TABLE = 10**8  # allocations × n × (n + m), and more for long numbers
_BLOCK = 2048
_FILTERED_ALWAYS = 50_000  # parts; more are filtered only when they must be
_TOO_MANY = "the instance has more allocations than the checker enumerates"

Profile = tuple[int, ...]  # each agent's utility
_Part = tuple[int, Profile]  # an allocation of some items


def pareto_optimal(instance: PaperSetting) -> list[int]:
    """A dominated part stays dominated however it is completed, so each category is filtered."""
    n, m = instance.n, instance.m
    most = max(1, min(MAX_ALLOCATIONS, MAX_TABLE // (n * (n + m) * (1 + instance.bits // 128))))
    whole: list[_Part] = [(0, (0,) * n)]
    for items, room in zip(instance.members, instance.room):
        parts = _optimal_in_category(instance, items, room[0], most)
        if len(whole) * len(parts) > most:
            raise OverLimit(_TOO_MANY)
        joined = [(a | b, tuple(map(add, one, two))) for a, one in whole for b, two in parts]
        whole = _optimal(joined) if min(len(whole), len(parts)) > 1 else joined
    return [code for code, _ in whole]


def _optimal_in_category(
    instance: StatedInstance, items: list[int], room: int, most: int
) -> list[_Part]:
    """Parts in which each agent has as much room left have the same completions."""
    n, m = instance.n, instance.m
    by_room: dict[tuple[int, ...], list[_Part]] = {(room,) * n: [(0, (0,) * n)]}
    for done, j in enumerate(items, 1):
        number = sum(len(parts) * sum(map(bool, left)) for left, parts in by_room.items())
        if number > most:
            raise OverLimit(_TOO_MANY)
        before, by_room = by_room, {}
        for left, parts in before.items():
            for i in (i for i in range(n) if left[i]):
                after = tuple(min(r - (k == i), len(items) - done) for k, r in enumerate(left))
                bit, u = 1 << (i * m + j), instance.utilities[i][j]
                by_room.setdefault(after, []).extend(
                    (code | bit, (*own[:i], own[i] + u, *own[i + 1 :])) for code, own in parts
                )
        if done == len(items) or number <= _FILTERED_ALWAYS or number * n > most:
            by_room = {left: _optimal(parts) for left, parts in by_room.items()}
    return list(chain(*by_room.values()))


def _optimal(parts: list[_Part]) -> list[_Part]:
    if len(parts) == 1:
        return parts
    kept = undominated({own for _, own in parts})
    return [part for part in parts if part[1] in kept]


def undominated(profiles: Collection[Profile]) -> set[Profile]:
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
            rivals = [rival for rival in rivals if rival[axis] >= lowest]
        if len(box) > _BLOCK:
            box, half = sorted(box, key=itemgetter(depth % len(spans))), len(box) // 2
            boxes += [(box[:half], rivals, depth + 1), (box[half:], rivals, depth + 1)]
            continue
        for start in range(0, len(rivals), _BLOCK):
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


def bundles_of(instance: StatedInstance, code: int) -> list[set[int]]:
    m = instance.m
    return [{j for j in range(m) if code >> (i * m + j) & 1} for i in range(instance.n)]
