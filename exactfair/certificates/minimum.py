"""The claim and the proof of a minimum. The checker finds the lower bounds for itself."""

from ..efficiency.pareto import prove_optimal
from ..model.allocation import moved_items
from ..model.problem import Problem
from ..theorem.answers import Answer
from ..theorem.witnesses import Family, from_least_envious
from .efficiency import optimality_proof
from .envelope import Json
from .solution import answer_conclusion, conclusion, theorem_1_claim


def minimum_parts(problem: Problem, smallest: Family, nearest: Family) -> tuple[Json, Json]:
    smallest = from_least_envious(problem, smallest)
    everything = {each for f in (smallest, nearest) for each in (f.base, *f.witnesses)}
    proofs = {
        each: optimality_proof(problem, prove_optimal(problem, problem.bundles(each)))
        for each in everything
    }
    near = theorem_1_claim(problem, nearest)
    claim = theorem_1_claim(problem, smallest) | {
        "size": len(smallest.reallocation_set()),
        "distance": max(len(moved_items(nearest.base, each)) for each in nearest.witnesses),
        "optimal": True,
        "nearest": {"allocation": near["allocation"], "moves": near["moves"]},
    }
    return claim, {
        "conclusion": conclusion(problem, smallest, proofs),
        "nearest": conclusion(problem, nearest, proofs),
    }


def solution_as_minimum_parts(problem: Problem, answer: Answer) -> tuple[Json, Json]:
    """An empty set is a minimum as it stands. Any other is only an upper bound."""
    claim, proof = theorem_1_claim(problem, answer.family), answer_conclusion(problem, answer)
    if size := len(claim["reallocation_set"]):
        unproved = {"size": size, "distance": None, "optimal": False, "nearest": None}
        return claim | unproved, {"conclusion": proof}
    nearest = {"allocation": claim["allocation"], "moves": claim["moves"]}
    proved = {"size": 0, "distance": 0, "optimal": True, "nearest": nearest}
    return claim | proved, {"conclusion": proof, "nearest": proof}
