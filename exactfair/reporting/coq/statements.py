"""The parts of a claim that can be stated in Coq, each with its proof, and those that cannot."""

import math
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from ...budget import Budget
from ...efficiency.frontier import pareto_frontier
from ...errors import Undecided
from ...fairness.demands import Demand
from ...fairness.notions import NOTIONS
from ...model.allocation import Bundles, Change, with_changes
from ...text import listing
from ..stated import exact
from ..subject import Subject
from .terms import index_lists, listed, number, numbers
from .trees import shortage_tree, tree

# Limits that keep coqc within minutes
_LARGEST_ENUMERATION = 10**8  # allocations × n² × m
_MOST_BETTER = 5000
_MOST_PARTS = 2 * 10**6  # of bundles, for all agents


class Statement(NamedTuple):
    text: str
    proof: str


class Statements:
    """`definitions` come before the claim. Statement k is proved as the lemma `part_k`."""

    def __init__(self, subject: Subject) -> None:
        self._subject, self._problem, claim = subject, subject.problem, subject.claim
        self.definitions: list[str] = []
        self.stated = [Statement("well_formed table", "by_computing.")]
        self.left_out: list[str] = []
        self._with_shares = ""
        if "moves" in claim and not subject.states_the_papers_setting:
            self.left_out.append("that the stated constraints come to the table's capacities")
        if claim.get("allocation") is not None:
            self.definitions.append(f"Definition A : allocation := {index_lists(subject.bundles)}.")
        if "shares" in claim:
            self._add_shares()
        if "moves" in claim:
            self._add_theorem_1(claim, subject.proof["conclusion"])
            if not any("tree" in proof for proof in subject.proof["conclusion"]["proofs"]):
                self.left_out.append("that the allocations are Pareto-optimal fractionally too")
        if "verdicts" in claim:
            self._add_audit()
        if subject.kind == "infeasibility":
            self._add_infeasibility()
        elif claim.get("exists") is False:
            self._add_none(claim["required"], None)
        elif claim.get("factor") is not None:
            self._add_best(claim["best"], exact(claim["factor"]))
        if subject.kind == "solution":
            self.left_out.append("the stages" + " and the KKM point" * claim["kkm_point"])
        elif claim.get("optimal"):
            self.left_out.append("that the size and the distance are least")

    def _add(self, text: str, proof: str) -> None:
        self.stated.append(Statement(text, self._with_shares + proof))

    @property
    def _grains(self) -> str:
        return numbers(self._problem.grains)

    @property
    def _is_small(self) -> bool:
        n, m = self._problem.n, self._problem.m
        if n > 10 or m > 60:
            return False
        copies = self._problem.constraints.copies
        ways = (
            sum(math.comb(n, s) for s in range(n + 1) if low <= s <= high) for low, high in copies
        )
        return math.prod(max(1, each) for each in ways) * n * n * m <= _LARGEST_ENUMERATION

    def _notion(self, name: str, largest_bundle: int) -> str | None:
        """About the allocation A."""
        notion, factor, _ = Demand.named(name)
        if notion == "mms" and self._with_shares:
            return f"mms table {number(factor.numerator)} {number(factor.denominator)} A"
        if name not in ("feasible", *NOTIONS):
            return None
        parts = self._problem.n**2 << min(largest_bundle, 64)
        if name in NOTIONS and NOTIONS[name].about_usable_parts and parts > _MOST_PARTS:
            return None
        return f"{name.replace('-', '_')} table A"

    def _add_shares(self) -> None:
        subject, problem = self._subject, self._problem
        stated = [subject.claim["shares"][agent] for agent in problem.agents]
        if None in stated or not self._is_small:
            self.left_out.append("the maximin shares")
            return
        shares = numbers(int(exact(s) * scale) for s, scale in zip(stated, problem.scales))
        self.definitions.append(f"Definition shares : list Z := {shares}.")
        partitions = (
            index_lists(map(subject.item_index.__getitem__, part) for part in proof["partition"])
            for proof in map(subject.proof["shares"].__getitem__, problem.agents)
        )
        self._add(
            "maximin_shares table shares",
            f"apply (by_partitions table {listed(partitions)}); [by_computing | by_trying_all].",
        )
        self._with_shares = f"pose proof part_{len(self.stated) - 1}. "

    def _add_audit(self) -> None:
        subject, claim = self._subject, self._subject.claim
        repeats = sum(map(len, claim["allocation"].values())) > sum(map(len, subject.bundles))
        largest, open_names = max(map(len, subject.bundles)), []
        for name, verdict in sorted(claim["verdicts"].items()):
            if verdict is None:
                continue
            if repeats and name in ("feasible", "po"):  # a bundle of A holds no item twice
                open_names.append(name)
            elif name == "po":
                self._add_optimality(verdict)
            elif name == "theorem-1" and verdict and self._problem.constraints.are_the_papers:
                self._add_theorem_1(claim["theorem_1"], subject.proof["theorem_1"])
            elif text := self._notion(name, largest):
                self._add(text if verdict else f"~ {text}", "by_computing.")
            else:
                open_names.append(name)
        if open_names:
            self.left_out.append(f"the verdicts {listing(open_names, len(open_names))}")
        self.left_out.append("the amounts of utility, envy and welfare, and any factors")

    def _add_optimality(self, verdict: bool) -> None:
        subject, proof = self._subject, self._subject.proof
        if verdict:
            evidence = proof["fpo"] if "weights" in proof.get("fpo", {}) else proof["po"]
            steps = tree(subject, evidence, self._problem.utilities_of(subject.bundles))
            script = f"apply (by_tree table {self._grains} A {steps}). compute_true."
        elif subject.claim["verdicts"]["feasible"]:
            changes = [Change(i, j, int(s)) for (i, j), s in subject.changes(proof["po"]).items()]
            better = index_lists(with_changes(subject.bundles, changes))
            script = f"apply (by_better table {better}). by_computing."
        else:
            script = "apply by_infeasibility. by_computing."
        self._add(f"{'' if verdict else '~ '}pareto_optimal table A", script)

    def _add_theorem_1(self, claim: dict[str, Any], conclusion: dict[str, Any]) -> None:
        subject, problem = self._subject, self._problem
        cited = {subject.owners: conclusion["allocation"]}
        for agent in problem.agents:
            cited.setdefault(subject.after(claim["moves"][agent]), conclusion["witnesses"][agent])
        first, *others = (
            (
                index_lists(problem.bundles(owners)),
                tree(subject, conclusion["proofs"][position], problem.own_utilities(owners)),
            )
            for owners, position in cited.items()
        )
        movable = sorted(map(subject.item_index.__getitem__, claim["reallocation_set"]))
        self.definitions.append(f"Definition R : list nat := indices {numbers(movable)}.")
        witnesses = listed(f"({bundles}, {steps})" for bundles, steps in others)
        self._add(
            "theorem_1 table A R",
            f"apply (by_witnesses table {self._grains} A R {first[1]} {witnesses}); "
            "[compute_true | by_computing].",
        )

    def _add_infeasibility(self) -> None:
        subject, shortage = self._subject, self._subject.claim["shortage"]
        steps = (
            shortage_tree(subject, shortage)
            if shortage
            else tree(subject, subject.proof, [0] * self._problem.n)
        )
        self._add(
            "forall A, ~ feasible table A", f"apply (by_empty_tree table {steps}). compute_true."
        )

    def _add_best(self, notion: str, factor: Fraction) -> None:
        if attained := factor and self._notion(Demand(notion, factor).name, 0):
            self._add(attained, "by_computing.")
        if attained and factor == 1:
            return
        if not attained:
            self.left_out.append(f"the best factor of {notion}")
            return
        p, q = number(factor.numerator), number(factor.denominator)
        above = f"~ just_enough_at_best {p} {q} (utility table A i) (nth i shares 0)"
        self._add_none(self._subject.claim["required"], f"(each i of agents table, {above})")

    def _add_none(self, required: list[str], more: str | None) -> None:
        is_optimal = "po" in required or self._subject.kind == "allocation"
        names = [name for name in required if name not in ("po", "feasible")]
        notions = [*(self._notion(name, self._problem.m) for name in names), *[more] * bool(more)]
        better = self._optima() if is_optimal and self._is_small else None
        if None in notions or not self._is_small or (is_optimal and better is None):
            what = "has a greater factor" if more else "is as required"
            self.left_out.append(f"that no allocation {what}")
            return
        wanted = " /\\ ".join(filter(None, notions)) or "True"
        if better is None:
            self._add(f"forall A, feasible table A -> ~ ({wanted})", "by_trying_all.")
        else:
            script = f"by_trying_all_against {listed(map(index_lists, better))}."
            self._add(f"forall A, {wanted} -> ~ pareto_optimal table A", script)

    def _optima(self) -> list[Bundles] | None:
        """One allocation for each Pareto-optimal list of utilities, or None if they are many."""
        with suppress(Undecided):
            frontier = pareto_frontier(self._problem, Budget())
            everything = map(frontier.bundles, frontier.codes)
            found = {tuple(self._problem.utilities_of(each)): each for each in everything}
            if len(found) <= _MOST_BETTER:
                return [found[own] for own in sorted(found, key=sum, reverse=True)]
        return None
