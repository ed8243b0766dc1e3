"""Weights at which there is little envy: raise the envious and lower the envied, by steps."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..budget import Budget
from ..lp.welfare import WelfareLP
from ..model.instance import Owners, Problem, primitive
from .envy import Envy
from .notions import Shortfall
from .swaps import FaceWalker

_ONE = 1 << 20  # weights and steps are integers in units of 1/_ONE
_FIRST_STEP = _ONE // 16
_LARGEST_STEP = _ONE // 3
_SMALLEST_STEP = _ONE // 8192


@dataclass(frozen=True)
class Candidate:
    """An allocation of maximum welfare at positive weights. A `score` of 0 is fair."""

    score: int
    weights: tuple[int, ...]
    owners: Owners


class Tuner:
    """Each round solves the LP at new weights. `best` is the fairest allocation so far.

    The weights stay strictly inside the paper's shrunk simplex, so the path can start there.
    Agents with proportional utilities keep proportional weights, and are balanced by exchanges.
    """

    def __init__(self, problem: Problem, budget: Budget, seed: int = 0) -> None:
        self.problem, self.budget = problem, budget
        self._notions: Sequence[str] = ["ef"]
        self._random = random.Random(seed)
        twins: dict[tuple[int, ...], list[int]] = {}
        for agent, row in enumerate(problem.utilities):
            twins.setdefault(tuple(primitive(row)), []).append(agent)
        self._groups = list(twins.values())
        self._group_of = {agent: g for g, group in enumerate(self._groups) for agent in group}
        self._ranges = [max([0, *row]) - min([0, *row]) or 1 for row in problem.utilities]
        self._levels = self._first_levels()
        self._steps = [_FIRST_STEP] * len(self._groups)
        self._last_push = [0] * len(self._groups)
        self.rounds = 0
        self.lp = WelfareLP(problem, budget, self._weights())
        self.envy = Envy(problem, self.lp.owners())
        first = self.lp.owners()
        self.best = self.current = self._appraise(balance=True)
        # Where exchanges helped at the start, its face is worth exploring further.
        self._on_first_face = self.best if self.best.owners != first else None
        self._first_lp = self.lp.copy()

    @property
    def can_step(self) -> bool:
        return len(self._groups) > 1

    def charge_to(self, budget: Budget) -> None:
        self.budget = self.lp.budget = self._first_lp.budget = budget

    def aim_at(self, notions: Sequence[str]) -> None:
        """Go on from the present weights, towards other notions of fairness."""
        self._notions = notions
        self.best = self.current = self._appraise(balance=False)
        if kept := self._on_first_face:
            score = self.score(Envy(self.problem, kept.owners).shortfalls(*notions))
            self._on_first_face = replace(kept, score=score)
            self.best = min(self.best, self._on_first_face, key=lambda each: each.score)

    def shake(self) -> None:
        """Let the steps be large again."""
        self._steps = [_FIRST_STEP] * len(self._groups)

    def _first_levels(self) -> list[int]:
        """Equal weights where agents use like scales, since that keeps the ties in their bids."""
        problem = self.problem
        spans = [problem.unscaled(i, span) for i, span in enumerate(self._ranges)]
        units = problem.scales if max(spans) <= 4 * min(spans) else self._ranges
        top = math.lcm(*units) if max(units) < 64 else max(units)
        return [_ONE * top // units[group[0]] for group in self._groups]

    def _weights(self) -> list[int]:
        weights = [0] * self.problem.n
        for group, level in zip(self._groups, self._levels):
            common = math.lcm(*(self.problem.grains[agent] for agent in group))
            multiple = max(1, level * self.problem.grains[group[0]] // common)
            for agent in group:
                weights[agent] = multiple * common // self.problem.grains[agent]
        least = -(-max(weights) // max(1, self.problem.L // self.problem.n - 1))
        return primitive([max(weight, least) for weight in weights])

    def _appraise(self, *, balance: bool) -> Candidate:
        self.envy.become(self.lp.owners())
        if balance and min(self.envy.margins()) < 0 and FaceWalker(self.lp, self.envy).balance():
            self.lp.restart(tuple(self.envy.owners))
        self._shortfalls = self.envy.shortfalls(*self._notions)
        self.budget.spend(4 * self.problem.n**2 + 4 * self.problem.m + 20 * len(self._shortfalls))
        return Candidate(self.score(self._shortfalls), self.lp.weights, tuple(self.envy.owners))

    def score(self, shortfalls: list[Shortfall]) -> int:
        """Each wronged agent counts 1, plus their worst shortfall over their range of values."""
        worst: dict[int, int] = {}
        for agent, _, amount in shortfalls:
            worst[agent] = max(worst.get(agent, 0), _ONE + _ONE * amount // self._ranges[agent])
        return sum(worst.values())

    def step(self) -> None:
        """One round at new weights."""
        self._record(self._reweigh())

    def explore(self) -> None:
        """One round at new weights, or mostly on the first face while that holds the best.

        Any change of weights breaks the ties of that face, however small the change is.
        """
        kept = self._on_first_face
        if kept and (not self.can_step or (kept.score <= self.best.score and self.rounds % 4)):
            self._record(self._reshuffle(kept))
        else:
            self.step()

    def _record(self, found: Candidate) -> None:
        self.rounds += 1
        self.current = found
        if found.score < self.best.score:
            self.best = found

    def _reshuffle(self, kept: Candidate) -> Candidate:
        """Break one category's ties at random, balance again, and keep the result if no worse."""
        lp, h = self._first_lp, self._random.randrange(self.problem.k)
        lp.restart(kept.owners)
        lp.maximize(kept.weights)
        block, noise = lp.blocks[h], self._random.getrandbits
        shift = 6 + block.n.bit_length()
        block.maximize(
            [[(cost << shift) + noise(5) for cost in row] for row in lp.costs(h)], self.budget
        )
        envy = Envy(self.problem, lp.owners())
        FaceWalker(lp, envy).balance()
        self.budget.spend(12 * self.problem.n * self.problem.m)
        found = Candidate(
            self.score(envy.shortfalls(*self._notions)), kept.weights, tuple(envy.owners)
        )
        if found.score <= kept.score:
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
        return self._appraise(balance=len(self._groups) < self.problem.n)
