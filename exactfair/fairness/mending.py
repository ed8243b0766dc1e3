"""Fair allocations that lose little welfare: by the cheapest swaps, or by dealing in tiers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from random import Random

import numpy as np

from ..budget import Budget
from ..efficiency.exchanges import handed
from ..efficiency.trades import Trade
from ..lp.relaxation import ROOM
from ..lp.welfare import WelfareLP
from ..model.allocation import Bundles
from ..model.numbers import exact_type
from ..model.problem import Problem
from .demands import Demand
from .envy import envy_in
from .notions import Shortfall

_FAILURES = 5  # in a row, after which the swaps give up
_ITEMS_OFFERED = 4
_SWAPS_LOOKED_AT = 24
_SWAPS_TRIED = 2


class Mender:
    """A feasible allocation, and its `wrongs`: where it falls short of the notions."""

    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        bundles: Bundles,
        notions: Sequence[Demand],
        random: Random,
    ) -> None:
        self._problem, self._budget, self._notions, self._random = problem, budget, notions, random
        self._envy = envy_in(problem, bundles)
        self.wrongs = self._envy.shortfalls(*notions)
        self._unit = max(problem.spans) << 10
        loads, rooms = problem.constraints.loads, map(sum, zip(*problem.constraints.room))
        self._most_items = np.array([min(load.most, room) for load, room in zip(loads, rooms)])

    @property
    def bundles(self) -> Bundles:
        return self._envy.bundles

    def make_if_harmless(self, trade: Trade) -> bool:
        if not self._is_feasible(trade) or (wrongs := self._wrongs_after(trade)) is None:
            return False
        self._envy.apply(trade)
        self.wrongs = wrongs
        return True

    def mend(self, weights: Sequence[int]) -> None:
        """Make the swaps that right most for the welfare that they lose, while any is found."""
        failures = 0
        while self.wrongs and failures < _FAILURES:
            wrong = self._random.choice(self.wrongs)
            failures = 0 if self._swap_for(wrong, weights) else failures + 1

    def _swap_for(self, wrong: Shortfall, weights: Sequence[int]) -> bool:
        harm, options = self._harm(self.wrongs), []
        for loss, trade in self._cheap_swaps(wrong, weights):
            wrongs = self._wrongs_after(trade)
            if wrongs is not None and (righted := harm - self._harm(wrongs)) > 0:
                options.append(((loss * self._unit + 1) * harm // righted, trade, wrongs))
                if loss <= 0:
                    break
        if options:
            _, trade, self.wrongs = min(options, key=lambda option: option[0])
            self._envy.apply(trade)
        return bool(options)

    def _harm(self, wrongs: list[Shortfall]) -> int:
        spans = self._problem.spans
        return sum(1 + amount * self._unit // spans[agent] for agent, _, amount in wrongs)

    def _is_feasible(self, trade: Trade) -> bool:
        self._budget.spend(40 * len(trade))
        return self._problem.constraints.allows_changes(self.bundles, trade)

    def _wrongs_after(self, trade: Trade) -> list[Shortfall] | None:
        """None if they would be worse."""
        agents = {change.agent for change in trade}
        wrongs = [w for w in self.wrongs if w.agent not in agents and w.other not in agents]
        spare = self._harm(self.wrongs) - self._harm(wrongs)
        self._budget.spend((200 + 10 * self._problem.n) * len(agents) + 6 * len(self.wrongs))
        self._envy.apply(trade)
        for wrong in self._envy.shortfalls_around(agents, self._notions):
            wrongs.append(wrong)
            if (spare := spare - self._harm([wrong])) < 0:
                break
        self._envy.undo(trade)
        return None if spare < 0 else wrongs

    def _cheap_swaps(self, wrong: Shortfall, weights: Sequence[int]) -> Iterator[tuple[int, Trade]]:
        """Those that better the agent's bundle, or worsen the envied one, with their loss."""
        problem, bundles = self._problem, self.bundles
        kind = exact_type(16 * max(weights) * problem.largest)
        # Each held item, and then a unit of room, is something that an agent could swap for.
        counts = list(map(len, bundles))
        items = np.fromiter(chain(*bundles), np.intp, sum(counts))
        everyone = np.arange(problem.n)
        partners = np.concatenate([np.repeat(everyone, counts), everyone])
        offered = np.concatenate([items, np.full(problem.n, ROOM)])
        their_weights, none = np.array(weights, kind)[partners], np.zeros(problem.n, kind)
        theirs = np.concatenate([problem.matrix[partners[: len(items)], items], none])
        categories = np.array(problem.category_of)[offered]
        has_room = np.array(counts)[partners] < self._most_items[partners]
        seen = np.concatenate([problem.matrix[wrong.agent, items], none])
        for agent, sign in ((wrong.agent, 1), (wrong.other, -1)):
            if agent is None:
                continue
            mine = np.concatenate([problem.matrix[agent, items], none])
            some = self._random.sample(bundles[agent], min(counts[agent], _ITEMS_OFFERED))
            for given in [*some, ROOM]:
                self._budget.spend(600 + len(partners))
                if given == ROOM:
                    column, fits = none, (offered != ROOM) & has_room[len(items) + agent]
                else:
                    column = problem.matrix[:, given].astype(kind)
                    is_like = categories == problem.category_of[given]
                    fits = np.where(offered == ROOM, has_room, is_like)
                helps = sign * (seen - column[wrong.agent])
                useful = np.flatnonzero(fits & (helps > 0) & (partners != agent))
                useful = np.roll(useful, self._random.getrandbits(16))
                losses = weights[agent] * (column[agent] - mine[useful])
                losses += their_weights[useful] * (theirs[useful] - column[partners[useful]])
                needed = min(-(-wrong.amount // 1), 2 * problem.largest)
                rates = losses // np.minimum(helps[useful], needed)
                swaps = (
                    (losses.item(at), self._swap(agent, given, partners.item(to), offered.item(to)))
                    for at in np.argsort(rates, kind="stable")[:_SWAPS_LOOKED_AT].tolist()
                    for to in [useful.item(at)]
                )
                possible = (each for each in swaps if each[1] and self._is_feasible(each[1]))
                yield from islice(possible, _SWAPS_TRIED)

    def _swap(self, agent: int, given: int, partner: int, got: int) -> Trade:
        """Empty if either holds a copy of the other's item already."""
        if given in self.bundles[partner] or got in self.bundles[agent]:
            return ()
        gives, gets = ((item,) * (item != ROOM) for item in (given, got))
        return (*handed(gives, agent, partner), *handed(gets, partner, agent))


def dealt_in_tiers(lp: WelfareLP) -> Bundles:
    """The best allocation in which each agent has one of the n dearest items, and so on down.

    Bundles then differ in price by at most one item of each category. Room is an item of price 0.
    """
    problem, tiers = lp.problem, dict[str, str]()
    for h, category in enumerate(problem.categories):
        size = len(category.items)
        prices = lp.duals(h, lp.weights)[1][:size] + [0] * category.spare
        for rank, column in enumerate(sorted(range(len(prices)), key=lambda c: -prices[c])):
            if column < size:
                tiers[problem.items[category.items[column]]] = f"{h} {rank // problem.n}"
    capacities = dict.fromkeys(tiers.values(), 1)
    tiered = replace(problem.instance, item_categories=tiers, category_capacities=capacities)
    return WelfareLP(Problem(tiered), lp.budget, lp.weights).bundles()
