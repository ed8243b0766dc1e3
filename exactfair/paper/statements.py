"""The paper's statements about the LP and about allocations, each as a test of one case.

A test returns None when the case does not meet the statement's hypothesis.
"""

from fractions import Fraction

from flint import fmpz_mat

from .. import oracles
from ..certificates.envelope import instance_record, seal
from ..certificates.solution import solution_parts
from ..discovery.smallest import smallest_set
from ..efficiency.frontier import pareto_frontier
from ..efficiency.pareto import decide_pareto
from ..errors import InternalError, Undecided
from ..fairness.envy import envy_in
from ..lp.face import Face
from ..lp.perturbation import SymbolicWeights, paper_alpha
from ..model.allocation import Owners
from ..model.numbers import primitive
from ..model.problem import Problem
from ..theorem.answers import Answer
from ..theorem.arrangement import by_enumeration, vertex_count
from .cases import MOST_VERTICES, Case, ExplicitLP, Outcome, at_most, vertices
from .proposition_5 import Perturbation

_BRUTE_FORCE = 1000  # assignments of the items
_QUICK_REACH = 10**6


def _is_tiny(problem: Problem) -> bool:
    return problem.m < 12 and problem.n**problem.m <= _BRUTE_FORCE


def _named(problem: Problem, owners: Owners) -> dict[str, list[str]]:
    return problem.named(problem.bundles(owners))


def _bound(case: Case, problem: Problem) -> int:
    return max(0, problem.bound - (case.weakening == "lower-bound"))


def _face_with_ties(case: Case) -> Face:
    """Under an ε of few values, so that faces of all dimensions occur."""
    epsilon = case.random_epsilon(paper_alpha(case.problem), case.rng.choice([1, 2, 10**6]))
    return ExplicitLP(case, epsilon).face_at_a_vertex()


def lemma_3(case: Case) -> Outcome | None:
    """The dimension comes from the rank of the face's vertices, and not from its cycles."""
    face = _face_with_ties(case)
    found = vertices(face)
    edges = sorted({edge for owners in found for edge in enumerate(owners)})
    points = [[1, *(int(owners[j] == i) for j, i in edges)] for owners in found]
    dimension = fmpz_mat(points).rank() - 1
    if len(found) == MOST_VERTICES:
        dimension = max(dimension, face.dimension)
    elif dimension != face.dimension:
        raise InternalError(f"a face of rank {dimension} was given dimension {face.dimension}")
    return at_most(dimension, face.zero_reduced_costs, "the dimension of an optimal face")


def proposition_4(case: Case) -> Outcome | None:
    epsilon = case.random_epsilon(paper_alpha(case.problem), 2**100)
    face = ExplicitLP(case, epsilon).face_at_a_vertex()
    return at_most(face.dimension, case.problem.n - 1, "the dimension of an optimal face")


def proposition_5(case: Case) -> Outcome | None:
    """At the case's weights and at the KKM point; on a tiny LP, for every pair (B,S) too."""
    problem, kkm = case.problem, case.subject.answer.face
    faces = [
        case.symbolic_face(SymbolicWeights(tuple(primitive(case.weights())))),
        case.symbolic_face(kkm.weights, kkm.order.leading if kkm.order else ()),
    ]
    if 0 < problem.n * sum(category.width for category in problem.categories) <= 8:
        try:
            Perturbation.of_instance(problem.instance).certify()
        except InternalError as error:
            return Outcome(False, detail=str(error))
    dimension = max(face.dimension for face in faces)
    return at_most(dimension, problem.n - 1, f"the dimension {case.where} or at the KKM point")


def lemma_7(case: Case) -> Outcome | None:
    """At t*, every agent envies nobody at some vertex of the optimal face."""
    problem, answer = case.problem, case.subject.answer
    found = vertices(answer.face)
    if len(found) == MOST_VERTICES:
        return _checked(problem, answer)
    margins = zip(*(envy_in(problem, problem.bundles(owners)).margins() for owners in found))
    left_out = [agent for agent, own in zip(problem.agents, margins) if max(own) < 0]
    return Outcome(not left_out, detail=f"the path's end is not in the sets of {left_out}")


