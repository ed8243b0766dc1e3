"""Values from rankings: Borda's, or the user's scores."""

from itertools import accumulate

from ..errors import InputError
from ..text import listing, show
from .scalars import CONFLICT, Value, spell_value


class RankedValues:
    """With Borda's scores an item that is left out is worth 0, unless `missing` says otherwise."""

    def __init__(self, items: list[str], scores: list[Value] | None, missing: Value | None) -> None:
        self._items, self._scores = items, scores
        self._missing = 0 if missing is None and scores is None else missing
        self._is_partial = False

    def values(self, groups: list[list[int]], place: str) -> list[Value]:
        """`groups` holds the items at each level or rank, best first."""
        items, scores = self._items, self._scores
        if scores is None:
            scores = [len(items) - ranked for ranked in accumulate(map(len, groups))]
        if len(scores) < len(groups):
            raise InputError(f"{place}: {len(groups)} ranks, but --scores gives {len(scores)}")
        given = {j: score for score, group in zip(scores, groups) for j in group}
        self._is_partial |= len(given) < len(items)
        if self._missing is None and len(given) < len(items):
            item = next(item for j, item in enumerate(items) if j not in given)
            raise InputError(
                f"{place}: it leaves out {show(item)}; give it a value with --missing, "
                "or forbid such pairs with --missing conflict"
            )
        return [given.get(j, self._missing or 0) for j in range(len(items))]

    def note(self) -> str:
        scores = (
            f"Borda, the number of items ranked lower ({len(self._items) - 1} for a sole first)"
            if self._scores is None
            else f"{listing(list(map(spell_value, self._scores)))}, best first"
        )
        missing = self._missing or 0
        meaning = "a conflict" if missing is CONFLICT else f"worth {spell_value(missing)}"
        return f"Scores: {scores}{f'; an item left out is {meaning}' * self._is_partial}."
