"""A solution of Theorem 1 with all that its certificate needs, from the end of either route."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..budget import Budget
from ..efficiency.rounding import short_pricing
from ..fairness.tuning import Candidate
from ..lp.face import Face, optimal_face
from ..lp.perturbation import EdgeOrder, SymbolicWeights
from ..lp.relaxation import Pricing
from ..lp.welfare import WelfareLP
from ..model.allocation import Owners, owners_of
from ..model.problem import Problem
from .path import KKMPath
from .raising import raise_weights
from .witnesses import Family, choose_family, from_least_envious


@dataclass(frozen=True)
class Answer:
    """`pricings` proves each allocation of the family Pareto-optimal. The base is on `face`."""

    family: Family
    pricings: dict[Owners, Pricing]
    face: Face
    kkm_point: bool

    @property
    def size(self) -> int:
        return len(self.family.reallocation_set())


def answer_at(face: Face, optimal: Sequence[Owners]) -> Answer:
    """The answer at a KKM point, from allocations on its face that leave no agent out."""
    family = choose_family(face.lp.problem, face.lp.budget, optimal)
    chosen = [family.base, *family.witnesses]
    pricing = short_pricing(face.lp, list(map(face.lp.problem.bundles, dict.fromkeys(chosen))))
    return Answer(family, dict.fromkeys(chosen, pricing), face, True)


def path_from(problem: Problem, budget: Budget, start: Candidate) -> KKMPath:
    lp = WelfareLP(problem, budget, start.weights, start.bundles)
    return KKMPath(lp, EdgeOrder(problem, owners_of(start.bundles)))


def answer_at_end(path: KKMPath) -> Answer:
    face = optimal_face(path.lp, path.order, path.weights())
    return answer_at(face, [met.owners for met in path.on_face])


def by_raising(problem: Problem, budget: Budget, start: Candidate) -> Answer | None:
    budget.announce("raising each envious agent's weight")
    lp = WelfareLP(problem, budget, start.weights, start.bundles)
    if not (raised := raise_weights(lp)):
        return None
    family, pricings = from_least_envious(problem, raised[0]), raised[1]
    weights = pricings[family.base].weights
    if min(problem.simplex_point(weights)) < 0:  # the stages need the paper's shrunk simplex
        family, weights = raised[0], start.weights
    lp = WelfareLP(problem, budget, weights, problem.bundles(family.base))
    face = optimal_face(lp, EdgeOrder(problem, family.base), SymbolicWeights(weights))
    return Answer(family, pricings, face, kkm_point=not family.reallocation_set())
