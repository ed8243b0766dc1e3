"""The conclusion of Theorem 1."""

from . import pareto, reading
from .feasibility import feasible
from .outcome import Findings, Rejected, count, show
from .paper_setting import Owners, PaperSetting
from .reading import record
from .welfare import Pricing

THEOREM_1_FIELDS = ("allocation", "bound", "reallocation_set", "moves")


def check_theorem_1(
    instance: PaperSetting, claim: dict[str, object], conclusion: object, findings: Findings
) -> tuple[Owners, list[Owners]]:
    """Returns the allocation, and each agent's witness."""
    if reading.typed(claim["bound"], int, "bound") != instance.bound:
        raise Rejected(
            "conclusion.bound", f"min(k+1,n)(n−1) is {instance.bound}, not {show(claim['bound'])}"
        )
    movable = set(reading.distinct(claim["reallocation_set"], instance.item_index, "the set"))
    if len(movable) > instance.bound:
        raise Rejected("conclusion.size", f"the set has {len(movable)} > {instance.bound} items")
    base, witnesses, has_tree = check_family(instance, claim, movable, conclusion)
    optimal = "Pareto-optimal" if has_tree else "fractionally Pareto-optimal"
    findings.proved += [
        f"The allocation is feasible and {optimal}.",
        f"Each agent's moves turn it into a {optimal} allocation where they envy nobody.",
        f"All moves stay within one set of {count(len(movable), 'item')}; "
        f"Theorem 1 allows {instance.bound}.",
    ]
    findings.passed("conclusion", "feasibility, envy, the set and Pareto optimality, without ε")
    return base, witnesses


def check_family(
    instance: PaperSetting, claim: dict[str, object], movable: set[int], conclusion: object
) -> tuple[Owners, list[Owners], bool]:
    """The allocation and the witnesses are Pareto-optimal. Also says if that took a tree."""
    base = instance.allocation(claim["allocation"], "the allocation")
    witnesses = [
        check_witness(instance, i, base, moves, movable)
        for i, moves in enumerate(instance.per_agent(claim["moves"], "moves"))
    ]
    fields = record(conclusion, "conclusion", ["proofs", "allocation", "witnesses"])
    proofs = ParetoProofs(instance, fields["proofs"])
    proofs.check(base, fields["allocation"], "the allocation")
    for i, chosen in enumerate(instance.per_agent(fields["witnesses"], "witnesses")):
        proofs.check(witnesses[i], chosen, f"the witness of {instance.agent(i)}")
    proofs.check_all_used()
    return base, witnesses, proofs.has_tree


def check_witness(
    instance: PaperSetting, i: int, base: Owners, moves: object, movable: set[int]
) -> Owners:
    """Agent i's moves stay in the set, and lead to a feasible allocation without envy for i."""
    place = f"the witness of {instance.agent(i)}"
    witness = instance.moved(base, moves, place)
    if witness != base:
        feasible(instance, instance.bundles_of(witness), place)
    for item in reading.mapping(moves, place):
        if instance.item_index[item] not in movable:
            raise Rejected("conclusion.set", f"{place} moves {show(item)}, which is not in the set")
    worth = instance.worth(i, witness)
    if max(worth) > worth[i]:
        raise Rejected(
            "conclusion.envy",
            f"in {place}, their own bundle is worth {show(instance.unscaled(i, worth[i]))} < "
            f"{show(instance.unscaled(i, max(worth)))}, that of "
            f"{instance.agent(worth.index(max(worth)))}",
        )
    return witness


class ParetoProofs:
    """A list of proofs of Pareto optimality, which allocations cite by position."""

    def __init__(self, instance: PaperSetting, data: object) -> None:
        self.instance = instance
        self.proofs = [reading.mapping(p, "a proof") for p in reading.sequence(data, "proofs")]
        self.has_tree = any("tree" in proof for proof in self.proofs)
        self._pricing: tuple[int, Pricing] | None = None
        self._done: set[tuple[int, tuple[int, ...]]] = set()

    def check(self, owners: Owners, cited: object, place: str) -> None:
        position = reading.typed(cited, int, f"the proof of {place}")
        if not 0 <= position < len(self.proofs):
            raise Rejected("conclusion.cited", f"{place} cites the absent proof {show(position)}")
        if (position, tuple(owners)) in self._done:
            return
        proof, bundles = self.proofs[position], self.instance.bundles_of(owners)
        if "tree" in proof:
            tree = record(proof, "a proof", ["tree"])["tree"]
            pareto.check_undominated(self.instance, bundles, tree)
        else:
            if self._pricing is None or self._pricing[0] != position:
                self._pricing = position, pareto.positive_weights(self.instance, proof)
            self._pricing[1].check_attained(bundles, place)
        self._done.add((position, tuple(owners)))

    def check_all_used(self) -> None:
        """A proof that nothing cites has not been checked, and must not reach a report."""
        if len({position for position, _ in self._done}) < len(self.proofs):
            raise Rejected("conclusion.unused", "a proof is cited by no allocation")
