"""A solution: Theorem 1's conclusion, and the stages that lead to it."""

from .. import reading
from ..core.rejection import Rejected
from ..core.theorem_1 import after
from ..reading import record
from ..reading.instance import StatedInstance
from ..verdict import Findings
from .conclusion import THEOREM_1_FIELDS, check_conclusion
from .setting import PaperSetting
from .stages import LP_STAGES, Face

_ONE_ALLOCATION = ", on the face of this one allocation; that does not bound the moves"


def check_solution(given: StatedInstance, claim: object, proof: object, findings: Findings) -> None:
    instance = PaperSetting(given)
    claimed = record(claim, "claim", [*THEOREM_1_FIELDS, "kkm_point"])
    layers = record(proof, "proof", ["conclusion", "stages"])
    family = check_conclusion(instance, claimed, layers["conclusion"], findings)
    stages = record(layers["stages"], "stages", [*LP_STAGES, "witnesses"])
    reading.mapping(stages["perturbation"], "the perturbation stage")
    kkm_point = reading.typed(claimed["kkm_point"], bool, "kkm_point")
    face = Face(instance, stages, findings, "" if kkm_point else _ONE_ALLOCATION)
    face.check_holds(family.base, "the allocation")
    if record(stages["witnesses"], "witnesses", ["on_face"])["on_face"] is not kkm_point:
        raise Rejected("witnesses.kkm", f"the claim has kkm_point = {kkm_point}, the stage not")
    if kkm_point:
        for i, moves in enumerate(family.moves):
            if moves:
                face.check_holds(after(family.base, moves), f"the witness of {instance.agent(i)}")
        findings.passed(
            "witnesses", f"all lie on the face, so {face.objective.name} is a KKM point"
        )
    else:
        findings.passed("witnesses", "the allocation lies on the face; no KKM point is claimed")
        findings.proved.append(
            "No KKM point is claimed: the stages describe one allocation, "
            "and do not bound the moves."
        )
