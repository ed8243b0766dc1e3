"""Clauses over comparisons of bundles, numbered as docs/prove.md prescribes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

TRUE = 1

Clause = tuple[int, ...]


class Comparison(NamedTuple):
    """The agent values the items in the mask `more` at least as much as those in `less`."""

    agent: int
    more: int
    less: int


class Formula:
    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.variables: dict[tuple[int, int, int], int] = {}
        self._last = TRUE

    def meanings(self) -> dict[int, Comparison]:
        return {variable: Comparison(*key) for key, variable in self.variables.items()}

    def at_least(self, agent: int, one: int, two: int) -> int:
        common = one & two
        key = agent, one ^ common, two ^ common
        if one != two and key not in self.variables:
            self.variables[key] = self._last + 1
            self.variables[agent, key[2], key[1]] = self._last + 2
            self._last += 2
        return self.variables.get(key, TRUE)

    def below(self, agent: int, one: int, two: int) -> int:
        return -self.at_least(agent, one, two)

    def add(self, literals: Sequence[int]) -> None:
        if TRUE not in literals:
            self.clauses.append(tuple(dict.fromkeys(each for each in literals if each != -TRUE)))

    def gate(self, clauses: Sequence[Sequence[int]]) -> int:
        """A new variable that implies the clauses."""
        self._last += 1
        for clause in clauses:
            self.add([-self._last, *clause])
        return self._last

    def all_of(self, literals: Iterable[int]) -> int:
        return self.gate([[literal] for literal in literals])

    def any_of(self, literals: Iterable[int]) -> int:
        return self.gate([list(literals)])
