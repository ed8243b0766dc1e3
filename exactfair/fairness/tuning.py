"""Weights at which there is little envy: raise the envious and lower the envied, by steps."""

import math
import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product

from ..budget import Budget
from ..efficiency.branching import Step
from ..efficiency.maximum import optimum_near
from ..errors import Undecided
from ..lp.relaxation import Relaxation, relaxation
from ..model.allocation import Bundles
from ..model.numbers import primitive
from ..model.problem import Problem
from .demands import Demand
from .envy import Envy, envy_in
from .notions import Shortfall
from .swaps import FaceWalker

_ONE = 1 << 20  # weights and steps are integers in units of 1/_ONE
_FIRST_STEP = _ONE // 16
_LARGEST_STEP = _ONE // 3
_SIMPLE_DENOMINATOR = 20
_SMALLEST_STEP = _ONE // 8192
_WORK_ON_CREDIT = 400_000  # by which reshuffles may outdo steps
_LEAST_WORK_FOR_A_TREE = 2 * 10**6


@dataclass(frozen=True)
class Candidate:
    """An allocation of maximum welfare at positive weights. A `score` of 0 is fair.

    Where the LP's optimum held items in conflict, a `tree` proves this one Pareto-optimal. If
    that took too long, the tree is None, and the allocation only guides the next step.
    """

    score: int
    weights: tuple[int, ...]
    bundles: Bundles
    tree: Sequence[Step] | None


def _without_offsets(problem: Problem) -> list[list[int]]:
    """Where everyone holds about the same number of a category, its differences count most."""
    full = [c.items for c in problem.categories if c.spare < problem.n < len(c.items)]
    if not (full and problem.constraints.are_the_papers):
        return problem.utilities
    rows = [row[:] for row in problem.utilities]
    for row, items in product(rows, full):
        if least := min(map(row.__getitem__, items)):
            for j in items:
                row[j] -= least
    return rows


