"""Pareto optimality: proved by positive weights or by a tree, refuted by a better allocation."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from .feasibility import broken_rows, feasible, whole_amounts
from .instance import Bundles, Instance
from .prices import Prices, Pricing
from .rejection import Rejected, show
from .trees import Tree, check_tree


def check_by_weights(
    instance: Instance, allocations: Mapping[str, Bundles], prices: Prices
) -> None:
    """A fractional allocation that dominated one of these feasible ones would have more welfare."""
    for i, weight in enumerate(prices.weights):
        if weight <= 0:
            raise Rejected("pareto.weights", f"the weight of {instance.agent(i)} is not above 0")
    if any(row.kind == "item_conflicts" and len(row.items) > 2 for row, _ in prices.of_rows):
        raise Rejected("pareto.rows", "a fractional allocation obeys conflicts only in pairs")
    Pricing(instance, prices).check_attained(allocations)


def grains(instance: Instance) -> list[int]:
    """Each agent's utility moves in multiples of their grain."""
    return [math.gcd(*row) or 1 for row in instance.utilities]


def check_by_tree(instance: Instance, bundles: Bundles, tree: Tree) -> int:
    """A dominating allocation would give someone a grain more, and nobody less."""
    steps = grains(instance)

    def target(prices: Prices) -> int:
        return prices.welfare(instance, bundles) + min(w * g for w, g in zip(prices.weights, steps))

    return check_tree(instance, tree, target)


class Changes(NamedTuple):
    """An agent, an item, and how much more of it they hold, in units of 1/`whole`."""

    parts: list[tuple[int, int, int]]
    whole: int


def check_dominating(
    instance: Instance, bundles: Bundles, changes: Changes, *, fractional: bool = False
) -> None:
    """The changes lead to a feasible allocation that is better for one, and worse for none."""
    place, whole = f"the dominating {'fractional ' * fractional}allocation", changes.whole
    amounts, gains = whole_amounts(bundles, whole), [0] * instance.n
    for i, j, part in changes.parts:
        amounts[i][j] = amounts[i].get(j, 0) + part
        gains[i] += part * instance.utilities[i][j]
    for i, j, _ in changes.parts:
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
