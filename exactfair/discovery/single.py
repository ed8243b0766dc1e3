"""One Pareto-optimal allocation that is fair as required.

For three or more agents no theorem promises one, so this is a search: by tuning weights, among
the allocations on the path to the KKM point, and on a small instance among all allocations.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from ..budget import Budget
from ..efficiency.frontier import allocation_count, pareto_frontier
from ..errors import Undecided
from ..fairness.tuning import Tuner
from ..model.instance import Owners, Problem
from ..theorem.routes import path_from

DEFAULT_WORK = 5 * 10**8  # when there is no time limit
_CHEAP_ROUNDS = 40
_CHEAP_WORK_PER_EDGE = 600
_CHEAP_COUNT = 5000  # of feasible allocations
_FIRST_ROUNDS = 150


@dataclass(frozen=True)
class Pick:
    """`weights` support the allocation, if it came from the LP. A lower `rank` is better."""

    rank: tuple[int, bool, bool]
    owners: Owners
    weights: tuple[int, ...] | None


class SingleSearch:
    """After `run`, `best` is Pareto-optimal, and `exists` says whether any is fair as required."""

    def __init__(
        self, problem: Problem, budget: Budget, required: Sequence[str], seed: int
    ) -> None:
        self.problem, self.budget, self.required = problem, budget, required
        # The first solve is not timed, so that there is always an allocation to return.
        self._tuner = Tuner(problem, Budget(), seed=seed)
        self._tuner.charge_to(budget)
        self._envy = self._tuner.envy.after([])
        self.best = self._pick(self._tuner.best.owners, self._tuner.best.weights)
        self._searched_all = False

    @property
    def exists(self) -> bool | None:
        return True if not self.best.rank[0] else False if self._searched_all else None

    def run(self) -> None:
        try:
            self._tune_cheaply(["ef"])
            total = allocation_count(self.problem)
            if total is not None and total <= _CHEAP_COUNT:
                self._search_all()
                return
            for attempt in count():
                if self.exists or self._search_once(attempt, small=total is not None):
                    break
            if self.exists and self.best.rank[2]:
                self._tune_cheaply([*self.required, "ef1"])
        except Undecided:
            return

    def _search_once(self, attempt: int, *, small: bool) -> bool:
        """Tune, then follow the path for as long. True when there is no more to try."""
        start = self.budget.work
        if attempt:
            self._tuner.shake()
        self._tune(self.required, _FIRST_ROUNDS * (1 + attempt // 2))
        if not self.exists:
            # With two agents the path's end is EF[1,1], so it is always worth reaching.
            self._follow_path(None if self.problem.n == 2 else 2 * self.budget.work - start)
        if not self.exists and small:
            self._search_all()
        return small or (self.budget.seconds_left() is None and self.budget.work > DEFAULT_WORK)

    def _pick(self, owners: Owners, weights: tuple[int, ...] | None) -> Pick:
        envy = self._envy
        envy.become(owners)
        self.budget.work += 8 * (self.problem.n**2 + self.problem.m)
        if min(envy.margins()) >= 0:
            return Pick((0, False, False), owners, weights)
        score = self._tuner.score(envy.shortfalls(*self.required))
        return Pick((score, True, bool(score or envy.shortfalls("ef1"))), owners, weights)

    def _consider(self, owners: Owners, weights: tuple[int, ...] | None) -> None:
        self.best = min(self.best, self._pick(owners, weights), key=lambda pick: pick.rank)

    def _tune_cheaply(self, notions: Sequence[str]) -> None:
        """For fairness that is welcome, but not required."""
        work = _CHEAP_WORK_PER_EDGE * self.problem.n * self.problem.m
        self._tune(notions, _CHEAP_ROUNDS, self.budget.work + work)

    def _tune(self, notions: Sequence[str], rounds: int, until_work: int | None = None) -> None:
        tuner = self._tuner
        tuner.aim_at(notions)
        for _ in range(rounds):
            is_spent = until_work is not None and self.budget.work > until_work
            if is_spent or not tuner.best.score or not self.best.rank[1]:
                return
            self.budget.announce(f"tuning for {', '.join(notions)}: round {tuner.rounds + 1}")
            tuner.explore()
            self._consider(tuner.current.owners, tuner.current.weights)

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
                    self._consider(met.owners, path.limit())

    def _search_all(self) -> None:
        if not self.best.rank[1]:
            return
        self.budget.announce("searching all allocations")
        for tried, owners in enumerate(self._every_optimum()):
            self.budget.spend(1)
            self._consider(owners, None)
            if self.exists and (not self.best.rank[2] or tried > _CHEAP_COUNT):
                return
        self._searched_all = True

    def _every_optimum(self) -> Iterator[Owners]:
        """Those with the most envy-free agents come first."""
        frontier = pareto_frontier(self.problem, self.budget)
        content = dict.fromkeys(frontier.codes, 0)
        for codes in frontier.content:
            for code in codes:
                content[code] += 1
        return map(frontier.owners, sorted(content, key=content.__getitem__, reverse=True))
