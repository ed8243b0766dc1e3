"""Evidence that many allocations at once are not Pareto-optimal, or not fractionally so."""

from collections import Counter
from fractions import Fraction
from operator import ge

from .. import reading
from ..core.feasibility import broken_rows
from ..core.instance import Number
from ..core.rejection import Rejected, show
from .cases import Cases, Masks, Own


class Dominance:
    """Without `fractional`, all trades and allocations must be of whole items."""

    def __init__(self, cases: Cases, trades: object, better: object, *, fractional: bool) -> None:
        self._instance, self._is_fractional = cases.instance, fractional
        self._depth_of = {j: depth for depth, j in enumerate(cases.order, 1)}
        self._patterns: list[list[int]] = [[] for _ in range(cases.instance.m + 1)]
        for trade in reading.sequence(trades, "trades"):
            self._add_trade(trade)
        self._profiles = [self._profile(each) for each in reading.sequence(better, "better")]

    def _share(self, data: object) -> Number:
        share = reading.number(data, "a share of an item")
        if not 0 < share <= 1 or (share < 1 and not self._is_fractional):
            raise Rejected("better.shares", f"nobody can hold {show(share)} of an item here")
        return share

    def _add_trade(self, data: object) -> None:
        """It improves any feasible allocation in which the givers hold these items.

        For it adds to no count that has a limit, and takes from none that has a minimum.
        """
        instance, place = self._instance, "a trade"
        steps = [reading.sequence(step, place, 4) for step in reading.sequence(data, place)]
        items = [reading.index(step[0], instance.item_index, place) for step in steps]
        shares = [self._share(step[3]) for step in steps]
        amounts = reading.times(shares, reading.common_denominator(shares, place))
        gains, loads, in_category, pattern = Counter[int](), Counter[int](), Counter[object](), 0
        fits = self._is_fractional or len(set(items)) == len(items)
        for j, amount, (_, *names, _) in zip(items, amounts, steps):
            giver, taker = (reading.index(name, instance.agent_index, place) for name in names)
            fits &= instance.copies[j][1] == 1 and not instance.conflicts[j]
            fits &= j not in instance.forbidden[taker]
            pattern |= 1 << (giver * instance.m + j)
            h = instance.category_of[j]
            for i, change in ((giver, -amount), (taker, amount)):
                gains[i] += change * instance.utilities[i][j]
                loads[i] += change
                in_category[i, h] += change * (instance.room[h][i] < len(instance.members[h]))
        fits &= not any(instance.loads[i][1] < instance.m for i in +loads)
        fits &= not any(instance.loads[i][0] for i in -loads)
        if not fits or +in_category:
            raise Rejected("trades.fit", f"the trade {show(data)} could break a constraint")
        if -gains or not +gains:
            raise Rejected("trades.gain", f"in the trade {show(data)} one loses, or nobody gains")
        self._patterns[max(map(self._depth_of.__getitem__, items))].append(pattern)

    def _profile(self, data: object) -> tuple[Number, ...]:
        instance, place = self._instance, "a better allocation"
        held = [
            {
                reading.index(item, instance.item_index, place): self._share(share)
                for item, share in reading.mapping(own, place).items()
            }
            for own in instance.per_agent(data, place)
        ]
        whole = reading.common_denominator((s for own in held for s in own.values()), place)
        amounts = [dict(zip(own, reading.times(own.values(), whole))) for own in held]
        if row := next(broken_rows(instance, amounts, whole), None):
            raise Rejected("better.capacity", f"{place} breaks the rule {row.words(instance)}")
        totals = (sum(u[j] * own[j] for j in own) for u, own in zip(instance.utilities, amounts))
        return tuple(total if whole == 1 else Fraction(total, whole) for total in totals)

    def has_a_trade(self, depth: int, masks: Masks) -> bool:
        """One that needs the case's last item."""
        if not (patterns := self._patterns[depth]):
            return False
        absent = ~sum(mask << i * self._instance.m for i, mask in enumerate(masks))
        return not all(map(absent.__and__, patterns))

    def is_bettered(self, own: Own) -> bool:
        for tried, profile in enumerate(self._profiles):
            if profile != own and all(map(ge, profile, own)):
                self._profiles.insert(0, self._profiles.pop(tried))  # it may well serve next, too
                return True
        return False
