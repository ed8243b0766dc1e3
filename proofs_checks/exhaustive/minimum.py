"""The smallest set for Theorem 1, and Proposition 14's distance, from above and from below."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations

from ..core.rejection import Rejected, show
from ..core.theorem_1 import check_family
from ..paper.conclusion import THEOREM_1_FIELDS, check_conclusion, read_family
from ..paper.setting import PaperSetting
from ..reading import record, sequence, typed
from ..reading.instance import StatedInstance
from ..verdict import Findings, count
from .enumeration import pareto_optimal


def check_minimum(given: StatedInstance, claim: object, proof: object, findings: Findings) -> None:
    instance = PaperSetting(given)
    claimed = record(claim, "claim", [*THEOREM_1_FIELDS, "size", "distance", "nearest", "optimal"])
    is_optimal = typed(claimed["optimal"], bool, "optimal")
    proofs = record(proof, "proof", ["conclusion", "nearest"] if is_optimal else ["conclusion"])
    check_conclusion(instance, claimed, proofs["conclusion"], findings)
    size = len(sequence(claimed["reallocation_set"], "the set"))
    if typed(claimed["size"], int, "size") != size:
        raise Rejected("size.attained", f"the set has {size} items, not {show(claimed['size'])}")
    if not is_optimal:
        if claimed["distance"] is not None or claimed["nearest"] is not None:
            raise Rejected("distance.unproved", "a distance is claimed, though optimal is false")
        findings.proved.append("No minimum is claimed.")
        return
    nearest = record(claimed["nearest"], "nearest", ["allocation", "moves"])
    family = read_family(instance, nearest, proofs["nearest"])
    check_family(instance, family)
    distance = max(sum(i != family.base[j] for j, i in own.items()) for own in family.moves)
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
    optimal = pareto_optimal(instance)
    content = _content_in(instance, optimal)
    if size and _some_set_serves(instance, content, size - 1):
        raise Rejected("size.least", f"a smaller set, of {count(size - 1, 'item')}, is enough")
    bases = set(optimal) if distance else set()
    for own in content:
        bases = _within(instance, bases, own, distance - 1) if bases else bases
    if bases:
        raise Rejected("distance.least", f"from some allocation, {distance - 1} moves are enough")
    findings.passed("lower_bounds", f"by all {count(len(optimal), 'Pareto-optimal allocation')}")


def _some_set_serves(instance: StatedInstance, content: list[list[int]], size: int) -> bool:
    """By sets, where they are few: one that works still works when it grows.

    Or else by witnesses, any of which can be the base. `base & ~other` has a bit per moved item.
    """
    fewest, *others = sorted(content, key=len)
    if math.comb(instance.m, size) <= len(fewest) * max(map(len, content)):
        return any(
            set.intersection(*({code & outside for code in own} for own in content))
            for outside in _masks(instance, size)
        )
    for base in fewest:
        unions = {0}
        for own in others:
            grown = (moved | base & ~other for moved in unions for other in own)
            unions = {moved for moved in grown if moved.bit_count() <= size}
        if unions:
            return True
    return False


def _within(instance: StatedInstance, bases: set[int], goals: list[int], moves: int) -> set[int]:
    """The bases from which that many moves reach some goal."""
    if math.comb(instance.m, moves) > len(goals):
        return {base for base in bases if any((base & ~g).bit_count() <= moves for g in goals)}
    served: set[int] = set()
    for outside in _masks(instance, moves):
        reachable = {code & outside for code in goals}
        served.update(base for base in bases if base & outside in reachable)
    return served


def _content_in(instance: StatedInstance, allocations: list[int]) -> list[list[int]]:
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


def _masks(instance: StatedInstance, size: int) -> Iterator[int]:
    """For each set of this many items, a mask that keeps the owners of all other items."""
    for items in combinations(range(instance.m), size):
        inside = sum(1 << j for j in items)
        yield ~sum(inside << i * instance.m for i in range(instance.n))
