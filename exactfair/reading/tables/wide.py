"""An instance from a table: a header of items, a row per agent, and rows for the constraints."""

from itertools import chain

from ...errors import InputError
from ...model.instance import WHOLE
from ...text import Number, count, show
from .. import limits
from ..draft import Draft
from ..options import Options
from ..scalars import CONFLICT, Value, read_count
from .cell_numbers import NumberStyle, looks_numeric
from .grid import Cell, Grid

AGENT_WORDS = ("agent", "agents", "name")
ITEM_WORDS = ("item", "items")
_KEYWORDS = {
    "category": "category",
    "categories": "category",
    "capacity": "capacity",
    "capacities": "capacity",
    "seats": "seats",
    "minimum": "minimum",
}
_COUNT_ROWS = {"seats": "item_capacities", "minimum": "item_minima"}
_COUNT_COLUMNS = {"capacity": "agent_capacities", "minimum": "agent_minima"}
_TOTALS = ("total", "totals", "sum", "grand total")


def read_table(grid: Grid, options: Options, delimiter: str = "") -> Draft:
    rows = _rectangle(_from_header(grid, options.notes), options)
    if options.items_in_rows:
        rows = [list(column) for column in zip(*rows)]
    _check_orientation(rows[0][0], rows[0][1:], options)
    rows, of_agents = _split_off_counts(rows)
    (corner, *header), *body = rows
    special: dict[str, list[Cell]] = {}
    agents = []
    for row in body:
        keyword = _KEYWORDS.get(row[0].keyword)
        if keyword in special or (row[0].keyword == corner.keyword != ""):
            raise InputError(f"{row[0].place}: {show(row[0].value)} occurs twice; keep one of them")
        if row[0].keyword == "agent":
            raise InputError(
                f"{row[0].place}: this looks like the header; remove the rows above it"
            )
        if keyword:
            special[keyword] = row[1:]
        elif len(row) > 2 and not any(_may_be_a_value(cell, options) for cell in row[1:]):
            raise InputError(
                f"{row[1].place}: {show(row[1].value)} is not a number, nor is any value of "
                f"{show(row[0].value)}; if these are categories, label them 'category', "
                "and if they are bids, give them scores as in --scores yes=2,maybe=1"
            )
        else:
            agents.append(row)
    items = _distinct_names(header)
    names = _distinct_names([row[0] for row in agents])
    style = NumberStyle(
        chain(*(row[1:] for row in agents), special.get("capacity", [])), options.decimal, delimiter
    )
    values = [
        [_value(cell, style, options, agent, item) for item, cell in zip(items, row[1:])]
        for agent, row in zip(names, agents)
    ]
    numbers = [[0 if value is CONFLICT else value for value in row] for row in values]
    _check_no_totals([row[0] for row in agents], numbers)
    _check_no_totals(header, [list(column) for column in zip(*numbers)])
    draft = Draft(names, items, values)
    for keyword in special.keys() & _COUNT_ROWS:
        draft.counts[_COUNT_ROWS[keyword]] = _counts(items, special[keyword], style)
    for key, cells in of_agents.items():
        draft.counts[key] = _counts(names, cells, style)
    if special.keys() - _COUNT_ROWS:
        categories = (
            _categories(special["category"]) if "category" in special else [WHOLE] * len(items)
        )
        draft.item_categories = dict(zip(items, categories))
        draft.capacities = _capacities(categories, special.get("capacity", []), style)
    return draft


def _split_off_counts(rows: Grid) -> tuple[Grid, dict[str, list[Cell]]]:
    """The table without the columns about the agents, and those columns' cells for the agents."""
    columns: dict[int, str] = {}
    for position, cell in enumerate(rows[0]):
        if key := _COUNT_COLUMNS.get(_KEYWORDS.get(cell.keyword, "")):
            if key in columns.values():
                raise InputError(f"{cell.place}: {show(cell.value)} occurs twice; keep one of them")
            columns[position] = key
    found: dict[str, list[Cell]] = {key: [] for key in columns.values()}
    for row in rows[1:]:
        for position, key in columns.items():
            if row[0].keyword not in _KEYWORDS:
                found[key].append(row[position])
            elif not row[position].is_empty:
                raise InputError(
                    f"{row[position].place}: it is about no agent and no item; empty it"
                )
    kept = [[cell for p, cell in enumerate(row) if p not in columns] for row in rows]
    return kept if columns else rows, found


def _counts(names: list[str], cells: list[Cell], style: NumberStyle) -> dict[str, int]:
    for name, cell in zip(names, cells):
        if cell.is_empty:
            raise InputError(f"{cell.place}: it is empty, but needs a count for {show(name)}")
    return {name: read_count(style.read(cell), cell.place) for name, cell in zip(names, cells)}


def _may_be_a_value(cell: Cell, options: Options) -> bool:
    return cell.is_empty or looks_numeric(cell) or cell.keyword == "conflict" or bool(options.words)


def _from_header(grid: Grid, notes: list[str]) -> Grid:
    """Skip a title. A row that may be the header, or data, is never skipped."""
    start = next((p for p, row in enumerate(grid) if len(row) > 1), None)
    if start is None:
        raise InputError("found no table: it needs a header such as agent,logic,algebra")
    for position in range(start, min(len(grid), start + 20)):
        first, *others = grid[position]
        if first.keyword in _KEYWORDS:
            break
        is_named = first.keyword in (*AGENT_WORDS, *ITEM_WORDS)
        if is_named or (others and not any(map(looks_numeric, others))):
            # A title that holds a delimiter is narrower than the header.
            if all(len(row) < len(grid[position]) for row in grid[start:position]):
                start = position
            if is_named:
                break
        elif position > start and others:
            break
    if start:
        notes.append(
            f"Skipped {count(start, 'row')} above the header, from {show(grid[0][-1].value)}."
        )
    return grid[start:]


