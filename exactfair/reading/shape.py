"""A family of instances: its shape, its signs and its range of values."""

from ..errors import InputError
from ..model.shape import SIGNS, Shape
from ..text import show
from . import limits
from .json_text import listed_or_split
from .scalars import read_count, read_number


def _integers(given: object, place: str) -> tuple[int, ...]:
    numbers = [read_number(part, place) for part in listed_or_split(given, place)]
    if any(number.denominator != 1 for number in numbers):
        raise InputError(f"{place}: expected whole numbers, found {show(given)}")
    return tuple(map(int, numbers))


def read_shape(agents: object, sizes: object, capacities: object) -> Shape:
    """Without capacities, it has the smallest that fit."""
    n, counts = read_count(agents, "agents"), _integers(sizes, "sizes")
    if n < 1 or min(counts, default=0) < 1:
        raise InputError("there must be an agent, a category, and an item in each category")
    limits.check_size(n, sum(counts))
    least = tuple(-(-size // n) for size in counts)
    room = least if capacities is None else _integers(capacities, "capacities")
    if len(room) != len(counts):
        raise InputError(f"capacities: {len(room)} given, for {len(counts)} categories")
    for size, capacity, needed in zip(counts, room, least):
        if capacity < needed:
            raise InputError(
                f"capacities: a category of {size} cannot fit; it needs at least {needed}"
            )
    return Shape(n, counts, room)


def read_value_range(values: object) -> tuple[int, int]:
    ends = _integers(values, "values")
    if len(ends) != 2 or ends[0] > ends[1]:
        raise InputError("values: give the least and then the greatest, such as -50,100")
    return ends[0], ends[1]


def read_signs(signs: object) -> str:
    if signs not in SIGNS:
        raise InputError(f"signs: expected one of {', '.join(SIGNS)}, found {show(signs)}")
    return str(signs)
