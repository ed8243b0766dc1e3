"""The greatest weighted welfare, and how far an allocation is from it."""

import math
from fractions import Fraction

from ..core import pareto
from ..core.feasibility import feasible
from ..core.instance import Bundles, Instance
from ..core.outcome import Findings, Rejected, show
from ..core.reading import Number, mapping, number, record
from ..core.trees import check_tree
from ..core.welfare import Pricing, priced_record


def check_maximum(
    instance: Instance, bundles: Bundles, data: object, proof: object, findings: Findings
) -> Fraction | None:
    """Returns the gap, or None if there is no proof, in which case no maximum is claimed."""
    claimed = record(data, "welfare", ["weights", "value", "maximum", "gap"])
    weights = instance.numbers_per_agent(claimed["weights"], "weights")
    unpriced = Pricing(instance, weights, {"prices": {}})
    value = Fraction(unpriced.welfare(bundles), unpriced.denominator)
    best = gap = None
    if proof is not None or instance.version == 1:
        optimum = _check_optimum(instance, weights, unpriced, proof)
        best = Fraction(unpriced.welfare(optimum), unpriced.denominator)
        gap = best - value
        findings.passed("welfare", f"the maximum is attained and priced; the gap is {show(gap)}")
    for field, expected in (("value", value), ("maximum", best), ("gap", gap)):
        if (None if claimed[field] is None else number(claimed[field], field)) != expected:
            raise Rejected("welfare.amount", f"the {field} is {show(expected)}, not as claimed")
    return gap


def _check_optimum(
    instance: Instance, weights: list[Number], unpriced: Pricing, proof: object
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
        Pricing(instance, weights, fields).check_attained(optimum, "the optimum")
        return optimum
    grains, divisor = pareto.grains(instance), math.gcd(*unpriced.weights)

    def target(pricing: Pricing) -> int:
        """A greater welfare is greater by a multiple of the gcd of the weighted grains."""
        instance.meter.spend(3 * instance.n, pricing.bits, pricing.bits + unpriced.bits)
        factor = math.gcd(*pricing.weights)
        is_multiple = all(
            w * divisor == v * factor for w, v in zip(pricing.weights, unpriced.weights)
        )
        if not is_multiple or (factor and not divisor):
            raise Rejected("welfare.weights", "a bound's weights are no multiple of the claim's")
        return pricing.welfare(optimum) + math.gcd(
            *(w * g for w, g in zip(pricing.weights, grains))
        )

    check_tree(instance, fields["tree"], target)
    return optimum
