"""Handing out the items one by one, with the rows' counters packed into one integer."""

import math
from collections import Counter
from functools import lru_cache
from itertools import chain, combinations

from ..model.constraints import Constraints
from ..model.problem import Problem

# The checker's limits on enumeration, as docs/certificates.md states them.
_MOST_ALLOCATIONS = 1_100_000
_LARGEST_TABLE = 10**8
_MOST_PAIRS = 2000  # of an agent and an item; beyond that, counting is not tried
_MOST_TRANSITIONS = 300_000  # for one item


class Handouts:
    """A state holds a counter for each row that has items both behind and ahead.

    A capacity counts the items that the agent took, and a minimum those that they did not.
    `blocks` are the lists of items that no row joins, so each starts and ends in state 0.
    """

    def __init__(self, constraints: Constraints) -> None:
        self._constraints = constraints
        self._ways: dict[int, list[tuple[int, ...]]] = {}
        self._after: dict[tuple[int, int], list[tuple[int, int]]] = {}
        self.blocks = list(constraints.members)
        turn = {j: position for position, j in enumerate(chain(*self.blocks))}
        self._if_taken = [[0] * constraints.n for _ in range(constraints.m)]
        self._if_left, self._closing = [0] * constraints.m, [0] * constraints.m
        self._offsets = self._guards = shift = 0
        self._is_hopeless = False
        for row in chain.from_iterable(map(constraints.rows_on, range(constraints.n))):
            items, most = constraints.items_in(row), constraints.bound(row)
            most = most if row.sign > 0 else len(items) - most
            width = max(most, 0).bit_length()
            self._is_hopeless |= most < 0
            self._offsets += ((1 << width) - 1 - max(most, 0)) << shift
            self._guards += 1 << (width + shift)
            for j in items:
                self._if_taken[j][row.agent] += row.sign << shift
                self._if_left[j] += (row.sign < 0) << shift
            if items:
                self._closing[max(items, key=turn.__getitem__)] += ((4 << width) - 1) << shift
            if len(self.blocks) > 1 and len({constraints.category_of[j] for j in items}) > 1:
                self.blocks = [tuple(turn)]
            shift += width + 2

    def _agents_and_sizes(self, item: int) -> tuple[list[int], range]:
        forbidden, (least, most) = self._constraints.forbidden, self._constraints.copies[item]
        agents = [agent for agent, own in enumerate(forbidden) if item not in own]
        return agents, range(least, min(most, len(agents)) + 1)

    def count(self, item: int) -> int:
        agents, sizes = self._agents_and_sizes(item)
        return sum(math.comb(len(agents), size) for size in sizes)

    def ways(self, item: int) -> list[tuple[int, ...]]:
        """Each set of holders that the item may have."""
        if item not in self._ways:
            agents, sizes = self._agents_and_sizes(item)
            self._ways[item] = [some for size in sizes for some in combinations(agents, size)]
        return self._ways[item]

    def after(self, state: int, item: int) -> list[tuple[int, int]]:
        """The position of each way that breaks no row, with the state that it leads to."""
        if (state, item) not in self._after:
            taken, start = self._if_taken[item].__getitem__, state + self._if_left[item]
            states = (start + sum(map(taken, holders)) for holders in self.ways(item))
            self._after[state, item] = [
                (position, following & ~self._closing[item])
                for position, following in enumerate(states)
                if not (self._is_hopeless or (following + self._offsets) & self._guards)
            ]
        return self._after[state, item]


@lru_cache(maxsize=1)  # a hunt asks again and again for the same constraints
def handouts_under(constraints: Constraints) -> Handouts:
    return Handouts(constraints)


def most_allocations(problem: Problem) -> int:
    """How many the checker holds at once, of all items or of some."""
    n, m = problem.n, problem.m
    bits = max(
        max((value.numerator.bit_length() for value in row), default=0) + scale.bit_length()
        for row, scale in zip(problem.instance.values, problem.scales)
    )
    return max(1, min(_MOST_ALLOCATIONS, _LARGEST_TABLE // (n * (n + m) * (1 + bits // 128))))


def allocation_count(problem: Problem) -> int | None:
    """The number of feasible allocations, or None if there are too many to enumerate."""
    n, m = problem.n, problem.m
    if n == 1 and problem.constraints.are_the_papers:
        return 1
    if n * m > _MOST_PAIRS:
        return None
    most = most_allocations(problem)
    handouts, counts = handouts_under(problem.constraints), Counter({0: 1})
    for item in chain(*handouts.blocks):
        if len(counts) * handouts.count(item) > _MOST_TRANSITIONS:
            return None
        before, counts = counts, Counter()
        for state, number in before.items():
            for _, following in handouts.after(state, item):
                counts[following] += number
        if counts.total() > most:
            return None
    return counts.total()
