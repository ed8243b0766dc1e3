"""The conclusion of Theorem 1."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from . import pareto
from .feasibility import feasible
from .instance import Bundles, Instance
from .prices import Prices
from .rejection import Rejected, show
from .trees import Tree

Owners = list[int]  # by item


class Family(NamedTuple):
    """An allocation, and each agent's moves, {item: new owner}, which lead to their witness.

    `cited` has the position in `proofs` of the allocation's proof, and then of each witness's.
    """

    base: Owners
    moves: Sequence[Mapping[int, int]]
    proofs: Sequence[Prices | Tree]
    cited: Sequence[int]


def bound(instance: Instance) -> int:
    return min(instance.k + 1, instance.n) * (instance.n - 1)


def check_theorem_1(instance: Instance, family: Family, movable: set[int]) -> None:
    if len(movable) > bound(instance):
        raise Rejected("conclusion.size", f"the set has {len(movable)} > {bound(instance)} items")
    for i, moves in enumerate(family.moves):
        if outside := moves.keys() - movable:
            words = f"{instance.agent(i)} moves {instance.item(min(outside))}"
            raise Rejected("conclusion.set", f"the witness of {words}, which is not in the set")
    check_family(instance, family)


def check_family(instance: Instance, family: Family) -> None:
    """All are feasible and Pareto-optimal, and each agent envies nobody in their witness."""
    if set(family.cited) - set(range(len(family.proofs))):
        raise Rejected("conclusion.cited", "an allocation cites a proof that is absent")
    base = feasible(instance, bundles_of(instance, family.base), "the allocation")
    citing: list[dict[str, Bundles]] = [{} for _ in family.proofs]
    citing[family.cited[0]]["the allocation"] = base
    witnesses = {frozenset[tuple[int, int]](): base}  # by their moves, as agents may share one
    for i, (moves, position) in enumerate(zip(family.moves, family.cited[1:], strict=True)):
        place, key = f"the witness of agent {i + 1}, {instance.agent(i)},", frozenset(moves.items())
        owners = after(family.base, moves)
        if key not in witnesses:
            witnesses[key] = feasible(instance, bundles_of(instance, owners), place)
        worth = instance.worth(i, owners)
        if (envy := max(worth) - worth[i]) > 0:
            words = (
                f"{instance.agent(worth.index(max(worth)))} by {show(instance.unscaled(i, envy))}"
            )
            raise Rejected("conclusion.envy", f"in {place} they envy {words}")
        if witnesses[key] not in citing[position].values():
            citing[position][place] = witnesses[key]
    for proof, allocations in zip(family.proofs, citing):
        if not allocations:
            raise Rejected("conclusion.unused", "a proof is cited by no allocation")
        if isinstance(proof, Prices):
            pareto.check_by_weights(instance, allocations, proof)
        else:
            for bundles in allocations.values():
                pareto.check_by_tree(instance, bundles, proof)


def after(owners: Owners, moves: Mapping[int, int]) -> Owners:
    return [moves.get(j, owner) for j, owner in enumerate(owners)]


def bundles_of(instance: Instance, owners: Owners) -> Bundles:
    bundles: list[list[int]] = [[] for _ in instance.agents]
    for j, i in enumerate(owners):
        bundles[i].append(j)
    return bundles
