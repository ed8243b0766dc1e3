"""The difference between two allocations, as trades that can each be made alone."""

from collections import Counter
from collections.abc import Sequence

from ..lp.multipliers import Alternative
from ..model.instance import Owners, Problem

Trade = tuple[tuple[int, int], ...]  # each item with its new owner


def trades_between(
    category_of: Sequence[int], before: Sequence[int], after: Sequence[int]
) -> list[Trade]:
    """Split the moves into cycles, and chains that end with an agent who has room.

    If both allocations are feasible, so is any choice of these trades. If both are optimal for
    some costs, so is any choice.
    """
    outgoing: dict[tuple[int, int], list[int]] = {}
    surplus: Counter[tuple[int, int]] = Counter()
    for item, (old, new, h) in enumerate(zip(before, after, category_of)):
        if old != new:
            outgoing.setdefault((h, old), []).append(item)
            surplus[h, old] += 1
            surplus[h, new] -= 1
    trades: list[Trade] = []

    def follow(h: int, start: int, is_chain: bool) -> None:
        agents, moves = [start], []
        while (surplus[h, agents[-1]] >= 0) if is_chain else outgoing.get((h, agents[-1])):
            item = outgoing[h, agents[-1]].pop()
            moves.append((item, after[item]))
            if after[item] in agents:
                position = agents.index(after[item])
                trades.append(tuple(moves[position:]))
                del moves[position:], agents[position + 1 :]
            else:
                agents.append(after[item])
        if is_chain:
            surplus[h, start] -= 1
            surplus[h, agents[-1]] += 1
            trades.append(tuple(moves))

    for node in outgoing:
        while surplus[node] > 0:
            follow(*node, is_chain=True)
    for node in outgoing:
        follow(*node, is_chain=False)
    return trades


def alternative(problem: Problem, owners: Owners, moves: Sequence[tuple[int, int]]) -> Alternative:
    """The allocation after these moves, with each agent's gain."""
    gains: Counter[int] = Counter()
    for item, taker in moves:
        gains[taker] += problem.columns[item][taker]
        gains[owners[item]] -= problem.columns[item][owners[item]]
    return Alternative(moves, {agent: gain for agent, gain in gains.items() if gain})
