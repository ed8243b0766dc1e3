"""A solution of Theorem 1, with all that its certificate needs."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..budget import Budget
from ..instance import Owners, Problem
from ..lp.face import Face, optimal_face
from ..lp.perturbation import EdgeOrder, SymbolicWeights
from ..lp.welfare import Pricing, WelfareLP
from .path import KKMPath
from .raising import raise_weights
from .rounding import short_pricing
from .tuning import Candidate, Tuner
from .witnesses import Family, choose_family, from_least_envious

_TUNING_ROUNDS = 60
_SHORT_PATH = 10**6
_SHORT_PATH_PER_EDGE = 1000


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
    _tune(tuner, _TUNING_ROUNDS)
    path = path_from(problem, budget, tuner.best)
    _follow(path, None)
    return _answer_at_end(path)


def by_any_route(problem: Problem, budget: Budget) -> Answer:
    """The path while it is short. After that, it and the second route take turns.

    Turns are measured in counted work, and double in length. So the result is the same on any
    machine, and the path's guarantee stands, at a constant factor in time.
    """
    tuner = Tuner(problem, budget)
    _tune(tuner, _TUNING_ROUNDS)
    path = path_from(problem, budget, tuner.best)
    turn, tried = max(_SHORT_PATH, _SHORT_PATH_PER_EDGE * problem.n * problem.m), None
    # With two agents only the KKM point promises EF[1,1].
    while not _follow(path, None if problem.n == 2 else budget.work + turn):
        if tuner.best is not tried:
            tried = tuner.best
            budget.announce("raising each envious agent's weight")
            if answer := _by_raising(problem, budget, tried):
                return answer
        until = budget.work + turn // 4
        while tuner.best.score and tuner.can_move and budget.work < until:
            tuner.step()
        turn *= 2
    return _answer_at_end(path)


def path_from(problem: Problem, budget: Budget, start: Candidate) -> KKMPath:
    lp = WelfareLP(problem, budget, start.weights, start.owners)
    return KKMPath(lp, EdgeOrder(problem, start.owners))


def _tune(tuner: Tuner, rounds: int) -> None:
    while tuner.best.score and tuner.can_move and tuner.rounds < rounds:
        tuner.budget.announce(f"tuning the start: round {tuner.rounds + 1}")
        tuner.step()


def _follow(path: KKMPath, until_work: int | None) -> bool:
    """True if the path has ended."""
    budget = path.lp.budget
    while not path.finished():
        if until_work is not None and budget.work > until_work:
            return False
        budget.announce(f"following the path: pivot {path.pivots + 1}")
        path.pivot()
    return True


def _answer_at_end(path: KKMPath) -> Answer:
    face = optimal_face(path.lp, path.order, path.weights())
    return answer_at(face, [met.owners for met in path.on_face])


def _by_raising(problem: Problem, budget: Budget, start: Candidate) -> Answer | None:
    lp = WelfareLP(problem, budget, start.weights, start.owners)
    if not (raised := raise_weights(lp, problem.bound)):
        return None
    family, pricings = from_least_envious(problem, raised[0]), raised[1]
    weights = pricings[family.base].weights
    if min(problem.simplex_point(weights)) < 0:  # the stages need the paper's shrunk simplex
        family, weights = raised[0], start.weights
    lp = WelfareLP(problem, budget, weights, family.base)
    face = optimal_face(lp, EdgeOrder(problem, family.base), SymbolicWeights(weights))
    return Answer(family, pricings, face, kkm_point=not family.reallocation_set())
