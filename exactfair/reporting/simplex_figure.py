"""The weight simplex with each agent's envy-free region: the picture of the KKM argument."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..budget import Budget
from ..fairness.envy import envy_in
from ..lp.cells import Cell, weight_cells
from ..lp.perturbation import EdgeOrder
from ..lp.welfare import WelfareLP
from ..model.problem import Problem
from ..text import count
from .stated import exact
from .subject import Subject
from .svg import INK, Point, canvas, coordinates, dot, figure, label, line

_MOST_WORK = 4 * 10**7
_COLOURS = ("#56b4e9", "#e69f00", "#2fbf91")  # told apart with any common colour blindness
_UNKNOWN = "#c9ced6"
_CORNERS = {2: [(60, 40), (860, 40)], 3: [(160, 52), (25, 286), (295, 286)]}
_BAR = 26
_GRID = 1 << 64


@dataclass(frozen=True)
class _Drawn:
    outline: list[Point]
    content: list[bool]

    @property
    def is_thin(self) -> bool:
        """Narrower than a pixel, by area over length."""
        sides = list(zip(self.outline, [*self.outline[1:], self.outline[0]]))
        area = abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in sides)) / 2
        return area <= sum(math.dist(a, b) for a, b in sides) / 2


def weight_simplex(subject: Subject) -> str:
    problem, stages = subject.problem, subject.proof["stages"]
    t = [exact(stages["weights"]["t"][agent]) for agent in problem.agents]
    leading = stages["perturbation"]["order"]["leading"] if stages["perturbation"] else []
    order = EdgeOrder(problem, tuple(map(problem.agents.index, leading)))
    lp = WelfareLP(problem, Budget(), [1] * problem.n)
    cells, is_complete = weight_cells(lp, order, problem.shrunk_weights(t), _MOST_WORK)
    drawn = [_draw(problem, cell) for cell in cells]
    name = "t*" if subject.claim.get("kkm_point") else "t"
    panels = [_panel(problem, agent, drawn, _place(t), name) for agent in range(problem.n)]
    caption = (
        "A corner gives all the weight to one agent. In each cell one allocation is optimal, and "
        "the cell is coloured if the agent envies nobody in it. "
        + (
            "The KKM point t* lies in every agent's region, borders included."
            if name == "t*"
            else "The dot is t."
        )
        + " Cells are drawn at their limits as ε tends to 0, so those that owe their width to ε "
        "do not show."
    )
    shown = {cell.owners for cell in cells}
    chosen = {subject.after(moves) for moves in subject.claim.get("moves", {}).values()}
    if name == "t*" and is_complete and (hidden := len(chosen - shown)):
        caption += f" That is so for {hidden} of the {count(len(chosen), 'allocation')} used at t*."
    if thin := sum(cell.is_thin for cell in drawn):
        caption += f" Of the {count(len(drawn), 'cell')} drawn, too thin to see: {thin}."
    if not is_complete:
        caption += " The grey part has too many cells to compute."
    if not stages["perturbation"]:
        caption += " Where allocations tie on a whole cell, the perturbation chooses one."
    return figure(panels, caption)


def _place(t: Sequence[Fraction]) -> Point:
    x, y = (sum(share * at for share, at in zip(t, axis)) for axis in zip(*_CORNERS[len(t)]))
    return float(x), float(y)


def _unshrunk(problem: Problem, weights: Sequence[int]) -> list[Fraction]:
    """`Problem.simplex_point`, to far better than a pixel, and without its long fractions."""
    total = sum(weights)
    room = total * (problem.L - problem.n) or 1
    return [Fraction((w * problem.L - total) * _GRID // room, _GRID) for w in weights]


def _draw(problem: Problem, cell: Cell) -> _Drawn:
    points = {_place(_unshrunk(problem, point)) for piece in cell.pieces for point in piece}
    if problem.n == problem.L:  # all utilities are 0, and the weights do not depend on t
        points = set(_CORNERS[problem.n])
    content = [margin >= 0 for margin in envy_in(problem, problem.bundles(cell.owners)).margins()]
    return _Drawn(_outline(sorted(points), problem.n), content)


def _outline(points: list[Point], n: int) -> list[Point]:
    """The convex hull of sorted points. A segment becomes a bar."""
    if n == 2:
        (left, y), (right, _) = points[0], points[-1]
        return [(left, y), (right, y), (right, y + _BAR), (left, y + _BAR)]
    outline: list[Point] = []
    for side in (points, points[::-1]):
        chain: list[Point] = []
        for x, y in side:
            while len(chain) > 1 and (chain[-1][0] - chain[-2][0]) * (y - chain[-2][1]) <= (
                chain[-1][1] - chain[-2][1]
            ) * (x - chain[-2][0]):
                chain.pop()
            chain.append((x, y))
        outline += chain[:-1]
    return outline or points


def _panel(problem: Problem, agent: int, cells: list[_Drawn], t: Point, name: str) -> str:
    n, corners = problem.n, _CORNERS[problem.n]
    border = _outline(sorted(corners), n)
    width, height = (920, 100) if n == 2 else (320, 315)
    marks = [f'<polygon points="{coordinates(border)}" fill="{_UNKNOWN}"/>']
    marks += [
        f'<polygon points="{coordinates(cell.outline)}" stroke="#66707f" stroke-width=".4" '
        f'fill="{_COLOURS[agent] if cell.content[agent] else "#fff"}"/>'
        for cell in cells
    ]
    marks.append(line([*border, border[0]], f'stroke="{INK}"'))
    title = f"envy-free: {problem.agents[agent]}"
    marks.append(label((width / 2 - 4, 12), "envy-free:", "end"))
    marks.append(label((width / 2, 12), problem.agents[agent], "start", 'font-weight="600"'))
    for (x, y), owner in zip(corners, problem.agents):
        anchor = "middle" if x == width / 2 else "start" if x < width / 2 else "end"
        marks.append(
            label((x, y + (40 if n == 2 else -12 if x == width / 2 else 14)), owner, anchor)
        )
    at = (t[0], t[1] + _BAR / 2) if n == 2 else t
    halo = 'font-weight="700" stroke="#fff" stroke-width="3" paint-order="stroke"'
    marks += [dot(at, 4, "#b3362b", "#fff"), label((at[0] + 8, at[1] - 7), name, "start", halo)]
    return canvas(width, height, title, marks)
