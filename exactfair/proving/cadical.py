"""CaDiCaL, with a proof in LRAT: each derived clause lists those from which it follows."""

import tempfile
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from ..budget import Budget

_SLICE = 5000  # conflicts between looks at the clock


class Step(NamedTuple):
    """A hint h ≥ 0 is a position among the given clauses, and ~h one among the steps."""

    literals: str
    hints: list[int]


class Cadical:
    def __init__(self, clauses: Iterable[Sequence[int]], budget: Budget) -> None:
        import pysolvers
        from pysat.solvers import Cadical195

        self._solver, self._budget = Cadical195(), budget
        # python-sat asks for a proof before any option can be set, and that one has no hints.
        self._solver.configure({"lrat": 1, "binary": 0})
        self._solver.prfile = self._trace = tempfile.TemporaryFile()  # noqa: SIM115
        self._solver.prfp = pysolvers.cadical195_tracepr(self._solver.cadical, self._trace)
        self._flush = pysolvers.flushpr
        self.add = self._solver.add_clause
        self._given = 0
        for self._given, clause in enumerate(clauses, 1):
            if not self._given % 50_000:
                budget.spend(0)
            self.add(clause)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.delete()

    @property
    def conflicts(self) -> int:
        return int(self._solver.accum_stats()["conflicts"])

    def solve(self, most_conflicts: int) -> bool | None:
        """Whether there is a model, or None once the conflicts so far number that many."""
        while self.conflicts < most_conflicts:
            self._budget.spend(0)
            self._solver.conf_budget(min(_SLICE, most_conflicts - self.conflicts))
            if (answer := self._solver.solve_limited()) is not None:
                return bool(answer)
            self._budget.announce(f"searching: {self.conflicts:,} conflicts")
        return None

    def model(self) -> set[int]:
        return set(self._solver.get_model())

    def proof(self) -> list[Step]:
        """Only the steps that the empty clause needs. No clause may have been added later."""
        self._flush(self._solver.prfp)
        self._trace.seek(0)
        lines: dict[int, bytes] = {}
        for line in self._trace:
            number, _, rest = line.partition(b" ")
            if not rest.startswith(b"d"):
                lines[int(number)] = b" " + rest
                if rest.startswith(b"0 "):
                    break
        # Clauses are numbered as they come, whether given or derived.
        given = (number for number in range(1, self._given + len(lines) + 1) if number not in lines)
        position = dict(zip(given, range(self._given)))
        needed, kept = {next(reversed(lines))}, []
        for derived in reversed(lines):
            if derived in needed:
                self._budget.spend(0)
                literals, _, listed = lines[derived].partition(b" 0 ")
                hints = list(map(int, listed.split()[:-1]))
                needed.update(hints)
                kept.append((derived, literals.decode().strip(), hints))
        position |= {derived: ~k for k, (derived, _, _) in enumerate(reversed(kept))}
        return [
            Step(text, list(map(position.__getitem__, hints))) for _, text, hints in reversed(kept)
        ]
