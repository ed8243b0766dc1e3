"""The cells of the weight simplex, for two or three agents: where each allocation is optimal.

These are the limits as β tends to 0. A point is a vector of integer weights, up to a factor.
"""

import heapq
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from itertools import count
from operator import mul, sub
from typing import Any

from flint import fmpz

from ..model.allocation import Owners
from .perturbation import EdgeOrder, SymbolicWeights, maximize_perturbed
from .welfare import WelfareLP

Point = tuple[int, ...]
Polygon = list[Point]  # for two agents, a segment

_LONG = 512  # bits, from which flint multiplies faster than Python
_GRID = 1 << 64  # of distances, which only order the work


@dataclass(frozen=True)
class Cell:
    """Convex `pieces` whose union is where `owners` is optimal."""

    owners: Owners
    pieces: list[Polygon]


def weight_cells(
    lp: WelfareLP, order: EdgeOrder, centre: list[Fraction], most_work: int
) -> tuple[list[Cell], bool]:
    """The cells, from `centre` outwards, and whether they are all there.

    A piece is done when one allocation is optimal at all its corners. Otherwise it is cut where
    that allocation ties with the better one.
    """
    problem = lp.problem
    number: Any = fmpz if problem.L.bit_length() > _LONG else int

    @cache
    def optimum(point: Point) -> Point:
        lp.maximize(point)
        return tuple(map(number, problem.own_utilities(lp.owners())))

    middle = [int(share * _GRID) for share in centre]

    def distance(piece: Polygon) -> int:
        shares = zip(*([w * _GRID // sum(point) for w in point] for point in piece))
        return int(max(max(min(axis) - c, c - max(axis)) for axis, c in zip(shares, middle)))

    agents = range(problem.n)
    corners = [
        tuple(number(1 + (problem.L - problem.n) * (i == k)) for i in agents) for k in agents
    ]
    serial, done = count(), dict[Point, list[Polygon]]()
    waiting = [(0, next(serial), corners, optimum(corners[0]))]
    while waiting and lp.budget.work < most_work:
        _, _, piece, own = heapq.heappop(waiting)
        lp.budget.spend(2000 + problem.L.bit_length() ** 2 // 1000)
        better = next((optimum(p) for p in piece if _dot(p, optimum(p)) > _dot(p, own)), None)
        if better is None:
            done.setdefault(own, []).append([tuple(map(int, point)) for point in piece])
            continue
        for winner, loser in ((own, better), (better, own)):
            part = _clip(piece, tuple(map(sub, winner, loser)))
            if len(part) >= problem.n:
                heapq.heappush(waiting, (distance(part), next(serial), part, winner))
    cells = []
    for pieces in done.values():
        inside = tuple(map(sum, zip(*pieces[0])))
        maximize_perturbed(lp, order, SymbolicWeights(inside))
        cells.append(Cell(lp.owners(), pieces))
    return cells, not waiting


def _dot(one: Point, two: Point) -> int:
    return sum(map(mul, one, two))


def _reduced(point: list[Any]) -> Point:
    divisor = reduce(fmpz.gcd, point) if isinstance(point[0], fmpz) else math.gcd(*point)
    return tuple(w // divisor for w in point)


def _clip(piece: Polygon, normal: Point) -> Polygon:
    """The part where normal·w ≥ 0."""
    kept = []
    for here, following in zip(piece, [*piece[1:], piece[0]]):
        high, low = _dot(normal, here), _dot(normal, following)
        if high >= 0:
            kept.append(here)
        if high * low < 0:
            crossing = [abs(low) * a + abs(high) * b for a, b in zip(here, following)]
            kept.append(_reduced(crossing))
    return list(dict.fromkeys(kept))
