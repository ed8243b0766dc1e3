"""The objective of P̄(t): the perturbation stage and the weights stage."""

import math
from fractions import Fraction

from .. import reading
from ..core.rejection import Rejected, show
from ..reading import record
from ..verdict import Findings
from .polynomial import Polynomial, add_multiple, lowest_coefficient
from .setting import PaperSetting

SLACK = -1  # the column that stands for a category's dummy items


class Perturbation:
    """ε_s = β^s for β = α/(dθ), with the constants of Section 3 and Proposition 5."""

    def __init__(self, instance: PaperSetting, data: object, findings: Findings) -> None:
        self.instance = instance
        n = instance.n
        self.spare = [n * s - len(items) for s, items in zip(instance.capacities, instance.members)]
        columns = instance.m + sum(1 for spare in self.spare if spare)
        self.L = n * (sum(sum(map(abs, row)) for row in instance.utilities) + 1)
        self.norm = max(max(map(abs, row), default=0) for row in instance.utilities) or 1
        self.d, self.r = n * columns, columns + instance.k * (n - 1)
        self.present = data is not None
        if not self.present:
            findings.passed("perturbation", "none, ε = 0")
            return
        fields = record(data, "perturbation", ["L", "alpha", "d", "theta", "order"])
        stated = fields | record(fields["theta"], "theta", ["q", "r", "norm"])
        expected = {"L": self.L, "d": self.d, "q": n, "r": self.r, "norm": self.norm}
        for name, value in expected.items():
            if reading.number(stated[name], name) != value:
                raise Rejected(
                    "perturbation.constants",
                    f"{name} is {show(stated[name])}, but the instance gives {show(value)}",
                )
        self.alpha = reading.number(fields["alpha"], "alpha")
        largest = Fraction(1, self.L * n * n * max(1, n * sum(instance.capacities)))
        if not 0 < self.alpha <= largest:
            raise Rejected(
                "perturbation.alpha", f"0 < α ≤ {show(largest)} fails for α = {show(self.alpha)}"
            )
        self._read_order(fields["order"])
        findings.passed(
            "perturbation",
            f"ε_s = (α/(dθ))^s as in Proposition 5; L = {show(self.L)}, d = {self.d}",
        )

    def _read_order(self, data: object) -> None:
        instance = self.instance
        fields = record(data, "order", ["agents", "items", "categories", "leading"])
        ranks = []
        for key, names in (
            ("agents", instance.agent_index),
            ("items", instance.item_index),
            ("categories", instance.category_index),
        ):
            order = reading.distinct(reading.sequence(fields[key], key, len(names)), names, key)
            ranks.append({position: rank for rank, position in enumerate(order)})
        self.agent_rank, self.item_rank, category_rank = ranks
        with_slack = [h for h in category_rank if self.spare[h]]
        self.slack_rank = {h: instance.m + rank for rank, h in enumerate(with_slack)}
        self.leading: list[int] = []
        if fields["leading"] != []:
            self.leading = [
                self.agent_rank[reading.index(agent, instance.agent_index, "leading")]
                for agent in reading.sequence(fields["leading"], "leading", instance.m)
            ]

    def power(self, i: int, j: int, h: int) -> int:
        """The s in 1..d of the edge from agent i to column j of category h."""
        n, agent = self.instance.n, self.agent_rank[i]
        column = self.slack_rank[h] if j == SLACK else self.item_rank[j]
        if j == SLACK or not self.leading:
            return 1 + column * n + agent
        if agent == self.leading[column]:
            return 1 + column
        return 1 + self.instance.m + column * (n - 1) + agent - (agent > self.leading[column])

    def beta_is_below(self, limit: Fraction) -> bool:
        """Whether β < limit. θ is multiplied out only as far as the answer needs."""
        needed = self.alpha // (max(1, self.d) * limit)
        theta = math.factorial(self.instance.n + 1)
        for _ in range(self.instance.n):
            for factor in (self.norm, *range(2, self.r + 2)):
                theta *= factor
                if theta > needed:
                    return True
        return False


