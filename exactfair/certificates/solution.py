"""The claim and the proof of a solution of Theorem 1."""

from collections.abc import Mapping

from ..model.allocation import Owners
from ..model.problem import Problem
from ..theorem.answers import Answer
from ..theorem.witnesses import Family
from .efficiency import pricing_record
from .envelope import Json
from .stages import stage_records


def theorem_1_claim(problem: Problem, family: Family) -> Json:
    return {
        "allocation": problem.named(problem.bundles(family.base)),
        "bound": problem.bound,
        "reallocation_set": [problem.items[j] for j in family.reallocation_set()],
        "moves": {
            agent: problem.named_moves(family.base, witness)
            for agent, witness in zip(problem.agents, family.witnesses)
        },
    }


def conclusion(problem: Problem, family: Family, proofs: Mapping[Owners, Json]) -> Json:
    """Each distinct proof stands once, and the allocations cite it by position."""
    distinct: list[Json] = []

    def cite(owners: Owners) -> int:
        if proofs[owners] not in distinct:
            distinct.append(proofs[owners])
        return distinct.index(proofs[owners])

    return {
        "proofs": distinct,
        "allocation": cite(family.base),
        "witnesses": dict(zip(problem.agents, map(cite, family.witnesses))),
    }


def answer_conclusion(problem: Problem, answer: Answer) -> Json:
    records = {
        pricing: pricing_record(problem, pricing) for pricing in set(answer.pricings.values())
    }
    proofs = {owners: records[pricing] for owners, pricing in answer.pricings.items()}
    return conclusion(problem, answer.family, proofs)


def solution_parts(problem: Problem, answer: Answer) -> tuple[Json, Json]:
    claim = theorem_1_claim(problem, answer.family) | {"kkm_point": answer.kkm_point}
    stages = stage_records(answer.face) | {"witnesses": {"on_face": answer.kkm_point}}
    return claim, {"conclusion": answer_conclusion(problem, answer), "stages": stages}
