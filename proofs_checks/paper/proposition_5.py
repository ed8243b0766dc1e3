"""Proposition 5 for an integer LP: properties (a) and (b), for every pair (B, S)."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from .. import reading
from ..core.instance import Number
from ..core.rejection import Rejected, show
from ..reading import record, sequence
from ..verdict import Findings, count

Matrix = Sequence[Sequence[Number]]
Pair = tuple[tuple[int, ...], tuple[int, ...]]


class Program:
    """Maximize t·C·x + ε·x subject to M·x = b and x ≥ 0."""

    def __init__(self, data: object, kept_rows: object) -> None:
        fields = record(data, "instance", ["C", "M", "b"])
        self.C, matrix = ([_integers(row) for row in sequence(fields[key], key)] for key in "CM")
        b = _integers(fields["b"])
        widths = {len(row) for row in self.C + matrix}
        if not self.C or not matrix or len(widths) != 1 or len(b) != len(matrix):
            raise Rejected("program.shape", "C and M need rows of one length, and b one per row")
        self.q, self.d = len(self.C), len(self.C[0])
        full = [[*row, right] for row, right in zip(matrix, b)]
        self.system = [full[row] for row in _positions(kept_rows, len(full))]
        self.r = len(self.system)
        if not 0 < self.r == self.rank([row[:-1] for row in self.system]) == self.rank(full):
            raise Rejected("program.rows", "the kept rows must be independent, and imply the rest")

    def reduce(self, matrix: Matrix, columns: Sequence[int]) -> list[list[Fraction]]:
        """Gauss–Jordan elimination on these columns. Returns the rows that have a pivot."""
        done: list[list[Fraction]] = []
        rest = [[Fraction(entry) for entry in row] for row in matrix]
        for column in columns:
            position = next((p for p, row in enumerate(rest) if row[column]), None)
            if position is not None:
                row = rest.pop(position)
                pivot = [entry / row[column] for entry in row]
                for other in done + rest:
                    if factor := other[column]:
                        other[:] = [entry - factor * above for entry, above in zip(other, pivot)]
                done.append(pivot)
        return done

    def rank(self, matrix: Matrix) -> int:
        return len(self.reduce(matrix, range(len(matrix[0]))))

    def feasible_bases(self) -> Iterator[tuple[tuple[int, ...], list[list[Fraction]]]]:
        """Each feasible basis B, with M_B⁻¹·(M | b)."""
        for basis in combinations(range(self.d), self.r):
            tableau = self.reduce(self.system, basis)
            if len(tableau) == self.r and all(row[-1] >= 0 for row in tableau):
                yield basis, tableau

    def theta(self) -> int:
        costs = max(abs(entry) for row in self.C for entry in row) or 1
        entries = max(abs(entry) for row in self.system for entry in row[:-1])
        base = math.factorial(self.r + 1) * costs * entries**self.r
        return max(2, int(math.factorial(self.q + 1) * base**self.q))


def check_perturbation(data: object, claim: object, proof: object, findings: Findings) -> str:
    """Returns what the certificate is about."""
    claimed = record(claim, "claim", ["alpha", "theta", "epsilon", "pairs"])
    fields = record(proof, "proof", ["rows", "pairs"])
    program = Program(data, fields["rows"])
    alpha = reading.number(claimed["alpha"], "alpha")
    epsilon = [reading.number(e, "ε") for e in sequence(claimed["epsilon"], "ε", program.d)]
    for s, value in enumerate(epsilon, 1):
        if not 0 < value < alpha:
            raise Rejected("property_a.small", f"0 < ε_{s} < α fails for ε_{s} = {show(value)}")
    findings.passed("property_a", "0 < ε_s < α for every s")
    pairs = _check_every_pair(program, epsilon, fields["pairs"])
    if reading.typed(claimed["pairs"], int, "pairs") != pairs:
        raise Rejected("property_b.count", f"there are {pairs} pairs, not the claimed number")
    findings.passed("property_b", f"it holds for all {count(pairs, 'pair')}, and none is missing")
    theta = program.theta()
    beta = Fraction(alpha, program.d * theta)
    is_geometric = all(value == before * beta for value, before in zip(epsilon, [1, *epsilon]))
    if reading.number(claimed["theta"], "theta") != theta or not is_geometric:
        raise Rejected("program.formula", f"ε_s = (α/(dθ))^s fails, with θ = {show(theta)}")
    findings.proved.append(
        "With ε_s = (α/(dθ))^s, properties (a) and (b) of Proposition 5 hold. So every optimal "
        f"face has dimension at most q−1 = {program.q - 1}."
    )
    return f"the LP with {program.q} cost vectors, {program.d} variables and rank {program.r}"


def _check_every_pair(program: Program, epsilon: list[Number], data: object) -> int:
    listed: dict[Pair, object] = {}
    entries = sequence(data, "pairs")
    for entry in entries:
        fields = record(entry, "a pair", ["B", "S", "lambda"])
        key = _positions(fields["B"], program.d), _positions(fields["S"], program.d)
        listed[key] = fields["lambda"]
    whole = reading.common_denominator(epsilon, "ε")
    scaled = reading.times(epsilon, whole)
    pairs = 0
    for basis, tableau in program.feasible_bases():
        for subset in combinations([s for s in range(program.d) if s not in basis], program.q):
            name = f"B = {list(basis)}, S = {list(subset)}"
            if (basis, subset) not in listed:
                raise Rejected("property_b.missing", f"the pair {name} is missing")
            given = sequence(listed[basis, subset], "λ", program.q)
            multipliers = [reading.number(value, "λ") for value in given]
            _check_pair(program, tableau, (basis, subset), multipliers, (scaled, whole), name)
            pairs += 1
    if pairs != len(entries):
        raise Rejected("property_b.surplus", f"{len(entries)} pairs are listed, of {pairs}")
    return pairs


def _check_pair(
    program: Program,
    tableau: list[list[Fraction]],
    pair: Pair,
    multipliers: list[Number],
    epsilon: tuple[list[int], int],
    name: str,
) -> None:
    (basis, subset), (numerators, whole) = pair, epsilon

    def reduced(costs: Sequence[int]) -> list[Number]:
        return [costs[s] - sum(costs[b] * row[s] for b, row in zip(basis, tableau)) for s in subset]

    def times_lambda(row: list[Number]) -> Number:
        return sum(entry * multiplier for entry, multiplier in zip(row, multipliers))

    matrix = [reduced(costs) for costs in program.C]
    target = int(program.rank(matrix) == program.q)
    if not any(multipliers) or any(times_lambda(row) != target for row in matrix):
        raise Rejected("property_b.lambda", f"λ ≠ 0 and P·λ = {target} fail for {name}")
    if -times_lambda(reduced(numerators)) == target * whole:
        raise Rejected("property_b.value", f"λ·(M_Sᵀ M_B⁻ᵀ ε_B − ε_S) = {target} for {name}")


def _integers(data: object) -> list[int]:
    values = [reading.number(value, "an entry") for value in sequence(data, "a row")]
    if any(value.denominator != 1 for value in values):
        raise Rejected("program.integer", "the entries of C, M and b must be integers")
    return [int(value) for value in values]


def _positions(data: object, size: int) -> tuple[int, ...]:
    found = tuple(reading.typed(value, int, "an index") for value in sequence(data, "indices"))
    if not all(0 <= position < size for position in found):
        raise Rejected("program.index", f"an index is not in 0..{size - 1}")
    return found
