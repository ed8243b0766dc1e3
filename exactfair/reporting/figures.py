"""The envy graph, and the optimal face as in the paper's Figure 1."""

import math
from collections import Counter
from collections.abc import Iterable

import networkx as nx

from ..model.problem import Problem
from ..text import count
from .subject import Subject
from .svg import INK, Point, canvas, dot, figure, label, line

_FEW_AGENTS = 12
_MOST_ARROWS = 120
_FEW_ITEMS = 24
_MOST_EDGES = 1500
_SLACK = -1
_RED = "#b3362b"
_ARROWHEAD = (
    '<defs><marker id="head" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" '
    f'markerHeight="7" orient="auto"><path d="M0 0L10 5L0 10z" fill="{_RED}"/></marker></defs>'
)
_STYLES = {
    "fixed": f'stroke="{INK}" stroke-width="4"',
    "held": 'stroke="#1f6fb2" stroke-width="1.5"',
    "other": 'stroke="#1f6fb2" stroke-width="1.5" stroke-dasharray="2 4"',
}


def envy_graph(subject: Subject) -> str:
    agents, worth = subject.problem.agents, subject.worth
    arrows = [(i, k) for i, view in enumerate(worth) for k, w in enumerate(view) if w > view[i]]
    if not arrows:
        return ""
    caption = "An arrow points from an agent to someone whom they envy. Envious agents are red."
    if len(arrows) > _MOST_ARROWS:
        caption += f" Of {len(arrows)} arrows, only each agent's strongest is drawn."
        arrows = [(i, view.index(max(view))) for i, view in enumerate(worth) if max(view) > view[i]]
    shown = sorted(
        {*range(len(agents))}
        if len(agents) <= _FEW_AGENTS
        else {a for pair in arrows for a in pair}
    )
    if len(shown) < len(agents):
        caption += f" {count(len(agents) - len(shown), 'agent')} without an arrow are left out."
    is_crowded = len(shown) > _FEW_AGENTS
    radius = max(60, 12 * min(len(shown), _FEW_AGENTS) + 2 * len(shown))
    middle = radius + 140, radius + (110 if is_crowded else 30)
    angles = {
        a: 2 * math.pi * position / len(shown) - math.pi / 2 for position, a in enumerate(shown)
    }

    def around(agent: int, distance: float) -> Point:
        return middle[0] + distance * math.cos(angles[agent]), middle[1] + distance * math.sin(
            angles[agent]
        )

    marks = [_ARROWHEAD, *(_arrow(around(i, radius), around(k, radius)) for i, k in arrows)]
    for agent in shown:
        is_envious = max(worth[agent]) > worth[agent][agent]
        marks.append(dot(around(agent, radius), 6, _RED if is_envious else "#fff"))
        at, across = around(agent, radius + 16), math.cos(angles[agent])
        if is_crowded:
            turn = math.degrees(angles[agent]) + 180 * (across < 0)
            rotation = f'transform="rotate({turn:.0f} {at[0]:.1f} {at[1]:.1f})"'
            marks.append(label(at, agents[agent], "end" if across < 0 else "start", rotation))
        else:
            anchor = "middle" if abs(across) < 0.1 else "start" if across > 0 else "end"
            marks.append(label(at, agents[agent], anchor))
    return figure([canvas(2 * middle[0], 2 * middle[1], "The envy graph", marks)], caption)


def _arrow(start: Point, end: Point) -> str:
    kept = 1 - 8 / math.dist(start, end)
    tip = start[0] + kept * (end[0] - start[0]), start[1] + kept * (end[1] - start[1])
    return line([start, tip], f'stroke="{_RED}" stroke-opacity=".7" marker-end="url(#head)"')


def face_figure(subject: Subject) -> str:
    """The edges come from the checker, so that the picture shows what was verified."""
    problem, owners, stages = subject.problem, subject.owners, subject.proof["stages"]
    supports: dict[str, set[tuple[int, int]]] = {c.name: set() for c in problem.categories}
    for name, agent, item in subject.verdict.face_edges:
        supports[name].add(
            (subject.agent_index[agent], _SLACK if item is None else subject.item_index[item])
        )
    loads = Counter(zip(owners, problem.category_of))
    caption = (
        f"The face has dimension {stages['face']['dimension']}, "
        f"and fixes {stages['fixed_edges']['count']} of {problem.m} items. "
        "A thick edge is 1 on the whole face. Thin and dotted edges vary on it, and the "
        "allocation uses the thin ones."
    )
    if problem.m > _FEW_ITEMS:
        caption += " Fixed items are left out."
    panels, drawn = [], 0
    for h, (category, support) in enumerate(zip(problem.categories, supports.values())):
        # An edge varies on the face exactly when it lies on a cycle of the support.
        bridges = set(map(frozenset, nx.bridges(_graph(support))))
        edges = {}
        for i, j in sorted(support):
            if frozenset([("agent", i), ("item", j)]) not in bridges:
                is_used = loads[i, h] < category.capacity if j == _SLACK else owners[j] == i
                edges[i, j] = "held" if is_used else "other"
            elif j != _SLACK and problem.m <= _FEW_ITEMS:
                edges[i, j] = "fixed"
        drawn += len(edges)
        if edges and drawn <= _MOST_EDGES:
            panels.append(_panel(problem, category.name, edges))
    if drawn > _MOST_EDGES:
        caption += f" Its {drawn:,} edges are too many to draw in full."
    if not drawn:
        caption = "The face is a single point, the allocation above. Every item is fixed."
    return figure(panels, caption)


def _graph(edges: Iterable[tuple[int, int]]) -> "nx.Graph[tuple[str, int]]":
    return nx.Graph([(("agent", i), ("item", j)) for i, j in edges])


def _panel(problem: Problem, category: str, edges: dict[tuple[int, int], str]) -> str:
    """Agents on the left and items on the right, ordered by a walk so that few edges cross."""
    order = list(nx.dfs_preorder_nodes(_graph(edges)))
    sides = {side: [index for kind, index in order if kind == side] for side in ("agent", "item")}
    height = 26 * max(map(len, sides.values()))
    at = {
        (side, index): (x, 30 + height * (position + 0.5) / len(sides[side]))
        for side, x in (("agent", 135), ("item", 305))
        for position, index in enumerate(sides[side])
    }
    marks = [label((220, 14), category, extra='font-weight="600"')]
    marks += [
        line([at["agent", i], at["item", j]], _STYLES[kind]) for (i, j), kind in edges.items()
    ]
    for (side, index), (x, y) in at.items():
        marks.append(dot((x, y), 5, "#fff"))
        if side == "agent":
            marks.append(label((x - 11, y), problem.agents[index], "end"))
        else:
            name = "(spare room)" if index == _SLACK else problem.items[index]
            marks.append(label((x + 11, y), name, "start"))
    return canvas(440, height + 40, f"The optimal face in {category}", marks)
