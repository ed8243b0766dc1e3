"""A certificate's claim that Theorem 1's conclusion holds, read and handed to the core."""

from .. import reading
from ..core.prices import Prices
from ..core.rejection import Rejected, show
from ..core.theorem_1 import Family, check_theorem_1
from ..reading.proofs import read_tree, read_weighted_prices
from ..verdict import Findings, count
from .setting import PaperSetting

THEOREM_1_FIELDS = ("allocation", "bound", "reallocation_set", "moves")


def read_family(instance: PaperSetting, claim: dict[str, object], conclusion: object) -> Family:
    fields = reading.record(conclusion, "conclusion", ["proofs", "allocation", "witnesses"])
    cited = [fields["allocation"], *instance.per_agent(fields["witnesses"], "witnesses")]
    return Family(
        instance.allocation(claim["allocation"], "the allocation"),
        instance.moves(claim["moves"]),
        [
            read_tree(instance, proof)
            if "tree" in reading.mapping(proof, "a proof")
            else read_weighted_prices(instance, proof)
            for proof in reading.sequence(fields["proofs"], "proofs")
        ],
        [reading.typed(position, int, "the position of a proof") for position in cited],
    )


def check_conclusion(
    instance: PaperSetting, claim: dict[str, object], conclusion: object, findings: Findings
) -> Family:
    if reading.typed(claim["bound"], int, "bound") != instance.bound:
        raise Rejected(
            "conclusion.bound", f"min(k+1,n)(n−1) is {instance.bound}, not {show(claim['bound'])}"
        )
    movable = set(reading.distinct(claim["reallocation_set"], instance.item_index, "the set"))
    family = read_family(instance, claim, conclusion)
    check_theorem_1(instance, family, movable)
    by_weights = [isinstance(family.proofs[position], Prices) for position in family.cited]
    findings.meets("feasible", "po", "theorem-1", *["fpo"] * by_weights[0])
    first, rest = (
        "fractionally " * each + "Pareto-optimal" for each in (by_weights[0], all(by_weights))
    )
    findings.proved += [
        f"The allocation is feasible and {first}.",
        f"Each agent's moves turn it into a {rest} allocation where they envy nobody.",
        f"All moves stay within one set of {count(len(movable), 'item')}; "
        f"Theorem 1 allows {instance.bound}.",
    ]
    findings.passed("conclusion", "feasibility, envy, the set and Pareto optimality, without ε")
    return family
