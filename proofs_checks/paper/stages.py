"""The LP stages at given weights: basis, reduced costs, face and fixed edges."""

from collections import Counter

from .. import reading
from ..core.rejection import Rejected, show
from ..core.theorem_1 import Owners
from ..reading import record
from ..verdict import Findings, count
from .basis import Basis, Edge
from .objective import SLACK, Objective, Perturbation
from .setting import PaperSetting

LP_STAGES = ("perturbation", "weights", "basis", "reduced_costs", "face", "fixed_edges")


class Face:
    """The optimal face of P̄(t). `support[h]` holds the edges that some point of it uses."""

    def __init__(
        self,
        instance: PaperSetting,
        stages: dict[str, object],
        findings: Findings,
        caveat: str = "",
    ) -> None:
        """`caveat` follows the number of fixed items."""
        self.instance = instance
        perturbation = Perturbation(instance, stages["perturbation"], findings)
        self.perturbed = perturbation.present
        self.objective = Objective(perturbation, stages["weights"], findings)
        trees = record(stages["basis"], "the basis stage", instance.category_index)
        bases = [
            Basis(self.objective, h, trees[name]) for h, name in enumerate(instance.categories)
        ]
        findings.passed("basis", "a spanning tree per category, with a feasible basic solution")

        zeros = [basis.zero_reduced_costs() for basis in bases]
        self.zero_count = sum(map(len, zeros))
        if self.zero_count != _stated(stages, "reduced_costs", "zero"):
            raise Rejected("reduced_costs.count", f"{self.zero_count} are 0, not the stated number")
        findings.passed("reduced_costs", f"all are ≤ 0, with {self.zero_count} non-basic at 0")

        self.support: list[set[Edge]] = []
        self.dimension = 0
        for basis, edges in zip(bases, zeros):
            support, components = _support(basis, edges)
            self.support.append(support)
            self.dimension += len(support) - instance.n - len(basis.supply) + components
        if self.dimension != _stated(stages, "face", "dimension"):
            raise Rejected("face.dimension", f"it is {self.dimension}, not the stated number")

        degrees = Counter(j for edges in self.support for _, j in edges)
        self.fixed = [j for j in range(instance.m) if degrees[j] == 1]
        if len(self.fixed) != _stated(stages, "fixed_edges", "count"):
            raise Rejected(
                "fixed_edges.count", f"{len(self.fixed)} are fixed, not the stated number"
            )
        self._check_paper_bounds(findings, caveat)
        findings.face_edges = [
            (name, instance.agents[i], None if j == SLACK else instance.items[j])
            for name, edges in zip(instance.categories, self.support)
            for i, j in sorted(edges)
        ]

    def _check_paper_bounds(self, findings: Findings, caveat: str) -> None:
        """No certificate can fail here unless the paper is wrong; we print it, so we check it."""
        n, least = self.instance.n, self.instance.m - self.instance.bound
        face = f"dimension {self.dimension} ≤ {self.zero_count} (Lemma 3)"
        fixed = f"{count(len(self.fixed), 'item')} of {self.instance.m} fixed"
        holds = self.dimension <= self.zero_count
        if self.perturbed:
            face += f", and ≤ n−1 = {n - 1} (Proposition 5)"
            fixed += f", at least {max(0, least)} (Lemma 10)"
            holds = holds and self.zero_count <= n - 1 and len(self.fixed) >= least
        if not holds:
            raise Rejected("face.paper", f"one of these is false: {face}; {fixed}")
        findings.passed("face", face)
        findings.passed("fixed_edges", fixed + caveat)

    def check_holds(self, owners: Owners, place: str) -> None:
        """A feasible allocation lies on the face when it uses only edges of the support."""
        instance = self.instance
        loads = instance.category_loads(owners)
        used = [(i, j, instance.category_of[j]) for j, i in enumerate(owners)] + [
            (i, SLACK, h)
            for h, capacity in enumerate(instance.capacities)
            for i in range(instance.n)
            if loads[i, h] < capacity
        ]
        for i, j, h in used:
            if (i, j) not in self.support[h]:
                what = "spare capacity" if j == SLACK else instance.item(j)
                raise Rejected(
                    "witnesses.face",
                    f"{place} gives {instance.agent(i)} {what} in {show(instance.categories[h])}, "
                    "which no point of the optimal face does",
                )


def _stated(stages: dict[str, object], stage: str, field: str) -> int:
    return reading.typed(record(stages[stage], stage, [field])[field], int, f"{stage}.{field}")


def _support(basis: Basis, zeros: list[Edge]) -> tuple[set[Edge], int]:
    """The edges that the face uses, and the number of components that they form.

    An unused edge of reduced cost 0 can be used when it lies on an alternating cycle. Here an
    item is merged with its owner, and node n is the slack column.
    """
    n = basis.instance.n
    used = {edge for edge, flow in basis.flow.items() if flow}
    node = {j: n if j == SLACK else i for i, j in used}
    level = [*basis.flow, *zeros]
    reach = [1 << a for a in range(n + 1)]
    for i, j in level:
        reach[node[j]] |= 1 << i
        if j == SLACK and (i, j) in used:
            reach[i] |= 1 << n
    for middle in range(n + 1):
        reach = [to | reach[middle] if to >> middle & 1 else to for to in reach]
    support = {(i, j) for i, j in level if reach[i] >> node[j] & 1}
    # Two nodes reach each other exactly when they reach the same nodes.
    return support, len(set(reach[:n]))
