"""One seeded climb through utilities of a fixed shape, towards a hard instance."""

import math
import numbers
import random
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from ..budget import Budget
from ..efficiency.frontier import pareto_frontier
from ..errors import InputError
from ..fairness.envy import envy_in
from ..model.constraints import Constraints
from ..model.instance import Instance
from ..model.problem import Problem
from ..model.shape import Shape
from ..reading.hunt_state import Rows
from ..text import show
from .smallest import least_distance, smallest_set

_STEP_DOWN_ODDS = 100

Height = tuple[Any, int]  # the score, then a finer measure that guides the climb on its plateaus


def _size(problem: Problem) -> Height:
    least = smallest_set(pareto_frontier(problem, Budget()), Budget())
    return least.value, -least.ties


def _distance(problem: Problem) -> Height:
    least = least_distance(pareto_frontier(problem, Budget()), Budget())
    return least.value, -least.ties


@dataclass(frozen=True)
class Scarcity:
    """Minus the number of Pareto-optimal allocations with these notions: 0 is a counterexample."""

    notions: tuple[str, ...]

    def __call__(self, problem: Problem) -> Height:
        frontier = pareto_frontier(problem, Budget())
        envies = (envy_in(problem, frontier.bundles(code)) for code in frontier.codes)
        fair = [envy for envy in envies if not envy.shortfalls(*self.notions)]
        return -len(fair), sum(bool(envy.shortfalls("ef1")) for envy in fair)


OBJECTIVES: dict[str, Callable[[Problem], Height]] = {
    "size": _size,
    "distance": _distance,
    "no-ef11": Scarcity(("ef11",)),
}


@dataclass(frozen=True)
class Ground:
    """What is searched: the shape, the range of values, and the score."""

    agents: int
    sizes: tuple[int, ...]
    capacities: tuple[int, ...]
    low: int
    high: int
    objective: str | Scarcity | Callable[[Instance], Any]

    def instance(self, rows: Rows) -> Instance:
        return Shape(self.agents, self.sizes, self.capacities).instance(rows)

    @cached_property
    def _constraints(self) -> Constraints:
        return Constraints(self.instance(()))

    def height(self, instance: Instance) -> Height:
        if isinstance(self.objective, str | Scarcity):
            measure = (
                OBJECTIVES[self.objective] if isinstance(self.objective, str) else self.objective
            )
            return measure(Problem(instance, self._constraints))
        score = self.objective(instance)
        if not isinstance(score, numbers.Real) or score != score:
            raise InputError(f"the score function must return a number, not {show(score)}")
        return score, 0


@dataclass(frozen=True)
class Climb:
    """A task whose result depends on nothing else, unless the `deadline` cuts it short."""

    ground: Ground
    seed: str
    length: int
    goal: Any = math.inf
    deadline: float = math.inf


@dataclass(frozen=True)
class Summit:
    """The first candidate with the climb's best score, and how many candidates were tried."""

    rows: Rows
    score: Any
    tried: int


def climb(task: Climb) -> Summit:
    ground, rng = task.ground, random.Random(task.seed)
    # No one style suits every shape, so each climb draws its own.
    draw = partial(_draw, rng, ground, sparse=rng.choice([True, False]))
    is_guided = rng.choice([True, False])
    rows = tuple(tuple(draw() for _ in range(sum(ground.sizes))) for _ in range(ground.agents))
    template = ground.instance(rows)
    height = ground.height(template)
    best, best_score, tried = rows, height[0], 1
    while tried < task.length and best_score < task.goal and time.time() < task.deadline:
        candidate = _mutate(rng, ground, rows, draw)
        found = ground.height(replace(template, values=candidate))
        tried += 1
        # Even a guided climb now and then steps down within a plateau, to leave a dead end.
        is_free = not is_guided or not rng.randrange(_STEP_DOWN_ODDS)
        if found >= height or (found[0] == height[0] and is_free):
            rows, height = candidate, found
            if height[0] > best_score:
                best, best_score = rows, height[0]
    return Summit(best, best_score, tried)


def _draw(rng: random.Random, ground: Ground, *, sparse: bool) -> int:
    """Many hard instances are sparse: they have zeros, and values of very different sizes."""
    value = rng.randint(ground.low, ground.high)
    if sparse:
        value = rng.choice([0, value // 8, value, value])
    return min(ground.high, max(ground.low, value))


def _mutate(rng: random.Random, ground: Ground, rows: Rows, draw: Callable[[], int]) -> Rows:
    table = [list(row) for row in rows]
    for _ in range(rng.choice([1, 1, 2, 3])):
        row, j = rng.choice(table), rng.randrange(len(table[0]))
        kind = rng.randrange(8)
        if kind < 3:
            row[j] = draw()
        elif kind < 7:
            reach = 1 + abs(row[j]) // 4
            row[j] = min(ground.high, max(ground.low, row[j] + rng.randint(-reach, reach)))
        else:
            row[j] = rng.choice(table)[j]
    return tuple(map(tuple, table))