class Objective:
    """The weights w = (1 − σ)·w(t°) + drift, where σ is the sum of the drifts.

    w(t°) is `limit` / `limit_denominator`. The drifts are polynomials in β without a constant
    term, over `drift_denominator`.
    """

    def __init__(self, perturbation: Perturbation, data: object, findings: Findings) -> None:
        self.perturbation = perturbation
        self.instance = instance = perturbation.instance
        fields = record(data, "the weights stage", ["t", "drift"])
        self.t = instance.numbers_per_agent(fields["t"], "t")
        whole = reading.common_denominator(self.t, "t")
        parts = reading.times(self.t, whole)
        if min(parts) < 0 or sum(parts) != whole:
            raise Rejected(
                "weights.simplex",
                f"t must be ≥ 0 and sum to 1: its least entry is {show(min(self.t))} "
                f"and its sum is {show(Fraction(sum(parts), whole))}",
            )
        self.limit = [whole + (perturbation.L - instance.n) * part for part in parts]
        self.limit_denominator = whole * perturbation.L
        self._read_drift(fields["drift"])
        self._check_drift_stays_in_simplex()
        if perturbation.present:
            self._check_lemma_6()
        self.name = "t plus its drift" if any(self.drift) else "t"
        findings.passed("weights", f"{self.name} lies in the simplex")

    def _read_drift(self, data: object) -> None:
        instance = self.instance
        highest = self.perturbation.d if self.perturbation.present else 0
        terms = []
        for agent, pairs in reading.mapping(data, "drift").items():
            i = reading.index(agent, instance.agent_index, "drift")
            for pair in reading.sequence(pairs, "drift"):
                power, coefficient = reading.sequence(pair, "a term of the drift", 2)
                s = reading.typed(power, int, "a power")
                if not 1 <= s <= highest:
                    raise Rejected("weights.powers", f"the power {show(s)} is not in 1..{highest}")
                terms.append((i, s, reading.number(coefficient, "a coefficient")))
        self.drift_denominator = reading.common_denominator((c for _, _, c in terms), "drift")
        scaled = reading.times((c for _, _, c in terms), self.drift_denominator)
        self.drift: list[Polynomial] = [{} for _ in instance.agents]
        for (i, s, _), coefficient in zip(terms, scaled):
            add_multiple(self.drift[i], 1, {s: coefficient})

    def _check_drift_stays_in_simplex(self) -> None:
        """Where t°_i = 0, w_i − 1/L is drift_i − σ/L."""
        minus_sigma: Polynomial = {}
        for drift in self.drift:
            add_multiple(minus_sigma, -1, drift)
        for i, drift in enumerate(self.drift):
            if self.limit[i] * self.perturbation.L == self.limit_denominator:
                height = dict(minus_sigma)
                add_multiple(height, self.perturbation.L, drift)
                if lowest_coefficient(height) < 0:
                    raise Rejected("weights.drift", f"t < 0 for {self.instance.agent(i)}")

    def _check_lemma_6(self) -> None:
        """At the actual β, the lowest term decides every sign that the stages rely on."""
        total = sum(abs(c) for drift in self.drift for c in drift.values())
        height = 2 * self.perturbation.norm * total + 2 * self.instance.n * self.drift_denominator
        limit = Fraction(1, 2 * height * self.limit_denominator)
        if not self.perturbation.beta_is_below(limit):
            raise Rejected(
                "weights.beta", f"β < {show(limit)} fails, so lowest terms need not decide signs"
            )

    def utility(self, i: int, j: int) -> int:
        return 0 if j == SLACK else self.instance.utilities[i][j]

    def small_part(self, i: int, j: int, h: int) -> Polynomial:
        """drift_i·u_ij + ε_ij, times `drift_denominator`."""
        if not self.perturbation.present:
            return {}
        total = {self.perturbation.power(i, j, h): self.drift_denominator}
        if utility := self.utility(i, j):
            add_multiple(total, utility, self.drift[i])
        return total
