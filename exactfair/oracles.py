"""Brute force from the definitions, for testing solvers on small instances.

Nothing here shares code with the engine or the checker, beyond reading the instance. An
allocation maps each agent to a list of items.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, product

from .errors import InputError, Undecided
from .model.instance import Instance
from .reading import read_instance
from .text import Number, show

__all__ = [
    "envy_free_agents",
    "feasible_allocations",
    "is_fair",
    "is_feasible",
    "is_pareto_optimal",
    "pareto_optimal_allocations",
    "satisfies_theorem_1",
    "smallest_distance",
    "smallest_set_size",
    "utilities",
]

_Allocation = Mapping[str, Sequence[str]]
_MOST_ASSIGNMENTS = 10**6


def _value(instance: Instance, agent: str, items: Sequence[str]) -> Number:
    row = instance.values[instance.agents.index(agent)]
    return sum(row[instance.items.index(item)] for item in items)


def _owners(allocation: _Allocation) -> dict[str, str]:
    return {item: agent for agent, bundle in allocation.items() for item in bundle}


def _bundles(instance: Instance, owners: Mapping[str, str]) -> dict[str, list[str]]:
    return {a: [item for item in instance.items if owners[item] == a] for a in instance.agents}


def utilities(instance: object, allocation: _Allocation) -> dict[str, int | Fraction]:
    """Each agent's value for their own bundle."""
    given = read_instance(instance)
    return {agent: _value(given, agent, allocation.get(agent, ())) for agent in given.agents}


def is_feasible(instance: object, allocation: _Allocation) -> bool:
    """Each item goes to exactly one agent, and no capacity is exceeded."""
    given = read_instance(instance)
    handed_out = Counter(item for bundle in allocation.values() for item in bundle)
    if handed_out != Counter(given.items) or not set(allocation) <= set(given.agents):
        return False
    owners = _owners(allocation)
    loads = Counter((owners[item], category) for item, category in given.item_categories.items())
    return all(load <= given.category_capacities[h] for (_, h), load in loads.items())


def feasible_allocations(instance: object) -> Iterator[dict[str, list[str]]]:
    """All of them. Raises `Undecided` when n^m is above a million."""
    given = read_instance(instance)
    if len(given.agents) ** len(given.items) > _MOST_ASSIGNMENTS:
        raise Undecided(f"brute force takes at most {_MOST_ASSIGNMENTS:,} assignments of the items")
    for owners in product(given.agents, repeat=len(given.items)):
        allocation = _bundles(given, dict(zip(given.items, owners)))
        if is_feasible(given, allocation):
            yield allocation


def _profile(instance: Instance, allocation: _Allocation) -> tuple[Number, ...]:
    return tuple(utilities(instance, allocation).values())


def _dominates(better: tuple[Number, ...], worse: tuple[Number, ...]) -> bool:
    return better != worse and all(high >= low for high, low in zip(better, worse))


def is_pareto_optimal(instance: object, allocation: _Allocation) -> bool:
    """It is feasible, and no feasible allocation is as good for all and better for one."""
    given = read_instance(instance)
    if not is_feasible(given, allocation):
        return False
    own = _profile(given, allocation)
    return not any(_dominates(_profile(given, other), own) for other in feasible_allocations(given))


def pareto_optimal_allocations(instance: object) -> list[dict[str, list[str]]]:
    given = read_instance(instance)
    everything = [(each, _profile(given, each)) for each in feasible_allocations(given)]
    optimal: set[tuple[Number, ...]] = set()
    # In this order, whatever dominates a profile comes before it.
    for profile in sorted({profile for _, profile in everything}, reverse=True):
        if not any(_dominates(other, profile) for other in optimal):
            optimal.add(profile)
    return [allocation for allocation, profile in everything if profile in optimal]


def envy_free_agents(instance: object, allocation: _Allocation) -> list[str]:
    """The agents who envy nobody."""
    given = read_instance(instance)
    own = utilities(given, allocation)
    return [
        agent
        for agent in given.agents
        if all(own[agent] >= _value(given, agent, bundle) for bundle in allocation.values())
    ]


