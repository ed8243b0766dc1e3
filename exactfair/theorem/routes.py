"""A solution of Theorem 1, with all that its certificate needs."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..budget import Budget
from ..efficiency.rounding import short_pricing
from ..errors import Undecided
from ..fairness.tuning import Candidate, Tuner
from ..lp.face import Face, optimal_face
from ..lp.perturbation import EdgeOrder, SymbolicWeights
from ..lp.relaxation import Pricing
from ..lp.welfare import WelfareLP
from ..model.allocation import Owners, owners_of
from ..model.problem import Problem
from .path import KKMPath
from .raising import raise_weights
from .witnesses import Family, choose_family, from_least_envious

_TUNING_ROUNDS = 60
_PATIENCE = 25  # rounds of tuning without a better start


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
    pricing = short_pricing(face.lp, list(map(face.lp.problem.bundles, dict.fromkeys(chosen))))
    return Answer(family, dict.fromkeys(chosen, pricing), face, True)


def by_pivoting(problem: Problem, budget: Budget) -> Answer:
    """Follow the path from a tuned start to its end."""
    path = path_from(problem, budget, _tuned(problem, budget).best)
    _follow(path, None)
    return _answer_at_end(path)


def by_any_route(problem: Problem, budget: Budget) -> Answer:
    """The path while it is short. After that, it and the second route take turns.

    Turns are measured in counted work, and double in length. So the result is the same on any
    machine, and the path's guarantee stands, at a constant factor in time.
    """
    tuner = _tuned(problem, budget)
    path = path_from(problem, budget, tuner.best)
    turn, tried = _short_path(problem), None
    # With two agents only the KKM point promises EF[1,1].
    while not _follow(path, None if problem.n == 2 else budget.work + turn):
        if tuner.best is not tried:
            tried = tuner.best
            budget.announce("raising each envious agent's weight")
            if answer := _by_raising(problem, budget, tried):
                return _or_smaller(answer, path, 2 * turn)
        until = budget.work + turn // 4
        while tuner.best.score and budget.work < until:
            tuner.explore()
        turn *= 2
    return _answer_at_end(path)


def _short_path(problem: Problem) -> int:
    """The work of the first turn: about 10 cold solves by networkx, and more for many agents."""
    edges = problem.n * problem.m
    return max(600_000, 600 * edges, min(2800 * problem.n**2, 2400 * edges))


def path_from(problem: Problem, budget: Budget, start: Candidate) -> KKMPath:
    lp = WelfareLP(problem, budget, start.weights, start.bundles)
    return KKMPath(lp, EdgeOrder(problem, owners_of(start.bundles)))


def _tuned(problem: Problem, budget: Budget) -> Tuner:
    tuner, until = Tuner(problem, budget), _PATIENCE
    while tuner.best.score and tuner.can_step and tuner.rounds < until:
        tuner.budget.announce(f"tuning the start: round {tuner.rounds + 1}")
        tuner.step()
        if tuner.best is tuner.current:
            until = min(_TUNING_ROUNDS, tuner.rounds + _PATIENCE)
    return tuner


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


def _or_smaller(answer: Answer, path: KKMPath, work: int) -> Answer:
    """The path's sets are seldom much above n, so a large one earns the path another turn."""
    size = len(answer.family.reallocation_set())
    with suppress(Undecided):
        if 2 * size > 3 * path.problem.n and _follow(path, path.lp.budget.work + work):
            return min(_answer_at_end(path), answer, key=lambda a: len(a.family.reallocation_set()))
    return answer


def _by_raising(problem: Problem, budget: Budget, start: Candidate) -> Answer | None:
    lp = WelfareLP(problem, budget, start.weights, start.bundles)
    if not (raised := raise_weights(lp, problem.bound)):
        return None
    family, pricings = from_least_envious(problem, raised[0]), raised[1]
    weights = pricings[family.base].weights
    if min(problem.simplex_point(weights)) < 0:  # the stages need the paper's shrunk simplex
        family, weights = raised[0], start.weights
    lp = WelfareLP(problem, budget, weights, problem.bundles(family.base))
    face = optimal_face(lp, EdgeOrder(problem, family.base), SymbolicWeights(weights))
    return Answer(family, pricings, face, kkm_point=not family.reallocation_set())
