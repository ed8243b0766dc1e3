"""An instance as the user gave it, and as the mathematics sees it."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..text import Number, json_number

WHOLE = "all"  # the one category of an instance that gives none

Owners = tuple[int, ...]  # the agent who gets each item


@dataclass(frozen=True)
class Instance:
    """Agents' exact values for items, and the category constraints.

    Make one with `read_instance`, which validates it. `values[i][j]` is the value of `items[j]`
    to `agents[i]`. Without constraints the two mappings are empty. `notes` say how the file was
    read, where it left a choice.
    """

    agents: tuple[str, ...]
    items: tuple[str, ...]
    values: tuple[tuple[Number, ...], ...]
    item_categories: Mapping[str, str] = field(hash=False)
    category_capacities: Mapping[str, int] = field(hash=False)
    notes: tuple[str, ...] = field(default=(), compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The instance's JSON form."""
        data: dict[str, Any] = {
            "valuations": {
                agent: dict(zip(self.items, map(json_number, row)))
                for agent, row in zip(self.agents, self.values)
            }
        }
        if self.item_categories:
            data["item_categories"] = dict(self.item_categories)
            data["category_capacities"] = {
                name: json_number(capacity) for name, capacity in self.category_capacities.items()
            }
        return data


@dataclass(frozen=True)
class Category:
    """A non-empty category. `spare` is the supply of its slack column, n·s − |S|."""

    name: str
    items: tuple[int, ...]
    capacity: int
    spare: int

    @property
    def width(self) -> int:
        """The number of columns: the items, and the slack if there is any."""
        return len(self.items) + (self.spare > 0)


class Problem:
    """The paper's setting: numbered agents and items, and integer utilities.

    `utilities[i]` is agent i's values times `scales[i]`, their least common denominator.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.agents, self.items = instance.agents, instance.items
        self.n, self.m = len(self.agents), len(self.items)
        self.scales = [common_denominator(row) for row in instance.values]
        self.utilities = [
            [value.numerator * (scale // value.denominator) for value in row]
            for row, scale in zip(instance.values, self.scales)
        ]
        self.columns = list(zip(*self.utilities))
        members: dict[str, list[int]] = {}
        for j, item in enumerate(self.items):
            members.setdefault(instance.item_categories.get(item, WHOLE), []).append(j)
        self.categories: list[Category] = []
        self.category_of = [0] * self.m
        self.column_of = [0] * self.m
        for h, (name, items) in enumerate(members.items()):
            capacity = min(instance.category_capacities.get(name, self.m), len(items))
            spare = self.n * capacity - len(items)
            self.categories.append(Category(name, tuple(items), capacity, spare))
            for column, j in enumerate(items):
                self.category_of[j], self.column_of[j] = h, column
        self.k = len(self.categories)
        self.bound = min(self.k + 1, self.n) * (self.n - 1)
        self.L = self.n * (sum(sum(map(abs, row)) for row in self.utilities) + 1)

    @cached_property
    def grains(self) -> list[int]:
        """The step in which each agent's utility moves: the gcd of their utilities."""
        return [math.gcd(*row) or 1 for row in self.utilities]

    @cached_property
    def tables(self) -> list[list[list[int]]]:
        """The utilities by category, agent and column, with 0 for the slack."""
        return [
            [
                [row[j] for j in category.items] + [0] * (category.spare > 0)
                for row in self.utilities
            ]
            for category in self.categories
        ]

    def unscaled(self, agent: int, amount: Number) -> Number:
        """An amount of the agent's utility in the user's own units."""
        return amount if self.scales[agent] == 1 else Fraction(amount, self.scales[agent])

    def own_utilities(self, owners: Owners) -> list[int]:
        totals = [0] * self.n
        for column, agent in zip(self.columns, owners):
            totals[agent] += column[agent]
        return totals

    def bundles(self, owners: Owners) -> list[list[int]]:
        bundles: list[list[int]] = [[] for _ in self.agents]
        for j, agent in enumerate(owners):
            bundles[agent].append(j)
        return bundles

    def named(self, bundles: Sequence[Sequence[int]]) -> dict[str, list[str]]:
        return {a: [self.items[j] for j in bundle] for a, bundle in zip(self.agents, bundles)}

    def named_moves(self, before: Owners, after: Owners) -> dict[str, str]:
        return {self.items[j]: self.agents[after[j]] for j in moved_items(before, after)}

    def shrunk_weights(self, t: Sequence[Number]) -> list[Fraction]:
        """The paper's w_i(t) = (1 + (L−n)·t_i)/L."""
        return [Fraction(1 + (self.L - self.n) * share, self.L) for share in t]

    def simplex_point(self, weights: Sequence[int]) -> list[Fraction]:
        """The t whose shrunk weights are in proportion to `weights`."""
        if self.n == self.L:
            return [Fraction(1, self.n)] * self.n
        total = sum(weights)
        return [Fraction(self.L * w - total, (self.L - self.n) * total) for w in weights]


def restricted(instance: Instance, agents: Sequence[int], items: Sequence[int]) -> Instance:
    """These agents and items only. A capacity grows where the category would no longer fit."""
    names = tuple(instance.items[j] for j in items)
    placed = {name: instance.item_categories[name] for name in names if instance.item_categories}
    capacities = {
        name: max(instance.category_capacities[name], -(-size // len(agents)))
        for name, size in Counter(placed.values()).items()
    }
    values = tuple(tuple(instance.values[i][j] for j in items) for i in agents)
    return Instance(tuple(instance.agents[i] for i in agents), names, values, placed, capacities)


def owners_of(bundles: Sequence[Sequence[int]]) -> Owners:
    """The bundles must hold each item once."""
    return tuple(i for _, i in sorted((j, i) for i, bundle in enumerate(bundles) for j in bundle))


def with_moves(owners: Owners, moves: Mapping[int, int]) -> Owners:
    return tuple(moves.get(j, agent) for j, agent in enumerate(owners))


def moved_items(before: Owners, after: Owners) -> list[int]:
    return [j for j, (old, new) in enumerate(zip(before, after)) if old != new]


def common_denominator(numbers: Iterable[Number]) -> int:
    return math.lcm(*{number.denominator for number in numbers})


def primitive(numbers: Sequence[Number]) -> list[int]:
    """The smallest integers in the same proportion."""
    denominator = common_denominator(numbers)
    integers = [value.numerator * (denominator // value.denominator) for value in numbers]
    divisor = math.gcd(*integers) or 1
    return [value // divisor for value in integers]
