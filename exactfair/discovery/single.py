"""One Pareto-optimal allocation that is fair as required.

Only for two agents in the paper's setting does a theorem promise one, so this is a search: by
tuning weights, among the allocations on the path to the KKM point, and on a small instance among
all allocations.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from ..budget import Budget
from ..efficiency.branching import Step
from ..efficiency.frontier import pareto_frontier
from ..efficiency.handouts import allocation_count
from ..errors import Undecided
from ..fairness.tuning import Candidate, Tuner
from ..model.allocation import Bundles
from ..model.problem import Problem
from ..theorem.routes import path_from

DEFAULT_WORK = 5 * 10**8  # when there is no time limit
_CHEAP_ROUNDS = 40
_CHEAP_WORK_PER_EDGE = 600
_CHEAP_COUNT = 5000  # of feasible allocations
_FIRST_ROUNDS = 150
_WORK_FOR_ENVY_FREENESS = 3 * 10**7  # of enumeration, where it is not required


class Rank(NamedTuple):
    """Lower is better. The `shortfall` is from what is required; the rest is only welcome."""

    shortfall: int
    has_envy: bool
    has_usable_envy: bool
    fails_ef1: bool


_PERFECT = Rank(0, False, False, False)


@dataclass(frozen=True)
class Pick:
    """A Pareto-optimal allocation, with the `weights` or the `tree` that show it, if known."""

    rank: Rank
    bundles: Bundles
    weights: tuple[int, ...] | None = None
    tree: Sequence[Step] = ()


class SingleSearch:
    """After `run`, `best` is Pareto-optimal, and `exists` says whether any is fair as required."""

    def __init__(
        self,
        problem: Problem,
        budget: Budget,
        required: Sequence[str],
        seed: int,
        feasible: Bundles | None,
    ) -> None:
        """Beyond the paper's setting it needs a `feasible` allocation to start from."""
        self.problem, self.budget, self.required = problem, budget, required
        self._ideal = "f-ef" if problem.has_goods_and_unequal_capacities else "ef"
        self._tuner = Tuner(problem, budget.with_grace(), seed, [self._ideal], feasible)
        self._tuner.charge_to(budget)
        self._envy = self._tuner.envy.after()
        self.best = self._pick(self._tuner.best)
        self._searched_all = False

    @property
    def exists(self) -> bool | None:
        return True if not self.best.rank.shortfall else False if self._searched_all else None

    def run(self) -> None:
        with suppress(Undecided):
            self._tune_cheaply([self._ideal])
            if self.best.rank == _PERFECT:
                return
            total = allocation_count(self.problem)
            if total is not None and total <= _CHEAP_COUNT:
                self._search_all()
                return
            for attempt in count():
                if self.exists or self._search_once(attempt, small=total is not None):
                    break
            if self.exists and total is not None and self.best.rank != _PERFECT:
                with self.budget.at_most(_WORK_FOR_ENVY_FREENESS):
                    self._search_envy_free()
            if self.exists and self.best.rank.fails_ef1 and self._ideal == "ef":
                self._tune_cheaply([*self.required, "ef1"])

    def _search_once(self, attempt: int, *, small: bool) -> bool:
        """Tune, then follow the path for as long. True when there is no more to try."""
        start = self.budget.work
        if attempt:
            self._tuner.shake()
        self._tune(self.required, _FIRST_ROUNDS * (1 + attempt // 2))
        if not self.exists and self.problem.constraints.are_the_papers:
            # With two agents the path's end is EF[1,1], so it is always worth reaching.
            self._follow_path(None if self.problem.n == 2 else 2 * self.budget.work - start)
        if not self.exists and small:
            self._search_all()
        return small or self._is_out_of_work()

    def _is_out_of_work(self) -> bool:
        return self.budget.seconds_left() is None and self.budget.work > DEFAULT_WORK

    def _rank(self, bundles: Bundles) -> Rank:
        envy = self._envy
        envy.become(bundles)
        self.budget.work += 8 * (self.problem.n**2 + self.problem.m)
        has_envy = min(envy.margins()) < 0
        # Where items are left over, even an envy-free allocation need not be proportional.
        shortfall = self._tuner.score(envy.shortfalls(*self.required))
        if shortfall or not has_envy:
            return Rank(shortfall, has_envy, has_envy, has_envy)
        has_usable_envy = self._ideal == "ef" or bool(envy.shortfalls(self._ideal))
        return Rank(0, True, has_usable_envy, bool(envy.shortfalls("ef1")))

    def _pick(self, found: Candidate) -> Pick:
        return Pick(self._rank(found.bundles), found.bundles, found.weights, found.tree or ())

    def _consider(self, pick: Pick) -> None:
        if pick.rank < self.best.rank:
            self.best = pick

    def _tune_cheaply(self, notions: Sequence[str]) -> None:
        """For fairness that is welcome, but not required."""
        work = _CHEAP_WORK_PER_EDGE * self.problem.n * self.problem.m
        self._tune(notions, _CHEAP_ROUNDS, self.budget.work + work)

    def _tune(self, notions: Sequence[str], rounds: int, until_work: int | None = None) -> None:
        tuner = self._tuner
        self.budget.spend(0)
        tuner.aim_at(notions)
        self._consider(self._pick(tuner.best))
        for _ in range(rounds):
            is_spent = until_work is not None and self.budget.work > until_work
            if (
                is_spent
                or not tuner.best.score
                or self.best.rank == _PERFECT
                or self._is_out_of_work()
            ):
                return
            self.budget.announce(f"tuning for {', '.join(notions)}: round {tuner.rounds + 1}")
            tuner.explore()
            if tuner.current.tree is not None:
                self._consider(self._pick(tuner.current))

    def _follow_path(self, until_work: int | None) -> None:
        path, seen = path_from(self.problem, self.budget, self._tuner.best), set()
        while not (
            self.exists or path.finished() or (until_work and self.budget.work > until_work)
        ):
            self.budget.announce(f"following the path: pivot {path.pivots + 1}")
            path.pivot()
            for met in path.on_face:
                if met not in seen:
                    seen.add(met)
                    bundles = self.problem.bundles(met.owners)
                    self._consider(Pick(self._rank(bundles), bundles, path.limit()))

    def _search_all(self) -> None:
        """Those with the most envy-free agents come first."""
        self.budget.announce("searching all allocations")
        frontier = pareto_frontier(self.problem, self.budget)
        content = dict.fromkeys(frontier.codes, 0)
        for codes in frontier.content:
            for code in codes:
                content[code] += 1
        for tried, code in enumerate(sorted(content, key=content.__getitem__, reverse=True)):
            self.budget.spend(1)
            bundles = frontier.bundles(code)
            self._consider(Pick(self._rank(bundles), bundles))
            rank = self.best.rank
            is_enough = not rank.fails_ef1 and (self._ideal == "ef" or not rank.has_usable_envy)
            if self.exists and (is_enough or tried > _CHEAP_COUNT):
                return
        self._searched_all = True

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
            self._consider(Pick(self._rank(bundles), bundles))
            if self.best.rank == _PERFECT:
                return
