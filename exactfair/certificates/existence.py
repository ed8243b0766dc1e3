"""The claim and the proof of whether some allocation is as required."""

from collections.abc import Sequence
from contextlib import suppress

from proofs_checks import Verdict

from ..budget import Budget
from ..discovery.existence import Existence
from ..efficiency.pareto import Efficiency
from ..errors import Undecided
from ..model.allocation import Bundles
from .asked import Asked
from .audit import audit_parts, faults_record
from .envelope import Json, proof_number, seal
from .search import search_record, shares_parts


def existence_parts(
    existence: Existence,
    required: Sequence[str],
    shown: tuple[Bundles, Efficiency] | None,
    best: str | None = None,
) -> tuple[Json, Json]:
    """`shown` is the allocation to audit: the one found, or if there is none perhaps another."""
    problem, is_found = existence.problem, existence.found is not None
    if shown is None:
        claim, proof = shares_parts(problem, existence.shares)
        claim = {"allocation": None, **claim}
    else:
        bundles, efficiency = shown
        claim, proof = audit_parts(problem, bundles, faults_record(problem, bundles), efficiency)
        # What was found has passed these tests once, so they are within reach.
        budget = Budget() if is_found else existence.budget.with_grace()
        asked = [*required, *filter(None, [best])]
        Asked(problem, bundles, claim, proof).add(asked, existence.shares, existence.optima, budget)
    verdicts = claim.get("verdicts", {})
    meets = shown is not None and all(verdicts[name] for name in required)
    is_ruled_out = existence.has_proof and not is_found
    claim |= {"required": required, "exists": True if meets else False if is_ruled_out else None}
    is_best = meets and existence.has_proof and best is not None and existence.factor != 1
    if claim["exists"] is False or is_best:
        proof["none"] = search_record(existence.search)
    if best is not None:
        factor = existence.factor if meets and (is_best or existence.factor == 1) else None
        claim |= {"best": best, "factor": None if factor is None else proof_number(factor)}
    return claim, proof


def seal_existence(
    kind: str, instance: Json, claim: Json, proof: Json
) -> tuple[Json, bytes, Verdict]:
    """If the search is too long for the checker to repeat, what it showed is not claimed."""
    if "none" in proof:
        with suppress(Undecided):
            return seal(kind, instance, claim, proof)
        del proof["none"]
        claim |= {"exists": None} if claim["exists"] is False else {"factor": None}
    return seal(kind, instance, claim, proof)
