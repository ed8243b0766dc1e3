"""A local search for a dominating allocation. A tree is slow to come upon one that is rare."""

from collections.abc import Iterator, Sequence
from itertools import count

from ..budget import Budget
from ..model.allocation import Bundles, with_changes
from ..model.problem import Problem
from .exchanges import handed

_STEPS_BEFORE_AN_ITEM_MOVES_AGAIN = 3

# The shortfalls after an exchange, its loss of welfare, the partner, what is got and what is given.
_Option = tuple[int, int, int, tuple[int, ...], tuple[int, ...]]


class Repair:
    """From an allocation of high welfare, serve whoever is furthest below their floor.

    Each step is the gift or swap that lowers the weighted shortfalls most. The agent served
    weighs more from then on, which leads out of dead ends.
    """

    def __init__(
        self, problem: Problem, budget: Budget, floors: Sequence[int], start: Bundles
    ) -> None:
        self.problem, self.budget, self.bundles = problem, budget, start
        self._gains = [own - floor for own, floor in zip(problem.utilities_of(start), floors)]
        sizes = [sum(map(abs, row)) or 1 for row in problem.utilities]
        self._units = [16 * max(sizes) // size for size in sizes]
        self._weights = self._units[:]
        self._resting_until = [0] * problem.m
        self._steps = count()

    def run(self, work: int) -> Bundles | None:
        """Go on for this much work, or until nobody is below their floor and someone is above."""
        until = self.budget.work + work
        while min(self._gains) < 0 or not any(self._gains):
            if self.budget.work > until:
                return None
            self._step(next(self._steps))
        return self.bundles

    def _step(self, now: int) -> None:
        problem, gains, weights = self.problem, self._gains, self._weights
        agent = min(range(problem.n), key=lambda i: (gains[i] * weights[i], (i + now) % problem.n))
        options = sorted(self._options(agent, now))
        self.budget.spend(100 + 2 * problem.m * len(self.bundles[agent]) + 8 * len(options))
        weights[agent] += self._units[agent]
        for *_, other, got, given in options:
            changes = handed(got, other, agent) + handed(given, agent, other)
            after = with_changes(self.bundles, changes)
            self.budget.spend(150)
            if all(problem.constraints.allows(i, after[i]) for i in (agent, other)):
                self.bundles = after
                for i, item, sign in changes:
                    gains[i] += sign * problem.utilities[i][item]
                    self._resting_until[item] = now + _STEPS_BEFORE_AN_ITEM_MOVES_AGAIN + now % 3
                return

    def _options(self, agent: int, now: int) -> Iterator[_Option]:
        """The exchanges from which the agent gains, feasible or not."""
        utilities, gains, weights = self.problem.utilities, self._gains, self._weights

        def offers(giver: int, taker: int) -> list[tuple[tuple[int, ...], int, int]]:
            items = set(self.bundles[giver]).difference(self.bundles[taker])
            movable = (j for j in items if self._resting_until[j] <= now)
            return [
                ((), 0, 0),
                *(((j,), utilities[giver][j], utilities[taker][j]) for j in movable),
            ]

        for other in range(self.problem.n):
            gives, before = offers(agent, other), weights[other] * min(0, gains[other])
            for got, their_loss, gain in offers(other, agent) if other != agent else ():
                for given, loss, their_gain in gives:
                    if gain > loss:
                        mine = weights[agent] * min(0, gains[agent] + gain - loss)
                        theirs = weights[other] * min(0, gains[other] + their_gain - their_loss)
                        welfare = self._units[agent] * (gain - loss)
                        welfare += self._units[other] * (their_gain - their_loss)
                        yield before - mine - theirs, -welfare, other, got, given