def is_fair(instance: object, allocation: _Allocation, notion: str) -> bool:
    """Whether it is ef, ef1, efx, ef11, ef11-category, swap-ef, prop or prop1 (docs/audit.md)."""
    given = read_instance(instance)
    bundles = {agent: list(allocation.get(agent, ())) for agent in given.agents}
    if notion in ("prop", "prop1"):
        return all(_has_share(given, agent, own, notion) for agent, own in bundles.items())
    return all(
        _accepts(given, agent, own, other, notion)
        for (agent, own), other in product(bundles.items(), bundles.values())
    )


def _has_share(instance: Instance, agent: str, own: list[str], notion: str) -> bool:
    changes = [[], *([item] for item in instance.items)] if notion == "prop1" else [[]]
    share = Fraction(_value(instance, agent, instance.items), len(instance.agents))
    return any(_value(instance, agent, [*set(own) ^ set(change)]) >= share for change in changes)


def _accepts(instance: Instance, agent: str, own: list[str], other: list[str], notion: str) -> bool:
    def content_without(mine: str | None, theirs: str | None) -> bool:
        kept = _value(instance, agent, [item for item in own if item != mine])
        return kept >= _value(instance, agent, [item for item in other if item != theirs])

    def content_after_exchange(mine: str, theirs: str) -> bool:
        kept = _value(instance, agent, [theirs, *(item for item in own if item != mine)])
        return kept >= _value(instance, agent, [mine, *(item for item in other if item != theirs)])

    category = instance.item_categories.get
    singles = [(None, None), *((item, None) for item in own), *((None, item) for item in other)]
    pairs = list(product(own, other))
    match notion:
        case "ef":
            return content_without(None, None)
        case "ef1":
            return any(content_without(*removed) for removed in singles)
        case "ef11":
            return any(content_without(*removed) for removed in [*singles, *pairs])
        case "ef11-category":
            alike = [(mine, theirs) for mine, theirs in pairs if category(mine) == category(theirs)]
            return any(content_without(*removed) for removed in [*singles, *alike])
        case "efx":
            chores = [(item, None) for item in own if _value(instance, agent, [item]) < 0]
            goods = [(None, item) for item in other if _value(instance, agent, [item]) > 0]
            return content_without(None, None) or all(
                content_without(*r) for r in [*chores, *goods]
            )
        case "swap-ef":
            return content_without(None, None) or any(content_after_exchange(*p) for p in pairs)
    raise InputError(f"unknown fairness notion {show(notion)}")


def satisfies_theorem_1(
    instance: object,
    allocation: _Allocation,
    reallocation_set: Sequence[str],
    moves: Mapping[str, Mapping[str, str]],
) -> bool:
    """The set is within the bound, and each agent's moves in it end their envy, optimally."""
    given = read_instance(instance)
    n, k = len(given.agents), len({given.item_categories.get(item) for item in given.items})
    if not is_feasible(given, allocation) or len(set(reallocation_set)) > min(k + 1, n) * (n - 1):
        return False
    optimal = [_owners(each) for each in pareto_optimal_allocations(given)]
    for agent in given.agents:
        own_moves = moves.get(agent, {})
        witness = _owners(allocation) | dict(own_moves)
        if not set(own_moves) <= set(reallocation_set) or witness not in optimal:
            return False
        if agent not in envy_free_agents(given, _bundles(given, witness)):
            return False
    return _owners(allocation) in optimal


def _differences(instance: Instance) -> Iterator[list[set[frozenset[str]]]]:
    """For each Pareto-optimal allocation and agent, the sets of items that could move."""
    optimal = [
        (_owners(each), envy_free_agents(instance, each))
        for each in pareto_optimal_allocations(instance)
    ]
    for base, _ in optimal:
        moved = [(frozenset(j for j in base if base[j] != other[j]), ok) for other, ok in optimal]
        yield [{items for items, content in moved if agent in content} for agent in instance.agents]


def smallest_set_size(instance: object) -> int:
    """The size of the smallest set with which Theorem 1's conclusion holds."""
    given = read_instance(instance)
    options = list(_differences(given))
    return next(
        size
        for size in range(len(given.items) + 1)
        for chosen in map(set, combinations(given.items, size))
        for per_agent in options
        if all(any(items <= chosen for items in sets) for sets in per_agent)
    )


def smallest_distance(instance: object) -> int:
    """Proposition 14's measure: the least, over allocations, of the most that one agent needs."""
    return min(
        max(min(map(len, sets)) for sets in per_agent)
        for per_agent in _differences(read_instance(instance))
    )
