"""What there is to say about each kind of certificate."""

from collections.abc import Callable

from ..text import listing, spell
from .allocation import allocation_section, envy_section, moves_section
from .audit import audit_sections
from .document import Section, Terms
from .subject import Subject


def stages_section(subject: Subject) -> Section:
    entries = [(f"ok  {name.replace('_', ' ')}", text) for name, text in subject.verdict.stages]
    return Section("Verified stages", [Terms(entries)])


def verdict_section(subject: Subject) -> Section:
    return Section("Verified", [f"This is about {subject.verdict.about}.", *subject.verdict.proved])


def _solution(subject: Subject) -> list[Section]:
    return [allocation_section(subject), envy_section(subject), moves_section(subject)]


def _face(subject: Subject) -> list[Section]:
    claim, problem = subject.claim, subject.problem
    fixed = set(claim["fixed_items"])
    facts = [
        ("t", listing([f"{agent}: {claim['weights'][agent]}" for agent in problem.agents])),
        ("perturbation", "Proposition 5's" if claim["perturbed"] else "none"),
        ("dimension", str(claim["dimension"])),
        ("zero reduced costs", str(claim["zero_reduced_costs"])),
        ("fixed items", listing(claim["fixed_items"]) or "none"),
        ("free items", listing([item for item in problem.items if item not in fixed]) or "none"),
    ]
    if max(problem.scales) > 1:
        scales = [
            f"{agent}: {spell(scale)}" for agent, scale in zip(problem.agents, problem.scales)
        ]
        facts.append(("values scaled by", listing(scales)))
    vertex = Section("One optimal allocation", allocation_section(subject).blocks)
    return [Section("The optimal face", [Terms(facts)]), vertex]


def _perturbation(subject: Subject) -> list[Section]:
    claim = subject.claim
    facts = [("α", claim["alpha"]), ("θ", claim["theta"]), ("β = ε_1", claim["epsilon"][0])]
    facts.append(("pairs (B,S)", claim["pairs"]))
    return [Section("The perturbation", [Terms([(name, str(value)) for name, value in facts])])]


_FINDINGS: dict[str, Callable[[Subject], list[Section]]] = {
    "solution": _solution,
    "face": _face,
    "audit": audit_sections,
    "perturbation": _perturbation,
}


def findings(subject: Subject) -> list[Section]:
    """The sections that depend on the kind of certificate."""
    return _FINDINGS[subject.kind](subject)
