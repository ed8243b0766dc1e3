"""Weights short enough for a referee, which support the same allocations."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from operator import mul, sub

from flint import fmpz_mat

from ..errors import Undecided
from ..lp.relaxation import Pricing, Relaxation
from ..model.allocation import Bundles
from ..model.numbers import primitive

_RESOLUTIONS = (1, 2, 3, 5, 10, 30, 100, 1000, 10**4, 10**6)


def short_pricing(lp: Relaxation, optimal: Sequence[Bundles]) -> Pricing:
    """A pricing for allocations that are optimal at the weights at which `lp` is solved."""
    problem = lp.problem
    first, *others = (problem.utilities_of(bundles) for bundles in dict.fromkeys(optimal))
    ties = [list(map(sub, other, first)) for other in others]
    trial = None
    with suppress(Undecided):  # long weights prove as much
        for weights in _roundings(lp.weights, ties or [[0] * problem.n]):
            trial = trial or lp.copy()
            if _is_optimal(trial, weights, first):
                return trial.pricing()
    return lp.pricing()


def _is_optimal(lp: Relaxation, weights: list[int], own: list[int]) -> bool:
    lp.maximize(weights)
    best = lp.problem.utilities_of(lp.bundles())
    return sum(map(mul, weights, best)) == sum(map(mul, weights, own))


def _roundings(weights: Sequence[int], ties: list[list[int]]) -> Iterator[list[int]]:
    """Ever finer roundings of the free weights. The ties determine the others."""
    echelon, denominator, rank = fmpz_mat(ties).rref()
    rows = [list(map(int, row)) for row in echelon.tolist()[:rank]]
    bound = {next(i for i, entry in enumerate(row) if entry): row for row in rows}
    least, seen = min(weights), []
    for resolution in _RESOLUTIONS:
        free = [
            0 if i in bound else (2 * resolution * weight + least) // (2 * least)
            for i, weight in enumerate(weights)
        ]
        rounded = [
            -sum(map(mul, bound[i], free)) if i in bound else int(denominator) * free[i]
            for i in range(len(weights))
        ]
        rounded = primitive([-w for w in rounded] if denominator < 0 else rounded)
        if min(rounded) > 0 and max(rounded) < max(weights) and rounded not in seen:
            seen.append(rounded)
            yield rounded
