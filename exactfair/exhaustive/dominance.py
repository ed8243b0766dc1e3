"""What shows allocations to be dominated, gathered during a search.

A trade that no constraint can hinder rules out every case in which its givers hold its items.
Any other improvement rules out the allocations that its result dominates.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations
from operator import ge
from typing import NamedTuple

from ..efficiency.pareto import Efficiency, Shares, decide_fractional, decide_pareto, fewest_trades
from ..errors import Undecided
from ..model.allocation import Bundles, changes_between
from ..text import Number
from .cases import Cases, Masks, Own, bundles_of
from .outlook import Outlook

_WORK_BEFORE_A_TREE = 10**6
_MOST_SEEDS = 20_000  # gifts and swaps that are tried before the search


class Step(NamedTuple):
    item: int
    giver: int
    taker: int
    share: Number = 1


Trade = tuple[Step, ...]
Holdings = list[dict[int, Number]]  # each agent's share of each item


class Dominance:
    """`trades` and `better` are those that ruled something out."""

    def __init__(self, cases: Cases, *, fractional: bool) -> None:
        self._cases, self._problem, self._is_fractional = cases, cases.problem, fractional
        self._depth_of = {j: depth for depth, j in enumerate(cases.order, 1)}
        self._by_depth: list[dict[int, Trade]] = [{} for _ in range(cases.problem.m + 1)]
        self._profiles: list[tuple[Number, ...]] = []
        self.trades: dict[Trade, None] = {}
        self.better: list[Holdings] = []
        if (cases.problem.n * cases.problem.m) ** 2 <= 2 * _MOST_SEEDS:
            for trade in filter(self._always_fits, self._gifts_and_swaps()):
                self._add(trade)

    def _gifts_and_swaps(self) -> Iterator[Trade]:
        rows, items = self._problem.utilities, range(self._problem.m)
        for a, b in permutations(range(self._problem.n), 2):
            yield from ((Step(j, a, b),) for j in items if _improve(-rows[a][j], rows[b][j]))
            for j, k in combinations(items, 2):
                if _improve(rows[a][k] - rows[a][j], rows[b][j] - rows[b][k]):
                    yield Step(j, a, b), Step(k, b, a)

    def _always_fits(self, trade: Trade) -> bool:
        constraints, m = self._problem.constraints, self._problem.m
        loads: defaultdict[int, Number] = defaultdict(int)
        in_category: defaultdict[tuple[int, int], Number] = defaultdict(int)
        for item, giver, taker, share in trade:
            is_single = constraints.copies[item].most == 1 and not constraints.conflicts[item]
            if not is_single or item in constraints.forbidden[taker]:
                return False
            for agent, change in ((giver, -share), (taker, share)):
                loads[agent] += change
                in_category[agent, constraints.category_of[item]] += change
        return all(
            more <= 0 or constraints.room[h][i] == len(constraints.members[h])
            for (i, h), more in in_category.items()
        ) and all(
            constraints.loads[i].most >= m
            if more > 0
            else not (more and constraints.loads[i].least)
            for i, more in loads.items()
        )

    def _add(self, trade: Trade) -> int:
        """Returns the depth at which it applies."""
        pattern = sum({1 << (step.giver * self._problem.m + step.item) for step in trade})
        depth = max(self._depth_of[step.item] for step in trade)
        self._by_depth[depth].setdefault(pattern, trade)
        return depth

    def has_a_trade(self, depth: int, masks: Masks) -> bool:
        if trade := self._trade_in(depth, masks):
            self.trades[trade] = None
        return bool(trade)

    def _trade_in(self, depth: int, masks: Masks) -> Trade:
        """One that needs the case's last item, if there is any."""
        if patterns := self._by_depth[depth]:
            self._cases.budget.work += 10 + len(patterns) // 3
            m, code = self._problem.m, 0
            for mask in reversed(masks):
                code = code << m | mask
            for pattern in patterns:
                if code & pattern == pattern:
                    return patterns[pattern]
        return ()

    def is_known_to_be_bettered(self, own: Own) -> bool:
        for tried, profile in enumerate(self._profiles):
            self._cases.budget.work += 5
            if profile != own and all(map(ge, profile, own)):
                self._profiles.insert(0, self._profiles.pop(tried))
                return True
        return False

    @cached_property
    def _second_walk(self) -> tuple[Cases, Outlook]:
        """In the same order, but identical agents stay apart, as they have different floors."""
        first, alone = self._cases, [[agent] for agent in range(self._problem.n)]
        cases = Cases(self._problem, first.budget, first.rows, first.weights, alone)
        return cases, Outlook(cases, first.weights)

    def _decide(self, bundles: Bundles, floors: Own) -> Efficiency:
        """On a small instance a walk is quicker than a tree of LPs."""
        problem, budget = self._problem, self._cases.budget
        if self._is_fractional:
            return decide_fractional(problem, budget, bundles)
        cases, outlook = self._second_walk
        cases.restart()

        def is_closed(depth: int, masks: Masks, own: Own) -> bool:
            return outlook.falls_short(depth, own, floors) or bool(self._trade_in(depth, masks))

        for masks, own in cases.left_open(is_closed, budget.work + _WORK_BEFORE_A_TREE):
            if own != floors:
                return Efficiency(
                    False, False, better=fewest_trades(problem, bundles, bundles_of(masks))
                )
        return Efficiency(po=True) if cases.is_done else decide_pareto(problem, budget, bundles)

    def is_optimal(self, masks: Masks, own: Own) -> bool:
        """Of the allocation that the walk has just reached. If not, the reason is kept."""
        bundles = bundles_of(masks)
        self._cases.budget.spend(2000)
        found = self._decide(bundles, own)
        if (verdict := found.fpo if self._is_fractional else found.po) is None:
            raise Undecided("the test of Pareto optimality reached its limit")
        if verdict:
            return True
        shares = found.shares
        if found.better is not None:
            shares = {(j, i): Fraction(s) for i, j, s in changes_between(bundles, found.better)}
        if (trade := _as_trade(shares)) and self._always_fits(trade):
            self.trades[trade] = None
            self._cases.leave(self._add(trade))
        else:
            self._add_better(bundles, shares)
        return False

    def _add_better(self, bundles: Bundles, shares: Shares) -> None:
        held: Holdings = [dict.fromkeys(bundle, 1) for bundle in bundles]
        for (item, agent), share in shares.items():
            amount = held[agent].get(item, 0) + share
            held[agent][item] = int(amount) if amount.denominator == 1 else amount
        self.better.append([{j: own[j] for j in sorted(own) if own[j]} for own in held])
        rows = self._problem.utilities
        profile = (sum(row[j] * own[j] for j in own) for row, own in zip(rows, held))
        self._profiles.insert(0, tuple(profile))


def _improve(one: int, two: int) -> bool:
    return one >= 0 and two >= 0 and one + two > 0


def _as_trade(shares: Shares) -> Trade:
    """Empty, unless all that is given up is taken, and each item has one giver."""
    givers = {item: agent for (item, agent), share in shares.items() if share < 0}
    balance: defaultdict[int, Number] = defaultdict(int)
    for (item, _), share in shares.items():
        balance[item] += share
    if any(balance.values()) or len(givers) < sum(share < 0 for share in shares.values()):
        return ()
    return tuple(
        Step(j, givers[j], i, share) for (j, i), share in sorted(shares.items()) if share > 0
    )
