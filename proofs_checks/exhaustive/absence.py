"""That no feasible allocation meets some demands: every case is closed, for a checked reason."""

import math
from collections.abc import Sequence
from operator import add
from typing import NamedTuple

from .. import reading
from ..core.envy import envious_pairs
from ..core.feasibility import feasible
from ..core.rejection import Rejected, show
from ..notions.demands import ORDERS, Demand, rank
from ..notions.factors import FACTOR_NOTIONS, factors
from ..notions.judging import notions, violations
from ..reading.instance import StatedInstance
from .cases import Cases, Masks, Own, items_of
from .dominance import Dominance
from .floors import fixed_floors, moving_floors
from .reach import Reach
from .shares import TwoWayShares


class Bar(NamedTuple):
    """To be as good in this order as the utilities `own`, or if `strict` to be better."""

    order: str
    own: Sequence[int]
    strict: bool


def check_none_meets(
    instance: StatedInstance, data: object, demands: list[Demand], shares: Sequence[int]
) -> None:
    """`shares` are at most the maximin shares. What is best in an order is as good as any rival."""
    orders = list(dict.fromkeys(demand.notion for demand in demands if demand.notion in ORDERS))
    fields = _fields(data, ["rivals"] if orders else [])
    bars = []
    for order, rival in reading.record(fields.get("rivals", {}), "rivals", orders).items():
        bundles = feasible(instance, instance.bundles(rival, "a rival"), "a rival")
        bars.append(Bar(order, instance.own_utilities(bundles), strict=False))
    _Absence(instance, fields, demands, shares, bars).check()


def check_none_better(
    instance: StatedInstance, data: object, order: str, own: Sequence[int]
) -> None:
    """If some allocation is better, then so is a Pareto-optimal one."""
    _Absence(instance, _fields(data, []), [Demand("po")], [], [Bar(order, own, True)]).check()


def _fields(data: object, more: list[str]) -> dict[str, object]:
    names = ["agents", "items", "weights", "trades", "better", *more]
    return reading.record(data, "a search", names)


class _Absence:
    def __init__(
        self,
        instance: StatedInstance,
        fields: dict[str, object],
        demands: list[Demand],
        shares: Sequence[int],
        bars: list[Bar],
    ) -> None:
        self._instance, self._demands = instance, demands
        self._cases = Cases(instance, fields["agents"], fields["items"])
        self._reach = Reach(self._cases, _read_weights(instance, fields["weights"]))
        self._pairs = TwoWayShares(instance)
        self._bars = [(bar, rank(instance, bar.order, bar.own)) for bar in bars]
        self._least_power = max(map(self._least_welfare_power, bars), default=0)

        names = {demand.notion for demand in demands}
        if names.isdisjoint(["po", "fpo", *ORDERS]) and (fields["trades"] or fields["better"]):
            raise Rejected("absence.dominance", "a dominated allocation may meet what is required")
        self._dominance = Dominance(
            self._cases, fields["trades"], fields["better"], fractional="fpo" in names
        )
        fixed = [self._reach.losses[0], *(fixed_floors(instance, d, shares) for d in demands)]
        for bar, ranked in self._bars:
            if bar.order == "leximin":
                fixed.append([math.ceil(ranked[0] * scale) for scale in instance.scales])
        self._fixed = list(map(max, zip(*filter(None, fixed))))
        self._moving = [f for d in demands if (f := moving_floors(self._reach, d, self._pairs))]

    def _least_welfare_power(self, bar: Bar) -> int:
        """The n-th power of a weighted sum is at least n^n times the product of its terms."""
        if bar.order != "max-nash" or not all(bar.own):
            return 0
        n, weights = self._instance.n, self._reach.weights
        return int(n**n * math.prod(weights) * (math.prod(bar.own) + bar.strict))

    def _is_closed(self, depth: int, masks: Masks, own: Own) -> bool:
        reach, instance, floors = self._reach, self._instance, self._fixed
        if self._dominance.has_a_trade(depth, masks):
            return True
        if self._least_power and reach.most_welfare(depth, own) ** instance.n < self._least_power:
            return True
        for bar, ranked in self._bars:
            at_best = rank(instance, bar.order, list(map(add, own, reach.gains[depth])))
            if at_best < ranked or (bar.strict and at_best == ranked):
                return True
        for moving in self._moving:
            floors = list(map(max, floors, moving(depth, masks, own)))
        return reach.falls_short(depth, own, floors)

    def _is_unfair(self, masks: Masks, own: Own) -> bool:
        """The floors have settled the maximin shares."""
        instance, bundles = self._instance, [set(items_of(mask)) for mask in masks]
        plain = set()
        for demand in self._demands:
            if demand.notion == "pmms":
                dues = ((have, self._pairs.dues(i, masks)) for i, have in enumerate(own))
                if any(have < demand.least(due) for have, some in dues for due in some):
                    return True
            elif demand.notion in FACTOR_NOTIONS and demand.factor < 1:
                envies = envious_pairs(instance, bundles)
                if factors(instance, bundles, envies)[demand.notion] < demand.factor:
                    return True
            elif demand.notion in notions(instance):
                plain.add(demand.notion)
        if not plain:
            return False
        broken = violations(instance, bundles, envious_pairs(instance, bundles))
        return any(name in plain for name, *_ in broken)

    def check(self) -> None:
        for masks, own in self._cases.left_open(self._is_closed):
            if not (self._is_unfair(masks, own) or self._dominance.is_bettered(own)):
                found = [[self._instance.items[j] for j in items_of(mask)] for mask in masks]
                raise Rejected("absence.cover", f"nothing rules out the allocation {show(found)}")


def _read_weights(instance: StatedInstance, data: object) -> list[int]:
    weights = instance.numbers_per_agent(data, "the weights of a search")
    if min(weights) <= 0:
        raise Rejected("absence.weights", f"a search has the weight {show(min(weights))} ≤ 0")
    on_scaled = [instance.unscaled(i, weight) for i, weight in enumerate(weights)]
    return reading.times(on_scaled, reading.common_denominator(on_scaled, "weights"))
