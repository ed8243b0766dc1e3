"""That no allocation meets the constraints."""

from ..core import reading
from ..core.feasibility import count_shortage, read_row
from ..core.instance import Instance
from ..core.outcome import Findings, Rejected, count, show
from ..core.reading import record
from ..core.trees import check_tree
from ..core.welfare import Pricing
from .allocation import read_best, read_required


def check_infeasibility(
    instance: Instance, claim: object, proof: object, findings: Findings
) -> None:
    best = ["best", "factor"] if "best" in reading.mapping(claim, "claim") else []
    claimed = record(claim, "claim", ["allocation", "required", "exists", "shortage", *best])
    if best:
        read_best(instance, claimed["best"])
    read_required(instance, claimed["required"])
    stated = claimed["allocation"], claimed.get("factor")
    if stated != (None, None) or claimed["exists"] is not False:
        raise Rejected(
            "infeasibility.claim", "allocation and factor must be null, and exists false"
        )
    if claimed["shortage"] is None:
        leaves = check_tree(instance, record(proof, "proof", ["tree"])["tree"], _any_allocation)
        findings.passed("tree", f"a tree of {count(leaves, 'leaf', 'leaves')} covers every case")
    else:
        record(proof, "proof", [])
        findings.passed("shortage", _check_shortage(instance, claimed["shortage"]))
    findings.proved.append("No allocation is feasible.")


def _any_allocation(pricing: Pricing) -> int:
    if any(pricing.weights):
        raise Rejected("infeasibility.weights", "the weights of a bound must all be 0")
    return 0


def _check_shortage(instance: Instance, data: object) -> str:
    fields = record(data, "shortage", ["needs", "limits", "needed", "possible"])
    needs, limits = (
        [read_row(instance, row) for row in reading.sequence(fields[key], key)]
        for key in ("needs", "limits")
    )
    needed, possible = count_shortage(instance, needs, limits)
    stated = [reading.number(fields[key], key) for key in ("needed", "possible")]
    words = (
        f"the minima add up to {show(needed)}, and the constraints allow at most {show(possible)}"
    )
    if stated != [needed, possible] or needed <= possible:
        raise Rejected("shortage.count", f"{words}, which is not the shortage claimed")
    return words
