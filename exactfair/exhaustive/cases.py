"""A walk through the feasible allocations, item by item, with identical ones merged.

Of allocations that differ by exchanging identical agents or items it keeps the one that the
checker keeps; docs/certificates.md says which.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, combinations, pairwise
from operator import add, itemgetter, mul, or_
from typing import NamedTuple

from ..budget import Budget
from ..errors import Undecided
from ..model.allocation import Bundles, items_of, mask_of
from ..model.problem import Problem

# The checker's limits
MOST_WAYS = 5000
LARGEST_TABLE = 10**7

Masks = tuple[int, ...]  # each agent's bundle
Own = tuple[int, ...]  # each agent's utility
Rows = Sequence[Sequence[int]]


class _Way(NamedTuple):
    """A set of holders for an item. `word` has a bit for each, the first agent's highest."""

    word: int
    masks: Masks
    gains: Own
    welcome: int  # how many holders like the item, less those who dislike it
    worth: int
    pulls: list[tuple[int, int]]


def bundles_of(masks: Masks) -> Bundles:
    return tuple(map(items_of, masks))


def grouped(members: Iterable[int], nature: Callable[[int], Hashable]) -> list[list[int]]:
    groups: dict[Hashable, list[int]] = {}
    for member in members:
        groups.setdefault(nature(member), []).append(member)
    return list(groups.values())


class Cases:
    """A case at depth d fixes the holders of the first d items of `order`: the weighty ones."""

    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        rows: Rows,
        weights: Sequence[int],
        agents: list[list[int]],
    ) -> None:
        """`rows` are the utilities, and `agents` the groups of identical agents."""
        self.problem, self.budget, self.rows, self.agents = problem, budget, rows, agents
        self.weights, constraints = weights, problem.constraints
        budget.work += 4 * problem.n * problem.m
        columns = list(zip(*rows))
        sizes = [sum(map(mul, weights, map(abs, column))) for column in columns]
        self.items = grouped(
            sorted(range(problem.m), key=sizes.__getitem__, reverse=True),
            lambda j: (
                columns[j],
                constraints.category_of[j],
                constraints.copies[j],
                constraints.conflicts[j],
                *(j in own for own in constraints.forbidden),
            ),
        )
        self.order = list(chain(*self.items))
        self._follows_twin = [place > 0 for group in self.items for place in range(len(group))]
        self._bit = {i: 1 << (problem.n - 1 - place) for place, i in enumerate(chain(*agents))}
        self._twins = [pair for group in agents for pair in pairwise(group)]
        self._minima = [(i, load.least) for i, load in enumerate(constraints.loads) if load.least]
        self._table = 0
        self._ways, self._maxima = cache(self._ways_at), cache(self._maxima_on)
        self._limits = cache(self._limits_at)
        self.restart()

    def restart(self) -> None:
        nothing = (0,) * self.problem.n
        self._stack = [(0, nothing, nothing, 0)]
        self.is_done = False

    def _ways_at(self, depth: int) -> list[_Way]:
        problem, item = self.problem, self.order[depth]
        able = [i for i in range(problem.n) if item not in problem.constraints.forbidden[i]]
        least, most = problem.constraints.copies[item]
        sizes = range(least, min(most, len(able)) + 1)
        number = sum(math.comb(len(able), size) for size in sizes)
        self._table += number * problem.n * (1 + problem.m // 256)
        if number > MOST_WAYS or self._table > LARGEST_TABLE:
            raise Undecided("the items have too many sets of holders to search them all")
        self.budget.spend(3 * number * problem.n)
        return [self._way(item, holders) for size in sizes for holders in combinations(able, size)]

    def _way(self, item: int, holders: tuple[int, ...]) -> _Way:
        masks, gains = [0] * self.problem.n, [0] * self.problem.n
        for i in holders:
            masks[i], gains[i] = 1 << item, self.rows[i][item]
        signs = [(i, (gains[i] > 0) - (gains[i] < 0)) for i in holders]
        return _Way(
            sum(self._bit[i] for i in holders),
            tuple(masks),
            tuple(gains),
            sum(sign for _, sign in signs),
            2 * sum(map(mul, self.weights, gains)),
            [(i, sign * self.weights[i]) for i, sign in signs],
        )

    def _maxima_on(self, agent: int) -> list[tuple[int, int]]:
        constraints = self.problem.constraints
        rows = (row for row in constraints.rows_on(agent) if row.sign > 0)
        return [(mask_of(constraints.items_in(row)), constraints.bound(row)) for row in rows]

    def _limits_at(self, depth: int) -> list[tuple[int, int, int]]:
        """An agent who holds this many of these items cannot take the next."""
        rows = ((i, *row) for i in range(self.problem.n) for row in self._maxima(i))
        return [(i, items, most) for i, items, most in rows if items >> self.order[depth] & 1]

    def left_open(
        self, is_closed: Callable[[int, Masks, Own], bool], until_work: float = math.inf
    ) -> Iterator[tuple[Masks, Own]]:
        """The feasible allocations in no closed case. A later call goes on where this one ends."""
        stack, budget, m, cost = self._stack, self.budget, self.problem.m, 8 * self.problem.n
        while stack:
            if budget.work > until_work:
                return
            budget.spend(cost)
            depth, masks, own, last = stack[-1]
            is_short = self._minima and any(
                masks[i].bit_count() + m - depth < least for i, least in self._minima
            )
            if is_short or is_closed(depth, masks, own):
                stack.pop()
            elif depth == m:
                yield stack.pop()[1:3]
            else:
                stack[-1:] = self._children(depth, masks, own, last)
        self.is_done = True

    def _children(
        self, depth: int, masks: Masks, own: Own, last: int
    ) -> list[tuple[int, Masks, Own, int]]:
        """The most promising comes last: goods go to the poor, and chores to the rich."""
        unable, ways, bit = 0, self._ways(depth), self._bit
        self.budget.spend(len(ways) * (12 + self.problem.n))
        for i, items, most in self._limits(depth):
            if (masks[i] & items).bit_count() >= most:
                unable |= bit[i]
        level = [(bit[a], bit[b]) for a, b in self._twins if masks[a] == masks[b]]
        children = []
        for word, bits, gains, welcome, worth, pulls in ways:
            if word & unable or (self._follows_twin[depth] and word > last):
                continue
            if not (level and any(word & later and not word & first for first, later in level)):
                promise = worth
                for i, pull in pulls:
                    promise -= pull * own[i]
                child = depth + 1, tuple(map(or_, masks, bits)), tuple(map(add, own, gains)), word
                children.append(((welcome, promise), child))
        children.sort(key=itemgetter(0))
        return [child for _, child in children]

    def leave(self, depth: int) -> None:
        """Drop the rest of the case of this depth that holds the last allocation."""
        while self._stack and self._stack[-1][0] > depth:
            self._stack.pop()
