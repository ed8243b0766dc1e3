"""The parts of an audit that look at someone's bundles and claims."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..efficiency.pareto import Efficiency
from ..fairness.envy import Envy
from ..model.instance import Owners, Problem, moved_items


@dataclass(frozen=True)
class Infeasibility:
    """`over_capacity[i]` holds agent i's items in the categories where they have too many."""

    missing: list[int]
    doubled: list[int]
    over_capacity: list[list[int]]

    def __bool__(self) -> bool:
        return bool(self.missing or self.doubled or any(self.over_capacity))


def infeasibility(problem: Problem, bundles: Sequence[Sequence[int]]) -> Infeasibility:
    copies = Counter(j for bundle in bundles for j in bundle)
    over = []
    for bundle in map(set, bundles):
        loads = Counter(problem.category_of[j] for j in bundle)
        crowded = {h for h, load in loads.items() if load > problem.categories[h].capacity}
        over.append(sorted(j for j in bundle if problem.category_of[j] in crowded))
    return Infeasibility(
        [j for j in range(problem.m) if not copies[j]],
        [j for j in range(problem.m) if copies[j] > 1],
        over,
    )


@dataclass
class Theorem1Finding:
    """A `cause` of failure, in the witness of `agent` or else in the allocation itself.

    Without one, `proofs` has an entry for the allocation and for each witness.
    """

    cause: str | None = None
    agent: int | None = None
    proofs: dict[Owners, Efficiency] = field(default_factory=dict)

    @property
    def holds(self) -> bool | None:
        if self.cause:
            return False
        return True if all(found.po for found in self.proofs.values()) else None


def inspect_theorem_1(
    problem: Problem,
    base: Owners,
    movable: Sequence[int],
    witnesses: Sequence[Owners],
    decide: Callable[[Owners], Efficiency],
) -> Theorem1Finding:
    """`base` is feasible. The causes that are cheap to find come first."""
    if len(movable) > problem.bound:
        return Theorem1Finding("size")
    envy = Envy(problem, base)
    for agent, witness in enumerate(witnesses):
        envy.become(witness)
        if not set(moved_items(base, witness)) <= set(movable):
            return Theorem1Finding("outside", agent)
        if infeasibility(problem, problem.bundles(witness)):
            return Theorem1Finding("infeasible", agent)
        if not envy.is_content(agent):
            return Theorem1Finding("envy", agent)
    proofs = {}
    for owners in dict.fromkeys([base, *witnesses]):
        proofs[owners] = decide(owners)
        if proofs[owners].po is False:
            culprit = None if owners == base else witnesses.index(owners)
            return Theorem1Finding("dominated", culprit, {owners: proofs[owners]})
    return Theorem1Finding(proofs=proofs)
