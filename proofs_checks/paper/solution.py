"""A solution: Theorem 1's conclusion, and the stages that lead to it."""

from ..core import reading
from ..core.instance import Instance
from ..core.outcome import Findings, Rejected
from ..core.paper_setting import PaperSetting
from ..core.reading import record
from ..core.theorem_1 import THEOREM_1_FIELDS, check_theorem_1
from .stages import LP_STAGES, Face


def check_solution(given: Instance, claim: object, proof: object, findings: Findings) -> None:
    instance = PaperSetting(given)
    claimed = record(claim, "claim", [*THEOREM_1_FIELDS, "kkm_point"])
    layers = record(proof, "proof", ["conclusion", "stages"])
    base, witnesses = check_theorem_1(instance, claimed, layers["conclusion"], findings)
    stages = record(layers["stages"], "stages", [*LP_STAGES, "witnesses"])
    reading.mapping(stages["perturbation"], "the perturbation stage")
    face = Face(instance, stages, findings)
    face.check_holds(base, "the allocation")
    kkm_point = reading.typed(claimed["kkm_point"], bool, "kkm_point")
    if record(stages["witnesses"], "witnesses", ["on_face"])["on_face"] is not kkm_point:
        raise Rejected("witnesses.kkm", f"the claim has kkm_point = {kkm_point}, the stage not")
    if kkm_point:
        for i, witness in enumerate(witnesses):
            if witness != base:
                face.check_holds(witness, f"the witness of {instance.agent(i)}")
        findings.passed("witnesses", "all lie on the face, so t is a KKM point")
    else:
        findings.passed("witnesses", "the allocation lies on the face; no KKM point is claimed")
