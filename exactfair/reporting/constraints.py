"""Constraints in words, and why no allocation meets them."""

from collections.abc import Iterable, Iterator

from ..model.constraints import EVERYONE, Kind, Range, Row
from ..model.problem import Problem
from ..text import count, listing, spell
from .document import Block, Section, Terms
from .stated import exact
from .subject import Subject

_MOST_NAMES = 12


def rule(problem: Problem, row: Row) -> str:
    """The row, without the agent or item whose it is."""
    bound = problem.constraints.bound(row)
    limit = f"at {'least' if row.sign < 0 else 'most'}"
    if row.agent == EVERYONE:
        return f"{limit} {count(bound, 'agent')}"
    if row.kind == Kind.CONFLICT:
        return f"at most one of {listing([problem.items[j] for j in row.about])}"
    within = f" of {problem.categories[row.about[0]].name}" if row.about else ""
    return f"{limit} {count(bound, 'item')}{within}"


def whose(problem: Problem, row: Row) -> str:
    return problem.items[row.about[0]] if row.agent == EVERYONE else problem.agents[row.agent]


def _grouped(pairs: Iterable[tuple[str, str]], most: int | None = None) -> list[tuple[str, str]]:
    """Each text, with the names that it applies to."""
    groups: dict[str, list[str]] = {}
    for name, text in pairs:
        groups.setdefault(text, []).append(name)
    return [(text, listing(names, most)) for text, names in groups.items()]


def _ranges(names: Iterable[str], ranges: list[Range]) -> str:
    def words(each: Range) -> str:
        return spell(each.least) + (f" to {spell(each.most)}" if each.most > each.least else "")

    groups = _grouped(zip(names, map(words, ranges)))
    if len(groups) == 1:
        return groups[0][0]
    return "; ".join(f"{text} for {those}" for text, those in groups)


def wider_constraints(problem: Problem) -> Iterator[tuple[str, str]]:
    """Those beyond the shared capacities, each with a title."""
    instance, constraints = problem.instance, problem.constraints
    if any(copies != (1, 1) for copies in constraints.copies):
        yield "Agents per item", _ranges(problem.items, constraints.copies)
    if any(map(constraints.load_binds, range(problem.n))):
        yield "Items per agent", _ranges(problem.agents, constraints.loads)
    for agent, own in instance.agent_category_capacities.items():
        yield f"Capacities of {agent}", listing([f"{h}: {spell(s)}" for h, s in own.items()])
    if pairs := constraints.clashes(range(problem.m)):
        words = (f"{problem.items[j]} and {problem.items[k]}" for j, k in pairs)
        yield "Nobody holds both", "; ".join(words)


def infeasibility_sections(subject: Subject) -> list[Section]:
    blocks: list[Block] = ["NONE EXISTS: no allocation meets the constraints."]
    blocks += _shortage(subject) if subject.claim["shortage"] else _tree(subject)
    return [Section("Result", blocks)]


def _shortage(subject: Subject) -> list[Block]:
    problem, shortage = subject.problem, subject.claim["shortage"]
    needs, limits = (list(map(subject.row, shortage[key])) for key in ("needs", "limits"))
    needed, possible = (int(exact(shortage[key])) for key in ("needed", "possible"))
    of_items = needs[0].kind == Kind.ITEM_MINIMUM
    noun, kind = ("agent", "item") if of_items else ("item", "agent")
    names = listing([whose(problem, row) for row in needs], _MOST_NAMES)
    remedy = (
        "To let items go short, lower item_minima or give a range, as in --copies 0..1."
        if of_items
        else "To let agents go short, lower agent_minima or the lower end of --load."
    )
    if len(needs) == 1 and not limits:
        verb = "is" if possible == 1 else "are"
        free = (
            f"only {possible} {verb} free of conflicts" if possible else "none is free of conflicts"
        )
        if possible == (problem.n if of_items else problem.m):
            free = f"there {verb} only {possible}"
        return [f"{names} needs {count(needed, noun)}, and {free}.", remedy]
    blocks: list[Block] = [
        f"{names} needs {count(needed, noun)}, and can get at most {possible}."
        if len(needs) == 1
        else f"These {count(len(needs), kind)} need {count(needed, 'assignment')} in all, and can "
        f"get at most {possible}: {names}."
    ]
    if limits:
        applied = _grouped(
            ((whose(problem, row), rule(problem, row)) for row in limits), _MOST_NAMES
        )
        blocks += ["These limits stand in the way:", Terms(applied)]
    if rest := possible - sum(map(problem.constraints.bound, limits)):
        others = "Outside those limits, only" if limits else "Only"
        blocks.append(f"{others} {count(rest, 'such assignment')} would be free of conflicts.")
    return [*blocks, remedy]


def _tree(subject: Subject) -> list[Block]:
    problem, steps = subject.problem, subject.proof["tree"]
    used: dict[int, None] = {}
    for step in steps:
        if isinstance(step, list):
            item = subject.item_index[step[0]]
            rivals = problem.constraints.conflicts[item]
            used |= dict.fromkeys([item, *rivals] if rivals else [])
        else:
            used |= dict.fromkeys(
                j for row, _ in step.get("rows", []) for j in subject.row(row).about
            )
    pairs = problem.constraints.clashes(sorted(used))
    words = listing([f"{problem.items[j]} with {problem.items[k]}" for j, k in pairs], _MOST_NAMES)
    turns_on = f" It turns on these conflicts between items: {words}." if pairs else ""
    return [f"A tree of {count(len(steps), 'step')} rules out every case.{turns_on}"]
