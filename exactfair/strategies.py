"""Hypothesis strategies, rich in ties, zeros, identical agents and spare capacity."""

from collections import Counter
from fractions import Fraction

from hypothesis import strategies as st

from .model.instance import Instance
from .reading import read_instance

__all__ = ["feasible_allocations", "instances", "weights"]

_KINDS_OF_VALUES: tuple[st.SearchStrategy[int | Fraction], ...] = (
    st.integers(0, 2),
    st.integers(-1, 1),
    st.integers(0, 20),
    st.integers(-20, 0),
    st.integers(-9, 9),
    st.sampled_from([0, 1, 2, 3, 50, 100]),
    st.builds(Fraction, st.integers(-6, 6), st.integers(1, 4)),
)


@st.composite
def instances(
    draw: st.DrawFn,
    *,
    min_agents: int = 1,
    max_agents: int = 3,
    min_items: int = 0,
    max_items: int = 6,
    max_categories: int = 3,
    values: st.SearchStrategy[int | Fraction] | None = None,
) -> Instance:
    """Instances with agents a1, a2, ... and items j1, j2, ...

    `values` draws each value; by default they are goods, chores or both, and sometimes fractions.
    With `max_categories` 0 there is no constraint.
    """
    # Left alone, Hypothesis favours the smallest sizes, where little can go wrong.
    n = max(draw(st.integers(min_agents, max_agents)) for _ in range(2))
    m = max(draw(st.integers(min_items, max_items)) for _ in range(2))
    value = draw(st.sampled_from(_KINDS_OF_VALUES)) if values is None else values
    rows: list[list[int | Fraction]] = []
    for _ in range(n):
        fresh = not rows or draw(st.integers(0, 3)) < 3
        rows.append(
            draw(st.lists(value, min_size=m, max_size=m) if fresh else st.sampled_from(rows))
        )
    items = [f"j{j + 1}" for j in range(m)]
    data: dict[str, object] = {
        "valuations": {f"a{i + 1}": dict(zip(items, row)) for i, row in enumerate(rows)}
    }
    if k := draw(st.integers(0, max_categories)):
        placed = {item: f"c{draw(st.integers(1, k))}" for item in items}
        data["item_categories"] = placed
        data["category_capacities"] = {
            name: -(-size // n) + draw(st.sampled_from([0, 0, 0, 1, 5]))
            for name, size in Counter(placed.values()).items()
        }
    return read_instance(data)


@st.composite
def feasible_allocations(draw: st.DrawFn, instance: object) -> dict[str, list[str]]:
    """Any feasible allocation of the instance, drawn without enumerating them."""
    given = read_instance(instance)
    bundles: dict[str, list[str]] = {agent: [] for agent in given.agents}
    loads: Counter[tuple[str, str]] = Counter()
    for item in given.items:
        category = given.item_categories.get(item, "")
        capacity = given.category_capacities.get(category, len(given.items))
        agent = draw(st.sampled_from([a for a in given.agents if loads[a, category] < capacity]))
        bundles[agent].append(item)
        loads[agent, category] += 1
    return bundles


def weights(n: int, *, positive: bool = False) -> st.SearchStrategy[list[Fraction]]:
    """Points of the simplex with n coordinates: often on its boundary, unless `positive`."""
    part = st.integers(int(positive), 3) | st.integers(int(positive), 1000)
    parts = st.lists(part, min_size=n, max_size=n).map(lambda ps: ps if any(ps) else [1] * n)
    return parts.map(lambda ps: [Fraction(p, sum(ps)) for p in ps])
