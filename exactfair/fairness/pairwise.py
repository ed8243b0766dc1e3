"""Pairwise maximin shares: the best split of two bundles into two feasible ones."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..budget import Budget
from ..errors import Undecided
from ..model.allocation import items_of, mask_of
from ..model.problem import Problem
from .demands import ONE, ratio

MOST_SPLITS = 2**20  # the checker's limit


class Split(NamedTuple):
    """The lesser `part`, as a mask, is worth `share` to `agent`."""

    agent: int
    other: int
    share: int
    part: int


class _Quota(NamedTuple):
    """Each part takes from `least` to `most` of these items."""

    items: int
    least: int
    most: int


class PairwiseShares:
    """All agents have the same constraints. An item that both hold stays in both parts."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        constraints = problem.constraints
        self._rows = [
            (mask_of(constraints.items_in(row)), row.sign, constraints.bound(row))
            for row in constraints.rows_on(0)
        ]
        self._rows += [(mask_of(constraints.forbidden[0]), 1, 0)] * bool(constraints.forbidden[0])
        self.are_unconstrained = not self._rows and all(c.most <= 1 for c in constraints.copies)
        self._best = lru_cache(1 << 18)(self._split)

    def splits(self, agent: int, masks: Sequence[int]) -> Iterator[Split]:
        """With each agent whom this one envies. Anyone has their share of a lesser bundle."""
        row, own = self._problem.utilities[agent], masks[agent]
        have = sum(row[j] for j in items_of(own))
        for other, theirs in enumerate(masks):
            is_envied = sum(row[j] for j in items_of(theirs)) > have
            if is_envied and (found := self._best(agent, own ^ theirs, own & theirs)):
                yield Split(agent, other, *found)

    def greatest_share(self, agent: int, masks: Sequence[int]) -> int | None:
        own = masks[agent]
        found = (self._best(agent, own ^ m, own & m) for k, m in enumerate(masks) if k != agent)
        return max((share for share, _ in filter(None, found)), default=None)

    def factor(self, masks: Sequence[int], own: Sequence[int]) -> Fraction:
        splits = (split for agent in range(len(masks)) for split in self.splits(agent, masks))
        return min((ratio(own[split.agent], split.share) for split in splits), default=ONE)

    def _quotas(self, free: int, both: int) -> list[_Quota] | None:
        quotas = []
        for items, sign, bound in self._rows:
            size, fixed = (items & free).bit_count(), (items & both).bit_count()
            least = bound - fixed if sign < 0 else size + fixed - bound
            if 2 * least > size:
                return None
            if least > 0:
                quotas.append(_Quota(items & free, least, size - least))
        return quotas

    def _split(self, agent: int, free: int, both: int) -> tuple[int, int] | None:
        problem, row = self._problem, self._problem.utilities[agent]
        self._budget.spend(100 + problem.m + 5 * len(self._rows))
        if (quotas := self._quotas(free, both)) is None:
            return None
        items = sorted(items_of(free), key=problem.category_of.__getitem__)
        # By the counts of the quotas that are still open, each sum with a part that has it.
        parts: dict[tuple[int, ...], dict[int, int]] = {(0,) * len(quotas): {0: 0}}
        left = free
        for j in items:
            left ^= 1 << j
            if (number := sum(map(len, parts.values()))) > MOST_SPLITS:
                raise Undecided("two bundles have too many splits")
            self._budget.spend(2 * number + 10 * len(parts) * (1 + len(quotas)))
            before, parts, u = parts, {}, row[j]
            for counts, sums in before.items():
                if (after := _counted(quotas, counts, j, left, 0)) is not None:
                    parts.setdefault(after, {}).update(sums)
                if (after := _counted(quotas, counts, j, left, 1)) is not None:
                    more = {total + u: part | 1 << j for total, part in sums.items()}
                    parts.setdefault(after, {}).update(more)
        whole = sum(row[j] for j in items)
        lesser = (each for sums in parts.values() for each in sums.items() if 2 * each[0] <= whole)
        if (best := max(lesser, default=None)) is None:
            return None
        return best[0] + sum(row[j] for j in items_of(both)), best[1] | both


def _counted(
    quotas: list[_Quota], counts: tuple[int, ...], item: int, left: int, taken: int
) -> tuple[int, ...] | None:
    """None if a quota ends unmet. One that ends is forgotten, so that more parts merge."""
    after = list(counts)
    for position, (items, least, most) in enumerate(quotas):
        if items >> item & 1:
            after[position] += taken
            if not items & left:
                if not least <= after[position] <= most:
                    return None
                after[position] = 0
    return tuple(after)