class Tuner:
    """Each round solves the LP at new weights. `best` is the fairest allocation so far.

    The weights stay strictly inside the paper's shrunk simplex, so the path can start there.
    Agents with proportional utilities and equal constraints keep proportional weights, and are
    balanced by exchanges.
    """

    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        seed: int = 0,
        notions: Sequence[str | Demand] = ("ef",),
        feasible: Bundles | None = None,
    ) -> None:
        """Beyond the paper's setting it needs a `feasible` allocation to start from."""
        self.problem, self.budget = problem, budget
        self._notions = notions
        self._random = random.Random(seed)
        twins: dict[tuple[object, ...], list[int]] = {}
        self._grains: list[int] = []
        rows = _without_offsets(problem)
        for agent, row in enumerate(rows):
            self._grains.append(grain := math.gcd(*row) or 1)
            taste = tuple(row if grain == 1 else (u // grain for u in row))
            twins.setdefault((taste, problem.constraints.of_agent(agent)), []).append(agent)
        self._groups = list(twins.values())
        self._twins = [agent for group in self._groups if len(group) > 1 for agent in group]
        self._group_of = {agent: g for g, group in enumerate(self._groups) for agent in group}
        self._levels = self._first_levels(rows)
        self._steps = [_FIRST_STEP] * len(self._groups)
        self._last_push = [0] * len(self._groups)
        self.rounds = self._round_of_best = 0
        self._work_of_steps = 0  # less that of reshuffles
        self.lp = relaxation(problem, budget, self._weights(), feasible)
        first = self.lp.bundles()
        self.envy = envy_in(problem, feasible or first)
        self._work_for_a_tree: float = math.inf
        self.best = self.current = self.last_step = self._appraise(balance=range(self.problem.n))
        self._work_for_a_tree = max(_LEAST_WORK_FOR_A_TREE, 2 * budget.work)
        # Where exchanges helped at the start, its face is worth exploring further.
        self._on_first_face = (
            self.best if self.best.bundles != first and not self.best.tree else None
        )
        self._first_lp = self.lp.copy()

    @property
    def can_step(self) -> bool:
        return len(self._groups) > 1

    @property
    def stale_rounds(self) -> int:
        """Since `best` last changed."""
        return self.rounds - self._round_of_best

    def first_lp(self) -> Relaxation:
        """A solved copy of the LP at the first weights."""
        return self._first_lp.copy()

    def lp_at(self, found: Candidate) -> Relaxation:
        lp = self.lp.copy()
        lp.restart(found.bundles)
        lp.maximize(found.weights)
        return lp

    def charge_to(self, budget: Budget) -> None:
        self.budget = self.lp.budget = self._first_lp.budget = budget

    def aim_at(self, notions: Sequence[str | Demand]) -> None:
        """Go on from the present weights, towards other notions of fairness."""
        self._notions, self._round_of_best = notions, self.rounds
        self.current = self._appraise(balance=())
        self.best = self.rescored(self.best) if self.current.tree is None else self.current
        if kept := self._on_first_face:
            self._on_first_face = self.rescored(kept)
            self.best = min(self.best, self._on_first_face, key=lambda each: each.score)

    def rescored(self, found: Candidate) -> Candidate:
        shortfalls = envy_in(self.problem, found.bundles).shortfalls(*self._notions)
        return replace(found, score=self.score(shortfalls))

    def shake(self) -> None:
        """Let the steps be large again, and the trees larger."""
        self._work_for_a_tree *= 2
        self._steps = [_FIRST_STEP] * len(self._groups)

    def _first_levels(self, rows: list[list[int]]) -> list[int]:
        """Equal weights where agents use like scales, since that keeps the ties in their bids."""
        problem = self.problem
        ranges = problem.spans
        if rows is not problem.utilities:
            ranges = [max(0, *row) - min(0, *row) or 1 for row in rows]
        spans = [problem.unscaled(i, span) for i, span in enumerate(ranges)]
        units = problem.scales if max(spans) <= 4 * min(spans) else ranges
        top = math.lcm(*units) if max(units) < 64 else max(units)
        return [_ONE * top // units[group[0]] for group in self._groups]

    def _weights(self) -> list[int]:
        weights = [0] * self.problem.n
        for group, level in zip(self._groups, self._levels):
            common = math.lcm(*(self._grains[agent] for agent in group))
            multiple = max(1, level * self._grains[group[0]] // common)
            for agent in group:
                weights[agent] = multiple * common // self._grains[agent]
        least = -(-max(weights) // max(1, self.problem.L // self.problem.n - 1))
        return primitive([max(weight, least) for weight in weights])

    def _appraise(self, *, balance: Sequence[int]) -> Candidate:
        tree = self._settle(self.lp, self.envy, balance=balance)
        self._shortfalls = self.envy.shortfalls(*self._notions)
        # Counted without a look at the clock, since an optimum in hand is worth keeping.
        self.budget.work += 4 * self.problem.n**2 + 4 * self.problem.m + 20 * len(self._shortfalls)
        score = self.score(self._shortfalls)
        return Candidate(score, self.lp.weights, self.envy.bundles, tree)

    def _settle(
        self, lp: Relaxation, envy: Envy, *, balance: Sequence[int]
    ) -> Sequence[Step] | None:
        """Bring `envy` to an optimum at the LP's weights. Returns the tree of a `Candidate`.

        The agents in `balance` then make exchanges within the face.
        """
        optimum = lp.bundles()
        envy.become(lp.without_conflicts() or envy.bundles)
        if envy.bundles != optimum:
            tree = None
            with self.budget.at_most(self._work_for_a_tree):
                bundles, tree = optimum_near(self.problem, self.budget, lp.weights, envy.bundles)
                envy.become(bundles)
            return tree
        if balance and min(envy.margins()) < 0:
            with suppress(Undecided):  # each exchange leaves an optimum
                FaceWalker(lp, envy).balance(balance)
            if envy.bundles != optimum:
                lp.restart(envy.bundles)
        return ()

    def score(self, shortfalls: list[Shortfall]) -> int:
        """Each wronged agent counts 1, plus their worst shortfall over their range of values."""
        worst: dict[int, int] = {}
        for agent, _, amount in shortfalls:
            worst[agent] = max(
                worst.get(agent, 0), _ONE + _ONE * amount // self.problem.spans[agent]
            )
        return sum(worst.values())

    def step(self) -> None:
        """One round at new weights."""
        before = self.budget.work
        self.last_step = self._reweigh()
        self._record(self.last_step)
        self._work_of_steps += self.budget.work - before

    def try_simple_ratios(self) -> None:
        """One round at the simple ratios next to the present weights, if there are any.

        Steps circle such a point, where many items tie, and only exchanges can share those out.
        """
        weights = self.lp.weights
        exact = [Fraction(weight, max(weights)) for weight in weights]
        near = [ratio.limit_denominator(_SIMPLE_DENOMINATOR) for ratio in exact]
        are_close = all(abs(a - b) * _SIMPLE_DENOMINATOR**2 < b for a, b in zip(near, exact))
        simple = primitive(near)
        is_new = tuple(simple) not in (self.best.weights, self._first_lp.weights)
        if are_close and is_new and min(self.problem.simplex_point(simple)) > 0:
            self.lp.maximize(simple)
            self._record(self._appraise(balance=range(self.problem.n)))

    def explore(self) -> None:
        """One round at new weights, or mostly on the first face while that holds the best.

        Any change of weights breaks the ties of that face, however small the change is.
        """
        kept = self._on_first_face
        is_due = self.rounds % 4 and self._work_of_steps > -_WORK_ON_CREDIT
        if kept and (not self.can_step or (kept.score <= self.best.score and is_due)):
            before = self.budget.work
            self._record(self._reshuffle(kept))
            self._work_of_steps -= self.budget.work - before
        else:
            self.step()

    def reshuffle_within(self, work: int) -> None:
        """Rounds on the first face, if it holds the best and they come cheap."""
        with self.budget.at_most(work):
            while (kept := self._on_first_face) and 0 < kept.score <= self.best.score:
                self._record(self._reshuffle(kept))

    def _record(self, found: Candidate) -> None:
        self.rounds += 1
        self.current = found
        if found.score < self.best.score and found.tree is not None:
            self.best, self._round_of_best = found, self.rounds

    def _reshuffle(self, kept: Candidate) -> Candidate:
        """Break ties at random, balance again, and keep the result if it is no worse."""
        lp, envy = self._first_lp, envy_in(self.problem, kept.bundles)
        lp.restart(kept.bundles)
        lp.maximize(kept.weights)
        lp.break_ties(self._random)
        tree = self._settle(lp, envy, balance=range(self.problem.n))
        self.budget.spend(12 * self.problem.n * self.problem.m)
        score = self.score(envy.shortfalls(*self._notions))
        found = Candidate(score, kept.weights, envy.bundles, tree)
        if found.score <= kept.score and tree is not None:
            self._on_first_face = found
        return found

    def _reweigh(self) -> Candidate:
        pushes = [0] * len(self._groups)
        for agent, other, _ in self._shortfalls:
            if other is None or self._group_of[agent] != self._group_of[other]:
                pushes[self._group_of[agent]] += 1
                if other is not None:
                    pushes[self._group_of[other]] -= 1
        for g, push in enumerate(pushes):
            if push * self._last_push[g] > 0:
                self._steps[g] = min(_LARGEST_STEP, self._steps[g] * 6 // 5)
            elif push * self._last_push[g] < 0:
                self._steps[g] = max(_SMALLEST_STEP, self._steps[g] // 2)
            if push:
                self._last_push[g] = push
                # An uneven step keeps agents from moving in lockstep.
                factor = _ONE + self._steps[g] * (768 + self._random.getrandbits(9)) // 1024
                level = self._levels[g]
                self._levels[g] = level * factor // _ONE if push > 0 else level * _ONE // factor
        if min(self._levels) < _ONE // 4:
            self._levels = [4 * level for level in self._levels]
        self.lp.maximize(self._weights())
        return self._appraise(balance=self._twins)
