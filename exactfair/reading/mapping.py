"""An instance under fairpyx's keys, from JSON or from Python."""

from numbers import Real
from typing import cast

from ..errors import InputError
from ..model.instance import WIDER_KEYS
from ..text import show
from . import limits
from .constraints import WEIGHT_KEYS, ConstraintReader, Names
from .draft import Draft
from .json_text import entries, is_list
from .options import Options
from .scalars import CONFLICT, Value, is_short_integer, read_value
from .tables.frame import frame_grid, is_frame
from .tables.layouts import read_table

KEYS = ("valuations", "item_categories", "category_capacities", *WIDER_KEYS)


def read_mapping(data: object, options: Options) -> Draft:
    """A list of rows stands for its valuations alone."""
    fields = {"valuations": data} if is_list(data) else entries(data, "the top level")
    if "valuations" not in fields:
        hint = "; this is a certificate" if "proof" in fields else ""
        raise InputError(f"the top level lacks the key 'valuations'{hint}")
    for key in fields:
        if key not in KEYS and key not in WEIGHT_KEYS:
            # It may be a constraint, and ignoring it would certify the wrong problem.
            raise InputError(f"unknown key {show(key)}; an instance has only {', '.join(KEYS)}")
    given = {key: value for key, value in fields.items() if value is not None}
    if is_frame(fields["valuations"]):
        draft = read_table(frame_grid(fields["valuations"]), options)
        ConstraintReader(given, draft, Names("item", draft.items)).read(options.notes)
        return draft
    options.allow("JSON or Python data")
    rows, items = _read_rows(fields["valuations"])
    draft = Draft(list(rows), items, [])
    is_ordered = all(list(row) == [j for j in items if j in row] for row in rows.values())
    is_ordered = is_ordered and any(len(row) == len(items) for row in rows.values())
    ConstraintReader(given, draft, Names("item", items, is_ordered)).read(options.notes)
    draft.values = [_read_values(agent, rows, draft, options.missing) for agent in rows]
    return draft


def _read_rows(data: object) -> tuple[dict[str, dict[str, object]], list[str]]:
    given = entries(data, "valuations", numbered=True)
    limits.check_size(len(given), 0)
    rows: dict[str, dict[str, object]] = {}
    items: dict[str, object] = {}
    for agent, row in given.items():
        rows[agent] = entries(row, f"valuations[{show(agent)}]", numbered=True)
        items |= rows[agent]
        limits.check_size(len(given), len(items))
    return rows, list(items)


def _read_values(
    agent: str, rows: dict[str, dict[str, object]], draft: Draft, missing: Value | None
) -> list[Value]:
    row, place = rows[agent], f"valuations[{show(agent)}]"
    found = [row.get(item) for item in draft.items]
    for j, item in enumerate(draft.items):
        if is_short_integer(found[j]):
            continue
        fallback = CONFLICT if item in draft.agent_conflicts.get(agent, ()) else missing
        if fallback is not None and (found[j] is None or _is_nan(found[j])):
            found[j] = fallback
        elif item in row:
            found[j] = read_value(found[j], f"{place}[{show(item)}]")
        else:
            other = next(other for other in rows if item in rows[other])
            raise InputError(
                f"{place}: missing value for the item {show(item)}, which {show(other)} values; "
                "add it, or use --missing"
            )
    return cast(list[Value], found)


def _is_nan(value: object) -> bool:
    return isinstance(value, Real) and value != value
