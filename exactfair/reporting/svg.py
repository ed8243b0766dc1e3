"""Small pieces of SVG. Floats only place marks on the page, and decide nothing."""

import html
from collections.abc import Iterable

from ..text import plain

Point = tuple[float, float]

INK = "#1c2430"
_LONGEST_LABEL = 18


def escape(text: str) -> str:
    return html.escape(plain(text))


def label(at: Point, text: str, anchor: str = "middle", extra: str = "") -> str:
    """A long text is cut short, and shows in full under the pointer."""
    is_long = len(text) > _LONGEST_LABEL
    shown = escape(text[: _LONGEST_LABEL - 1] + "…" if is_long else text)
    title = f"<title>{escape(text)}</title>" if is_long else ""
    place = f'x="{at[0]:.1f}" y="{at[1]:.1f}" text-anchor="{anchor}" dominant-baseline="middle"'
    return f"<text {place} {extra}>{shown}{title}</text>"


def dot(at: Point, radius: float, fill: str, stroke: str = INK) -> str:
    return (
        f'<circle cx="{at[0]:.1f}" cy="{at[1]:.1f}" r="{radius}" fill="{fill}" stroke="{stroke}"/>'
    )


def coordinates(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


def line(points: Iterable[Point], style: str) -> str:
    return f'<polyline points="{coordinates(points)}" fill="none" {style}/>'


def canvas(width: float, height: float, description: str, marks: Iterable[str]) -> str:
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    return f'<svg {size} role="img" aria-label="{escape(description)}">{"".join(marks)}</svg>'


def figure(canvases: Iterable[str], caption: str) -> str:
    return f"<figure>{''.join(canvases)}<figcaption>{escape(caption)}</figcaption></figure>"
