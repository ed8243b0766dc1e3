"""Prices, trees and dominating allocations, as a certificate has them."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain

from ..efficiency.branching import Branch, Step
from ..efficiency.pareto import Efficiency, Shares
from ..lp.relaxation import Pricing
from ..model.allocation import Bundles, changes_between, owners_of
from ..model.problem import Problem
from .envelope import Json, proof_number


def pricing_record(problem: Problem, pricing: Pricing) -> Json:
    """The weights for the user's own values, and the prices that are not 0."""
    weights = [weight * scale for weight, scale in zip(pricing.weights, problem.scales)]
    prices = [*chain(*pricing.prices), *(price for _, price in pricing.rows)]
    divisor = math.gcd(*weights, *prices) or 1
    return {
        "weights": {a: proof_number(w // divisor) for a, w in zip(problem.agents, weights)},
        **prices_record(problem, pricing, Fraction(1, divisor)),
    }


def prices_record(problem: Problem, pricing: Pricing, unit: Fraction) -> Json:
    prices = {
        category.name: {a: proof_number(p * unit) for a, p in zip(problem.agents, row) if p}
        for category, row in zip(problem.categories, pricing.prices)
        if any(row)
    }
    rows = [[problem.constraints.names(row), proof_number(p * unit)] for row, p in pricing.rows]
    return {"prices": prices} | ({"rows": rows} if rows else {})


def tree_record(problem: Problem, steps: Sequence[Step]) -> Json:
    return {
        "tree": [
            [problem.items[step.item], problem.agents[step.agent]]
            if isinstance(step, Branch)
            else pricing_record(problem, step)
            for step in steps
        ]
    }


def optimality_proof(problem: Problem, found: Efficiency) -> Json:
    """Weights and prices where there are any, and otherwise the tree."""
    if found.pricing:
        return pricing_record(problem, found.pricing)
    return tree_record(problem, found.tree)


def efficiency_proofs(problem: Problem, bundles: Bundles, found: Efficiency) -> Json:
    if found.pricing:
        return {"fpo": pricing_record(problem, found.pricing)}
    if found.better is not None:
        return {"po": improvement_record(problem, bundles, found.better)}
    proofs = {"fpo": _shares_record(problem, found.shares)} if found.shares else {}
    return proofs | ({"po": tree_record(problem, found.tree)} if found.po else {})


def improvement_record(problem: Problem, bundles: Bundles, better: Bundles) -> Json:
    if _has_owners(problem):
        return {"moves": problem.named_moves(owners_of(bundles), owners_of(better))}
    changes = changes_between(bundles, better)
    return _shares_record(problem, {(j, i): Fraction(sign) for i, j, sign in changes})


def _shares_record(problem: Problem, shares: Shares) -> Json:
    """Where items have one owner, what the owner loses goes without saying."""
    has_owners = _has_owners(problem)
    table: dict[str, Json] = {}
    for (item, agent), share in sorted(shares.items()):
        if share > 0 or not has_owners:
            table.setdefault(problem.items[item], {})[problem.agents[agent]] = proof_number(share)
    return {"shares" if has_owners else "changes": table}


def _has_owners(problem: Problem) -> bool:
    return all(copies == (1, 1) for copies in problem.constraints.copies)
