"""``theorems``"""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from ..budget import Budget, Progress
from ..discovery.shrinking import shrink
from ..errors import InputError, Undecided
from ..model.instance import Instance
from ..model.paper_setting import in_paper_setting
from ..paper import algebra, geometry, statements
from ..paper.cases import WEAKENINGS, Case, Outcome, Subject, random_instance
from ..reading import read_instance
from ..text import json_number, show

_Test = Callable[[Case], Outcome | None]

_STATEMENTS: dict[str, tuple[_Test, str]] = {
    "theorem-1": (statements.theorem_1, "at most min(k+1,n)(n−1) items move"),
    "theorem-2": (statements.theorem_2, "the arrangement's vertices suffice"),
    "lemma-3": (statements.lemma_3, "dimension ≤ zero reduced costs"),
    "proposition-4": (statements.proposition_4, "random ε: dimension ≤ n−1"),
    "proposition-5": (statements.proposition_5, "explicit ε: dimension ≤ n−1"),
    "lemma-6": (geometry.lemma_6, "no small root"),
    "lemma-7": (statements.lemma_7, "the KKM point exists"),
    "lemma-8": (statements.lemma_8, "someone with t_i > 0 is envy-free"),
    "lemma-9": (statements.lemma_9, "optima are Pareto-optimal"),
    "lemma-10": (statements.lemma_10, "few items are free on a face"),
    "lemma-11": (geometry.lemma_11, "optima persist on a cell's boundary"),
    "lemma-12": (geometry.lemma_12, "codimensions add at most"),
    "lemma-13": (geometry.lemma_13, "d − dim F hyperplanes determine F"),
    "proposition-14": (statements.proposition_14, "n items may have to move"),
    "rivals": (statements.rivals, "ours: the set may need n·k items"),
    "corollary-ef11": (statements.corollary, "two agents get EF[1,1]"),
}
_IDENTITIES: dict[str, tuple[Callable[[], bool], str]] = {
    "algebra-weights": (algebra.weights_sum_to_one, "the shrunk weights sum to 1"),
    "algebra-lemma-8": (algebra.lemma_8_estimate, "the estimate in Lemma 8"),
    "algebra-reduced-costs": (algebra.reduced_cost_identity, "the reduced-cost identity"),
}
_FAMILIES = {"proposition-14": ("2", "3", "4", "5"), "rivals": ("2-1", "4-2", "5-2", "6-3")}
_WITHOUT_CHOICES = ("theorem-1", "lemma-7", "corollary-ef11")
_SEEDS_WHILE_SHRINKING = 8


@dataclass
class StatementResult:
    """How one statement fared. Trying cases can refute it, and cannot prove it.

    `holds` is None when no case met the hypothesis, or the time ran out. `closest` is the
    largest ratio of a quantity to its bound. `counterexample` is shrunk.
    """

    says: str
    holds: bool | None = None
    tried: int = 0
    met_hypothesis: int = 0
    closest: Fraction | None = None
    counterexample: Instance | None = None
    detail: str = ""
    timed_out: bool = False

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "closest": None if self.closest is None else json_number(self.closest),
            "counterexample": self.counterexample and self.counterexample.to_dict(),
        }


def theorems(
    instance: object = None,
    *,
    cases: int = 50,
    seed: int = 0,
    only: Iterable[str] | None = None,
    weaken: str | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> dict[str, StatementResult]:
    """Try each statement of the paper, on generated instances or on yours.

    Args:
        cases: how many instances, or how many choices of weights and ε on yours.
        only: names of statements, such as "lemma-8".
        weaken: drop a hypothesis, to see the checks fail: "no-epsilon", "unshrunk-weights",
            "large-epsilon" or "lower-bound".
    """
    known = [*_STATEMENTS, *_IDENTITIES]
    names = known if only is None else only.split(",") if isinstance(only, str) else list(only)
    for name in names:
        if name not in known:
            raise InputError(f"unknown statement {show(name)}; choose from {', '.join(known)}")
    if weaken not in (None, *WEAKENINGS):
        raise InputError(f"cannot weaken {show(weaken)}; choose from {', '.join(WEAKENINGS)}")
    if cases < 1:
        raise InputError(f"cases must be 1 or more, not {cases}")
    budget = Budget(time_limit, progress)
    subject = partial(Subject, budget=budget, weakening=weaken)
    given = None if instance is None else subject(in_paper_setting(read_instance(instance)))

    def subjects(name: str) -> Iterator[Subject]:
        if name in _FAMILIES:
            yield from (subject(read_instance(f"example:{name}-{n}")) for n in _FAMILIES[name])
        elif given:
            yield from (given for _ in range(1 if name in _WITHOUT_CHOICES else cases))
        else:
            yield from (
                subject(random_instance(random.Random(f"{seed} {i}"))) for i in range(cases)
            )

    results = {}
    for name in names:
        if name in _IDENTITIES:
            verify, says = _IDENTITIES[name]
            results[name] = StatementResult(says, verify(), tried=1, met_hypothesis=1)
        else:
            results[name] = _try(name, subjects(name), seed)
    return results


def _try(name: str, subjects: Iterator[Subject], seed: int) -> StatementResult:
    test, says = _STATEMENTS[name]
    result = StatementResult(says)
    try:
        for number, subject in enumerate(subjects):
            subject.budget.announce(f"{name}: case {number + 1}")
            subject.budget.spend(1)
            outcome = test(Case(subject, f"{seed} case {number}"))
            result.tried += 1
            if outcome is None:
                continue
            result.met_hypothesis += 1
            result.holds = outcome.holds
            if outcome.closeness is not None:
                result.closest = max(result.closest or outcome.closeness, outcome.closeness)
            if not outcome.holds:
                result.counterexample, result.detail = subject.problem.instance, outcome.detail
                if name not in _FAMILIES:  # a smaller instance is not in the family
                    numbers = [number, *range(_SEEDS_WHILE_SHRINKING)]
                    _shrink(result, test, subject, [f"{seed} case {n}" for n in numbers])
                break
    except Undecided as reason:
        if result.holds is not False:
            result.holds, result.detail, result.timed_out = None, str(reason), True
    return result


def _shrink(result: StatementResult, test: _Test, failed: Subject, seeds: list[str]) -> None:
    """Each smaller failure goes into the result at once, in case the time runs out."""

    def fails(instance: Instance) -> bool:
        subject = Subject(instance, failed.budget, failed.weakening)
        for seed in seeds:
            if (outcome := test(Case(subject, seed))) and not outcome.holds:
                result.counterexample, result.detail = instance, outcome.detail
                return True
        return False

    shrink(failed.problem.instance, fails)
