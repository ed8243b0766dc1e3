"""From a fair allocation down to a Pareto-optimal one, while the weights come to meet it.

Tuning keeps to optima and hopes for fairness. This keeps the fairness, and closes the gap between
the allocation's welfare and the LP's. A gap below one grain of each agent's utility is enough,
since a dominating allocation would add at least that much.
"""

from collections.abc import Iterator, Sequence
from math import isqrt
from operator import mul, sub
from random import Random

from ..efficiency.branching import Step
from ..efficiency.trades import gains_from, split_into_trades
from ..lp.relaxation import Relaxation
from ..lp.welfare import WelfareLP
from ..model.allocation import Bundles, changes_between
from .demands import Demand
from .mending import Mender, dealt_in_tiers
from .tuning import Candidate, Tuner

_PRECISION = 1 << 12  # the least weight, in units of the largest utility
_MOST_SHRINKAGE = 64
_SWEEPS = 2


def descents(tuner: Tuner, notions: Sequence[Demand], random: Random) -> Iterator[Candidate | None]:
    """A round at a time, shared among several starts by how near they have come."""
    running: list[Descent] = []
    starts = _starts(tuner)
    while True:
        if start := next(starts, None):
            running.append(Descent(*start, notions, random))
        yield min(reversed(running), key=lambda descent: descent.lateness).step()


def _starts(tuner: Tuner) -> Iterator[tuple[Relaxation, Bundles]]:
    """The fairest optimum suits bids, tiers suit rankings, and tuned weights suit large bundles."""
    yield tuner.lp_at(tuner.best), tuner.best.bundles
    if isinstance(first := tuner.first_lp(), WelfareLP):
        yield first, dealt_in_tiers(first)
    if tuner.last_step.weights != tuner.best.weights:
        yield tuner.lp_at(tuner.last_step), tuner.last_step.bundles


class Descent:
    """Each round takes the LP's trades that do no harm to fairness, and prices out the others."""

    def __init__(
        self, lp: Relaxation, start: Bundles, notions: Sequence[Demand], random: Random
    ) -> None:
        """`lp` is solved, at positive weights, and is taken over."""
        self._lp, self._problem = lp, lp.problem
        self._mender = Mender(lp.problem, lp.budget, start, notions, random)
        scale = -(-_PRECISION * max(1, self._problem.largest) // min(lp.weights))
        self._first_weights = [scale * weight for weight in lp.weights]
        self._weights = self._first_weights[:]
        self._cuts: list[dict[int, int]] = []
        self._rounds = 0
        self._distance: int | None = None  # the least gap so far in grains, with wrongs counted in

    @property
    def lateness(self) -> int:
        """Of several descents, the one with the least goes next."""
        return self._rounds * isqrt(self._distance or 0)

    def step(self) -> Candidate | None:
        """The allocation, once it is fair and proved Pareto-optimal."""
        problem, lp, mender = self._problem, self._lp, self._mender
        self._rounds += 1
        mender.mend(self._weights)
        lp.restart(mender.bundles)
        lp.maximize(self._weights)
        optimum = lp.bundles()
        changes = changes_between(mender.bundles, optimum)
        known = len(self._cuts)
        lp.budget.spend(10 * problem.m + 60 * len(changes))
        for trade in split_into_trades(problem.nesting, changes):
            gains = gains_from(problem, trade)
            if self._worth(gains) > 0 and not mender.make_if_harmless(trade):
                self._cuts.append(gains)
        missing = map(sub, problem.utilities_of(optimum), problem.utilities_of(mender.bundles))
        gap = sum(map(mul, self._weights, missing))
        grains = gap // min(map(mul, self._weights, problem.grains))
        distance = 16 * (1 + grains) * (1 + len(mender.wrongs))
        self._distance = min(distance, self._distance or distance)
        if not mender.wrongs and not grains:
            tree: list[Step] = [lp.pricing()] if gap else []
            return Candidate(0, lp.weights, mender.bundles, tree)
        del self._cuts[: max(0, min(known, len(self._cuts) - problem.n))]  # the oldest
        self._price_out_cuts()
        return None

    def _worth(self, gains: dict[int, int]) -> int:
        return sum(self._weights[agent] * gain for agent, gain in gains.items())

    def _price_out_cuts(self) -> None:
        """For each refused trade in turn, go to the nearest weights at which it gains nothing."""
        weights, units = self._weights, self._first_weights
        self._lp.budget.spend(10 * _SWEEPS * sum(map(len, self._cuts)))
        for gains in self._cuts * _SWEEPS:
            if (worth := self._worth(gains)) > 0:
                length = sum((units[agent] * gain) ** 2 for agent, gain in gains.items())
                for agent, gain in gains.items():
                    lowered = weights[agent] - worth * units[agent] ** 2 * gain // length
                    weights[agent] = max(lowered, units[agent] // _MOST_SHRINKAGE)
