"""Someone's allocation, and what they claim of it."""

from dataclasses import dataclass

from ..errors import InputError
from ..model.instance import Instance
from ..text import as_text_cell, show
from . import limits
from .json_text import entries, is_list, listed
from .scalars import read_name
from .tables.grid import Cell, Grid, trim


@dataclass(frozen=True)
class Submission:
    """`bundles` are as given, so they may repeat or omit items. `moves` claims Theorem 1."""

    bundles: list[list[int]]
    reallocation_set: list[int] | None = None
    moves: list[dict[int, int]] | None = None


class Names:
    """Finds an instance's agents and items by name."""

    def __init__(self, instance: Instance) -> None:
        self.n = len(instance.agents)
        self._trimmed: dict[str, dict[str, list[str]]] = {}
        self._known = {
            "agent": {name: i for i, name in enumerate(instance.agents)},
            "item": {name: j for j, name in enumerate(instance.items)},
        }

    def has_agent(self, name: str) -> bool:
        return name in self._known["agent"]

    def find(self, noun: str, value: object, place: str) -> int:
        name, known = read_name(value, place), self._known[noun]
        if name not in known:
            some = ", ".join(map(show, list(known)[:3])) + (", ..." if len(known) > 3 else "")
            raise InputError(
                f"{place}: unknown {noun} {show(name)}; the instance has {some or 'none'}"
            )
        return known[name]

    def in_cell(self, noun: str, cell: Cell) -> int:
        """A table loses blanks around a name, and may guard it with an apostrophe."""
        name, known = cell.name(), self._known[noun]
        if noun not in self._trimmed:
            self._trimmed[noun] = {}
            for original in known:
                for spelling in {trim(original), trim(as_text_cell(original))}:
                    self._trimmed[noun].setdefault(spelling, []).append(original)
        matches = self._trimmed[noun].get(name, [name])
        if len(matches) > 1:
            raise InputError(
                f"{cell.place}: it could be {show(matches[0])} or {show(matches[1])}; use JSON"
            )
        return self.find(noun, matches[0], cell.place)

    def items(self, value: object, place: str) -> list[int]:
        return [self.find("item", item, place) for item in listed(value, place)]


def read_submission(data: object, instance: Instance) -> Submission:
    """A mapping of agents to items, an object with one under "allocation", or a certificate."""
    names = Names(instance)
    fields = entries(data, "the allocation", numbered=True)
    if fields.get("format") == "exactfair-certificate":
        fields = entries(fields.get("claim"), "claim")
    if "allocation" not in fields or (
        names.has_agent("allocation") and is_list(fields["allocation"])
    ):
        return Submission(_read_bundles(data, names))
    bundles = _read_bundles(fields["allocation"], names)
    if "moves" not in fields and "reallocation_set" not in fields:
        return Submission(bundles)
    for key in ("moves", "reallocation_set"):
        if key not in fields:
            raise InputError(
                f"a claim of Theorem 1 needs moves and reallocation_set; {key} is absent"
            )
    moves: list[dict[int, int]] = [{} for _ in instance.agents]
    for agent, own in entries(fields["moves"], "moves").items():
        place = f"moves[{show(agent)}]"
        moves[names.find("agent", agent, "moves")] = {
            names.find("item", item, place): names.find("agent", taker, place)
            for item, taker in entries(own, place).items()
        }
    movable = sorted(set(names.items(fields["reallocation_set"], "reallocation_set")))
    return Submission(bundles, movable, moves)


def _read_bundles(data: object, names: Names) -> list[list[int]]:
    """A list of bundles is in the agents' order. An agent who is left out has nothing."""
    given = entries(data, "allocation", numbered=True)
    if is_list(data) and len(given) != names.n:
        raise InputError(f"allocation: {len(given)} bundles are listed, for {names.n} agents")
    bundles: list[list[int]] = [[] for _ in range(names.n)]
    for key, bundle in given.items():
        agent = int(key) if is_list(data) else names.find("agent", key, "allocation")
        bundles[agent] = names.items(bundle, f"allocation[{show(key)}]")
    if sum(map(len, bundles)) > limits.MAX_VALUES:
        raise InputError(f"allocation: it lists more than the limit of {limits.MAX_VALUES:,} items")
    return bundles


def read_pairs(grid: Grid, instance: Instance) -> Submission:
    """A row for each item, with its agent in front. A header may name the columns otherwise."""
    names, columns, rows = Names(instance), None, grid
    for position, row in enumerate(grid[:20]):
        words = [cell.keyword.removesuffix("s") for cell in row]
        if "agent" in words and "item" in words:
            if words.count("agent") + words.count("item") > 2:
                raise InputError(f"{row[0].place}: the header names 'agent' or 'item' twice")
            columns, rows = (words.index("agent"), words.index("item")), grid[position + 1 :]
            width = len(row)
            break
        if isinstance(row[0].value, str) and names.has_agent(row[0].value):
            break  # data has begun, so there is no header
    if columns is None:
        columns, width = (0, 1), 2
    bundles: list[list[int]] = [[] for _ in instance.agents]
    for row in rows:
        if len(row) > width:
            raise InputError(f"{row[-1].place}: expected one agent and one item on each row")
        agent, item = (
            row[c] if c < len(row) else Cell("", row[0].row, row[0].column + c) for c in columns
        )
        bundle = bundles[names.in_cell("agent", agent)]
        if not item.is_empty:
            bundle.append(names.in_cell("item", item))
    return Submission(bundles)
