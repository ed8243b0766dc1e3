"""The fairness notions, from their definitions in docs/audit.md."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from .instance import Instance
from .reading import Number

ENVY_NOTIONS = ("ef", "ef1", "efx", "ef11", "ef11-category", "swap-ef")
SHARE_NOTIONS = ("prop", "prop1")
USABLE_NOTIONS = ("f-ef", "f-ef1")  # envy for the part of a bundle that one could hold
FACTOR_NOTIONS = ("ef", "ef1", "efx", "efx0", "prop")
MAX_CLASHING = 8

Violation = tuple[str, int, int | None, Number]  # notion, agent, envied agent, scaled amount


def notions(instance: Instance) -> tuple[str, ...]:
    """Those that are defined for the instance."""
    has_usable = instance.version > 1 and not instance.has_chores
    return (
        *ENVY_NOTIONS,
        *["efx0"] * (instance.version > 1),
        *(USABLE_NOTIONS if has_usable else ()),
        *SHARE_NOTIONS,
    )


def judged(instance: Instance, bundles: list[set[int]]) -> tuple[str, ...]:
    """The best usable part is hard to find in an infeasible bundle with many conflicts."""
    is_hard = any(len(_clashing(instance, bundle)) > MAX_CLASHING for bundle in bundles)
    return tuple(name for name in notions(instance) if not (is_hard and name in USABLE_NOTIONS))


def violations(instance: Instance, bundles: list[set[int]]) -> Iterator[Violation]:
    """Each agent or pair that breaks a judged notion, with the amount that is still missing."""
    judges_usable = USABLE_NOTIONS[0] in judged(instance, bundles)
    clashing = [_clashing(instance, bundle) for bundle in bundles]
    instance.meter.spend(10 * instance.n * (instance.m + sum(map(len, bundles))), instance.bits)
    filled = [(other, bundle) for other, bundle in enumerate(bundles) if bundle]
    for i, row in enumerate(instance.utilities):
        own = [row[j] for j in bundles[i]]
        own_worth, worst = sum(own), min(own, default=0)
        for notion, amount in _distance_to_share(instance, i, bundles[i]).items():
            if amount > 0:
                yield notion, i, None, amount
        worst_in: dict[int, int] = {}
        for j in bundles[i]:
            worst_in[instance.category_of[j]] = min(
                worst_in.get(instance.category_of[j], 0), row[j]
            )
        chores = [-u for u in own if u < 0]
        chore, least_chore = max(chores, default=0), sorted(chores)[:1]
        for other, bundle in enumerate(bundles) if own_worth < 0 else filled:
            theirs = [row[j] for j in bundle]
            envy = sum(theirs) - own_worth
            if envy <= 0:
                continue
            instance.meter.spend(200, instance.bits, instance.bits)
            goods = [u for u in theirs if u > 0]
            good = max(goods, default=0)
            in_one_category = (row[j] - worst_in.get(instance.category_of[j], 0) for j in bundle)
            forgiven = {
                "ef": 0,
                "ef1": max(good, chore),
                "efx": min(goods + least_chore),
                "ef11": good + chore,
                "ef11-category": max([chore, *in_one_category]),
                "swap-ef": max(0, 2 * (max(theirs) - worst)) if own and theirs else 0,
            }
            if instance.version > 1:
                forgiven["efx0"] = 0 if _drops_a_zero(instance, own, theirs) else forgiven["efx"]
            if judges_usable:
                usable = _usable_worths(instance, i, bundle, clashing[other])
                forgiven |= {
                    name: sum(theirs) - worth for name, worth in zip(USABLE_NOTIONS, usable)
                }
            for notion, relief in forgiven.items():
                if envy > relief:
                    yield notion, i, other, envy - relief


def _drops_a_zero(instance: Instance, own: list[int], theirs: list[int]) -> bool:
    """An item worth 0 is a good if the instance has goods, and a chore if it has chores."""
    return (instance.has_goods and 0 in theirs) or (instance.has_chores and 0 in own)


def ratio(have: Number, due: Number) -> Fraction:
    """The greatest factor up to 1 at which `have` is enough, or 0 if none above 0 is."""
    if have >= due:
        return Fraction(1)
    return Fraction(due, have) if due < 0 else Fraction(max(have, 0), due or 1)


def factors(instance: Instance, bundles: list[set[int]]) -> dict[str, Fraction]:
    """Of each notion in `FACTOR_NOTIONS`."""
    found = dict.fromkeys(FACTOR_NOTIONS, Fraction(1))
    instance.meter.spend(10 * instance.n * (instance.m + sum(map(len, bundles))), instance.bits)
    filled = [bundle for bundle in bundles if bundle]
    for row, held in zip(instance.utilities, bundles):
        own = [row[j] for j in held]
        have, chores = sum(own), [u for u in own if u < 0]
        found["prop"] = min(found["prop"], ratio(have, Fraction(sum(row), instance.n)))
        for bundle in bundles if have < 0 else filled:
            theirs = [row[j] for j in bundle]
            if (due := sum(theirs)) <= have:
                continue
            instance.meter.spend(100 * (1 + len(own) + len(theirs)), instance.bits, instance.bits)
            less_one = [ratio(have - chore, due) for chore in chores]
            less_one += [ratio(have, due - good) for good in theirs if good > 0]
            whole = ratio(have, due)
            of_pair = {"ef": whole, "ef1": max(less_one), "efx": min(less_one)}
            of_pair["efx0"] = whole if _drops_a_zero(instance, own, theirs) else min(less_one)
            found |= {name: min(found[name], factor) for name, factor in of_pair.items()}
    return found


def _distance_to_share(instance: Instance, i: int, bundle: set[int]) -> dict[str, Fraction]:
    row = instance.utilities[i]
    missing = Fraction(sum(row), instance.n) - sum(row[j] for j in bundle)
    one_item = max([0, *(-u if j in bundle else u for j, u in enumerate(row))])
    return {"prop": missing, "prop1": missing - one_item}


def _clashing(instance: Instance, bundle: set[int]) -> set[int]:
    """The items that conflict with another in the bundle."""
    instance.meter.spend(sum(len(instance.conflicts[j]) for j in bundle))
    return {j for j in bundle if not instance.conflicts[j].isdisjoint(bundle)}


def _usable_worths(
    instance: Instance, i: int, bundle: set[int], clashing: set[int]
) -> tuple[int, int]:
    """The best part of the bundle that agent i could hold, and the least it is with one item gone.

    Capacities are nested, so among items without conflicts it is best to take them greedily.
    Of such items in one category, the most valuable is the one that is missed most.
    """
    row, category = instance.utilities[i], instance.category_of
    ranked = sorted(bundle - instance.forbidden[i], key=row.__getitem__, reverse=True)

    def greedy(without: set[int]) -> list[int]:
        instance.meter.spend(10 + len(ranked), instance.bits)
        loads: Counter[int] = Counter()
        fitting = []
        for j in ranked:
            if j not in without and loads[category[j]] < instance.room[category[j]][i]:
                loads[category[j]] += 1
                fitting.append(row[j])
        return fitting[: instance.loads[i][1]]

    if not clashing and len(everything := greedy(set())) == len(ranked):
        return sum(everything), sum(everything[1:])
    instance.meter.spend(100 << len(clashing))
    left_out = [
        clashing.difference(kept)
        for size in range(len(clashing) + 1)
        for kept in combinations(clashing, size)
        if all(instance.conflicts[j].isdisjoint(kept) for j in kept)
    ]

    def best(gone: set[int]) -> int:
        return max(sum(greedy(gone | others)) for others in left_out)

    tops = {category[j]: j for j in reversed(ranked) if j not in clashing}
    return best(set()), min(best({j}) for j in [*tops.values(), *clashing])
