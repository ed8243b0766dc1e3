"""A notion with a factor: where d is due, α asks for α·d of a gain, and for d/α of a loss."""

from fractions import Fraction
from typing import NamedTuple

from ..model.problem import Problem
from ..text import Number, spell

ONE = Fraction(1)


class Demand(NamedTuple):
    """For mms, `shares` are the amounts due."""

    notion: str
    factor: Fraction = ONE
    shares: tuple[int, ...] = ()

    @classmethod
    def named(cls, name: str) -> "Demand":
        """From a name as `read_required` returns it."""
        notion, _, factor = name.partition(":")
        return cls(notion, Fraction(factor) if factor else ONE)

    @property
    def name(self) -> str:
        return self.notion if self.factor == 1 else f"{self.notion}:{spell(self.factor)}"

    def least(self, due: Number) -> int:
        """The least whole utility that is enough."""
        p, q = self.factor.numerator, self.factor.denominator
        return -(-due * p // q) if due >= 0 else -(-due * q // p)


def ratio(have: Number, due: Number) -> Fraction:
    """The greatest factor up to 1 at which `have` is enough, or 0 if none above 0 is."""
    if have >= due:
        return ONE
    return Fraction(due, have) if due < 0 else Fraction(max(have, 0), due or 1)


def next_factor(problem: Problem, factor: Fraction) -> Fraction:
    """No allocation's factor lies strictly between the two."""
    longest = problem.n * max(sum(map(abs, row)) for row in problem.utilities) + 1
    return factor + Fraction(1, factor.denominator * longest)
