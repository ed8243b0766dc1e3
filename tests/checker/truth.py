"""Whether a certificate's claim is true, by brute force."""

from exactfair import oracles, read_instance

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
