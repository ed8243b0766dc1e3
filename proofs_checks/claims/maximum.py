"""The greatest weighted welfare, and how far an allocation is from it."""

import math
from fractions import Fraction

from ..core import pareto
from ..core.feasibility import feasible
from ..core.instance import Bundles, Number
from ..core.prices import Prices, Pricing
from ..core.rejection import Rejected, show
from ..core.trees import check_tree
from ..reading import mapping, number, record
from ..reading.instance import StatedInstance
from ..reading.proofs import priced_record, read_prices, read_tree
from ..verdict import Findings, some_of


def check_maximum(
    instance: StatedInstance, bundles: Bundles, data: object, proof: object, findings: Findings
) -> Fraction | None:
    """Returns the gap, or None if there is no proof, in which case no maximum is claimed."""
    claimed = record(data, "welfare", ["weights", "value", "maximum", "gap"])
    weights = instance.numbers_per_agent(claimed["weights"], "weights")
    unpriced = read_prices(instance, weights, {"prices": {}})
    value = Fraction(unpriced.welfare(instance, bundles), unpriced.denominator)
    best = gap = None
    if proof is not None or instance.version == 1:
        optimum = _check_optimum(instance, weights, unpriced, proof)
        best = Fraction(unpriced.welfare(instance, optimum), unpriced.denominator)
        gap = best - value
        findings.passed("welfare", f"the maximum is attained and priced; the gap is {show(gap)}")
    for field, expected in (("value", value), ("maximum", best), ("gap", gap)):
        if (None if claimed[field] is None else number(claimed[field], field)) != expected:
            raise Rejected("welfare.amount", f"the {field} is {show(expected)}, not as claimed")
    listed = some_of([f"{instance.agent(i)} {show(w)}" for i, w in enumerate(weights)])
    findings.proved.append(
        f"At the weights {listed}, the allocation's welfare is {show(value)}; "
        + ("no maximum is claimed." if best is None else f"the greatest feasible is {show(best)}.")
    )
    return gap


def _check_optimum(
    instance: StatedInstance, weights: list[Number], unpriced: Prices, proof: object
) -> Bundles:
    place = "the proof of the welfare"
    has_tree = instance.version > 1 and "tree" in mapping(proof, place)
    fields = (
        record(proof, place, ["tree", "allocation"])
        if has_tree
        else priced_record(instance, proof, place, "allocation")
    )
    optimum = feasible(instance, instance.bundles(fields["allocation"], place), "the optimum")
    if not has_tree:
        Pricing(instance, read_prices(instance, weights, fields)).check_attained(
            {"the optimum": optimum}
        )
        return optimum
    grains, divisor = pareto.grains(instance), math.gcd(*unpriced.weights)

    def target(step: Prices) -> int:
        """A greater welfare is greater by a multiple of the gcd of the weighted grains."""
        factor = math.gcd(*step.weights)
        is_multiple = all(w * divisor == v * factor for w, v in zip(step.weights, unpriced.weights))
        if not is_multiple or (factor and not divisor):
            raise Rejected("welfare.weights", "a bound's weights are no multiple of the claim's")
        return step.welfare(instance, optimum) + math.gcd(
            *(w * g for w, g in zip(step.weights, grains))
        )

    check_tree(instance, read_tree(instance, proof, "allocation"), target)
    return optimum
