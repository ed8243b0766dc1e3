"""An instance under fairpyx's keys, from JSON or from Python."""

from numbers import Real
from typing import cast

from ..errors import InputError
from ..text import Number, show
from . import limits
from .draft import Draft
from .json_text import entries, is_list, listed
from .scalars import is_short_integer, read_count, read_name, read_number

KEYS = ("valuations", "item_categories", "category_capacities")


def read_mapping(data: object, missing: Number | None) -> Draft:
    """A list of rows stands for its valuations alone."""
    fields = {"valuations": data} if is_list(data) else entries(data, "the top level")
    if "valuations" not in fields:
        hint = "; this is a certificate" if "proof" in fields else ""
        raise InputError(f"the top level lacks the key 'valuations'{hint}")
    for key in fields:
        if key not in KEYS:
            # It may be a constraint, and ignoring it would certify the wrong problem.
            raise InputError(f"unknown key {show(key)}; an instance has only {', '.join(KEYS)}")
    draft = _read_valuations(fields["valuations"], missing)
    if fields.get("item_categories") is not None:
        draft.item_categories = _read_placements(fields["item_categories"], set(draft.items))
    if fields.get("category_capacities") is not None:
        draft.capacities = {
            name: read_count(value, f"category_capacities[{show(name)}]")
            for name, value in entries(fields["category_capacities"], "category_capacities").items()
        }
    return draft


def _read_valuations(data: object, missing: Number | None) -> Draft:
    given = entries(data, "valuations", numbered=True)
    limits.check_size(len(given), 0)
    rows: dict[str, dict[str, object]] = {}
    items: dict[str, object] = {}
    for agent, row in given.items():
        rows[agent] = entries(row, f"valuations[{show(agent)}]", numbered=True)
        items |= rows[agent]
        limits.check_size(len(given), len(items))
    values = []
    for agent, row in rows.items():
        place = f"valuations[{show(agent)}]"
        if len(row) < len(items) and missing is None:
            item = next(item for item in items if item not in row)
            other = next(other for other in rows if item in rows[other])
            raise InputError(
                f"{place}: missing value for the item {show(item)}, which {show(other)} values; "
                "add it, or use --missing"
            )
        found = [row.get(item) for item in items]
        for j, item in enumerate(items):
            if missing is not None and (found[j] is None or _is_nan(found[j])):
                found[j] = missing
            elif not is_short_integer(found[j]):
                found[j] = read_number(found[j], f"{place}[{show(item)}]")
        values.append(cast(list[Number], found))
    return Draft(list(rows), list(items), values)


def _is_nan(value: object) -> bool:
    return isinstance(value, Real) and value != value


def _read_placements(data: object, items: set[str]) -> dict[str, str]:
    placed: dict[str, str] = {}
    for key, value in entries(data, "item_categories").items():
        place = f"item_categories[{show(key)}]"
        if isinstance(value, str) or not is_list(value):
            pairs = [(key, read_name(value, place))]
        else:
            pairs = [(read_name(item, place), key) for item in listed(value, place)]
        for item, category in pairs:
            if item not in items:
                raise InputError(f"{place}: unknown item {show(item)}; no agent values it")
            if item in placed:
                raise InputError(f"{place}: {show(item)} is already in {show(placed[item])}")
            placed[item] = category
    return placed
