"""Branch and bound for an allocation that dominates a given one. The tree is the proof."""

import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from ..budget import Budget
from ..errors import Undecided
from ..lp.multipliers import Alternative, MultiplierLP
from ..lp.welfare import Pricing, WelfareLP
from ..model.instance import Owners, Problem, primitive

_MOST_STEPS_TIMES_SIZE = 2 * 10**6  # keeps the certificate within what the checker reads


class Branch(NamedTuple):
    """First the case in which the agent gets the item, then the one in which they do not."""

    item: int
    agent: int


Step = Branch | Pricing


@dataclass
class _Case:
    """The LP's forbidden edges define the case. `known` allocations may lie in it."""

    lp: WelfareLP
    known: list[Alternative]


class _Dominated(Exception):
    def __init__(self, by: Alternative) -> None:
        self.by = by


class TreeSearch:
    """Gains are counted in each agent's grain, the gcd of their utilities.

    So a dominating allocation gains at least the least weight, and a case is closed once its
    best gain is below that.
    """

    def __init__(self, problem: Problem, budget: Budget, owners: Owners) -> None:
        self.problem, self.budget, self.owners = problem, budget, owners
        self.steps: list[Step] = []
        common = math.lcm(*self.problem.grains)
        self._factors = [common // grain for grain in self.problem.grains]
        self._own = problem.own_utilities(owners)

    def run(self, most_work: int | None) -> Alternative | None:
        """A dominating allocation, or None when `steps` proves that there is none."""
        problem, start = self.problem, self.budget.work
        cases = [_Case(WelfareLP(problem, self.budget, self._factors, self.owners), [])]
        while cases:
            self.budget.announce(f"branching: {len(self.steps):,} steps, {len(cases)} cases open")
            too_long = len(self.steps) * problem.n * (problem.k + 1) > _MOST_STEPS_TIMES_SIZE
            if too_long or (most_work is not None and self.budget.work - start > most_work):
                raise Undecided("the search for a dominating allocation reached its limit")
            try:
                cases += self._split(cases.pop())
            except _Dominated as found:
                return found.by
        return None

    def _split(self, case: _Case) -> list[_Case]:
        """Close the case, or narrow it and branch. The case to take next comes last."""
        lp, master = case.lp, MultiplierLP(self.problem.n, self.budget)
        known = [option for option in case.known if self._lies_in(lp, option)]
        master.add(known)
        while True:
            weights = primitive(master.weights)
            # Every case is feasible, as it holds an allocation of its parent's mixture.
            lp.maximize(list(map(mul, weights, self._factors)))
            best = self._alternative(lp.owners())
            if best.gain(weights) < min(weights):
                self.steps.append(lp.pricing())
                return []
            if best.dominates():
                raise _Dominated(best)
            if best.gain(master.weights) <= master.z:
                break
            known.append(best)
            master.add([best])
        room = (best.gain(weights) - min(weights)) * self._factors[0] * self.problem.grains[0]
        pricing = lp.pricing()
        if self._narrow(lp, pricing, room):
            self.steps.append(pricing)
        mixture = master.mixture()
        item, agent = self._branch(lp, mixture)
        self.steps.append(Branch(item, agent))
        known = list(dict.fromkeys([*(option for _, option in mixture), *known[-12:]]))
        with_it, without_it = _Case(lp.copy(), known), _Case(lp, known)
        h, column = self.problem.category_of[item], self.problem.column_of[item]
        with_it.lp.blocks[h].force(agent, column)
        without_it.lp.blocks[h].forbid(agent, column)
        return [without_it, with_it]

    def _alternative(self, owners: Owners) -> Alternative:
        after = self.problem.own_utilities(owners)
        self.budget.spend(5 * self.problem.m)
        gains = {
            i: (new - old) // grain
            for i, (new, old, grain) in enumerate(zip(after, self._own, self.problem.grains))
            if new != old
        }
        return Alternative(list(enumerate(owners)), gains)

    def _lies_in(self, lp: WelfareLP, option: Alternative) -> bool:
        return all(
            block.forbidden.isdisjoint(
                (option.moves[j][1], c) for c, j in enumerate(category.items)
            )
            for block, category in zip(lp.blocks, self.problem.categories)
        )

    def _narrow(self, lp: WelfareLP, pricing: Pricing, room: int) -> bool:
        """Forbid each edge that alone would lose more than `room`. True if there was any."""
        count = sum(len(block.forbidden) for block in lp.blocks)
        for block, table, prices in zip(lp.blocks, lp.tables, pricing.prices):
            self.budget.spend(3 * block.n * block.size)
            best = [pricing.weights[a] * table[a][c] - prices[a] for c, a in enumerate(block.owner)]
            for agent, (weight, row, price) in enumerate(zip(pricing.weights, table, prices)):
                block.forbidden.update(
                    (agent, c) for c, top in enumerate(best) if top - weight * row[c] + price > room
                )
        return count < sum(len(block.forbidden) for block in lp.blocks)

    def _branch(self, lp: WelfareLP, mixture: list[tuple[Fraction, Alternative]]) -> Branch:
        """The edge that the fractional solution splits most, by the welfare at stake."""
        parts = primitive([share for share, _ in mixture])
        whole, shares = sum(parts), Counter[tuple[int, int]]()
        for part, (_, option) in zip(parts, mixture):
            for move in option.moves:
                shares[move] += part

        def stake(move: tuple[int, int]) -> int:
            item, agent = move
            size: int = abs(self.problem.columns[item][agent]) * lp.weights[agent]
            return shares[move] * (whole - shares[move]) * (size + 1)

        return Branch(*max(shares, key=stake))
