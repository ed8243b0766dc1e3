"""The optimal face at weights that the user chose."""

import hashlib
import json

from .. import reading
from ..core.rejection import Rejected, show
from ..reading import mapping, record, typed
from ..reading.instance import StatedInstance
from ..verdict import Findings, count, some_of
from .setting import PaperSetting
from .stages import LP_STAGES, Face


def check_face(given: StatedInstance, claim: object, proof: object, findings: Findings) -> None:
    instance = PaperSetting(given)
    fields = [
        "weights",
        "perturbed",
        "dimension",
        "zero_reduced_costs",
        "fixed_items",
        "allocation",
    ]
    claimed = record(claim, "claim", fields + ["order"] * (instance.version > 1))
    stages = record(record(proof, "proof", ["stages"])["stages"], "stages", LP_STAGES)
    face = Face(instance, stages, findings)
    t = instance.numbers_per_agent(claimed["weights"], "weights")
    fixed = reading.distinct(claimed["fixed_items"], instance.item_index, "fixed_items")
    order = mapping(stages["perturbation"], "perturbation")["order"] if face.perturbed else None
    agrees = {
        "order": claimed.get("order", order) == order,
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
    weights = some_of([f"{instance.agent(i)} {show(part)}" for i, part in enumerate(t)])
    findings.proved += [
        f"At the weights {weights}, {'with' if face.perturbed else 'without'} the perturbation, "
        f"the optimal face has dimension {face.dimension} and fixes {count(len(fixed), 'item')}.",
        "The allocation is a vertex of that face.",
    ]
    if order is not None:
        digest = hashlib.sha256(json.dumps(order, sort_keys=True).encode()).hexdigest()
        findings.proved.append(
            "The perturbation breaks ties by the certificate's order of edges, which has the hash "
            f"{digest[:16]}. Another order may give another face."
        )
