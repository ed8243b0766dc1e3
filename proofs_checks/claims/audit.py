"""An audit: every verdict on an allocation, the negative ones too."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction

from ..core import pareto, reading
from ..core.fairness import ENVY_NOTIONS, SHARE_NOTIONS, violations
from ..core.instance import Instance, Owners
from ..core.outcome import Findings, Rejected, count, show
from ..core.reading import Number, mapping, number, record
from ..core.theorem_1 import check_theorem_1
from ..core.welfare import Maximum
from .refutation import check_refutation

AUDIT_FIELDS = ("allocation", "verdicts", "infeasibility", "utilities", "envy", "violations")
VERDICTS = ("feasible", *ENVY_NOTIONS, *SHARE_NOTIONS, "fpo", "po")
_EXTRAS = {"theorem_1": "theorem-1", "welfare": "max-welfare"}  # a field, and its verdict


def check_audit(instance: Instance, claim: object, proof: object, findings: Findings) -> None:
    check_verdicts(instance, record(claim, "claim", AUDIT_FIELDS, _EXTRAS), proof, findings)


def check_verdicts(
    instance: Instance, claim: dict[str, object], proof: object, findings: Findings
) -> dict[str, bool | None]:
    names = [*VERDICTS, *(verdict for field, verdict in _EXTRAS.items() if field in claim)]
    stated = record(claim["verdicts"], "verdicts", names)
    listed = instance.bundles(claim["allocation"], "the allocation")
    bundles = [set(bundle) for bundle in listed]
    owners = _check_feasibility(instance, listed, claim["infeasibility"])
    findings.passed("feasibility", "the missing, doubled and over-capacity items are as listed")
    proved: dict[str, bool | None] = {"feasible": owners is not None}
    proved |= _check_fairness(instance, bundles, claim)
    findings.passed("fairness", "the utilities, the envy and each notion, from the definitions")
    proofs = record(proof, "proof", [], ["fpo", "po", *(f for f in _EXTRAS if f in claim)])
    proved |= _check_efficiency(instance, owners, proofs, findings)
    if "theorem_1" in claim:
        proved["theorem-1"] = _check_theorem_1(instance, claim, proofs.get("theorem_1"), findings)
    if "welfare" in claim:
        gap = _check_welfare(instance, bundles, claim["welfare"], proofs.get("welfare"))
        proved["max-welfare"] = owners is not None and gap == 0
        findings.passed("welfare", f"the maximum is attained and priced; the gap is {show(gap)}")
    for name in names:
        if stated[name] is not proved[name]:
            raise Rejected(
                "audit.verdict",
                f"{name} is claimed {show(stated[name])}, but the evidence gives {proved[name]}",
            )
    for words, value in (("is", True), ("is NOT", False), ("is undecided for", None)):
        if having := [name for name in names if proved[name] is value]:
            findings.proved.append(f"The allocation {words}: {', '.join(having)}.")
    return proved


def _check_feasibility(instance: Instance, listed: list[list[int]], data: object) -> Owners | None:
    """The owners, if the allocation is feasible."""
    fields = record(data, "infeasibility", ["missing", "doubled", "over_capacity"])
    copies = Counter(j for bundle in listed for j in bundle)
    over = []
    for i, bundle in enumerate(map(set, listed)):
        loads = Counter(instance.category_of[j] for j in bundle)
        category = instance.category_of
        over += [(i, j) for j in bundle if loads[category[j]] > instance.capacities[category[j]]]

    def items(value: object) -> set[int]:
        return set(reading.distinct(value, instance.item_index, "infeasibility"))

    stated_over = {
        (reading.index(agent, instance.agent_index, "over_capacity"), j)
        for agent, names in mapping(fields["over_capacity"], "over_capacity").items()
        for j in items(names)
    }
    missing = set(range(instance.m)) - copies.keys()
    doubled = {j for j, times in copies.items() if times > 1}
    for field, agrees in (
        ("missing", items(fields["missing"]) == missing),
        ("doubled", items(fields["doubled"]) == doubled),
        ("over_capacity", stated_over == set(over)),
    ):
        if not agrees:
            raise Rejected("feasibility.listed", f"{field} does not list the items that it should")
    return None if over else instance.partition(listed)


def _own_utilities(instance: Instance, bundles: Iterable[set[int]]) -> list[Fraction]:
    return [
        instance.unscaled(i, sum(instance.utilities[i][j] for j in bundle))
        for i, bundle in enumerate(bundles)
    ]


def _check_fairness(
    instance: Instance, bundles: list[set[int]], claim: dict[str, object]
) -> dict[str, bool]:
    if instance.numbers_per_agent(claim["utilities"], "utilities") != _own_utilities(
        instance, bundles
    ):
        raise Rejected("fairness.utilities", "they are not the sums of the agents' values")
    envy: dict[tuple[str, str | None], Number] = {
        (agent, other): number(amount, "envy")
        for agent, row in mapping(claim["envy"], "envy").items()
        for other, amount in mapping(row, "envy").items()
    }
    named = record(claim["violations"], "violations", [], [*ENVY_NOTIONS, *SHARE_NOTIONS])
    unconfirmed = {}
    for notion, data in named.items():
        fields = record(data, "a violation", ["agent", "other", "amount"])
        unconfirmed[notion] = fields["agent"], fields["other"], number(fields["amount"], "amount")
    broken, envy_agrees = set(), True
    for notion, i, other, amount in violations(instance, bundles):
        broken.add(notion)
        pair = instance.agents[i], None if other is None else instance.agents[other]
        if notion == "ef":
            envy_agrees &= envy.pop(pair, None) == instance.unscaled(i, amount)
        if unconfirmed.get(notion) == (*pair, instance.unscaled(i, amount)):
            del unconfirmed[notion]
    if envy or not envy_agrees:
        raise Rejected("fairness.envy", "it does not list exactly the envious pairs and amounts")
    if wrong := unconfirmed.keys() | (broken - named.keys()):
        raise Rejected("fairness.violation", f"that of {min(wrong)} is absent, or is not one")
    return {notion: notion not in broken for notion in (*ENVY_NOTIONS, *SHARE_NOTIONS)}


def _check_efficiency(
    instance: Instance, owners: Owners | None, proofs: dict[str, object], findings: Findings
) -> dict[str, bool | None]:
    if owners is None:
        if proofs.keys() & {"fpo", "po"}:
            raise Rejected("efficiency.infeasible", "an infeasible allocation takes no such proof")
        return {"fpo": False, "po": False}
    proved: dict[str, bool | None] = {"fpo": None, "po": None}
    if "fpo" in proofs:
        if "shares" in mapping(proofs["fpo"], "fpo"):
            shares = record(proofs["fpo"], "fpo", ["shares"])["shares"]
            pareto.check_fractionally_dominating(instance, owners, shares)
            proved["fpo"] = False
            findings.passed("fpo", "a feasible fractional allocation dominates it")
        else:
            pareto.positive_weights(instance, proofs["fpo"]).check_attained(
                owners, "the allocation"
            )
            proved = {"fpo": True, "po": True}
            findings.passed("fpo", "it maximizes the welfare at positive weights")
    if "po" in proofs:
        if "moves" in mapping(proofs["po"], "po"):
            pareto.check_dominating(
                instance, owners, record(proofs["po"], "po", ["moves"])["moves"]
            )
            proved = {"fpo": False, "po": False}
            findings.passed("po", "a feasible allocation dominates it")
        else:
            leaves = pareto.check_tree(
                instance, owners, record(proofs["po"], "po", ["tree"])["tree"]
            )
            proved["po"] = True
            findings.passed("po", f"a tree of {count(leaves, 'leaf', 'leaves')} covers every case")
    return proved


def _check_theorem_1(
    instance: Instance, claim: dict[str, object], proof: object, findings: Findings
) -> bool | None:
    fields = record(claim["theorem_1"], "theorem_1", ["reallocation_set", "moves", "failure"])
    stated = fields | {"allocation": claim["allocation"], "bound": instance.bound}
    if fields["failure"] is not None:
        findings.passed("theorem_1", check_refutation(instance, stated, fields["failure"], proof))
        return False
    if proof is None:
        reading.distinct(fields["reallocation_set"], instance.item_index, "the set")
        for moves in instance.per_agent(fields["moves"], "moves"):
            instance.moved([0] * instance.m, moves, "moves")
        return None
    check_theorem_1(instance, stated, proof, findings)
    return True


def _check_welfare(
    instance: Instance, bundles: list[set[int]], data: object, proof: object
) -> Fraction:
    claimed = record(data, "welfare", ["weights", "value", "maximum", "gap"])
    fields = record(proof, "the proof of the welfare", ["prices", "allocation"])
    weights = instance.numbers_per_agent(claimed["weights"], "weights")
    maximum = Maximum(instance, weights, fields["prices"])
    maximum.check_attained(instance.allocation(fields["allocation"], "the optimum"), "the optimum")
    best = Fraction(maximum.bound, maximum.pricing.denominator)
    value = sum((w * u for w, u in zip(weights, _own_utilities(instance, bundles))), Fraction(0))
    for field, expected in (("value", value), ("maximum", best), ("gap", best - value)):
        if number(claimed[field], field) != expected:
            raise Rejected("welfare.amount", f"the {field} is {show(expected)}, not as claimed")
    return best - value
