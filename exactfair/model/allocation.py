"""Allocations by numbers: as bundles, and in the paper's setting also as owners."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

Bundles = tuple[tuple[int, ...], ...]  # each agent's items, ascending
Owners = tuple[int, ...]  # the agent who gets each item


class Change(NamedTuple):
    """The agent takes the item if `sign` is 1, and gives it up if it is −1."""

    agent: int
    item: int
    sign: int


def as_bundles(listed: Iterable[Iterable[int]]) -> Bundles:
    return tuple(tuple(sorted(set(bundle))) for bundle in listed)


def changes_between(before: Bundles, after: Bundles) -> list[Change]:
    return [
        Change(agent, item, sign)
        for agent, (old, new) in enumerate(zip(before, after))
        if old != new
        for sign, items in ((-1, set(old).difference(new)), (1, set(new).difference(old)))
        for item in sorted(items)
    ]


def undone(changes: Iterable[Change]) -> list[Change]:
    return [Change(agent, item, -sign) for agent, item, sign in changes]


def with_changes(bundles: Bundles, changes: Iterable[Change]) -> Bundles:
    toggled: dict[int, set[int]] = {}
    for agent, item, _ in changes:
        toggled.setdefault(agent, set()).add(item)
    after = list(bundles)
    for agent, items in toggled.items():
        after[agent] = tuple(sorted(items.symmetric_difference(bundles[agent])))
    return tuple(after)


def owners_of(bundles: Sequence[Sequence[int]]) -> Owners:
    """The bundles must hold each item once."""
    owners = [0] * sum(map(len, bundles))
    for agent, bundle in enumerate(bundles):
        for item in bundle:
            owners[item] = agent
    return tuple(owners)


def with_moves(owners: Owners, moves: Mapping[int, int]) -> Owners:
    return tuple(moves.get(j, agent) for j, agent in enumerate(owners))


def moved_items(before: Owners, after: Owners) -> list[int]:
    return [j for j, (old, new) in enumerate(zip(before, after)) if old != new]


def mask_of(items: Iterable[int]) -> int:
    """With bit j for item j."""
    return sum(1 << j for j in items)


def items_of(mask: int) -> tuple[int, ...]:
    return tuple(j for j in range(mask.bit_length()) if mask >> j & 1)
