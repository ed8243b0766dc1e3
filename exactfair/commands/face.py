"""``face``"""

from ..budget import Budget
from ..certificates.envelope import instance_record, proof_number, seal
from ..certificates.stages import stage_records
from ..errors import InputError
from ..lp.face import optimal_face
from ..lp.perturbation import EdgeOrder, SymbolicWeights
from ..lp.welfare import WelfareLP
from ..model.numbers import primitive
from ..model.paper_setting import in_paper_setting
from ..model.problem import Problem
from ..reading import read_instance
from ..reading.weights import read_weights
from ..results import OptimalFace
from ..text import show


def face(
    instance: object, weights: object, *, unperturbed: bool = False, time_limit: float | None = None
) -> OptimalFace:
    """The optimal face of the paper's LP at a point t of the simplex, with every LP stage.

    Args:
        weights: t, as a list in the agents' order, a mapping, or text such as "1/3,2/3".
        unperturbed: take ε = 0.

    Examples:
        >>> face("example:figure-1", "1/3,1/3,1/3", unperturbed=True).fixed_items
        ['j5', 'j6']
    """
    budget = Budget(time_limit)
    given = read_instance(instance)
    problem = Problem(in_paper_setting(given))
    t = read_weights(weights, problem.agents)
    if sum(t) != 1:
        raise InputError(f"weights: they must sum to exactly 1, not to {show(sum(t))}")
    point = SymbolicWeights(tuple(primitive(problem.shrunk_weights(t))))
    lp = WelfareLP(problem, budget, point.limit)
    found = optimal_face(lp, None if unperturbed else EdgeOrder(problem), point)
    claim = {
        "weights": dict(zip(problem.agents, map(proof_number, t))),
        "perturbed": not unperturbed,
        "dimension": found.dimension,
        "zero_reduced_costs": found.zero_reduced_costs,
        "fixed_items": [problem.items[j] for j in found.fixed_items],
        "allocation": problem.named(problem.bundles(lp.owners())),
    }
    stages = stage_records(found, t)
    claim["order"] = None if unperturbed else stages["perturbation"]["order"]
    return OptimalFace(*seal("face", instance_record(problem, given), claim, {"stages": stages}))
