"""The optimal face at weights that the user chose."""

from ..core import reading
from ..core.instance import Instance
from ..core.outcome import Findings, Rejected, count
from ..core.paper_setting import PaperSetting
from ..core.reading import record, typed
from .stages import LP_STAGES, Face


def check_face(given: Instance, claim: object, proof: object, findings: Findings) -> None:
    instance = PaperSetting(given)
    claimed = record(
        claim,
        "claim",
        ["weights", "perturbed", "dimension", "zero_reduced_costs", "fixed_items", "allocation"],
    )
    stages = record(record(proof, "proof", ["stages"])["stages"], "stages", LP_STAGES)
    face = Face(instance, stages, findings)
    t = instance.numbers_per_agent(claimed["weights"], "weights")
    fixed = reading.distinct(claimed["fixed_items"], instance.item_index, "fixed_items")
    agrees = {
        "weights": t == face.objective.t and not any(face.objective.drift),
        "perturbed": typed(claimed["perturbed"], bool, "perturbed") == face.perturbed,
        "dimension": typed(claimed["dimension"], int, "dimension") == face.dimension,
        "zero_reduced_costs": typed(claimed["zero_reduced_costs"], int, "zeros") == face.zero_count,
        "fixed_items": sorted(fixed) == face.fixed,
    }
    for field, same in agrees.items():
        if not same:
            raise Rejected("face.claim", f"the claim's {field} is not what the stages prove")
    face.check_holds(instance.allocation(claimed["allocation"], "the allocation"), "the allocation")
    findings.proved += [
        f"At the claimed weights, {'with' if face.perturbed else 'without'} the perturbation, the "
        f"optimal face has dimension {face.dimension} and fixes {count(len(fixed), 'item')}.",
        "The allocation is a vertex of that face.",
    ]
