"""All feasible allocations that meet some demands, or the record of why there is none."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from operator import add
from typing import NamedTuple

from ..budget import Budget
from ..efficiency.pareto import decide_fractional
from ..fairness.demands import Demand
from ..fairness.notions import ORDERS, factor_of, satisfies
from ..fairness.orders import rank
from ..fairness.pairwise import PairwiseShares
from ..fairness.standing import standing_of
from ..model.allocation import Bundles, mask_of
from ..model.numbers import primitive
from ..model.problem import Problem
from .cases import Cases, Masks, Own, bundles_of, grouped
from .dominance import Dominance
from .floors import Moving, fixed_floors, moving_floors
from .outlook import Outlook

EFFICIENCIES = ("fpo", "po")


class Bar(NamedTuple):
    """To be as good as `rival` in this order, or if `strict` to be better."""

    order: str
    rival: Bundles
    strict: bool = False


def inverses(amounts: Sequence[int]) -> list[int]:
    """Short positive weights, about in inverse proportion."""
    top = 1024 * max(1, *map(abs, amounts))
    return primitive([top // (abs(amount) or 1) for amount in amounts])


class Search:
    """The demands and the bars may be raised on the way, and the record is of the last ones."""

    def __init__(
        self, problem: Problem, budget: Budget, demands: Sequence[Demand], bars: Sequence[Bar] = ()
    ) -> None:
        self.problem, self.budget = problem, budget
        names = {demand.notion for demand in demands}
        self._efficiency = next((name for name in EFFICIENCIES if name in names), None)
        self._is_efficient = bool(self._efficiency or bars)
        self._demands, self.bars = list(demands), list(bars)
        self._floors_of: dict[str, Moving | None] = {}
        self._is_aimed = False

    @cached_property
    def cases(self) -> Cases:
        problem, rows = self.problem, self.problem.utilities
        agents = grouped(
            range(problem.n),
            lambda i: (tuple(rows[i]), problem.scales[i], problem.constraints.of_agent(i)),
        )
        return Cases(problem, self.budget, rows, self._even_weights, agents)

    @cached_property
    def _even_weights(self) -> list[int]:
        return inverses([sum(map(abs, row)) for row in self.problem.utilities])

    @cached_property
    def outlook(self) -> Outlook:
        return Outlook(self.cases, self._even_weights)

    @cached_property
    def _pairs(self) -> PairwiseShares:
        return PairwiseShares(self.problem, self.budget)

    @cached_property
    def dominance(self) -> Dominance | None:
        is_fractional = self._efficiency == "fpo"
        return Dominance(self.cases, fractional=is_fractional) if self._is_efficient else None

    def raise_to(self, demands: Sequence[Demand], bars: Sequence[Bar]) -> None:
        self._demands, self.bars, self._is_aimed = list(demands), list(bars), False

    def _aim(self) -> None:
        problem, outlook, known = self.problem, self.outlook, self._floors_of
        fixed = [outlook.losses[0], *(fixed_floors(problem, demand) for demand in self._demands)]
        self._ranks = [
            rank(problem, bar.order, problem.utilities_of(bar.rival)) for bar in self.bars
        ]
        self._least_power = 0
        for bar, ranked in zip(self.bars, self._ranks):
            own = problem.utilities_of(bar.rival)
            if bar.order == "leximin":
                fixed.append([math.ceil(ranked[0] * scale) for scale in problem.scales])
            elif all(own):  # the n-th power of a sum is at least n^n times the terms' product
                outlook.reweigh(inverses(own))
                product = math.prod(outlook.weights) * (math.prod(own) + bar.strict)
                self._least_power = problem.n**problem.n * product
        self._fixed = list(map(max, zip(*filter(None, fixed))))
        for notion in {demand.notion for demand in self._demands} - known.keys():
            pairs = self._pairs if notion == "pmms" else None
            known[notion] = moving_floors(self.cases, outlook, notion, pairs)
        self._moving = [(d, floors) for d in self._demands if (floors := known[d.notion])]
        self._is_aimed = True

    def _is_closed(self, depth: int, masks: Masks, own: Own) -> bool:
        if not self._is_aimed:
            self._aim()
        outlook, problem, floors = self.outlook, self.problem, self._fixed
        if self.dominance and self.dominance.has_a_trade(depth, masks):
            return True
        if self._least_power and outlook.most_welfare(depth, own) ** problem.n < self._least_power:
            return True
        for bar, ranked in zip(self.bars, self._ranks):
            self.budget.work += 6 * problem.n
            at_best = rank(problem, bar.order, list(map(add, own, outlook.gains[depth])))
            if at_best < ranked or (bar.strict and at_best == ranked):
                return True
        for demand, moving in self._moving:
            floors = list(map(max, floors, moving(demand, depth, masks, own)))
        return outlook.falls_short(depth, own, floors)

    def matches(self, until_work: float = math.inf) -> Iterator[Bundles]:
        """A later call goes on where this one ends. Once `cases.is_done`, there are no more."""
        for masks, own in self.cases.left_open(self._is_closed, until_work):
            dominance, bundles = self.dominance, bundles_of(masks)
            if dominance and dominance.is_known_to_be_bettered(own):
                continue
            if self._is_fair(bundles) and not (
                dominance and self._efficiency and not dominance.is_optimal(masks, own)
            ):
                yield bundles

    def admits_optimum(self, bundles: Bundles, demands: Sequence[Demand]) -> bool:
        """Whether a Pareto-optimal allocation found elsewhere meets these demands and the bars."""
        problem = self.problem
        for order, rival, _ in self.bars:
            ours, theirs = (rank(problem, order, problem.utilities_of(b)) for b in (bundles, rival))
            if ours < theirs:
                return False
        return self._is_fair(bundles, demands) and (
            self._efficiency != "fpo" or bool(decide_fractional(problem, self.budget, bundles).fpo)
        )

    def _is_fair(self, bundles: Bundles, demands: Sequence[Demand] | None = None) -> bool:
        problem, standing = self.problem, None
        for demand in self._demands if demands is None else demands:
            if demand.notion in (*EFFICIENCIES, *ORDERS, "feasible"):
                continue
            self.budget.work += problem.n * (20 + 10 * problem.n + problem.m)
            if demand.notion == "pmms":
                if self.factor(demand, bundles) < demand.factor:
                    return False
                continue
            standing = standing or standing_of(problem, bundles)
            if not satisfies(problem, demand, bundles, standing):
                return False
        return True

    def factor(self, demand: Demand, bundles: Bundles) -> Fraction:
        if demand.notion != "pmms":
            return factor_of(self.problem, demand, bundles)
        return self._pairs.factor(list(map(mask_of, bundles)), self.problem.utilities_of(bundles))
