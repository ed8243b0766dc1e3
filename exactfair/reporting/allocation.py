"""Who gets what, who envies whom, and what would move."""

from collections.abc import Iterable

from ..text import count, listing
from .document import Block, Section, Terms
from .subject import Subject

ENVY = "Who envies whom"


def allocation_section(subject: Subject) -> Section:
    problem = subject.problem
    entries = [
        (
            problem.agents[i],
            f"{listing([problem.items[j] for j in bundle]) or 'nothing'} "
            f"(utility {subject.amount(i, subject.worth[i][i])})",
        )
        for i, bundle in enumerate(subject.bundles)
    ]
    blocks: list[Block] = [Terms(entries)]
    held = {j for bundle in subject.bundles for j in bundle}
    copies = problem.constraints.copies
    if left := [
        item for j, item in enumerate(problem.items) if j not in held and not copies[j].least
    ]:
        blocks.append(f"Left over: {listing(left)}.")
    return Section("Who gets what", blocks)


def envy_section(subject: Subject) -> Section:
    agents, entries = subject.problem.agents, []
    for i, view in enumerate(subject.worth):
        envied = sorted((view[i] - worth, k) for k, worth in enumerate(view) if worth > view[i])
        if envied:
            words = [f"{agents[k]} by {subject.amount(i, -loss)}" for loss, k in envied]
            entries.append((agents[i], f"envies {listing(words)}"))
    return Section(ENVY, [Terms(entries) if entries else "Nobody envies anybody."])


def describe_moves(subject: Subject, moves: Iterable[tuple[int, int]]) -> str:
    items, agents = subject.problem.items, subject.problem.agents
    return "; ".join(
        f"{items[j]} from {agents[subject.owners[j]]} to {agents[i]}" for j, i in moves
    )


def moves_list(subject: Subject) -> Terms:
    claim, entries = subject.claim, []
    for agent in subject.problem.agents:
        after = subject.after(claim["moves"].get(agent, {}))
        if moves := [(j, i) for j, i in enumerate(after) if i != subject.owners[j]]:
            entries.append((agent, describe_moves(subject, moves)))
    return Terms(entries)


def moves_section(subject: Subject) -> Section:
    movable = subject.claim["reallocation_set"]
    summary = (
        f"The set has {count(len(movable), 'item')}, and Theorem 1 allows {subject.problem.bound}"
        + (f": {listing(movable)}." if movable else ".")
    )
    return Section("What would move to end each agent's envy", [moves_list(subject), summary])
