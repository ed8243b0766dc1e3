"""What there is to say about an audit."""

from typing import Any

from ..efficiency.trades import alternative, trades_between
from ..text import count, listing
from .allocation import allocation_section, describe_moves, envy_section
from .document import Block, Section, Table, Terms
from .subject import Subject

ENVY_MATRIX = "Envy matrix"
_MOST_AGENTS_IN_A_MATRIX = 10
_WORDS = {True: "yes", False: "NO", None: "undecided"}
_CAUSES = {
    "size": "the set has more items than the bound of {bound}",
    "outside": "{whose} moves an item that is not in the set",
    "infeasible": "{whose} is infeasible",
    "envy": "{whose} leaves them envious",
    "dominated": "{whose} is not Pareto-optimal",
}


def audit_sections(subject: Subject) -> list[Section]:
    verdicts = subject.claim["verdicts"]
    entries = [
        (name, f"{_WORDS[verdict]:3}  {_reason(subject, name, verdict)}".strip())
        for name, verdict in verdicts.items()
    ]
    sections = [Section("Verdicts", [Terms(entries)]), allocation_section(subject), _envy(subject)]
    if moves := subject.proof.get("po", {}).get("moves"):
        sections.append(_trades(subject, moves))
    elif shares := subject.proof.get("fpo", {}).get("shares"):
        sections.append(_shares(subject, shares))
    return sections


def _envy(subject: Subject) -> Section:
    agents = subject.problem.agents
    if len(agents) > _MOST_AGENTS_IN_A_MATRIX:
        return envy_section(subject)
    rows = [
        [agents[i], *(subject.amount(i, worth - view[i]) for worth in view)]
        for i, view in enumerate(subject.worth)
    ]
    marked = {
        (i, k + 1)
        for i, view in enumerate(subject.worth)
        for k, w in enumerate(view)
        if w > view[i]
    }
    legend = "The row agent's value for the column agent's bundle, less their own. Above 0 is envy."
    return Section(ENVY_MATRIX, [Table(["", *agents], rows, marked, numeric=True), legend])


def _reason(subject: Subject, name: str, verdict: bool | None) -> str:
    claim = subject.claim
    if name in claim["violations"]:
        return _violation(name, claim["violations"][name])
    if name == "max-welfare":
        welfare = claim["welfare"]
        return (
            f"{welfare['value']}, against a maximum of {welfare['maximum']}: gap {welfare['gap']}"
        )
    if verdict is None:
        return "the search reached its limit; try a longer --time-limit"
    if name == "feasible":
        return _infeasibility(claim["infeasibility"])
    if name == "theorem-1" and not verdict:
        failure = claim["theorem_1"]["failure"]
        whose = (
            "the allocation" if failure["agent"] is None else f"the witness of {failure['agent']}"
        )
        return _CAUSES[failure["cause"]].format(whose=whose, bound=subject.problem.bound)
    if name in ("po", "fpo"):
        if not claim["verdicts"]["feasible"]:
            return "it is infeasible"
        if not verdict:
            return "it is dominated, as shown below"
        if "weights" in subject.proof.get("fpo", {}):
            return "it maximizes a welfare with positive weights"
        return f"by a branch-and-bound tree of {count(len(subject.proof['po']['tree']), 'step')}"
    return ""


def _violation(notion: str, violation: dict[str, Any]) -> str:
    agent, other, amount = violation["agent"], violation["other"], violation["amount"]
    if other is None:
        return f"{agent} is {'still ' if notion == 'prop1' else ''}{amount} short of their share"
    return f"{agent} {'' if notion == 'ef' else 'still '}envies {other} by {amount}"


def _infeasibility(faults: dict[str, Any]) -> str:
    parts = [f"{word}: {listing(faults[word])}" for word in ("missing", "doubled") if faults[word]]
    parts += [
        f"{a} is over capacity with {listing(own)}" for a, own in faults["over_capacity"].items()
    ]
    return "; ".join(parts)


def _trades(subject: Subject, moves: dict[str, str]) -> Section:
    problem, owners = subject.problem, subject.owners
    trades = trades_between(problem.category_of, owners, subject.after(moves))
    gains = alternative(problem, owners, [move for trade in trades for move in trade]).gains
    words = [f"{problem.agents[i]} gains {subject.amount(i, gains[i])}" for i in sorted(gains)]
    entries = [(f"{n}.", describe_moves(subject, trade)) for n, trade in enumerate(trades, 1)]
    blocks: list[Block] = [Terms(entries), f"{listing(words)}, and nobody loses."]
    return Section("Trades that improve on it", blocks)


def _shares(subject: Subject, shares: dict[str, dict[str, Any]]) -> Section:
    agents = subject.problem.agents
    entries = [
        (item, f"{share} of it from {agents[subject.owners[subject.item_index[item]]]} to {agent}")
        for item, row in shares.items()
        for agent, share in row.items()
    ]
    return Section("Shares of items that improve on it", [Terms(entries)])
