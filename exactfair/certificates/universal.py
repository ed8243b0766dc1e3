"""The proof that a statement holds for all utilities of a shape."""

from collections.abc import Iterator, Mapping, Sequence

from ..proving.cubes import Outcome
from ..proving.encoding import Statement
from .envelope import Json

Closed = Mapping[tuple[int, ...], Outcome]  # by the literals of each case


def statement_parts(statement: Statement, holds: bool) -> tuple[Json, Json]:
    """What stands in place of an instance, and the claim."""
    agents, sizes, capacities = statement.shape
    shape = {"agents": agents, "sizes": list(sizes), "capacities": list(capacities)}
    claim = {"holds": holds, "required": list(statement.required), "size": statement.size}
    return shape | {"signs": statement.signs}, claim


def universal_proof(closed: Closed, order: Sequence[int], clauses: int) -> Json:
    """The case at depth d is split on `order[d]`. Lemmas are numbered after the `clauses`."""
    lemmas = sorted({lemma for outcome in closed.values() for lemma in outcome.lemmas.values()})
    number = {lemma: clauses + position for position, lemma in enumerate(lemmas)}

    def entries(literals: tuple[int, ...]) -> Iterator[int | list[str]]:
        if literals not in closed:
            yield (variable := order[len(literals)])
            yield from entries((*literals, variable))
            yield from entries((*literals, -variable))
            return
        outcome, first = closed[literals], clauses + len(lemmas)
        names = {hint: f" {number[lemma]}" for hint, lemma in outcome.lemmas.items()}
        names |= {~k: f" {first + k}" for k in range(len(outcome.steps or ()))}
        yield [
            f"{text} |".lstrip() + "".join([names.get(hint) or f" {hint}" for hint in hints])
            for text, hints in outcome.steps or ()
        ]

    return {"lemmas": [list(map(list, lemma)) for lemma in lemmas], "cases": list(entries(()))}
