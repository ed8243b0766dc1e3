"""One allocation that is Pareto-optimal and fair as required, or that there is none."""

from ..core import reading
from ..core.fairness import notions, violations
from ..core.instance import Instance
from ..core.outcome import Findings, Rejected, count, show
from ..core.reading import record
from ..exhaustive.enumeration import bundles_of, pareto_optimal
from .audit import AUDIT_FIELDS, check_verdicts


def read_required(instance: Instance, data: object) -> list[str]:
    names = [reading.typed(name, str, "required") for name in reading.sequence(data, "required")]
    record(dict.fromkeys(names), "required", [], notions(instance))
    return names


def check_allocation(instance: Instance, claim: object, proof: object, findings: Findings) -> None:
    claimed = record(claim, "claim", [*AUDIT_FIELDS, "required", "exists"])
    names = read_required(instance, claimed["required"])
    verdicts = check_verdicts(instance, claimed, proof, findings)
    meets = verdicts["po"] is True and all(verdicts[name] for name in names)
    exists, wanted = claimed["exists"], " and ".join(["Pareto-optimal", *names])
    if not verdicts["po"] or not any(
        exists is value for value in ([True] if meets else [False, None])
    ):
        raise Rejected(
            "allocation.exists",
            f"exists is {show(exists)}, but the allocation is {'' if meets else 'not '}{wanted}",
        )
    if exists is False:
        optimal = pareto_optimal(instance)
        for code in optimal:
            bundles = bundles_of(instance, code)
            if not any(notion in names for notion, *_ in violations(instance, bundles)):
                found = [sorted(instance.items[j] for j in bundle) for bundle in bundles]
                raise Rejected("allocation.none", f"the allocation {show(found)} is {wanted}")
        findings.passed("none", f"{count(len(optimal), 'Pareto-optimal allocation')}, all fail")
        findings.proved.append(f"No allocation is {wanted}.")
    elif exists is None:
        findings.proved.append(f"Whether some allocation is {wanted} is undecided.")
