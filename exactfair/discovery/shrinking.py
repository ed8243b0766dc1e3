"""Make an instance smaller and plainer while it keeps a property."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..model.instance import WIDER_KEYS, Instance, restricted
from ..text import Number

# From a position on, simpler instances with the position of each.
_Move = Callable[[Instance, int], Iterator[tuple[int, Instance]]]


def shrink(
    instance: Instance,
    keeps: Callable[[Instance], bool],
    *,
    keep_shape: bool = False,
    drop_constraints: bool = False,
) -> Instance:
    """Take simplifications that keep the property, until none does."""
    moves: list[_Move] = [_plainer_everywhere, _plainer_rows, _plainer_values]
    if drop_constraints:
        moves.insert(0, _fewer_constraints)
    if not keep_shape:
        moves.insert(0, _smaller_shapes)
    while True:
        before = instance
        for move in moves:
            position = 0
            # After a success the search resumes at the same place, and not from the start.
            while found := next(
                ((p, each) for p, each in move(instance, position) if keeps(each)), None
            ):
                position, instance = found
        if instance == before:
            return instance


def _smaller_shapes(instance: Instance, _: int) -> Iterator[tuple[int, Instance]]:
    agents, items = range(len(instance.agents)), range(len(instance.items))
    for kept in _without_a_run(agents):
        if kept:
            yield 0, restricted(instance, kept, items)
    for kept in _without_a_run(items):
        yield 0, restricted(instance, agents, kept)


def _fewer_constraints(instance: Instance, _: int) -> Iterator[tuple[int, Instance]]:
    """The items' minima stay, since they say whether any may be left over."""
    for key in WIDER_KEYS:
        if getattr(instance, key) and key != "item_minima":
            dropped: dict[str, Any] = {key: {}}
            if key != "item_capacities" or max(instance.item_minima.values(), default=0) <= 1:
                yield 0, replace(instance, **dropped)
    if instance.item_categories and not instance.agent_category_capacities:
        yield 0, replace(instance, item_categories={}, category_capacities={})


def _without_a_run(whole: range) -> Iterator[list[int]]:
    length = len(whole)
    while length:
        for start in range(0, len(whole), length):
            yield [*whole[:start], *whole[start + length :]]
        length //= 2


def _with_row(instance: Instance, agent: int, row: Sequence[Number]) -> Instance:
    rows = instance.values
    return replace(instance, values=(*rows[:agent], tuple(row), *rows[agent + 1 :]))


def _plainer_rows(instance: Instance, start: int) -> Iterator[tuple[int, Instance]]:
    for agent in range(start, len(instance.agents)):
        row = instance.values[agent]
        for tenths in (0, 2, 3, 4, 5, 6, 7, 8, 9):
            smaller = [round(Fraction(value * tenths, 10)) for value in row]
            if sum(map(abs, smaller)) < sum(max(value, -value) for value in row):
                yield agent, _with_row(instance, agent, smaller)


def _plainer_values(instance: Instance, start: int) -> Iterator[tuple[int, Instance]]:
    m = len(instance.items)
    for position in range(start, len(instance.agents) * m):
        agent, j = divmod(position, m)
        row = instance.values[agent]
        for value in _plainer(row[j]):
            yield position, _with_row(instance, agent, [*row[:j], value, *row[j + 1 :]])


def _plainer_everywhere(instance: Instance, _: int) -> Iterator[tuple[int, Instance]]:
    """Equal values change together, which keeps ties."""
    for old in sorted({value for row in instance.values for value in row}):
        for new in _plainer(old):
            rows = (
                tuple(new if value == old else value for value in row) for row in instance.values
            )
            yield 0, replace(instance, values=tuple(rows))


def _plainer(value: Number) -> list[int]:
    whole = int(value)
    sign = (whole > 0) - (whole < 0)
    options = dict.fromkeys([0, sign, int(Fraction(whole, 2)), whole - sign, whole])
    return [option for option in options if option != value]