def lemma_8(case: Case) -> Outcome | None:
    problem = case.problem
    epsilon = case.random_epsilon(paper_alpha(problem), case.rng.choice([1, 3, 1000]))
    for owners in vertices(ExplicitLP(case, epsilon).face(case.weights())):
        margins = envy_in(problem, problem.bundles(owners)).margins()
        if not any(margin >= 0 and share > 0 for margin, share in zip(margins, case.t)):
            detail = f"{case.where}, all with t_i > 0 are envious in {_named(problem, owners)}"
            return Outcome(False, detail=detail)
    return Outcome(True)


def lemma_9(case: Case) -> Outcome | None:
    problem = case.problem
    epsilon = case.random_epsilon(paper_alpha(problem) * problem.n, case.rng.choice([1, 3, 1000]))
    for owners in vertices(ExplicitLP(case, epsilon).face(case.weights()))[:5]:
        if _is_tiny(problem):
            optimal: bool | None = oracles.is_pareto_optimal(
                problem.instance, _named(problem, owners)
            )
        else:
            optimal = decide_pareto(problem, case.budget, problem.bundles(owners)).po
        if optimal is None:
            return None
        if not optimal:
            detail = f"{case.where}, the optimum {_named(problem, owners)} is dominated"
            return Outcome(False, detail=detail)
    return Outcome(True)


def lemma_10(case: Case) -> Outcome | None:
    problem, faces = case.problem, [_face_with_ties(case) for _ in range(6)]
    small = [face for face in faces if face.dimension <= problem.n - 1]
    if not small:
        return None
    face = min(small, key=lambda face: len(face.fixed_items))
    free = problem.m - len(face.fixed_items)
    return at_most(free, _bound(case, problem), f"the free items at dimension {face.dimension}")


def _checked(problem: Problem, answer: Answer) -> Outcome:
    claim, proof = solution_parts(problem, answer)
    try:
        seal("solution", instance_record(problem), claim, proof)
    except InternalError as error:
        return Outcome(False, detail=str(error))
    fields = claim["allocation"], claim["reallocation_set"], claim["moves"]
    if _is_tiny(problem) and not oracles.satisfies_theorem_1(problem.instance, *fields):
        return Outcome(False, detail="brute force refutes the solution")
    return Outcome(True)


def _within_bound(case: Case, problem: Problem, answer: Answer) -> Outcome | None:
    if not (outcome := _checked(problem, answer)).holds:
        return outcome
    size, bound = len(answer.family.reallocation_set()), _bound(case, problem)
    if size > bound:
        # One large set refutes nothing: the smallest must be too large.
        if not _is_tiny(problem):
            return None
        size = oracles.smallest_set_size(problem.instance)
    return at_most(size, bound, "the items in the set")


def theorem_1(case: Case) -> Outcome | None:
    return _within_bound(case, case.problem, case.subject.answer)


def theorem_2(case: Case) -> Outcome | None:
    for problem in (case.problem, case.small_part()):
        try:
            vertex_count(problem, _QUICK_REACH)
        except Undecided:
            continue
        return _within_bound(case, problem, by_enumeration(problem, case.budget))
    return None


def corollary(case: Case) -> Outcome | None:
    problem = case.problem
    if problem.n != 2:
        return None
    base = case.subject.answer.family.base
    envy = envy_in(problem, problem.bundles(base))
    closeness = Fraction(0)
    for agent, other, amount in envy.shortfalls("ef"):
        row = problem.utilities[agent]
        chore = max([0, *(-u for u, owner in zip(row, base) if owner == agent)])
        good = max([0, *(u for u, owner in zip(row, base) if owner == other)])
        closeness = max(closeness, Fraction(amount, chore + good))
    holds = oracles.is_fair(problem.instance, _named(problem, base), "ef11")
    return Outcome(holds, closeness, f"{_named(problem, base)} is not EF[1,1]")


def rivals(case: Case) -> Outcome | None:
    """Ours, and not the paper's. The case is a member of the family."""
    problem, budget = case.problem, case.subject.budget
    size = smallest_set(pareto_frontier(problem, budget), budget).value
    needed = problem.n * problem.k
    return Outcome(size >= needed, Fraction(needed, max(1, size)), f"a set of {size} is enough")


def proposition_14(case: Case) -> Outcome | None:
    """The case is a member of the paper's family."""
    distance, n = oracles.smallest_distance(case.problem.instance), case.problem.n
    return Outcome(distance >= n, Fraction(n, max(1, distance)), f"{distance} moves are enough")
