"""Whether someone's allocation, set and moves satisfy Theorem 1."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..efficiency.pareto import Efficiency
from ..fairness.envy import envy_in
from ..model.allocation import Bundles, Owners, moved_items
from ..model.problem import Problem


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
    decide: Callable[[Bundles], Efficiency],
) -> Theorem1Finding:
    """`base` is feasible. The causes that are cheap to find come first."""
    if len(movable) > problem.bound:
        return Theorem1Finding("size")
    envy = envy_in(problem, problem.bundles(base))
    for agent, witness in enumerate(witnesses):
        envy.become(problem.bundles(witness))
        if not set(moved_items(base, witness)) <= set(movable):
            return Theorem1Finding("outside", agent)
        if any(problem.constraints.broken(envy.bundles)):
            return Theorem1Finding("infeasible", agent)
        if not envy.is_content(agent):
            return Theorem1Finding("envy", agent)
    proofs = {}
    for owners in dict.fromkeys([base, *witnesses]):
        proofs[owners] = decide(problem.bundles(owners))
        if proofs[owners].po is False:
            culprit = None if owners == base else witnesses.index(owners)
            return Theorem1Finding("dominated", culprit, {owners: proofs[owners]})
    return Theorem1Finding(proofs=proofs)
