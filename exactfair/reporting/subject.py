"""A verified certificate, with its instance read back."""

from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from proofs_checks import Verdict

from ..fairness.notions import worth_of_bundles
from ..model.instance import Owners, Problem, owners_of, restricted, with_moves
from ..reading import read_instance
from ..text import Number, spell


def exact(value: Number | str) -> Fraction:
    """A number from a verified certificate."""
    if not isinstance(value, str):
        return Fraction(value)
    # Decimal is not subject to the interpreter's limit on the digits of int(text).
    numerator, _, denominator = value.partition("/")
    return Fraction(Decimal(numerator)) / int(Decimal(denominator or 1))


class Subject:
    def __init__(self, certificate: dict[str, Any], verdict: Verdict) -> None:
        self.certificate, self.verdict = certificate, verdict
        self.kind: str = certificate["kind"]
        self.claim: dict[str, Any] = certificate["claim"]
        self.proof: dict[str, Any] = certificate["proof"]

    @cached_property
    def problem(self) -> Problem:
        """With the agents and items in the order of the perturbation, where there is one."""
        instance = read_instance(self.certificate["instance"])
        if perturbation := self.proof.get("stages", {}).get("perturbation"):
            agents = {name: i for i, name in enumerate(instance.agents)}
            items = {name: j for j, name in enumerate(instance.items)}
            order = perturbation["order"]
            instance = restricted(
                instance, [agents[a] for a in order["agents"]], [items[j] for j in order["items"]]
            )
        return Problem(instance)

    @cached_property
    def item_index(self) -> dict[str, int]:
        return {item: j for j, item in enumerate(self.problem.items)}

    @cached_property
    def bundles(self) -> list[list[int]]:
        """Each agent's distinct items in the claim's allocation."""
        named = self.claim["allocation"]
        return [sorted({self.item_index[j] for j in named[agent]}) for agent in self.problem.agents]

    @cached_property
    def owners(self) -> Owners:
        """The claim's allocation, which must be a partition."""
        return owners_of(self.bundles)

    @cached_property
    def worth(self) -> list[list[int]]:
        return worth_of_bundles(self.problem, self.bundles)

    def after(self, moves: dict[str, str]) -> Owners:
        numbered = {self.item_index[j]: self.problem.agents.index(i) for j, i in moves.items()}
        return with_moves(self.owners, numbered)

    def amount(self, agent: int, scaled: Number) -> str:
        return spell(self.problem.unscaled(agent, scaled))
