"""Maximin shares with their partitions, factors, and allocations that are better in an order."""

from ..fairness.notions import ORDERS
from ..text import listing
from .allocation import allocation_section
from .document import Block, Section, Terms
from .subject import Subject


def shares_sections(subject: Subject) -> list[Section]:
    if "shares" not in subject.claim:
        return []
    entries = []
    for i, agent in enumerate(subject.problem.agents):
        row, proof = subject.problem.utilities[i], subject.proof["shares"][agent]
        worths = [sum(row[subject.item_index[j]] for j in part) for part in proof["partition"]]
        parts = [
            f"{{{listing(part)}}} = {subject.amount(i, worth)}"
            for part, worth in zip(proof["partition"], worths)
        ]
        share = subject.amount(i, min(worths))
        if subject.claim["shares"][agent] is None:
            share = f"undecided, from {share} to {proof['at_most']}"
        entries.append((agent, f"{share}, by {'; '.join(parts)}"))
    legend = "No feasible partition makes the least part worth more than the share."
    return [Section("Maximin shares, and partitions that attain them", [Terms(entries), legend])]


def asked_sections(subject: Subject) -> list[Section]:
    sections = shares_sections(subject)
    if factors := subject.claim.get("factors"):
        entries = [
            (name, "undecided" if f is None else str(f)) for name, f in sorted(factors.items())
        ]
        legend = "Each is the greatest up to 1 that holds. It is 0 if none above 0 does."
        sections.append(Section("The allocation's factors", [Terms(entries), legend]))
    for order in ORDERS:
        if better := subject.proof.get(order, {}).get("allocation"):
            other = Subject(
                subject.certificate | {"claim": {"allocation": better}}, subject.verdict
            )
            blocks: list[Block] = allocation_section(other).blocks
            sections.append(Section(f"A better allocation for {order}", blocks))
    return sections
