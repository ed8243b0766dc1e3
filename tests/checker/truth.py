"""Whether a certificate's claim is true, by brute force."""

import random
from fractions import Fraction

from exactfair import Perturbation, audit, exists, oracles, read_instance
from exactfair.model.shape import Shape

from ..expanded import Expanded
from ..support import after


def is_true(certificate):
    return globals()[f"_{certificate['kind']}"](certificate, certificate["claim"])


def _theorem_1(certificate, claim):
    instance = read_instance(certificate["instance"])
    n, k = len(instance.agents), len({instance.item_categories.get(j) for j in instance.items})
    return claim["bound"] == min(k + 1, n) * (n - 1) and oracles.satisfies_theorem_1(
        instance, claim["allocation"], claim["reallocation_set"], claim["moves"]
    )


def _solution(certificate, claim):
    if claim["kkm_point"]:
        optimal = [_as_sets(each) for each in Expanded(certificate).optimal_allocations()]
        witnesses = (after(claim["allocation"], moves) for moves in claim["moves"].values())
        if any(_as_sets(witness) not in optimal for witness in witnesses):
            return False
    return _theorem_1(certificate, claim)


def _as_sets(allocation):
    return {agent: set(bundle) for agent, bundle in allocation.items()}


def _face(certificate, claim):
    lp = Expanded(certificate)
    optimal = lp.optimal_allocations()
    return (
        _as_sets(claim["allocation"]) in map(_as_sets, optimal)
        and claim["dimension"] == lp.dimension(optimal)
        and set(claim["fixed_items"]) == set(lp.fixed_items(optimal))
    )


def _perturbation(certificate, claim):
    perturbation = Perturbation(**certificate["instance"], alpha=claim["alpha"])
    return list(map(Fraction, claim["epsilon"])) == perturbation.epsilon() and claim[
        "pairs"
    ] == len(list(perturbation.pairs()))


def _audit(certificate, claim):
    instance = read_instance(certificate["instance"])
    allocation = {agent: sorted(set(own)) for agent, own in claim["allocation"].items()}
    feasible = oracles.is_feasible(instance, claim["allocation"])

    def welfare(each):
        own = oracles.utilities(instance, each)
        return sum(Fraction(w) * own[agent] for agent, w in claim["welfare"]["weights"].items())

    def truth(name):
        if name == "feasible" or (
            not feasible and name in ("po", "fpo", "max-welfare", "leximin", "max-nash")
        ):
            return feasible
        if name == "po":
            return oracles.is_pareto_optimal(instance, allocation)
        if name == "fpo":  # Brute force cannot tell, so the engine does.
            return audit(instance, allocation).verdicts["fpo"]
        if name == "theorem-1":
            stated = claim["theorem_1"]
            return oracles.satisfies_theorem_1(
                instance, claim["allocation"], stated["reallocation_set"], stated["moves"]
            )
        if name == "max-welfare":
            return welfare(allocation) == max(map(welfare, oracles.feasible_allocations(instance)))
        return oracles.is_fair(instance, allocation, name)

    own = {agent: Fraction(value) for agent, value in claim["utilities"].items()}
    factors = {name: f for name, f in claim.get("factors", {}).items() if f is not None}
    return (
        own == oracles.utilities(instance, allocation)
        and all(verdict in (None, truth(name)) for name, verdict in claim["verdicts"].items())
        and all(Fraction(f) == oracles.factor(instance, allocation, n) for n, f in factors.items())
        and _shares(instance, claim)
    )


def _shares(instance, claim):
    stated = {agent: s for agent, s in claim.get("shares", {}).items() if s is not None}
    return all(Fraction(s) == oracles.maximin_shares(instance)[a] for a, s in stated.items())


def as_required(instance, required):
    """All feasible allocations that are."""
    is_optimal = {"po", "fpo"} & set(required)
    among = oracles.pareto_optimal_allocations if is_optimal else oracles.feasible_allocations
    found = list(among(instance))
    for name in sorted(set(required) - {"po", "feasible"}, key=lambda name: name == "fpo"):
        if name == "fpo":
            found = [each for each in found if audit(instance, each).verdicts["fpo"]]
        else:
            found = [each for each in found if oracles.is_fair(instance, each, name)]
    return found


def _existence(certificate, claim):
    instance = read_instance(certificate["instance"])
    found = as_required(instance, claim["required"])
    if claim.get("factor") is not None:
        best = max(oracles.factor(instance, each, claim["best"]) for each in found)
        if Fraction(claim["factor"]) != best:
            return False
    rest = _shares(instance, claim) if claim["allocation"] is None else _audit(certificate, claim)
    return claim["exists"] in (None, bool(found)) and rest


def _allocation(certificate, claim):
    return _existence(certificate, claim | {"required": ["po", *claim["required"]]})


def _infeasibility(certificate, claim):
    return not any(True for _ in oracles.feasible_allocations(certificate["instance"]))


def _minimum(certificate, claim):
    instance = read_instance(certificate["instance"])
    least = oracles.smallest_set_size(instance), oracles.smallest_distance(instance)
    measures_hold = not claim["optimal"] or (claim["size"], claim["distance"]) == least
    return measures_hold and _theorem_1(certificate, claim)


def _universal(certificate, claim):
    """Not a proof: the statement holds on some seeded instances of the shape."""
    stated, rng = certificate["instance"], random.Random(0)
    shape = Shape(stated["agents"], stated["sizes"], stated["capacities"])
    values = {"goods": range(4), "chores": range(-3, 1), "mixed": range(-2, 3)}[stated["signs"]]
    for _ in range(10):
        instance = shape.instance(
            [rng.choices(values, k=sum(shape.sizes)) for _ in range(shape.agents)]
        )
        if claim["size"] is None and not exists(instance, require=claim["required"]).exists:
            return False
        if claim["size"] is not None and oracles.smallest_set_size(instance) > claim["size"]:
            return False
    return True
