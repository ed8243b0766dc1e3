"""Pareto optimality: proved by positive weights or by a tree, refuted by a better allocation."""

import math
from collections import Counter
from fractions import Fraction

from . import reading
from .instance import Instance, Owners
from .outcome import Rejected, show
from .reading import Number, record
from .welfare import Maximum, Pricing


def positive_weights(instance: Instance, data: object) -> Maximum:
    """Whatever attains this maximum is fractionally Pareto-optimal."""
    fields = record(data, "a proof by weights", ["weights", "prices"])
    weights = instance.numbers_per_agent(fields["weights"], "weights")
    for i, weight in enumerate(weights):
        if weight <= 0:
            raise Rejected(
                "pareto.weights", f"the weight of {instance.agent(i)} is {show(weight)} ≤ 0"
            )
    return Maximum(instance, weights, fields["prices"])


def check_tree(instance: Instance, owners: Owners, data: object) -> int:
    """No feasible allocation dominates `owners`. Returns the number of leaves.

    A case lists, for each item, the agents who may still get it. The steps are in preorder, and
    each acts on the last open case, so that no case is dropped without a proof.
    """
    grains = [math.gcd(*row) or 1 for row in instance.utilities]
    cases: list[list[int]] = [[(1 << instance.n) - 1] * instance.m]
    leaves = 0
    for position, step in enumerate(reading.sequence(data, "a tree")):
        if not cases:
            raise Rejected("tree.surplus", f"step {position} comes after the last case is closed")
        case = cases.pop()
        if isinstance(step, list):
            instance.meter.spend(100 * instance.m)  # the stack of cases takes memory
            item, agent = reading.sequence(step, "a branch", 2)
            j = reading.index(item, instance.item_index, "a branch")
            bit = 1 << reading.index(agent, instance.agent_index, "a branch")
            for allowed in (case[j] & ~bit, case[j] & bit):
                cases.append([*case[:j], allowed, *case[j + 1 :]])
        elif (narrowed := _narrow(instance, owners, grains, case, step)) is not None:
            cases.append(narrowed)
        else:
            leaves += 1
    if cases:
        raise Rejected("tree.cover", f"the leaves do not cover every case: {len(cases)} stay open")
    return leaves


def _narrow(
    instance: Instance, owners: Owners, grains: list[int], case: list[int], step: object
) -> list[int] | None:
    """Drop the choices that no dominating allocation makes. None when the case holds none.

    Agent i's utility moves in multiples of grains[i], so a dominating allocation raises the
    weighted welfare by at least min_i w_i·grains[i].
    """
    fields = record(step, "a bound", ["weights", "prices"])
    weights = instance.numbers_per_agent(fields["weights"], "the weights of a bound")
    if min(weights) < 0:
        raise Rejected("tree.weights", f"a bound has the weight {show(min(weights))} < 0")
    on_scaled = [instance.unscaled(i, weight) for i, weight in enumerate(weights)]
    pricing = Pricing(instance, on_scaled, fields["prices"])
    if not all(case):
        return None

    def offers(j: int) -> dict[int, int]:
        return {i: offer for i, offer in enumerate(pricing.offers(j)) if case[j] >> i & 1}

    bound = pricing.capacity_worth() + sum(max(offers(j).values()) for j in range(instance.m))
    needed = pricing.welfare(owners) + min(w * g for w, g in zip(pricing.weights, grains))
    if bound < needed:
        return None
    narrowed = []
    for allowed in map(offers, range(instance.m)):
        lowest = max(allowed.values()) - (bound - needed)
        narrowed.append(sum(1 << i for i, offer in allowed.items() if offer >= lowest))
    return narrowed


def check_dominating(instance: Instance, owners: Owners, moves: object) -> None:
    """The moves lead to a feasible allocation that dominates `owners`."""
    place = "the dominating allocation"
    better = instance.feasible(instance.moved(owners, moves, place), place)
    before, after = instance.own_utilities(owners), instance.own_utilities(better)
    _check_gains(instance, [new - old for old, new in zip(before, after)])


def check_fractionally_dominating(instance: Instance, owners: Owners, shares: object) -> None:
    """Handing over ``{item: {agent: share}}`` is feasible, and dominates `owners`."""
    place = "the dominating fractional allocation"
    transfers = [
        (
            reading.index(item, instance.item_index, place),
            reading.index(agent, instance.agent_index, place),
            reading.number(share, place),
        )
        for item, row in reading.mapping(shares, place).items()
        for agent, share in reading.mapping(row, place).items()
    ]
    whole = reading.common_denominator((share for _, _, share in transfers), place)
    parts = reading.times((share for _, _, share in transfers), whole)
    bits = reading.most_bits([whole, *parts])
    instance.meter.spend(100 * (len(parts) + instance.m), bits, instance.bits)
    loads = Counter({key: load * whole for key, load in instance.loads(owners).items()})
    given = [0] * instance.m
    gains = [0] * instance.n
    for (j, i, share), part in zip(transfers, parts):
        given[j] += part
        if part < 0 or given[j] > whole:
            raise Rejected(
                "dominance.shares",
                f"the share {show(share)} of {instance.item(j)} is negative, or more than is left",
            )
        for agent, change in ((i, part), (owners[j], -part)):
            loads[agent, instance.category_of[j]] += change
            gains[agent] += change * instance.utilities[agent][j]
    for (i, h), load in loads.items():
        if load > instance.capacities[h] * whole:
            raise Rejected(
                "dominance.capacity",
                f"{instance.agent(i)} holds {show(Fraction(load, whole))} > "
                f"{instance.capacities[h]} items of {show(instance.categories[h])}",
            )
    _check_gains(instance, [Fraction(gain, whole) for gain in gains])


def _check_gains(instance: Instance, gains: list[Number]) -> None:
    for i, gain in enumerate(gains):
        if gain < 0:
            raise Rejected(
                "dominance.loss",
                f"{instance.agent(i)} gains {show(instance.unscaled(i, gain))} < 0",
            )
    if not any(gains):
        raise Rejected("dominance.gain", "no agent gains more than 0")
