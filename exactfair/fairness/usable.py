"""The best part of someone's bundle that another agent could hold, for goods."""

from collections.abc import Iterator, Sequence

from ..model.constraints import Constraints
from ..model.problem import Problem

MOST_CLASHING = 8  # items of one bundle that conflict with another in it


def is_within_reach(constraints: Constraints, bundle: Sequence[int]) -> bool:
    """Only an infeasible bundle has conflicts, but among many the best part is hard to find."""
    return len({j for pair in constraints.clashes(bundle) for j in pair}) <= MOST_CLASHING


def usable_worth(problem: Problem, agent: int, bundle: Sequence[int], *, less_one: bool) -> int:
    """With `less_one`, after the removal of the item that lowers it most."""
    constraints, row = problem.constraints, problem.utilities[agent]
    ranked = sorted(bundle, key=row.__getitem__, reverse=True)
    clashes = constraints.clashes(bundle)
    parts = list(_without_clashes(ranked, clashes))

    def best(gone: int | None) -> list[int]:
        # The capacities are nested, so the greedy choice is the best.
        kept = (constraints.fitting(agent, (j for j in part if j != gone)) for part in parts)
        return max(kept, key=worth)

    def worth(items: list[int]) -> int:
        return sum(map(row.__getitem__, items))

    chosen = best(None)
    if not less_one or not chosen:
        return worth(chosen)
    if len(chosen) == len(ranked):
        return worth(chosen[1:])
    # Among items under the same constraints, the most valuable is missed most.
    clashing = {j for pair in clashes for j in pair}
    tops = {(problem.category_of[j], j in clashing and j + 1): j for j in reversed(chosen)}
    return min(worth(best(j)) for j in tops.values())


def _without_clashes(items: list[int], clashes: list[tuple[int, int]]) -> Iterator[list[int]]:
    """Lists without a conflict, among which is every maximal one."""
    if not clashes:
        yield items
        return
    for dropped in clashes[0]:
        rest = [pair for pair in clashes if dropped not in pair]
        yield from _without_clashes([j for j in items if j != dropped], rest)
