"""The checker's own reading of an instance and of an allocation."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from . import reading
from .outcome import Meter, Rejected, count, show
from .reading import Number, mapping, record

MAX_AGENTS = 2000
MAX_VALUES = 1_000_000
MAX_SCALE_BITS = 7000
MAX_TABLE_BITS = 10**9
WHOLE = "all"  # the one category of an instance that gives none

Owners = list[int]


class Instance:
    """Agents, items and non-empty categories, numbered from 0.

    `utilities[i]` is agent i's values times `scales[i]`, their least common denominator.
    A capacity is cut down to its category's size.
    """

    def __init__(self, data: object, meter: Meter) -> None:
        fields = record(
            data, "instance", ["valuations"], ["item_categories", "category_capacities"]
        )
        self.meter = meter
        self._read_valuations(fields["valuations"])
        self._read_categories(fields)
        self.k = len(self.categories)
        self.bound = min(self.k + 1, self.n) * (self.n - 1)

    def _read_valuations(self, data: object) -> None:
        rows = {
            agent: _named(row, "a valuation") for agent, row in _named(data, "valuations").items()
        }
        self.agents = list(rows)
        self.items = list(next(iter(rows.values()), {}))
        self.n, self.m = len(self.agents), len(self.items)
        if not 1 <= self.n <= MAX_AGENTS or self.n * self.m > MAX_VALUES:
            raise Rejected(
                "instance.size",
                f"there must be 1 to {MAX_AGENTS} agents and at most {MAX_VALUES:,} values",
            )
        self.agent_index = {name: i for i, name in enumerate(self.agents)}
        self.item_index = {name: j for j, name in enumerate(self.items)}
        self.scales: list[int] = []
        self.utilities: list[list[int]] = []
        self.bits = 0
        for agent, row in rows.items():
            place = f"the valuation of {show(agent)}"
            if row.keys() != self.item_index.keys():
                record(row, place, self.item_index)
            values = [reading.number(row[item], place) for item in self.items]
            scale = reading.common_denominator(values, place, MAX_SCALE_BITS)
            longest = reading.most_bits([value.numerator for value in values])
            self.bits = max(self.bits, longest + scale.bit_length())
            if self.bits * self.n * max(self.n, self.m) > MAX_TABLE_BITS:
                raise Rejected("instance.digits", "the values are too long for this many of them")
            self.scales.append(scale)
            self.utilities.append(reading.times(values, scale))

    def _read_categories(self, fields: dict[str, object]) -> None:
        capacities = mapping(fields.get("category_capacities", {}), "category_capacities")
        placed = [
            pair
            for key, value in mapping(fields.get("item_categories", {}), "item_categories").items()
            for pair in _placements(key, value)
        ]
        if not placed and not capacities:
            placed, capacities = [(item, WHOLE) for item in self.items], {WHOLE: self.m}
        if sorted(item for item, _ in placed) != sorted(self.items):
            raise Rejected("instance.categories", "each item must be in exactly one category")
        named = dict(placed)
        self.categories = list(dict.fromkeys(named[item] for item in self.items))
        self.category_index = {name: h for h, name in enumerate(self.categories)}
        self.category_of = [self.category_index[named[item]] for item in self.items]
        self.members: list[list[int]] = [[] for _ in self.categories]
        for j, h in enumerate(self.category_of):
            self.members[h].append(j)
        self.capacities: list[int] = []
        for name, items in zip(self.categories, self.members):
            capacity = reading.number(capacities.get(name), f"the capacity of {show(name)}")
            if capacity.denominator != 1 or capacity * self.n < len(items):
                raise Rejected(
                    "instance.capacity",
                    f"category {show(name)} needs a whole capacity s with "
                    f"{self.n}·s ≥ {len(items)}, and has {show(capacity)}",
                )
            self.capacities.append(min(int(capacity), len(items)))

    def fingerprint(self) -> str:
        """A hash of the names, values and constraints, whatever their order or spelling."""
        order = sorted(range(self.m), key=self.items.__getitem__)
        digest = hashlib.sha256()
        for j in order:
            h = self.category_of[j]
            digest.update(ascii((self.items[j], self.categories[h], self.capacities[h])).encode())
        for name, i in sorted(self.agent_index.items()):
            numbers = [self.scales[i], *(self.utilities[i][j] for j in order)]
            digest.update(f"{name!a}{','.join(map(hex, numbers))}".encode())
        return digest.hexdigest()

    def describe(self) -> str:
        names = ", ".join(map(show, self.agents[:3])) + (", ..." if self.n > 3 else "")
        return (
            f"the instance with {count(self.n, 'agent')} ({names}), {count(self.m, 'item')} and "
            f"{count(self.k, 'category', 'categories')}, fingerprint {self.fingerprint()[:16]}"
        )

    def agent(self, i: int) -> str:
        return show(self.agents[i])

    def item(self, j: int) -> str:
        return show(self.items[j])

    def unscaled(self, i: int, amount: Number) -> Fraction:
        return Fraction(amount, self.scales[i])

    def per_agent(self, data: object, place: str) -> list[object]:
        fields = record(data, place, self.agent_index)
        return [fields[agent] for agent in self.agents]

    def numbers_per_agent(self, data: object, place: str) -> list[Number]:
        return [reading.number(value, place) for value in self.per_agent(data, place)]

    def bundles(self, data: object, place: str) -> list[list[int]]:
        """Each agent's list of items, as given: it may repeat or omit some."""
        return [
            [
                reading.index(item, self.item_index, place)
                for item in reading.sequence(bundle, place)
            ]
            for bundle in self.per_agent(data, place)
        ]

    def partition(self, bundles: list[list[int]]) -> Owners | None:
        """The owner of each item, if the bundles hold each exactly once."""
        pairs = sorted((j, i) for i, bundle in enumerate(bundles) for j in bundle)
        return [i for _, i in pairs] if [j for j, _ in pairs] == list(range(self.m)) else None

    def allocation(self, data: object, place: str) -> Owners:
        """The owner of each item in a feasible allocation."""
        owners = self.partition(self.bundles(data, place))
        if owners is None:
            raise Rejected("feasibility.partition", f"{place} must hold each item exactly once")
        return self.feasible(owners, place)

    def moved(self, owners: Owners, moves: object, place: str) -> Owners:
        """The allocation after ``{item: new owner}``. It need not be feasible."""
        self.meter.spend(self.m)
        after = list(owners)
        for item, agent in mapping(moves, place).items():
            j = reading.index(item, self.item_index, place)
            after[j] = reading.index(agent, self.agent_index, place)
        return after

    def loads(self, owners: Owners) -> Counter[tuple[int, int]]:
        """How many items each agent holds of each category."""
        self.meter.spend(self.m)
        return Counter(zip(owners, self.category_of))

    def feasible(self, owners: Owners, place: str) -> Owners:
        for (i, h), load in self.loads(owners).items():
            if load > self.capacities[h]:
                raise Rejected(
                    "feasibility.capacity",
                    f"in {place}, {self.agent(i)} holds {load} > {self.capacities[h]} items "
                    f"of category {show(self.categories[h])}",
                )
        return owners

    def worth(self, i: int, owners: Sequence[int]) -> list[int]:
        """Agent i's utility for each agent's bundle."""
        self.meter.spend(self.m + self.n, self.bits)
        totals = [0] * self.n
        for owner, utility in zip(owners, self.utilities[i]):
            totals[owner] += utility
        return totals

    def own_utilities(self, owners: Sequence[int]) -> list[int]:
        totals = [0] * self.n
        for j, i in enumerate(owners):
            totals[i] += self.utilities[i][j]
        return totals


def _named(data: object, place: str) -> dict[str, object]:
    """An object as it is, or a list with its entries named "0", "1" and so on."""
    if isinstance(data, list):
        return {str(position): entry for position, entry in enumerate(data)}
    return mapping(data, place)


def _placements(key: str, value: object) -> list[tuple[str, str]]:
    """The (item, category) pairs in one entry of ``item_categories``, in either direction."""
    if isinstance(value, list):
        return [(_name(item), key) for item in value]
    return [(key, _name(value))]


def _name(value: object) -> str:
    return str(value) if type(value) is int else reading.typed(value, str, "a name")
