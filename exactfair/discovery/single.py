"""One Pareto-optimal allocation that is fair as required.

Only for two agents in the paper's setting does a theorem promise one, so this is a search: by
tuning weights, by descent from a fair allocation, among the allocations on the path to the KKM
point, and among all allocations.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import count, islice
from random import Random
from typing import NamedTuple

from ..budget import DEFAULT_WORK
from ..efficiency.frontier import pareto_frontier
from ..efficiency.handouts import allocation_count
from ..errors import Undecided
from ..fairness.demands import Demand
from ..fairness.tuning import Candidate, Tuner
from ..model.allocation import Bundles
from ..model.problem import Problem
from ..theorem.answers import path_from
from .existence import Existence, Support

_CHEAP_ROUNDS = 40
_CHEAP_PATIENCE = 4  # rounds without a gain, where the agents are many
_DESCENT_ROUNDS = 400
_EDGES_FOR_AN_EARLY_DESCENT = 3000
_CHEAP_WORK_PER_EDGE = 600
_CHEAP_WORK_PER_EDGE_OF_MANY = 12
_LEAST_CHEAP_WORK = 200_000
_CHEAP_COUNT = 5000  # of feasible allocations
_FIRST_ROUNDS = 150
_LEAST_WORK_FOR_ALL = 10**6
_WORK_FOR_ENVY_FREENESS = 3 * 10**7  # of enumeration, where it is not required


class Rank(NamedTuple):
    """Lower is better. The `shortfall` is from what is required; the rest is only welcome."""

    shortfall: int
    has_envy: bool
    has_usable_envy: bool
    fails_ef1: bool


_PERFECT = Rank(0, False, False, False)


class Pick(NamedTuple):
    rank: Rank
    bundles: Bundles
    support: Support


class SingleSearch:
    """`best` is the fairest so far. It is Pareto-optimal, if `existence` requires that."""

    def __init__(
        self, problem: Problem, existence: Existence, seed: int, feasible: Bundles
    ) -> None:
        """`problem` has the allocations of `existence`, perhaps under simpler constraints."""
        self.problem, self.budget, self._existence = problem, existence.budget, existence
        self._ideal = "f-ef" if problem.has_goods_and_unequal_capacities else "ef"
        start = None if problem.constraints.are_the_papers else feasible
        self._tuner = Tuner(problem, self.budget.with_grace(), seed, [self._ideal], start)
        self._first_work = self._tuner.budget.work
        self._tuner.charge_to(self.budget)
        self._random = Random(seed)
        self._envy = self._tuner.envy.copy()
        self.best = self._tuned(self._tuner.best)

    @property
    def _is_met(self) -> bool:
        return not self.best.rank.shortfall

    def find(self) -> None:
        """Until `existence` has its answer, or a limit comes."""
        with suppress(Undecided):
            self._tune_cheaply([Demand(self._ideal)])
            self._search(small=False)

    def find_the_fairest(self) -> None:
        """As `find`, and with more fairness than is required where that is cheap."""
        with suppress(Undecided):
            self._tune_cheaply([Demand(self._ideal)])
            if self.best.rank != _PERFECT:
                self._search_on(None if self.problem.is_large else allocation_count(self.problem))
        self._take_what_was_found()

    def _search_on(self, total: int | None) -> None:
        if total is not None and total <= _CHEAP_COUNT:
            self._choose_among_all()
            self._existence.advance(DEFAULT_WORK)
            return
        self._search(small=total is not None)
        self._take_what_was_found()
        if self._is_met and total is not None and self.best.rank != _PERFECT:
            with self.budget.at_most(_WORK_FOR_ENVY_FREENESS):
                self._search_envy_free()
        if self._is_met and self.best.rank.fails_ef1 and self._ideal == "ef":
            self._tune_cheaply([*self._existence.aims, Demand("ef1")])

    def _search(self, *, small: bool) -> None:
        """Tune, follow the path for as long, and go through all allocations for as long again.

        A descent comes first in a large instance, and otherwise last.
        """
        existence, problem = self._existence, self.problem
        descends_first = problem.is_large or problem.n * problem.m >= _EDGES_FOR_AN_EARLY_DESCENT
        for attempt in count():
            start = self.budget.work
            if existence.is_over or (attempt and self._is_out_of_work()):
                return
            if attempt:
                self._tuner.shake()
            if descends_first:
                self._descend(attempt)
            if not existence.is_over:
                self._tune(existence.aims, _FIRST_ROUNDS * (1 + attempt // 2))
            is_stuck = not self._tuner.best.score  # what is missing cannot be tuned for
            if not (existence.is_over or is_stuck) and self.problem.constraints.are_the_papers:
                # With two agents the path's end is EF[1,1], so it is always worth reaching.
                self._follow_path(None if self.problem.n == 2 else 2 * self.budget.work - start)
            work = max(_LEAST_WORK_FOR_ALL, self.budget.work - start)
            existence.advance(DEFAULT_WORK if small or is_stuck else work)
            if not (descends_first or is_stuck or existence.is_over):
                with self.budget.at_most(work):
                    self._descend(attempt)
            if is_stuck and not existence.can_search:
                return

    def _take_what_was_found(self) -> None:
        if (found := self._existence.found) is not None and not self._is_met:
            self.best = self._pick(found, self._existence.support)

    def _is_out_of_work(self) -> bool:
        return self.budget.seconds_left() is None and self.budget.work > DEFAULT_WORK

    def _pick(self, bundles: Bundles, support: Support) -> Pick:
        envy = self._envy
        envy.become(bundles)
        self.budget.work += 8 * (self.problem.n**2 + self.problem.m)
        has_envy = min(envy.margins()) < 0
        # Where items are left over, even an envy-free allocation need not be proportional.
        shortfall = self._tuner.score(envy.shortfalls(*self._existence.required_aims))
        if not (shortfall or self._existence.offer(bundles, support)):
            shortfall = 1
        if shortfall or not has_envy:
            return Pick(Rank(shortfall, has_envy, has_envy, has_envy), bundles, support)
        has_usable_envy = self._ideal == "ef" or bool(envy.shortfalls(self._ideal))
        return Pick(Rank(0, True, has_usable_envy, bool(envy.shortfalls("ef1"))), bundles, support)

    def _tuned(self, found: Candidate) -> Pick:
        return self._pick(found.bundles, Support(found.weights, found.tree or ()))

    def _consider(self, pick: Pick) -> None:
        if pick.rank < self.best.rank:
            self.best = pick

    def _tune_cheaply(self, notions: Sequence[Demand]) -> None:
        """For fairness that is welcome, but not required."""
        edges = self.problem.n * self.problem.m
        work = _CHEAP_WORK_PER_EDGE * edges
        if self.problem.is_large:  # a round may cost as much as the first solve
            work = max(_LEAST_CHEAP_WORK, _CHEAP_WORK_PER_EDGE_OF_MANY * edges) - self._first_work
        patience = _CHEAP_PATIENCE if self.problem.is_large else math.inf
        self._tune(notions, _CHEAP_ROUNDS, self.budget.work + work, patience)

    def _tune(
        self,
        notions: Sequence[Demand],
        rounds: int,
        until_work: float = math.inf,
        patience: float = math.inf,
    ) -> None:
        tuner, names = self._tuner, ", ".join(demand.name for demand in notions)
        self.budget.spend(0)
        tuner.aim_at(notions)
        self._consider(self._tuned(tuner.best))
        for _ in range(rounds):
            if (
                self.budget.work > until_work
                or tuner.stale_rounds >= patience
                or not tuner.best.score
                or (self.best.rank == _PERFECT and self._existence.is_over)
                or self._is_out_of_work()
            ):
                return
            self.budget.announce(f"tuning for {names}: round {tuner.rounds + 1}")
            tuner.explore()
            if tuner.current.tree is not None:
                self._consider(self._tuned(tuner.current))

    def _descend(self, attempt: int) -> None:
        from ..fairness.descent import descents

        aims = self._existence.required_aims
        if aims and not self._is_met:
            rounds = descents(self._tuner, aims, self._random)
            for turn, found in enumerate(islice(rounds, _DESCENT_ROUNDS * (1 + attempt))):
                self.budget.announce(f"descending from a fair allocation: round {turn + 1}")
                if found:
                    self._consider(self._tuned(found))
                    return

    def _follow_path(self, until_work: int | None) -> None:
        path, seen = path_from(self.problem, self.budget, self._tuner.best), set()
        while not (
            self._existence.is_over
            or path.finished()
            or (until_work and self.budget.work > until_work)
        ):
            self.budget.announce(f"following the path: pivot {path.pivots + 1}")
            path.pivot()
            for met in path.on_face:
                if met not in seen:
                    seen.add(met)
                    bundles = self.problem.bundles(met.owners)
                    self._consider(self._pick(bundles, Support(path.limit())))

    def _choose_among_all(self) -> None:
        """Those with the most envy-free agents come first."""
        self.budget.announce("searching all allocations")
        frontier = pareto_frontier(self.problem, self.budget)
        content = dict.fromkeys(frontier.codes, 0)
        for codes in frontier.content:
            for code in codes:
                content[code] += 1
        for code in sorted(content, key=content.__getitem__, reverse=True):
            self.budget.spend(1)
            bundles = frontier.bundles(code)
            self._consider(self._pick(bundles, Support()))
            rank = self.best.rank
            is_enough = not rank.fails_ef1 and (self._ideal == "ef" or not rank.has_usable_envy)
            if self._is_met and is_enough:
                return

    def _search_envy_free(self) -> None:
        """Whoever envies nobody has at least 1/n of what is handed out, which prunes the rest."""
        self.budget.announce("searching all allocations for one without envy")
        problem, floors = self.problem, []
        for row in problem.utilities:
            ranges = zip(row, problem.constraints.copies)
            handed_out = sum(min(u * low, u * min(high, problem.n)) for u, (low, high) in ranges)
            floors.append(-(-handed_out // problem.n))
        frontier = pareto_frontier(problem, self.budget, floors)
        for code in sorted(set(frontier.codes).intersection(*frontier.content)):
            self.budget.spend(1)
            bundles = frontier.bundles(code)
            self._consider(self._pick(bundles, Support()))
            if self.best.rank == _PERFECT:
                return
