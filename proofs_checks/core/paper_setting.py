"""The paper's setting: one owner for each item, and capacities per category that all share."""

from collections import Counter
from collections.abc import Sequence

from . import reading
from .feasibility import feasible
from .instance import Bundles, Instance
from .outcome import Rejected

Owners = list[int]


class PaperSetting(Instance):
    """An instance whose feasible allocations are just those of the `capacities` alone."""

    def __init__(self, stated: Instance) -> None:
        vars(self).update(vars(stated))
        capacities = _common_capacities(stated)
        if capacities is None:
            raise Rejected("instance.setting", "its constraints do not come to the paper's setting")
        self.capacities = capacities
        self.room = [[capacity] * self.n for capacity in capacities]
        self.copies, self.loads = [(1, 1)] * self.m, [(0, self.m)] * self.n
        self.conflicts = [set() for _ in self.items]
        self.bound = min(self.k + 1, self.n) * (self.n - 1)

    def allocation(self, data: object, place: str) -> Owners:
        """The owner of each item in a feasible allocation."""
        return owners_of(feasible(self, self.bundles(data, place), place))

    def bundles_of(self, owners: Owners) -> Bundles:
        bundles: list[list[int]] = [[] for _ in self.agents]
        for j, i in enumerate(owners):
            bundles[i].append(j)
        return bundles

    def moved(self, owners: Owners, moves: object, place: str) -> Owners:
        """The allocation after ``{item: new owner}``. It need not be feasible."""
        self.meter.spend(self.m)
        after = list(owners)
        for item, agent in reading.mapping(moves, place).items():
            j = reading.index(item, self.item_index, place)
            after[j] = reading.index(agent, self.agent_index, place)
        return after

    def category_loads(self, owners: Owners) -> Counter[tuple[int, int]]:
        """How many items each agent holds of each category."""
        self.meter.spend(self.m)
        return Counter(zip(owners, self.category_of))

    def worth(self, i: int, owners: Sequence[int]) -> list[int]:
        """Agent i's utility for each agent's bundle."""
        self.meter.spend(self.m + self.n, self.bits)
        totals = [0] * self.n
        for owner, utility in zip(owners, self.utilities[i]):
            totals[owner] += utility
        return totals


def owners_of(bundles: Bundles) -> Owners:
    """The bundles must hold each item once."""
    return [i for _, i in sorted((j, i) for i, bundle in enumerate(bundles) for j in bundle)]


def _common_capacities(stated: Instance) -> list[int] | None:
    """Capacities that the constraints imply, and that in turn imply all the constraints."""
    n, m = stated.n, stated.m
    fewest, most = map(sum, zip(*stated.loads))
    all_held = all(low >= 1 for low, _ in stated.copies)
    none_shared = all(min(high, n) <= 1 for _, high in stated.copies)
    has_one_owner = (all_held and (none_shared or most <= m)) or (none_shared and fewest >= m)
    largest = [min(high, m - (fewest - low)) for low, high in stated.loads]
    implied = [set(map(min, room, largest)) for room in stated.room]
    if not has_one_owner or any(len(own) > 1 for own in implied):
        return None

    capacities = [min(own) for own in implied]
    sizes = list(map(len, stated.members))
    smallest = sum(max(0, size - (n - 1) * s) for size, s in zip(sizes, capacities))
    category, greatest = stated.category_of, sum(capacities)
    suffice = (
        all(n * s >= size for s, size in zip(capacities, sizes))
        and all(low <= 1 <= high for low, high in stated.copies)
        and all(low <= smallest and greatest <= high for low, high in stated.loads)
        and not any(stated.forbidden)
        and all(
            category[j] == category[other] and capacities[category[j]] == 1
            for j, others in enumerate(stated.conflicts)
            for other in others
        )
    )
    return capacities if suffice else None
