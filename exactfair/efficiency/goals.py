"""What a branch-and-bound search looks for: an allocation whose gains are all ≥ 0, and not all 0.

Gains are whole numbers. At any weights on them, the weighted gains times `unit` are the change in
the welfare at `agent_weights`.
"""

import math
from collections.abc import Sequence
from operator import mul
from typing import Protocol

from ..model.allocation import Bundles
from ..model.problem import Problem


class Goal(Protocol):
    reference: Bundles
    size: int  # the number of gains
    unit: int

    def agent_weights(self, weights: Sequence[int]) -> list[int]: ...

    def gains(self, bundles: Bundles) -> list[int]: ...


class Dominating:
    """Each agent's gain is counted in their grain, the gcd of their utilities."""

    def __init__(self, problem: Problem, reference: Bundles) -> None:
        self._problem, self.reference = problem, reference
        self.size, self.unit = problem.n, math.lcm(*problem.grains)
        self._own = problem.utilities_of(reference)

    def agent_weights(self, weights: Sequence[int]) -> list[int]:
        return [w * (self.unit // grain) for w, grain in zip(weights, self._problem.grains)]

    def gains(self, bundles: Bundles) -> list[int]:
        after = self._problem.utilities_of(bundles)
        return [(new - old) // g for new, old, g in zip(after, self._own, self._problem.grains)]


class MoreWelfare:
    """At weights that are not all 0."""

    def __init__(self, problem: Problem, reference: Bundles, weights: Sequence[int]) -> None:
        self._problem, self.reference, self._weights = problem, reference, weights
        self.size, self.unit = 1, math.gcd(*map(mul, weights, problem.grains))
        self._own = self._welfare(reference)

    def _welfare(self, bundles: Bundles) -> int:
        return sum(map(mul, self._weights, self._problem.utilities_of(bundles)))

    def agent_weights(self, weights: Sequence[int]) -> list[int]:
        return [weights[0] * weight for weight in self._weights]

    def gains(self, bundles: Bundles) -> list[int]:
        return [(self._welfare(bundles) - self._own) // self.unit]


class AnyAllocation:
    """Every feasible allocation gains 1, on no welfare at all."""

    def __init__(self, problem: Problem) -> None:
        self.reference: Bundles = ((),) * problem.n
        self.size = self.unit = 1

    def agent_weights(self, weights: Sequence[int]) -> list[int]:
        return [0] * len(self.reference)

    def gains(self, bundles: Bundles) -> list[int]:
        return [1]
