"""A solution of Theorem 1, with all that its certificate needs."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..budget import Budget
from ..instance import Owners, Problem
from ..lp.face import Face, optimal_face
from ..lp.perturbation import EdgeOrder
from ..lp.welfare import Pricing, WelfareLP
from .path import KKMPath
from .rounding import short_pricing
from .tuning import Tuner
from .witnesses import Family, choose_family

_TUNING_ROUNDS = 60


@dataclass(frozen=True)
class Answer:
    """`pricings` proves each allocation of the family Pareto-optimal. The base is on `face`."""

    family: Family
    pricings: dict[Owners, Pricing]
    face: Face
    kkm_point: bool


def answer_at(face: Face, optimal: Sequence[Owners]) -> Answer:
    """The answer at a KKM point, from allocations on its face that leave no agent out."""
    family = choose_family(face.lp.problem, face.lp.budget, optimal)
    chosen = [family.base, *family.witnesses]
    return Answer(family, dict.fromkeys(chosen, short_pricing(face.lp, chosen)), face, True)


def by_pivoting(problem: Problem, budget: Budget) -> Answer:
    """Follow the path from a tuned start to its end."""
    tuner = Tuner(problem, budget)
    while tuner.best.score and tuner.can_move and tuner.rounds < _TUNING_ROUNDS:
        budget.announce(f"tuning the start: round {tuner.rounds + 1}")
        tuner.step()
    start = tuner.best
    lp = WelfareLP(problem, budget, start.weights, start.owners)
    path = KKMPath(lp, EdgeOrder(problem, start.owners))
    while not path.finished():
        budget.announce(f"following the path: pivot {path.pivots + 1}")
        path.pivot()
    face = optimal_face(lp, path.order, path.weights())
    return answer_at(face, [met.owners for met in path.on_face])
