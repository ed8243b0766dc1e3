"""An instance in the paper's setting, without its values."""

from collections.abc import Sequence
from typing import NamedTuple

from ..text import Number
from .instance import Instance

SIGNS = ("goods", "chores", "mixed")


class Shape(NamedTuple):
    agents: int
    sizes: tuple[int, ...]
    capacities: tuple[int, ...]

    def instance(self, rows: Sequence[Sequence[Number]]) -> Instance:
        names = [f"c{h + 1}" for h, size in enumerate(self.sizes) for _ in range(size)]
        placed = {f"j{j + 1}": name for j, name in enumerate(names)}
        capacities = {f"c{h + 1}": capacity for h, capacity in enumerate(self.capacities)}
        agents = tuple(f"a{i + 1}" for i in range(self.agents))
        return Instance(agents, tuple(placed), tuple(map(tuple, rows)), placed, capacities)
