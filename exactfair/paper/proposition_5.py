"""Proposition 5's explicit ε, and the vectors of its proof, for any integer LP."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from flint import fmpz_mat

from ..certificates.envelope import proof_number, seal
from ..errors import InputError, Undecided
from ..lp.inverse import adjugate, independent_columns
from ..lp.perturbation import paper_alpha
from ..model.paper_setting import in_paper_setting
from ..model.problem import Problem
from ..reading import read_instance
from ..reading.json_text import listed
from ..reading.limits import MAX_PROOF_BITS
from ..reading.scalars import read_number
from ..results import Result
from ..text import show

Rows = Sequence[Sequence[int]]

_MOST_PAIRS = 200_000  # counted before the bases are tested


@dataclass(frozen=True)
class BasisPair:
    """The proof's Q(B,S), μ(B,S) and λ(B,S). Columns are numbered from 0."""

    B: tuple[int, ...]
    S: tuple[int, ...]
    Q: tuple[tuple[int, ...], ...]
    mu: tuple[int, ...]
    lambda_: tuple[Fraction, ...]
    singular: bool


class Perturbation:
    """An ε below α that keeps every optimal face of an LP within dimension q−1.

    The LP maximizes (t·C + ε)·x subject to M·x = b and x ≥ 0, for t in the simplex. `C` has q
    rows and d columns. Rows of `M` that follow from the others are dropped.

    Examples:
        >>> perturbation = Perturbation([[1, 0, 2], [0, 1, 2]], [[1, 1, 1]], [1], alpha="1/2")
        >>> perturbation.theta, perturbation.beta
        (96, Fraction(1, 576))
        >>> perturbation.certify()["pairs"]
        3
    """

    def __init__(self, C: object, M: object, b: object, *, alpha: object = "1/2") -> None:
        self._costs, self._matrix = _read_rows(C, "C"), _read_rows(M, "M")
        self._b = _read_integers(b, "b")
        self._d = len(self._costs[0])
        if len(self._matrix[0]) != self._d or len(self._b) != len(self._matrix):
            raise InputError("M needs as many columns as C, and b needs an entry per row of M")
        self.alpha = Fraction(read_number(alpha, "alpha"))
        if not 0 < self.alpha < 1:
            raise InputError(f"alpha must lie strictly between 0 and 1, not at {show(self.alpha)}")
        self._kept = independent_columns(fmpz_mat(self._matrix).transpose())
        augmented = fmpz_mat([[*row, right] for row, right in zip(self._matrix, self._b)])
        if not self._kept or augmented.rank() > len(self._kept):
            raise InputError("M is 0, or M·x = b has no solution")
        q, r = len(self._costs), len(self._kept)
        costs = max(abs(entry) for row in self._costs for entry in row) or 1
        entries = max(abs(entry) for row in self._kept for entry in self._matrix[row])
        base = math.factorial(r + 1) * costs * entries**r
        self.theta: int = max(2, math.factorial(q + 1) * base**q)
        self.beta = self.alpha / (self._d * self.theta)

    @classmethod
    def of_instance(cls, instance: object) -> "Perturbation":
        """For P̄(t), with α = 1/(Ln²m). Its columns go by item, then agent, the slack last."""
        problem = Problem(in_paper_setting(read_instance(instance)))
        columns = [(h, j) for j, h in enumerate(problem.category_of)]
        columns += [(h, -1) for h, category in enumerate(problem.categories) if category.spare]
        if not columns or problem.n * len(columns) > 2000:
            raise InputError("P̄(t) is written out as a matrix only when it has 1 to 2,000 edges")
        edges = [(h, j, i) for h, j in columns for i in range(problem.n)]
        costs = [
            [row[j] if i == agent and j >= 0 else 0 for _, j, i in edges]
            for agent, row in enumerate(problem.utilities)
        ]
        matrix = [[int((h, j) == column) for h, j, _ in edges] for column in columns]
        b = [1 if j >= 0 else problem.categories[h].spare for h, j in columns]
        for number, category in enumerate(problem.categories):
            for agent in range(problem.n):
                matrix.append([int((h, i) == (number, agent)) for h, _, i in edges])
                b.append(category.capacity)
        return cls(costs, matrix, b, alpha=min(paper_alpha(problem), Fraction(1, 2)))

    def epsilon(self) -> list[Fraction]:
        """β, β², ..., β^d, expanded."""
        return [self.beta**s for s in range(1, self._d + 1)]

    def pair(self, B: Sequence[int], S: Sequence[int]) -> BasisPair:
        """For a basis B, and q columns S outside it."""
        q, r = len(self._costs), len(self._kept)
        if (len(B), len(S)) != (r, q) or len({*B, *S} & {*range(self._d)}) != r + q:
            raise InputError(f"B needs {r} and S {q} columns, all different, in 0..{self._d - 1}")
        basis = _part(self._matrix, self._kept, B)
        determinant = int(basis.det())
        if not determinant:
            raise InputError(f"B = {list(B)} is not a basis: M_B is singular")
        outside = adjugate(basis) * _part(self._matrix, self._kept, S)
        product = _part(self._costs, range(q), S) * determinant
        product -= _part(self._costs, range(q), B) * outside
        rows = tuple(tuple(map(int, row)) for row in product.tolist())
        if own := int(product.det()):
            mu = [int(sum(row)) for row in adjugate(product).tolist()]
            factor = Fraction(determinant, own)
        else:
            mu, factor = _kernel_vector(rows), Fraction(determinant)
        return BasisPair(
            tuple(B), tuple(S), rows, tuple(mu), tuple(factor * m for m in mu), not own
        )

    def pairs(self) -> Iterator[BasisPair]:
        """Every pair whose basis is feasible."""
        right = fmpz_mat([[self._b[row]] for row in self._kept])
        for basis in combinations(range(self._d), len(self._kept)):
            square = _part(self._matrix, self._kept, basis)
            determinant = square.det()
            if determinant and all(
                x >= 0 for x in (adjugate(square) * right * determinant).entries()
            ):
                others = [s for s in range(self._d) if s not in basis]
                for subset in combinations(others, len(self._costs)):
                    yield self.pair(basis, subset)

    def certify(self) -> Result:
        """A checked certificate that properties (a) and (b) hold for every pair.

        Raises:
            Undecided: the LP is too large for its pairs, or its ε, to be written out.
        """
        r = len(self._kept)
        most = math.comb(self._d, r) * max(1, math.comb(self._d - r, len(self._costs)))
        bits = self._d * self.beta.denominator.bit_length()
        if most > _MOST_PAIRS or bits > MAX_PROOF_BITS:
            raise Undecided(
                f"the LP is too large to certify: it has up to {show(most)} pairs, of at most "
                f"{_MOST_PAIRS:,}, and ε_d has {bits:,} bits"
            )
        pairs = [
            {"B": list(pair.B), "S": list(pair.S), "lambda": list(map(proof_number, pair.lambda_))}
            for pair in self.pairs()
        ]
        program = {
            "C": [list(map(proof_number, row)) for row in self._costs],
            "M": [list(map(proof_number, row)) for row in self._matrix],
            "b": list(map(proof_number, self._b)),
        }
        claim = {
            "alpha": proof_number(self.alpha),
            "theta": proof_number(self.theta),
            "epsilon": list(map(proof_number, self.epsilon())),
            "pairs": len(pairs),
        }
        return Result(*seal("perturbation", program, claim, {"rows": self._kept, "pairs": pairs}))


