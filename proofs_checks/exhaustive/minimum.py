"""The smallest set for Theorem 1, and Proposition 14's distance, from above and from below."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from ..core.instance import Instance
from ..core.outcome import Findings, Rejected, count, show
from ..core.paper_setting import PaperSetting
from ..core.reading import record, sequence, typed
from ..core.theorem_1 import THEOREM_1_FIELDS, check_family, check_theorem_1
from .enumeration import pareto_optimal


def check_minimum(given: Instance, claim: object, proof: object, findings: Findings) -> None:
    instance = PaperSetting(given)
    claimed = record(claim, "claim", [*THEOREM_1_FIELDS, "size", "distance", "nearest", "optimal"])
    is_optimal = typed(claimed["optimal"], bool, "optimal")
    proofs = record(proof, "proof", ["conclusion", "nearest"] if is_optimal else ["conclusion"])
    check_theorem_1(instance, claimed, proofs["conclusion"], findings)
    size = len(sequence(claimed["reallocation_set"], "the set"))
    if typed(claimed["size"], int, "size") != size:
        raise Rejected("size.attained", f"the set has {size} items, not {show(claimed['size'])}")
    if not is_optimal:
        if claimed["distance"] is not None or claimed["nearest"] is not None:
            raise Rejected("distance.unproved", "a distance is claimed, though optimal is false")
        findings.proved.append("No minimum is claimed.")
        return
    nearest = record(claimed["nearest"], "nearest", ["allocation", "moves"])
    base, witnesses, _ = check_family(instance, nearest, set(range(instance.m)), proofs["nearest"])
    distance = max(sum(a != b for a, b in zip(base, witness)) for witness in witnesses)
    if typed(claimed["distance"], int, "distance") != distance:
        raise Rejected("distance.attained", f"the most moves are {distance}, not as claimed")
    findings.passed("nearest", f"an allocation from which each agent needs at most {distance}")
    if size or distance:
        _check_lower_bounds(instance, size, distance, findings)
    findings.proved += [
        f"Size {size}: no smaller set serves all agents, from any Pareto-optimal allocation.",
        f"Distance {distance}: from every Pareto-optimal allocation, some one agent needs at least "
        f"{count(distance, 'item')} moved, and from one of them no agent needs more.",
    ]


def _check_lower_bounds(
    instance: PaperSetting, size: int, distance: int, findings: Findings
) -> None:
    """A set that works still works when it grows, so only sets one item smaller are tried."""
    optimal = pareto_optimal(instance)
    content = _content_in(instance, optimal)
    for items, outside in _sets(instance, size - 1, sum(map(len, content))):
        if set.intersection(*({code & outside for code in own} for own in content)):
            names = [instance.items[j] for j in items]
            raise Rejected("size.least", f"the smaller set {show(names)} is enough")
    bases = set(optimal)
    for own in content:
        served: set[int] = set()
        for _, outside in _sets(instance, distance - 1, len(own) + len(bases)):
            reachable = {code & outside for code in own}
            served.update(base for base in bases if base & outside in reachable)
        bases = served
    if bases:
        raise Rejected("distance.least", f"from some allocation, {distance - 1} moves are enough")
    findings.passed("lower_bounds", f"by all {count(len(optimal), 'Pareto-optimal allocation')}")


def _content_in(instance: Instance, allocations: list[int]) -> list[list[int]]:
    """For each agent, the allocations in which they envy nobody."""
    n, m = instance.n, instance.m

    @cache
    def worth(bundle: int) -> list[int]:
        return [sum(u for j, u in enumerate(row) if bundle >> j & 1) for row in instance.utilities]

    content: list[list[int]] = [[] for _ in range(n)]
    for code in allocations:
        views = zip(*(worth(code >> i * m & (1 << m) - 1) for i in range(n)))
        for i, view in enumerate(views):
            if view[i] == max(view):
                content[i].append(code)
    return content


def _sets(instance: Instance, size: int, work: int) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each set of this many items, with a mask that keeps the owners of all other items."""
    for items in combinations(range(instance.m), size) if size >= 0 else ():
        instance.meter.spend(work + 10 * instance.n * (size + 1))
        inside = sum(1 << j for j in items)
        yield items, ~sum(inside << i * instance.m for i in range(instance.n))
