"""The claim and the proof of a solution of Theorem 1."""

import math
from collections.abc import Mapping
from fractions import Fraction

from ..lp.welfare import Pricing
from ..model.instance import Owners, Problem
from ..theorem.routes import Answer
from ..theorem.witnesses import Family
from .envelope import Json, proof_number
from .stages import stage_records


def pricing_record(problem: Problem, pricing: Pricing) -> Json:
    """The weights for the user's own values, and the prices that are not 0."""
    weights = [weight * scale for weight, scale in zip(pricing.weights, problem.scales)]
    divisor = math.gcd(*weights, *(price for row in pricing.prices for price in row)) or 1
    return {
        "weights": {a: proof_number(w // divisor) for a, w in zip(problem.agents, weights)},
        "prices": prices_record(problem, pricing, Fraction(1, divisor)),
    }


def prices_record(problem: Problem, pricing: Pricing, unit: Fraction) -> Json:
    return {
        category.name: {a: proof_number(p * unit) for a, p in zip(problem.agents, row) if p}
        for category, row in zip(problem.categories, pricing.prices)
        if any(row)
    }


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
