"""The inverse of a square integer matrix, kept exact while its rows are replaced."""

from collections.abc import Sequence

from flint import fmpq_mat, fmpz_mat


class Inverse:
    """B⁻¹ is an integer matrix over `denominator`, which is |det B|."""

    def __init__(self, rows: Sequence[Sequence[int]]) -> None:
        self.size = len(rows)
        matrix = fmpz_mat([list(row) for row in rows])
        self.denominator = abs(int(matrix.det()))
        self._numerator, _ = (fmpq_mat(matrix).inv() * self.denominator).numer_denom()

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

    def replace(self, position: int, row: Sequence[int]) -> None:
        """Put a new row in B, by a rank-one update whose division is exact."""
        coordinates = fmpz_mat(1, self.size, list(row)) * self._numerator
        pivot = int(coordinates[0, position])
        coordinates[0, position] = pivot - self.denominator
        column = fmpz_mat(self.size, 1, [self._numerator[i, position] for i in range(self.size)])
        updated = self._numerator * pivot - column * coordinates
        self._numerator = updated / (self.denominator if pivot > 0 else -self.denominator)
        self.denominator = abs(pivot)
