"""The records of the LP stages."""

from collections.abc import Sequence

from ..lp.face import Face
from ..lp.perturbation import EdgeOrder, SymbolicWeights, choose_alpha, largest_utility
from ..text import Number
from .envelope import Json, proof_number


def stage_records(face: Face, t: Sequence[Number] | None = None) -> Json:
    """Give `t` if the user chose it: when all utilities are 0, the weights do not determine it."""
    t = t or face.lp.problem.simplex_point(face.weights.limit)
    return {
        "perturbation": face.order and _perturbation(face.order, face.weights, t),
        "weights": _weights(face, t),
        "basis": _basis(face),
        "reduced_costs": {"zero": face.zero_reduced_costs},
        "face": {"dimension": face.dimension},
        "fixed_edges": {"count": len(face.fixed_items)},
    }


def _perturbation(order: EdgeOrder, weights: SymbolicWeights, t: Sequence[Number]) -> Json:
    problem = order.problem
    return {
        "L": proof_number(problem.L),
        "alpha": proof_number(choose_alpha(order, weights, t)),
        "d": order.d,
        "theta": {"q": problem.n, "r": order.rank, "norm": proof_number(largest_utility(problem))},
        "order": {
            "agents": list(problem.agents),
            "items": list(problem.items),
            "categories": [category.name for category in problem.categories],
            "leading": [problem.agents[agent] for agent in order.leading],
        },
    }


def _weights(face: Face, t: Sequence[Number]) -> Json:
    problem, drift = face.lp.problem, sorted(face.weights.drift.items())
    terms = {
        name: [[power, proof_number(vector[i])] for power, vector in drift if vector[i]]
        for i, name in enumerate(problem.agents)
    }
    return {
        "t": dict(zip(problem.agents, map(proof_number, t))),
        "drift": {name: pairs for name, pairs in terms.items() if pairs},
    }


def _basis(face: Face) -> Json:
    problem, trees = face.lp.problem, {}
    for category, block in zip(problem.categories, face.lp.blocks):
        names = [*(problem.items[j] for j in category.items), None]
        columns = [sorted(held) for held in block.held]
        for agent, column in block.links():
            columns[agent].append(column)
        trees[category.name] = {
            agent: [names[column] for column in own] for agent, own in zip(problem.agents, columns)
        }
    return trees
