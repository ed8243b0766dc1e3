"""Theorem 2 as written: try each vertex of the arrangement of the cycles' hyperplanes."""

import math
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from flint import fmpz_mat

from ..budget import Budget
from ..errors import InternalError, Undecided
from ..fairness.envy import envy_in
from ..lp.cycles import count_cycles, elementary_cycles
from ..lp.face import allocations_on, optimal_face
from ..lp.inverse import Inverse
from ..lp.perturbation import EdgeOrder, PowerPacker, SymbolicWeights, maximize_perturbed
from ..lp.simplex import Costs, Edge, Transport
from ..lp.welfare import WelfareLP
from ..model.allocation import Owners
from ..model.numbers import primitive
from ..model.problem import Problem
from .answers import Answer, answer_at

_REACH = 5 * 10**7  # vertices × the cost of one, which is about the number of edges plus 50


class Hyperplane(NamedTuple):
    """normal·w + Σ epsilon[s]·β^s = 0"""

    normal: list[int]
    epsilon: dict[int, int]


def vertex_count(problem: Problem, reach: int = _REACH) -> int:
    """How many choices of n−1 hyperplanes there are. Raises `Undecided` if too many."""
    hyperplanes, chosen = count_cycles(problem) + problem.n, problem.n - 1
    most = reach // (problem.n * problem.m + 50)
    if chosen == 0 or hyperplanes <= most:
        count = math.comb(hyperplanes, chosen)
        if count <= most:
            return count
        digits = math.log10(count)
    else:
        digits = chosen * math.log10(hyperplanes) - math.log10(math.factorial(chosen))
    raise Undecided(
        f"the enumerate method would try about {10 ** (digits % 1):.1f}e{int(digits)} vertices, "
        f"and reaches {most:,} at this size; use the default method, without --method"
    )


def by_enumeration(problem: Problem, budget: Budget) -> Answer:
    """Stop at the first vertex where every agent envies nobody in some optimal allocation."""
    total, order = vertex_count(problem), EdgeOrder(problem)
    lp = WelfareLP(problem, budget, [1] * problem.n)
    seen = set()
    for tried, planes in enumerate(combinations(_hyperplanes(order, budget), problem.n - 1)):
        budget.spend(problem.n**3)
        budget.announce(f"vertex {tried + 1:,} of at most {total:,}")
        weights = _vertex(problem, planes)
        if weights is None:
            continue
        # The edges of reduced cost 0 determine the face, so each face is searched once.
        level = tuple(map(tuple, maximize_perturbed(lp, order, weights)))
        if level in seen:
            continue
        seen.add(level)
        support = [
            _support_by_forcing(block, PowerPacker(lp, order, weights, h).whole_costs(), budget)
            for h, block in enumerate(lp.blocks)
        ]
        optimal = list(allocations_on(lp, support))
        if _leaves_no_agent_out(problem, optimal):
            return answer_at(optimal_face(lp, order, weights), optimal)
    raise InternalError("no vertex of the arrangement is a KKM point, against Theorem 2")


def _hyperplanes(order: EdgeOrder, budget: Budget) -> list[Hyperplane]:
    """The simplex's boundary, where w_i = 1/L, and the cycles that can be tied inside it."""
    problem = order.problem
    agents = range(problem.n)
    planes = [Hyperplane([problem.L * (i == k) - 1 for k in agents], {}) for i in agents]
    cutting = []
    for cycle in elementary_cycles(problem):
        budget.spend(10 * problem.n)
        normal = cycle.normal(problem)
        if min(normal) < 0 < max(normal):
            epsilon = {order.power(cycle.h, *edge): 1 for edge in cycle.gained}
            epsilon |= {order.power(cycle.h, *edge): -1 for edge in cycle.lost}
            cutting.append(Hyperplane(normal, epsilon))
    return planes + sorted(cutting, key=lambda plane: _position(plane, order.d))


def _position(plane: Hyperplane, d: int) -> tuple[list[Fraction], list[tuple[int, Fraction]]]:
    """In this order, successive vertices tend to be close, which suits a warm start."""
    size = sum(map(abs, plane.normal)) * (1 if next(filter(None, plane.normal)) > 0 else -1)
    terms = [
        (d + 1 - power if sign * size > 0 else power - d - 1, Fraction(sign, size))
        for power, sign in sorted(plane.epsilon.items())
    ]
    return [Fraction(entry, size) for entry in plane.normal], terms


def _vertex(problem: Problem, planes: tuple[Hyperplane, ...]) -> SymbolicWeights | None:
    """The one point of the shrunk simplex on all these hyperplanes, if there is one."""
    rows = [*(plane.normal for plane in planes), [1] * problem.n]
    if not fmpz_mat(rows).det():
        return None
    inverse = Inverse(rows)
    limit = inverse.column(problem.n - 1)
    heights = [problem.L * weight - inverse.denominator for weight in limit]
    if min(heights) < 0:
        return None
    drift = {
        power: inverse.times([*(-plane.epsilon.get(power, 0) for plane in planes), 0])
        for power in sorted({power for plane in planes for power in plane.epsilon})
    }
    for i, height in enumerate(heights):
        if not height and next((vector[i] for vector in drift.values() if vector[i]), 0) < 0:
            return None
    exact = {s: [Fraction(v, inverse.denominator) for v in vector] for s, vector in drift.items()}
    return SymbolicWeights(tuple(primitive(limit)), exact)


def _support_by_forcing(block: Transport, costs: Costs, budget: Budget) -> list[Edge]:
    """The edges that are not fixed to 0, and the slack edges that may be used.

    An edge of negative reduced cost is 0 in every optimum, and needs no solve. Nor does an edge
    at its value in the optimal basis. An item fixed to its owner has no other edge.
    """
    best = block.value(costs)

    def stays_optimal(agent: int, item: int, value: int) -> bool:
        trial = block.copy()
        (trial.force if value else trial.forbid)(agent, item)
        return trial.maximize(costs, budget) and trial.value(costs) == best

    support = []
    for agent, column in block.level_edges(costs):
        is_used = column == block.size or block.owner[column] == agent
        if is_used or (
            stays_optimal(block.owner[column], column, 0) and stays_optimal(agent, column, 1)
        ):
            support.append((agent, column))
    return support


def _leaves_no_agent_out(problem: Problem, optimal: list[Owners]) -> bool:
    margins = [envy_in(problem, problem.bundles(owners)).margins() for owners in optimal]
    return all(max(own) >= 0 for own in zip(*margins))
