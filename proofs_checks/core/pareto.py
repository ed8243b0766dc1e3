"""Pareto optimality: proved by positive weights or by a tree, refuted by a better allocation."""

import math
from fractions import Fraction

from . import reading
from .feasibility import broken_rows, feasible, whole_amounts
from .instance import Bundles, Instance
from .outcome import Rejected, show
from .reading import Number
from .trees import check_tree
from .welfare import Pricing, priced_record

Change = tuple[int, int, Number]  # an agent, an item, and how much more of it they hold


def positive_weights(instance: Instance, data: object) -> Pricing:
    """Whatever attains this pricing's bound is fractionally Pareto-optimal."""
    fields = priced_record(instance, data, "a proof by weights", "weights")
    weights = instance.numbers_per_agent(fields["weights"], "weights")
    for i, weight in enumerate(weights):
        if weight <= 0:
            raise Rejected(
                "pareto.weights", f"the weight of {instance.agent(i)} is {show(weight)} ≤ 0"
            )
    pricing = Pricing(instance, weights, fields)
    if any(row.kind == "item_conflicts" and len(row.items) > 2 for row in pricing.rows):
        raise Rejected("pareto.rows", "a fractional allocation obeys conflicts only in pairs")
    return pricing


def grains(instance: Instance) -> list[int]:
    """Each agent's utility moves in multiples of their grain."""
    return [math.gcd(*row) or 1 for row in instance.utilities]


def check_undominated(instance: Instance, bundles: Bundles, tree: object) -> int:
    """A dominating allocation would give someone a grain more, and nobody less."""
    steps = grains(instance)

    def target(pricing: Pricing) -> int:
        return pricing.welfare(bundles) + min(w * g for w, g in zip(pricing.weights, steps))

    return check_tree(instance, tree, target)


def read_changes(instance: Instance, bundles: Bundles, data: object) -> list[Change]:
    """From "changes", or from the "moves" or "shares" of items that have a single holder."""
    place = "a dominating allocation"
    forms = ["moves", "shares", *["changes"] * (instance.version > 1)]
    holders: list[list[int]] = [[] for _ in instance.items]
    for i, bundle in enumerate(bundles):
        for j in bundle:
            holders[j].append(i)
    changes: list[Change] = []
    for form, table in reading.record(data, place, [], forms).items():
        for item, row in reading.mapping(table, place).items():
            j = reading.index(item, instance.item_index, place)
            if form == "moves":
                row = {reading.typed(row, str, place): 1}
            for agent, value in reading.mapping(row, place).items():
                amount = reading.number(value, place)
                changes.append((reading.index(agent, instance.agent_index, place), j, amount))
                if form != "changes":
                    if len(holders[j]) != 1:
                        raise Rejected("dominance.holder", f"{show(item)} has no single holder")
                    changes.append((holders[j][0], j, -amount))
    return changes


def check_dominating(
    instance: Instance, bundles: Bundles, changes: list[Change], *, fractional: bool = False
) -> None:
    """The changes lead to a feasible allocation that is better for one, and worse for none."""
    place = f"the dominating {'fractional ' * fractional}allocation"
    whole = reading.common_denominator((amount for _, _, amount in changes), place)
    parts = reading.times((amount for _, _, amount in changes), whole)
    bits = reading.most_bits([whole, *parts])
    instance.meter.spend(100 * (len(parts) + instance.n + instance.m), bits, instance.bits)
    amounts, gains = whole_amounts(bundles, whole), [0] * instance.n
    for (i, j, _), part in zip(changes, parts):
        amounts[i][j] = amounts[i].get(j, 0) + part
        gains[i] += part * instance.utilities[i][j]
    for i, j, _ in changes:
        if not 0 <= amounts[i][j] <= whole or (amounts[i][j] % whole and not fractional):
            raise Rejected(
                "dominance.shares",
                f"in {place}, {instance.agent(i)} cannot hold "
                f"{show(Fraction(amounts[i][j], whole))} of {instance.item(j)}",
            )
    if not fractional:
        feasible(instance, [[j for j in own if own[j]] for own in amounts], place)
    elif row := next(broken_rows(instance, amounts, whole), None):
        raise Rejected("dominance.capacity", f"{place} breaks the rule that {row.words(instance)}")
    for i, gain in enumerate(gains):
        if gain < 0:
            loss = instance.unscaled(i, Fraction(gain, whole))
            raise Rejected("dominance.loss", f"{instance.agent(i)} gains {show(loss)} < 0")
    if not any(gains):
        raise Rejected("dominance.gain", "no agent gains more than 0")
