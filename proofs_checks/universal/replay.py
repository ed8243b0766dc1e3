"""That clauses have no model: by lemmas about real numbers, and by unit propagation."""

import re
from collections.abc import Mapping

from .. import reading
from ..core.rejection import Rejected, show
from .encoding import Comparison

Clause = tuple[int, ...]

_STEP = re.compile(r"((?:-?[1-9][0-9]{0,9} )*+)\|((?: [0-9]{1,10})++)")


def check_lemma(data: object, meanings: Mapping[int, Comparison], m: int) -> Clause:
    """Were all its literals false, these multiples of their denials would add up to 0 > 0."""
    totals, agents, literals = [0] * m, set(), []
    for term in reading.sequence(data, "a lemma"):
        literal, times = (
            reading.typed(x, int, "a lemma") for x in reading.sequence(term, "a term", 2)
        )
        if abs(literal) not in meanings or times <= 0:
            raise Rejected("lemma.term", f"{show(term)} is no positive multiple of a comparison")
        agent, one, two = meanings[abs(literal)]
        agents.add(agent)
        literals.append(literal)
        for j in range(m):
            totals[j] += ((one >> j & 1) - (two >> j & 1)) * (times if literal < 0 else -times)
    if len(agents) != 1 or any(totals) or max(literals) < 0:
        raise Rejected("lemma.sum", f"{show(data)} does not add up to 0 > 0 for one agent")
    return tuple(literals)


def check_cases(clauses: list[Clause], data: object) -> int:
    """A variable splits the last open case, and a list of steps closes it. Returns their number."""
    cases: list[list[int]] = [[]]
    steps = 0
    for entry in reading.sequence(data, "cases"):
        if not cases:
            raise Rejected("cases.surplus", "an entry comes after the last case is closed")
        false = cases.pop()
        if type(entry) is int and entry > 0:
            cases += [[*false, entry], [*false, -entry]]
        else:
            steps += _refute(clauses, false, reading.sequence(entry, "a case"))
    if cases:
        raise Rejected("cases.cover", f"{len(cases)} of the cases stay open")
    return steps


def _refute(clauses: list[Clause], assumed_false: list[int], steps: list[object]) -> int:
    given = len(clauses)
    for step in steps:
        if not (parts := _STEP.fullmatch(reading.typed(step, str, "a step"))):
            raise Rejected("steps.form", f"{show(step)} is not of the form 'literals | hints'")
        literals, hints = tuple(map(int, parts[1].split())), list(map(int, parts[2].split()))
        false = {*literals, *assumed_false}
        if max(hints) >= len(clauses) or not _conflicts(clauses, false, hints):
            raise Rejected("steps.hints", f"the hints of {show(step)} do not lead to a conflict")
        clauses.append(literals)
    if not steps or clauses[-1]:
        raise Rejected("steps.end", "a case does not end with the empty clause")
    del clauses[given:]
    return len(steps)


def _conflicts(clauses: list[Clause], false: set[int], hints: list[int]) -> bool:
    """Each hint must have one literal left, which is then true, until one has none."""
    for hint in hints:
        left = 0
        for literal in clauses[hint]:
            if literal not in false:
                if left and left != literal:
                    return False
                left = literal
        if not left:
            return True
        false.add(-left)
    return False