def _rectangle(grid: Grid, options: Options) -> Grid:
    """Rows as wide as the header, without the columns that are empty throughout."""
    header = grid[0]
    if header[0].keyword in _KEYWORDS:
        raise InputError(f"{header[0].place}: the header of names must come before this row")
    if header[0].keyword not in (*AGENT_WORDS, *ITEM_WORDS) and not header[0].is_empty:
        named = [cell for cell in header[1:] if not cell.is_empty]
        if all(map(looks_numeric, named)):
            raise InputError(
                f"{header[0].place}: this row could be a header or values; "
                "the table needs a header that starts with 'agent', such as agent,logic,algebra"
            )
    for row in grid:
        if len(row) > len(header):
            raise InputError(
                f"{row[-1].place}: {show(row[-1].value)} lies beyond the header; "
                "remove it or name its column, and quote any decimal comma"
            )
    if len(grid) > 2 and len(grid[-1]) == 1 and grid[-1][0].row > grid[-2][0].row + 1:
        raise InputError(f"{grid[-1][0].place}: this stands apart and has no values; remove it")
    used = sorted({0, *(p for row in grid for p, cell in enumerate(row) if not cell.is_empty)})
    if len(grid) * len(used) > 2 * limits.MAX_VALUES:
        shape = len(grid) - 1, len(used) - 1
        limits.check_size(*(shape[::-1] if options.items_in_rows else shape))
    return [
        [row[p] if p < len(row) else Cell("", row[0].row, header[p].column) for p in used]
        for row in grid
    ]


def _check_orientation(corner: Cell, header: list[Cell], options: Options) -> None:
    for cell in header:
        if cell.keyword == "agent" and corner.keyword != "agent":
            raise InputError(f"{cell.place}: the agents' names must come first; move them there")
    # Only the corner tells the agents' capacities from the categories' in a transposed table.
    is_plain = corner.keyword in (ITEM_WORDS if options.items_in_rows else AGENT_WORDS)
    allowed = _COUNT_COLUMNS if is_plain else {}
    signs = [c for c in header if c.keyword in _KEYWORDS and _KEYWORDS[c.keyword] not in allowed]
    if corner.keyword in ITEM_WORDS and not options.items_in_rows:
        signs.append(corner)
    if signs:
        seen, remedy = ("columns", "drop") if options.items_in_rows else ("rows", "use")
        other = ""
        if all(_KEYWORDS.get(cell.keyword) in _COUNT_COLUMNS for cell in signs):
            label = "item" if options.items_in_rows else "agent"
            other = f", or if it is about the agents, write '{label}' in {corner.place}"
        raise InputError(
            f"{signs[0].place}: {show(signs[0].value)} suggests that the items are in {seen}; "
            f"{remedy} --items-in-rows{other}"
        )


def _distinct_names(cells: list[Cell]) -> list[str]:
    seen: dict[str, Cell] = {}
    for cell in cells:
        if (name := cell.name()) in seen:
            raise InputError(
                f"{cell.place}: the name {show(name)} is repeated from {seen[name].place}; "
                "give each its own name"
            )
        seen[name] = cell
    return list(seen)


def _value(cell: Cell, style: NumberStyle, options: Options, agent: str, item: str) -> Value:
    if not cell.is_empty:
        return style.value(cell, options.words)
    if options.missing is None:
        raise InputError(
            f"{cell.place}: the value of {show(item)} to {show(agent)} is empty; "
            "fill it in, or give empty cells a value with --missing"
        )
    return options.missing


def _check_no_totals(names: list[Cell], lines: list[list[Number]]) -> None:
    for name, line in zip(names, lines):
        if name.keyword in _TOTALS and all(
            2 * v == sum(all_) for v, all_ in zip(line, zip(*lines))
        ):
            raise InputError(f"{name.place}: {show(name.value)} holds the others' sums; remove it")


def _categories(cells: list[Cell]) -> list[str]:
    spellings: dict[str, Cell] = {}
    for cell in cells:
        first = spellings.setdefault(" ".join(cell.name().casefold().split()), cell)
        if first.name() != cell.name():
            raise InputError(
                f"{cell.place}: the category {show(cell.name())} may or may not be "
                f"{show(first.name())} of {first.place}; spell them alike, or clearly apart"
            )
    return [cell.name() for cell in cells]


def _capacities(categories: list[str], cells: list[Cell], style: NumberStyle) -> dict[str, int]:
    """One cell in each category is enough, as when cells are merged."""
    stated: dict[str, tuple[int, Cell]] = {}
    for category, cell in zip(categories, cells):
        if not cell.is_empty:
            capacity = read_count(style.read(cell), cell.place)
            before, first = stated.setdefault(category, (capacity, cell))
            if capacity != before:
                raise InputError(
                    f"{cell.place}: the capacity {show(capacity)} of {show(category)} disagrees "
                    f"with {show(before)} in {first.place}; a category has one capacity"
                )
    return {category: capacity for category, (capacity, _) in stated.items()}
