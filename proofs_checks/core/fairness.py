"""The fairness notions, from their definitions in docs/audit.md."""

from collections.abc import Iterator
from fractions import Fraction

from .instance import Instance
from .reading import Number

ENVY_NOTIONS = ("ef", "ef1", "efx", "ef11", "ef11-category", "swap-ef")
SHARE_NOTIONS = ("prop", "prop1")

Violation = tuple[str, int, int | None, Number]  # notion, agent, envied agent, scaled amount


def violations(instance: Instance, bundles: list[set[int]]) -> Iterator[Violation]:
    """Each agent or pair that breaks a notion, with the amount that is still missing."""
    instance.meter.spend(10 * instance.n * (instance.m + sum(map(len, bundles))), instance.bits)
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
        for other, bundle in enumerate(bundles):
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
            for notion, relief in forgiven.items():
                if envy > relief:
                    yield notion, i, other, envy - relief


def _distance_to_share(instance: Instance, i: int, bundle: set[int]) -> dict[str, Fraction]:
    row = instance.utilities[i]
    missing = Fraction(sum(row), instance.n) - sum(row[j] for j in bundle)
    one_item = max([0, *(-u if j in bundle else u for j, u in enumerate(row))])
    return {"prop": missing, "prop1": missing - one_item}
