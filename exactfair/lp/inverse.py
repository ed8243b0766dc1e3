"""The inverse of a square integer matrix, kept exact while its rows are replaced."""

from collections.abc import Sequence

from flint import fmpq_mat, fmpz_mat


def adjugate(matrix: fmpz_mat) -> fmpz_mat:
    """The transposed matrix of cofactors, for a matrix that is not singular."""
    return (fmpq_mat(matrix).inv() * matrix.det()).numer_denom()[0]


def independent_columns(matrix: fmpz_mat) -> list[int]:
    """The first columns that span the others."""
    echelon, _, rank = matrix.rref()
    return [next(j for j, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank]]


class Inverse:
    """B⁻¹ is an integer matrix over `denominator`, which is |det B|."""

    def __init__(self, rows: Sequence[Sequence[int]]) -> None:
        self.size = len(rows)
        matrix = fmpz_mat([list(row) for row in rows])
        determinant = int(matrix.det())
        self.denominator = abs(determinant)
        self._numerator = adjugate(matrix) * (1 if determinant > 0 else -1)

    def times(self, vector: Sequence[int]) -> list[int]:
        """`denominator`·B⁻¹·vector"""
        product = self._numerator * fmpz_mat(self.size, 1, list(vector))
        return list(map(int, product.entries()))

    def coordinates(self, row: Sequence[int]) -> list[int]:
        """`denominator`·row·B⁻¹: the row as a combination of B's rows."""
        product = fmpz_mat(1, self.size, list(row)) * self._numerator
        return list(map(int, product.entries()))

    def column(self, position: int) -> list[int]:
        return [int(self._numerator[i, position]) for i in range(self.size)]

    def extend(self, more: int) -> None:
        """Add this many columns to B, and a unit row for each."""
        rows = [row + [0] * more for row in self._numerator.tolist()]
        self.size += more
        self._numerator = fmpz_mat(rows + [[0] * self.size] * more)
        for position in range(self.size - more, self.size):
            self._numerator[position, position] = self.denominator

    def replace(self, position: int, row: Sequence[int]) -> None:
        """Put a new row in B, by a rank-one update whose division is exact."""
        coordinates = fmpz_mat(1, self.size, list(row)) * self._numerator
        pivot = int(coordinates[0, position])
        coordinates[0, position] = pivot - self.denominator
        column = fmpz_mat(self.size, 1, [self._numerator[i, position] for i in range(self.size)])
        updated = self._numerator * pivot - column * coordinates
        self._numerator = updated / (self.denominator if pivot > 0 else -self.denominator)
        self.denominator = abs(pivot)
