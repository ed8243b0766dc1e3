"""The paper's lemmas on polynomials, cells and subspaces, with data drawn from the instance."""

from fractions import Fraction
from itertools import combinations, product

import sympy
from flint import fmpz_mat

from ..lp.cycles import elementary_cycles
from ..lp.simplex import Costs, Transport
from ..model.problem import Problem
from .cases import Case, Outcome, at_most

Plane = list[int]  # the normal, then the right-hand side


def lemma_6(case: Case) -> Outcome | None:
    """The coefficients are some of one agent's utilities."""
    row = case.rng.choice(case.problem.utilities)
    coefficients = case.rng.sample(row, min(len(row), 8))
    sizes = [abs(coefficient) for coefficient in coefficients if coefficient]
    if not sizes or len(coefficients) < 2:
        return None
    radius = sympy.Rational(min(sizes), (len(coefficients) - 1) * max(sizes))
    polynomial = sympy.Poly(coefficients, sympy.Symbol("x")).terms_gcd()[1]
    on_the_rim = sum(polynomial.eval(end) == 0 for end in (-radius, radius))
    inside = polynomial.count_roots(-radius, radius) - on_the_rim
    roots = [max(map(abs, ends)) for ends, _ in polynomial.intervals(eps=radius / 1000)]
    closeness = Fraction(*map(int, (radius / min(roots)).as_numer_denom())) if roots else None
    return Outcome(not inside, closeness, f"the polynomial {coefficients} has a root too near 0")


def lemma_11(case: Case) -> Outcome | None:
    """The second cost is the utilities, and the first is a multiple of it with some noise."""
    problem = case.small_part()
    factor = case.rng.choice([1, 3, 20])
    second = problem.tables
    first = [[[factor * u + case.rng.randint(0, 2) for u in row] for row in t] for t in second]
    for cycle in elementary_cycles(problem):
        one, two = (
            sum(table[a][c] for a, c in cycle.gained) - sum(table[a][c] for a, c in cycle.lost)
            for table in (first[cycle.h], second[cycle.h])
        )
        if two and one * two <= 0:
            return None
    holds = all(
        _optima(problem, h, first[h]) <= _optima(problem, h, second[h]) for h in range(problem.k)
    )
    return Outcome(holds, detail=f"an optimum for the costs {first} is not optimal for {second}")


def _optima(problem: Problem, h: int, costs: Costs) -> set[tuple[int, ...]]:
    category = problem.categories[h]
    values = {
        owners: Transport(problem.n, category.capacity, owners).value(costs)
        for owners in product(range(problem.n), repeat=len(category.items))
        if max(map(owners.count, owners)) <= category.capacity
    }
    best = max(values.values())
    return {owners for owners, value in values.items() if value == best}


def _hyperplanes(case: Case) -> list[Plane]:
    """Some of the cycles' hyperplanes, most of them through one point."""
    problem = case.small_part()
    normals = [n for cycle in elementary_cycles(problem) if any(n := cycle.normal(problem))]
    point = [case.rng.randint(-3, 3) for _ in problem.agents]
    return [
        [*normal, sum(a * x for a, x in zip(normal, point)) + (case.rng.randrange(8) == 0)]
        for normal in case.rng.sample(normals, min(len(normals), case.rng.randint(2, 5)))
    ]


def _dimension(planes: list[Plane]) -> int | None:
    """Of their intersection. None if that is empty."""
    rank = fmpz_mat([plane[:-1] for plane in planes]).rank()
    return len(planes[0]) - 1 - rank if fmpz_mat(planes).rank() == rank else None


def lemma_12(case: Case) -> Outcome | None:
    planes = _hyperplanes(case)
    if len(planes) < 2:
        return None
    one, two, both = map(_dimension, (planes[::2], planes[1::2], planes))
    if one is None or two is None or both is None:
        return None
    d = len(planes[0]) - 1
    return at_most(d - both, 2 * d - one - two, f"the codimension of the intersection of {planes}")


def lemma_13(case: Case) -> Outcome | None:
    planes = _hyperplanes(case)
    if not planes or (dimension := _dimension(planes)) is None:
        return None
    fewest = next(
        size
        for size in range(1, len(planes) + 1)
        if any(_dimension(list(some)) == dimension for some in combinations(planes, size))
    )
    return at_most(fewest, len(planes[0]) - 1 - dimension, f"the hyperplanes needed of {planes}")
