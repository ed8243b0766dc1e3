"""The difference between two allocations, as trades that can each be made alone."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ..model.allocation import Change
from ..model.constraints import Row
from ..model.nesting import Nesting
from ..model.problem import Problem

Trade = tuple[Change, ...]
_Node = Row | int | None  # one of an agent's nested rows, an item, or the network's hub


def split_into_trades(nesting: Nesting, changes: Iterable[Change]) -> list[Trade]:
    """The cycles of the network's flow, none of which runs against another.

    If the allocations before and after meet the nested rows, so does any choice of these trades.
    If both are optimal for some profits, so is any choice.
    """
    net: Counter[tuple[_Node, _Node]] = Counter()
    outgoing: dict[_Node, list[tuple[_Node, Change | None]]] = {}
    for change in changes:
        path: list[_Node] = [None, *nesting.rows_over(change.agent, change.item)]
        for arc in (*pairwise(path), (change.item, None)):
            net[arc] += change.sign
        tail, head = (path[-1], change.item)[:: change.sign]
        outgoing.setdefault(tail, []).append((head, change))
    for arc, amount in net.items():
        tail, head = arc if amount > 0 else arc[::-1]
        outgoing.setdefault(tail, []).extend([(head, None)] * abs(amount))
    trades = []
    for start in outgoing:
        walk: dict[_Node, Change | None] = {start: None}  # each node, and the step that led to it
        node = start
        while outgoing[node]:
            node, step = outgoing[node].pop()
            if node not in walk:
                walk[node] = step
                continue
            steps = [step]
            while next(reversed(walk)) != node:
                steps.append(walk.popitem()[1])
            trades.append(tuple(each for each in steps if each))
    return trades


def gains_from(problem: Problem, changes: Sequence[Change]) -> dict[int, int]:
    """Each agent's gain, unless it is 0."""
    gains: Counter[int] = Counter()
    for agent, item, sign in changes:
        gains[agent] += sign * problem.utilities[agent][item]
    return {agent: gain for agent, gain in gains.items() if gain}
