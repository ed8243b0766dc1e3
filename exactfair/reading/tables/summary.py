"""The one line that says what was read from a table."""

from collections.abc import Iterable

from ...text import count, listing
from ..draft import Draft
from .header import Line

_MOST_IGNORED_SHOWN = 12


def summarize(
    draft: Draft,
    agents: str = "",
    items: str = "",
    more: Iterable[str] = (),
    ignored: Iterable[Line] = (),
) -> Draft:
    """`agents` and `items` say where the names come from. Without that, their range stands."""

    def described(names: list[str], noun: str, source: str) -> str:
        if source or not names:
            return f"{count(len(names), noun)} {source}".strip()
        span = (" to " if len(names) > 2 else " and ").join(dict.fromkeys([names[0], names[-1]]))
        return f"{count(len(names), noun)}, {span}"

    parts = [described(draft.agents, "agent", agents), described(draft.items, "item", items), *more]
    if titles := [line.label.text or f"column {line.title}" for line in ignored]:
        parts.append(f"ignored: {listing(titles, _MOST_IGNORED_SHOWN)}")
    draft.summary, draft.leaves_out = f"Read {'; '.join(parts)}.", bool(titles)
    return draft
