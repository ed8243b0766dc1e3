"""Every feasible allocation, up to exchanging identical agents or identical items.

Read an allocation as a word of bits: item by item, and within an item agent by agent, both in the
order of the proof. Of those that differ only by such exchanges, the greatest word is kept: in it,
no item is above an identical one before it, and no agent is above an identical one before them.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, combinations
from operator import add, or_
from typing import NamedTuple

from .. import reading
from ..core.rejection import Rejected
from ..reading.instance import StatedInstance
from ..verdict import OverLimit

MAX_WAYS = 5000  # sets of holders for one item
MAX_TABLE = 10**7  # their number for all items, times the agents

Masks = tuple[int, ...]  # each agent's bundle, with bit j for item j
Own = tuple[int, ...]  # each agent's utility


class Way(NamedTuple):
    """A set of holders for an item. `word` has a bit for each, the first agent's highest."""

    word: int
    masks: Masks
    gains: Own


class Cases:
    """A case at depth d fixes the holders of the first d items of `order`."""

    def __init__(self, instance: StatedInstance, agents: object, items: object) -> None:
        """`agents` and `items` are lists of groups, and all in a group must be identical."""
        self.instance = instance
        n = instance.n
        columns = list(zip(*instance.utilities))
        of_agents = _groups(
            agents,
            instance.agent_index,
            "agents",
            lambda i: (instance.utilities[i], instance.scales[i], instance.limits_on(i)),
        )
        of_items = _groups(
            items,
            instance.item_index,
            "items",
            lambda j: (
                columns[j],
                instance.category_of[j],
                instance.copies[j],
                instance.conflicts[j],
                [j in own for own in instance.forbidden],
            ),
        )
        self.order = list(chain(*of_items))
        self._follows_twin = [position > 0 for own in of_items for position in range(len(own))]
        self._bit = {i: 1 << (n - 1 - place) for place, i in enumerate(chain(*of_agents))}
        self._twins = [pair for own in of_agents for pair in zip(own, own[1:])]  # noqa: RUF007
        self._table = 0
        self._ways, self._limits = cache(self._ways_at), cache(self._limits_at)

    def _ways_at(self, depth: int) -> list[Way]:
        instance, j = self.instance, self.order[depth]
        able = [i for i in range(instance.n) if j not in instance.forbidden[i]]
        sizes = range(instance.copies[j][0], min(instance.copies[j][1], len(able)) + 1)
        number = sum(math.comb(len(able), size) for size in sizes[:MAX_WAYS])
        self._table += number * instance.n * (1 + instance.m // 256)
        if number > MAX_WAYS or self._table > MAX_TABLE:
            raise OverLimit("the items have more sets of holders than the checker enumerates")
        return [
            Way(
                sum(self._bit[i] for i in holders),
                tuple((i in holders) << j for i in range(instance.n)),
                tuple(row[j] * (i in holders) for i, row in enumerate(instance.utilities)),
            )
            for size in sizes
            for holders in map(set, combinations(able, size))
        ]

    def _limits_at(self, depth: int) -> list[tuple[int, int, int]]:
        """An agent who holds this many of these items cannot take the next."""
        instance, j = self.instance, self.order[depth]
        h = instance.category_of[j]
        category, clashes = mask_of(instance.members[h]), mask_of(instance.conflicts[j])
        everything = (1 << instance.m) - 1
        return [
            (i, items, limit)
            for i, (room, (_, load)) in enumerate(zip(instance.room[h], instance.loads))
            for items, limit in ((category, room), (everything, load), (clashes, 1))
            if limit <= (items & ~(1 << j)).bit_count()
        ]

    def left_open(
        self, is_closed: Callable[[int, Masks, Own], bool]
    ) -> Iterator[tuple[Masks, Own]]:
        """The feasible allocations that lie in no closed case."""
        instance, nothing = self.instance, (0,) * self.instance.n
        minima = [(i, fewest) for i, (fewest, _) in enumerate(instance.loads) if fewest]
        stack = [(0, nothing, nothing, 0)]
        while stack:
            depth, masks, own, last = stack.pop()
            to_come = instance.m - depth
            if minima and any(masks[i].bit_count() + to_come < fewest for i, fewest in minima):
                continue
            if is_closed(depth, masks, own):
                continue
            if not to_come:
                yield masks, own
                continue
            unable = 0
            for i, items, limit in self._limits(depth):
                if (masks[i] & items).bit_count() >= limit:
                    unable |= self._bit[i]
            level = [(self._bit[a], self._bit[b]) for a, b in self._twins if masks[a] == masks[b]]
            for word, bits, gains in self._ways(depth):
                if word & unable or (self._follows_twin[depth] and word > last):
                    continue
                if not (level and any(word & later and not word & first for first, later in level)):
                    after = tuple(map(or_, masks, bits)), tuple(map(add, own, gains))
                    stack.append((depth + 1, *after, word))


def _groups(
    data: object, names: Mapping[str, int], noun: str, nature: Callable[[int], object]
) -> list[list[int]]:
    place = f"the groups of {noun}"
    groups = [reading.distinct(own, names, place) for own in reading.sequence(data, place)]
    if sorted(chain(*groups)) != list(range(len(names))):
        raise Rejected("symmetry.cover", f"each of the {noun} must be in exactly one group")
    if any(nature(other) != nature(group[0]) for group in groups for other in group[1:]):
        raise Rejected("symmetry.identical", f"{noun} in a group differ in values or constraints")
    return groups


def mask_of(items: Sequence[int] | set[int]) -> int:
    return sum(1 << j for j in items)


def items_of(mask: int) -> list[int]:
    return [j for j in range(mask.bit_length()) if mask >> j & 1]
