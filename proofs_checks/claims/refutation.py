"""That someone's allocation, set and moves do not satisfy Theorem 1."""

from .. import reading
from ..core import pareto
from ..core.rejection import Rejected, show
from ..core.theorem_1 import Owners, after, bundles_of
from ..paper.setting import PaperSetting, owners_of
from ..reading import record
from ..reading.proofs import read_changes

_CAUSES = {
    "size": "the set is over the bound",
    "outside": "{} moves an item that is not in the set",
    "infeasible": "{} is infeasible",
    "envy": "{} leaves them envious",
    "dominated": "{} is not Pareto-optimal",
}


def check_refutation(
    instance: PaperSetting, stated: dict[str, object], failure: object, proof: object
) -> str:
    """`failure` names a cause, and the agent whose witness has it, or null for the allocation."""
    fields = record(failure, "the failure", ["cause", "agent"])
    cause, agent = fields["cause"], fields["agent"]
    movable = set(reading.distinct(stated["reallocation_set"], instance.item_index, "the set"))
    listed = instance.bundles(stated["allocation"], "the allocation")
    is_partition = sorted(j for bundle in listed for j in bundle) == list(range(instance.m))
    base = owners_of(listed) if is_partition else [0] * instance.m
    i = None if agent is None else reading.index(agent, instance.agent_index, "the failure")
    moves = instance.moves(stated["moves"])
    owners = base if i is None else after(base, moves[i])

    if not is_partition:
        holds = cause == "infeasible" and i is None
    elif cause == "dominated":
        bundles = bundles_of(instance, owners)
        changes = read_changes(instance, bundles, record(proof, "the proof", ["moves"]))
        pareto.check_dominating(instance, bundles, changes)
        holds = True
    else:
        holds = any(cause == found for found in _faults(instance, i, base, owners, movable))
    if not holds or (proof is not None and cause != "dominated"):
        raise Rejected("theorem_1.failure", f"the failure {show(cause)} does not occur as stated")
    return _CAUSES[str(cause)].format(
        "the allocation" if i is None else f"the witness of {instance.agent(i)}"
    )


def _faults(
    instance: PaperSetting, i: int | None, base: Owners, owners: Owners, movable: set[int]
) -> list[str]:
    loads = instance.category_loads(owners).items()
    faults = {"infeasible": any(load > instance.capacities[h] for (_, h), load in loads)}
    if i is None:
        faults["size"] = len(movable) > instance.bound
    else:
        worth = instance.worth(i, owners)
        faults["envy"] = max(worth) > worth[i]
        faults["outside"] = any(base[j] != owners[j] for j in set(range(instance.m)) - movable)
    return [fault for fault, occurs in faults.items() if occurs]
