"""A `fairpyx.Instance`, known by its attributes so that fairpyx is never imported.

It answers through functions, which hold its defaults: a value that is left out is 0, an item has
one seat, and an agent may take all items.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

from ..errors import InputError
from ..text import listing, show
from . import limits
from .json_text import entries, is_list
from .scalars import read_name

_FUNCTIONS = ("agent_item_value", "agent_capacity", "item_capacity", "agent_conflicts")


def is_fairpyx(value: object) -> bool:
    return all(callable(getattr(value, name, None)) for name in _FUNCTIONS)


def fairpyx_fields(given: Any, notes: list[str]) -> dict[str, object]:
    """The instance under its keys."""
    agents, items = list(given.agents), list(given.items)
    limits.check_size(len(agents), len(items))

    def ask(key: str, function: Callable[[Any], object], names: list[Any]) -> dict[Any, object]:
        answers = {}
        for name in names:
            try:
                answers[name] = function(name)
            except (LookupError, TypeError) as error:
                raise InputError(
                    f"{key}: the fairpyx instance has none for {show(name)} ({show(error)})"
                ) from None
        if len(answers) < len(names):
            raise InputError(f"{key}: the fairpyx instance repeats a name")
        return answers

    def values(agent: Any) -> object:
        place = f"valuations[{show(agent)}]"
        return ask(place, lambda item: given.agent_item_value(agent, item), items)

    fields: dict[str, object] = {"valuations": ask("valuations", values, agents)}
    for key, name, whose in (
        ("agent_capacities", "agent_capacity", agents),
        ("item_capacities", "item_capacity", items),
        ("agent_conflicts", "agent_conflicts", agents),
        ("item_conflicts", "item_conflicts", items),
        ("agent_entitlements", "agent_entitlement", agents),
        ("item_weights", "item_weight", items),
        ("agent_target_weights", "agent_target_weight", agents),
    ):
        # It keeps most arguments as they were given, which tells them from the defaults.
        if hasattr(given, name) and getattr(given, f"_{key}", True) is not None:
            fields[key] = ask(key, getattr(given, name), whose)
    _note_other_items(getattr(given, "_valuations", None), agents, items, notes)
    return fields | _categories(given, agents, items)


def _note_other_items(
    valued: object, agents: list[Any], items: list[Any], notes: list[str]
) -> None:
    """fairpyx takes the items from the seats, or else from the first agent's values."""
    rows = [valued.get(agent) for agent in agents] if isinstance(valued, Mapping) else []
    known = set(items)
    others = {j: None for row in rows if isinstance(row, Mapping) for j in row if j not in known}
    if others:
        names = listing(list(map(show, others)), 5)
        notes.append(f"Valued, but not among the fairpyx instance's items: {names}.")


def _categories(given: Any, agents: list[Any], items: list[Any]) -> dict[str, object]:
    placed, common = (
        getattr(given, "item_categories", None),
        getattr(given, "categories_capacities", None),
    )
    if not placed or any(map(is_list, entries(placed, "item_categories").values())):
        return {"item_categories": placed, "category_capacities": common}
    placed = {item: placed[item] for item in items if item in placed}
    if common is None:  # then its categories limit nothing
        sizes = Counter(read_name(name, "item_categories") for name in placed.values())
        return {"item_categories": placed, "category_capacities": sizes}
    own = getattr(given, "agents_category_capacities", None) or {}
    return {
        "item_categories": placed,
        "category_capacities": common,
        "agent_category_capacities": {a: own[a] for a in agents if own.get(a, common) != common},
    }
