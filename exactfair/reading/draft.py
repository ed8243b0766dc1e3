"""What every format is read into, and the checks that make it an instance."""

import math
from dataclasses import dataclass, field

from ..errors import InputError
from ..model.instance import WHOLE, Instance
from ..text import Number, count, show
from . import limits


@dataclass
class Draft:
    """A full table of values under distinct names, whose categories are not yet checked."""

    agents: list[str]
    items: list[str]
    values: list[list[Number]]
    item_categories: dict[str, str] = field(default_factory=dict)
    capacities: dict[str, int] = field(default_factory=dict)

    def finish(self, capacity: int | None, notes: list[str]) -> Instance:
        if not self.agents:
            raise InputError("there are no agents; give at least one")
        limits.check_size(len(self.agents), len(self.items))
        self._check_digits()
        if capacity is not None:
            self.item_categories = self.item_categories or dict.fromkeys(self.items, WHOLE)
            self.capacities = dict.fromkeys(self.item_categories.values(), capacity)
        if self.item_categories or self.capacities:
            self._check_categories()
        placed = {item: self.item_categories[item] for item in self.items if self.item_categories}
        return Instance(
            tuple(self.agents),
            tuple(self.items),
            tuple(map(tuple, self.values)),
            placed,
            {name: self.capacities[name] for name in placed.values()},
            tuple(notes),
        )

    def _check_categories(self) -> None:
        sizes: dict[str, int] = {}
        for item in self.items:
            if item not in self.item_categories:
                raise InputError(f"item_categories: the item {show(item)} has no category")
            sizes[self.item_categories[item]] = sizes.get(self.item_categories[item], 0) + 1
        n = len(self.agents)
        for name, size in sizes.items():
            if name not in self.capacities:
                raise InputError(
                    f"category {show(name)} has no capacity; give it one, or use --capacity"
                )
            if size > n * self.capacities[name]:
                raise InputError(
                    f"category {show(name)} cannot fit: it has {count(size, 'item')}, and "
                    f"{count(n, 'agent')} with capacity {self.capacities[name]} can take "
                    f"{n * self.capacities[name]}; the capacity must be at least {-(-size // n)}"
                )

    def _check_digits(self) -> None:
        n, m = len(self.agents), len(self.items)
        written = n * sum(len(item.encode()) + 8 for item in self.items)
        for agent, row in zip(self.agents, self.values):
            scale = check_common_denominator(row, f"the values of {show(agent)}")
            lengths = [value.numerator.bit_length() for value in row]
            if (max(lengths, default=0) + scale.bit_length()) * n * max(
                n, m
            ) > limits.MAX_TABLE_BITS:
                raise InputError(f"the values of {show(agent)} are too long for {n} × {m} of them")
            written += (sum(lengths) + sum(value.denominator.bit_length() for value in row)) // 3
        if written > limits.MAX_WRITTEN_BYTES:
            raise InputError(
                f"as JSON the instance would pass the limit of {limits.MAX_WRITTEN_BYTES // 2**20} "
                "MiB; shorten the items' names"
            )


def check_common_denominator(numbers: list[Number], what: str) -> int:
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = math.lcm(common, denominator)
        if common.bit_length() > limits.MAX_SCALE_DIGITS * 10 // 3:
            raise InputError(
                f"{what} have a common denominator of more than "
                f"the limit of {limits.MAX_SCALE_DIGITS} digits"
            )
    return common
