"""The claim and the proof that no allocation is feasible."""

from collections.abc import Sequence

from ..efficiency.feasibility import Infeasible
from ..model.problem import Problem
from .efficiency import tree_record
from .envelope import Json, proof_number


def infeasibility_parts(
    problem: Problem, found: Infeasible, required: Sequence[str]
) -> tuple[Json, Json]:
    claim: Json = {"allocation": None, "required": required, "exists": False, "shortage": None}
    if found.shortage is None:
        return claim, tree_record(problem, found.tree)
    claim["shortage"] = {
        "needs": list(map(problem.constraints.names, found.shortage.needs)),
        "limits": list(map(problem.constraints.names, found.shortage.limits)),
        "needed": proof_number(found.shortage.needed),
        "possible": proof_number(found.shortage.possible),
    }
    return claim, {}
