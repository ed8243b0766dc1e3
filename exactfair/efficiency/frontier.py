"""All Pareto-optimal allocations of a small instance, fractionally optimal or not.

A dominated part of an allocation stays dominated however it is completed, so parts are pruned
as they are built. For speed, vectors are packed into integers, a lane for each entry.
"""

import math
from collections import Counter
from dataclasses import dataclass

from ..budget import Budget
from ..model.instance import Category, Owners, Problem

_MOST_TO_SCAN = 400
# The checker's limits on enumeration, as docs/certificates.md states them.
_MOST_ALLOCATIONS = 1_100_000
_LARGEST_TABLE = 10**8
_MOST_ITEMS = 42  # two agents can already share m items in 2^(m/2) ways

# A packed profile of own utilities, to the allocations that have it. Each allocation holds its
# code in the low bits, and above them every agent's utility for every bundle.
_Parts = dict[int, list[int]]


def allocation_count(problem: Problem) -> int | None:
    """The number of feasible allocations, or None if the checker would not enumerate them."""
    n, m = problem.n, problem.m
    if n == 1 or m > _MOST_ITEMS:
        return 1 if n == 1 else None
    total = math.prod(_ways_to_share(category, n) for category in problem.categories)
    bits = max(
        max((value.numerator.bit_length() for value in row), default=0) + scale.bit_length()
        for row, scale in zip(problem.instance.values, problem.scales)
    )
    table = total * n * (n + m) * (1 + bits // 128)
    return total if total <= _MOST_ALLOCATIONS and table <= _LARGEST_TABLE else None


def _ways_to_share(category: Category, n: int) -> int:
    """Each agent in turn chooses their items from those that are left."""
    ways = Counter({len(category.items): 1})
    for _ in range(n):
        before, ways = ways, Counter()
        for left, number in before.items():
            for taken in range(min(left, category.capacity) + 1):
                ways[left - taken] += number * math.comb(left, taken)
    return ways[0]


@dataclass(frozen=True)
class Frontier:
    """Bit i·m + j of a code says that agent i has item j. Agent i is envy-free in `content[i]`."""

    n: int
    m: int
    codes: list[int]
    content: list[list[int]]

    def owners(self, code: int) -> Owners:
        agents = range(self.n)
        return tuple(next(i for i in agents if code >> (i * self.m + j) & 1) for j in range(self.m))


def pareto_frontier(problem: Problem, budget: Budget) -> Frontier:
    return _Builder(problem, budget).frontier()


class _Builder:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.budget = problem, budget
        # A lane holds a utility plus this offset, which makes it positive, under a guard bit.
        offset = problem.L // problem.n
        self.lane = (2 * offset).bit_length() + 1
        self.ones = sum(1 << i * self.lane for i in range(problem.n))
        self.guards = self.ones << (self.lane - 1)
        self.offsets = offset * self.ones

    def frontier(self) -> Frontier:
        n, m, width = self.problem.n, self.problem.m, self.problem.n * self.lane
        parts: _Parts = {0: [sum(self.offsets << (n * m + i * width) for i in range(n))]}
        for category in self.problem.categories:
            parts = self._product(parts, self._category(category))
        codes = []
        content: list[list[int]] = [[] for _ in range(n)]
        guards, code_mask, row_mask = self.guards, (1 << n * m) - 1, (1 << width) - 1
        shifts = [n * m + i * width for i in range(n)]
        tests = [(1 << (i + 1) * self.lane - 1, own) for i, own in enumerate(content)]
        for profile, allocations in parts.items():
            self.budget.spend(10 * n * len(allocations))
            own = profile + self.offsets | guards
            for allocation in allocations:
                unenvious = guards
                for shift in shifts:
                    unenvious &= own - (allocation >> shift & row_mask)
                codes.append(code := allocation & code_mask)
                for guard, those in tests:
                    if unenvious & guard:
                        those.append(code)
        return Frontier(n, m, codes, content)

    def _category(self, category: Category) -> _Parts:
        n, m, lane = self.problem.n, self.problem.m, self.lane
        binds = category.capacity < len(category.items)
        by_loads: dict[tuple[int, ...], _Parts] = {(0,) * n: {0: [0]}}
        for j in category.items:
            column = [u << i * lane for i, u in enumerate(self.problem.columns[j])]
            worth = sum(column) << n * m
            longer: dict[tuple[int, ...], _Parts] = {}
            is_last = j == category.items[-1]
            for loads, parts in by_loads.items():
                self.budget.spend(8 * n * len(parts))
                for i, load in enumerate(loads):
                    if load < category.capacity:
                        after = (*loads[:i], load + binds, *loads[i + 1 :])
                        target = longer.setdefault(() if is_last else after, {})
                        step = (worth << i * n * lane) + (1 << (i * m + j))
                        for profile, allocations in parts.items():
                            moved = map(step.__add__, allocations)
                            target.setdefault(profile + column[i], []).extend(moved)
            by_loads = {
                loads: {profile: parts[profile] for profile in self._undominated(list(parts))}
                for loads, parts in longer.items()
            }
        return by_loads[()]

    def _product(self, first: _Parts, second: _Parts) -> _Parts:
        self.budget.spend(4 * len(first) * len(second))
        sums = list({one + two: None for one in first for two in second})
        parts: _Parts = {p: [] for p in (self._undominated(sums) if len(first) > 1 else sums)}
        for one, these in first.items():
            for two, those in second.items():
                if one + two in parts:
                    parts[one + two] += [a + b for a in these for b in those]
        return parts

    def _undominated(self, profiles: list[int]) -> list[int]:
        if len(profiles) == 1:
            return profiles
        guards, offsets = self.guards, self.offsets
        if len(profiles) > _MOST_TO_SCAN:
            from .dominance import undominated

            shifts, mask = range(0, self.problem.n * self.lane, self.lane), (1 << self.lane) - 1
            unpacked = [[p + offsets >> shift & mask for shift in shifts] for p in profiles]
            return [profiles[position] for position in undominated(unpacked, self.budget)]
        kept: list[int] = []
        for profile in sorted(profiles, reverse=True):
            raised = guards - profile
            for other in kept:
                if (other + raised) & guards == guards:
                    break
            else:
                kept.append(profile)
        return kept