def _part(matrix: Rows, rows: Sequence[int], columns: Sequence[int]) -> fmpz_mat:
    return fmpz_mat(len(rows), len(columns), [matrix[i][j] for i in rows for j in columns])


def _kernel_vector(rows: Rows) -> list[int]:
    """The proof's μ for a singular Q, from a non-singular submatrix Q′ of maximal rank."""
    everything = range(len(rows))
    chosen = independent_columns(_part(rows, everything, everything))
    if not chosen:
        return [1] * len(rows)
    kept = independent_columns(_part(rows, everything, chosen).transpose())
    square = _part(rows, kept, chosen)
    rest = fmpz_mat([[sum(rows[i][j] for j in everything if j not in chosen)] for i in kept])
    inside = dict(zip(chosen, (adjugate(square) * rest).entries()))
    return [int(-inside[j] if j in inside else square.det()) for j in everything]


def _read_integers(row: object, place: str) -> list[int]:
    values = [read_number(value, f"{place}[{j}]") for j, value in enumerate(listed(row, place))]
    for j, value in enumerate(values):
        if value.denominator != 1:
            raise InputError(f"{place}[{j}]: {show(value)} is not an integer")
    return [int(value) for value in values]


def _read_rows(matrix: object, name: str) -> list[list[int]]:
    rows = [_read_integers(row, f"{name}[{i}]") for i, row in enumerate(listed(matrix, name))]
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise InputError(f"{name}: expected one or more rows, all of one length that is not 0")
    return rows
