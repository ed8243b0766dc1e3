"""The ratio test for a large category, on NumPy."""

from collections.abc import Sequence

import numpy as np

from ..model.numbers import Integers, exact_type
from .array_pricing import EDGES_PER_UNIT_OF_WORK
from .welfare import WelfareLP

_MOST_BITS = 60  # of a cycle's cost; past that, plain Python is as quick


def nearest_by_arrays(
    lp: WelfareLP, h: int, point: Sequence[int], direction: Sequence[int], gap: int, rate: int
) -> tuple[int, int, list[tuple[int, int, int]]] | None:
    """As `nearest_edges`, with each edge as its agent, column and rate. None for long numbers."""
    problem, block = lp.problem, lp.blocks[h]
    point, direction = point[: problem.n], direction[: problem.n]
    longest = 2 * problem.n * max(1, problem.largest)  # a cycle passes each agent once
    if (longest * max(map(abs, [*point, *direction]))).bit_length() >= _MOST_BITS:
        return None
    utilities, kind = problem.matrices[h], exact_type(1 << _MOST_BITS)
    table, owners = problem.tables[h], np.array(block.owner, np.intp)
    held = utilities[owners, np.arange(block.size)].astype(kind)

    def duals(weights: Sequence[int]) -> tuple[Integers, Integers]:
        of_agents = np.array(block.potentials(lambda a, c: weights[a] * table[a][c]), kind)
        of_columns = np.zeros(block.width, kind)
        of_columns[: block.size] = np.array(weights, kind)[owners] * held - of_agents[owners]
        return of_agents, of_columns

    own_rates, price_rates = duals(direction)
    rates = -own_rates[:, None] - price_rates
    moving = np.flatnonzero(direction)
    rates[moving] += utilities[moving] * np.array(direction, kind)[moving, None]
    agents, columns = np.divmod(np.flatnonzero(rates > 0), block.width)
    lp.budget.spend(600 + 6 * block.width + 3 * rates.size // EDGES_PER_UNIT_OF_WORK + len(agents))
    if not len(agents):
        return gap, rate, []
    potentials, prices = duals(point)
    gaps = potentials[agents] + prices[columns]
    gaps -= np.array(point, kind)[agents] * utilities[agents, columns]
    rates = rates[agents, columns]
    # The whole parts of the ratios rule out most edges. Then each trial beats the last.
    whole = gaps // rates
    near = np.flatnonzero(whole == whole.min())
    kind = exact_type(2 * int(abs(gaps[near]).max()) * int(rates[near].max()))
    rates, gaps = rates[near].astype(kind), gaps[near].astype(kind)
    best = 0
    while (excess := gaps * rates[best] - gaps[best] * rates).min() < 0:
        best = int(excess.argmin())
    if gaps.item(best) * rate > gap * rates.item(best):
        return gap, rate, []
    tied = np.flatnonzero(excess == 0)
    at = near[tied]
    edges = list(zip(agents[at].tolist(), columns[at].tolist(), rates[tied].tolist()))
    lp.budget.spend(3 * len(edges))
    return gaps.item(best), rates.item(best), edges
