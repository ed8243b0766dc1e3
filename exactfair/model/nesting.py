"""The rows that nest, and so form a network: load, then category, then a group in conflict."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from .constraints import Constraints, Kind, Row

Clique = tuple[int, ...]  # items that are all in conflict with one another


class Nesting:
    """`cliques` cover all conflicts. The network holds disjoint groups of them, within categories.

    A whole allocation gives an agent at most one item of a clique. A fractional one obeys that
    only pair by pair, so questions about those take `pairs_only`.
    """

    def __init__(self, constraints: Constraints, *, pairs_only: bool) -> None:
        self.constraints = constraints
        pairs = constraints.clashes(range(constraints.m))
        self.cliques: list[Clique] = list(pairs if pairs_only else self._grown(pairs))
        self._cliques_of: dict[int, list[Clique]] = {}
        self._group_of: dict[int, Clique] = {}
        for clique in sorted(self.cliques, key=len, reverse=True):
            by_category: dict[int, list[int]] = {}
            for j in clique:
                self._cliques_of.setdefault(j, []).append(clique)
                if j not in self._group_of:
                    by_category.setdefault(constraints.category_of[j], []).append(j)
            for group in by_category.values():
                if len(group) > 1:
                    self._group_of |= dict.fromkeys(group, tuple(group))

    def _grown(self, pairs: list[tuple[int, int]]) -> Iterator[Clique]:
        conflicts, covered = self.constraints.conflicts, set[tuple[int, int]]()
        for one, two in pairs:
            if (one, two) not in covered:
                clique, others = [one, two], conflicts[one] & conflicts[two]
                while others:
                    clique.append(min(others))
                    others &= conflicts[clique[-1]]
                covered.update(combinations(sorted(clique), 2))
                yield tuple(sorted(clique))

    def branch_of(self, item: int) -> tuple[int, Clique]:
        """Items with the same branch lie under the same rows."""
        return self.constraints.category_of[item], self._group_of.get(item, ())

    def rows_over(self, agent: int, item: int) -> list[Row]:
        """The nested rows that count this pair, from the widest to the narrowest."""
        constraints, (h, group), rows = self.constraints, self.branch_of(item), []
        if constraints.load_binds(agent):
            rows.append(Row(Kind.AGENT_CAPACITY, agent))
        if constraints.room[h][agent] < len(constraints.members[h]):
            rows.append(Row(Kind.CATEGORY, agent, (h,)))
        if group:
            rows.append(Row(Kind.CONFLICT, agent, group))
        return rows

    def cliques_with(self, items: Iterable[int]) -> Iterator[Clique]:
        """A clique comes once for each of these items that it holds."""
        for j in items:
            yield from self._cliques_of.get(j, ())
