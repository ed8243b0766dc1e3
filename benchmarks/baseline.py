"""The unit of time: one solve of an instance's welfare LP by LEMON's network simplex."""

import gc
import os
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from exactfair import Instance
from exactfair.model.problem import Problem

T = TypeVar("T")

DATA = Path(os.environ.get("EXACTFAIR_DATA", Path(__file__).parents[2] / "shared" / "data"))


def timed(function: Callable[[], T]) -> tuple[float, T]:
    gc.collect()
    start = time.perf_counter()
    result = function()
    return time.perf_counter() - start, result


def best_of(repeats: int, function: Callable[[], T]) -> tuple[float, T]:
    return min((timed(function) for _ in range(repeats)), key=lambda pair: pair[0])


def unit(instance: Instance) -> float:
    return lemon(instance)[0]


def lemon(instance: Instance) -> tuple[float, int]:
    """Seconds and the greatest welfare at equal weights, on the quicker direction of the graph.

    Building the graph is not counted. Each item must have an exact number of holders.
    """
    problem = Problem(instance)
    arcs, supplies = _network(problem)
    repeats = 3 if len(arcs) < 10**6 else 1
    seconds, cost = min(_solve(arcs, supplies, way) for way in (False, True) * repeats)
    seats = sum(copies.least for copies in problem.constraints.copies)
    return seconds, int(problem.matrix.max()) * seats - cost


def _network(problem: Problem) -> tuple[np.ndarray, np.ndarray]:
    """Rows of tail, head, least, most and cost, and the nodes' supplies.

    Costs are shortfalls from the greatest utility, since they must not be negative.
    """
    n, m, constraints = problem.n, problem.m, problem.constraints
    utilities, allowed = problem.matrix, np.ones((n, m), bool)
    for agent, items in enumerate(constraints.forbidden):
        allowed[agent, list(items)] = False
    agents, items = np.nonzero(allowed)
    gates = m + np.array(problem.category_of)[items] * n + agents
    ones, costs = np.ones_like(items), utilities.max() - utilities[allowed]
    copies = [each.least for each in constraints.copies]
    hub, more = m + problem.k * n, []
    if constraints.are_the_papers:  # a transportation problem, with a source of spare capacity
        supplies = [*copies, *(-s for room in constraints.room for s in room)]
        for h, category in enumerate(problem.categories):
            supplies.append(category.spare)
            gate, takers = m + h * n, range(n if category.spare else 0)
            more += [(hub + h, gate + i, 0, category.capacity, 0) for i in takers]
    else:
        assert problem.k == 1
        supplies = [*copies, *[0] * n, -sum(copies)]
        more = [(m + i, hub, *load, 0) for i, load in enumerate(constraints.loads)]
    pairs = np.column_stack([items, gates, 0 * ones, ones, costs])
    return np.vstack([pairs, np.array(more, np.int64).reshape(-1, 5)]), np.array(supplies)


def optimum(instance: Instance) -> dict[str, list[str]]:
    """LEMON's own allocation, for one category."""
    problem = Problem(instance)
    graph, tails, heads = _graph(*_network(problem), False)
    graph.solve()
    bundles: dict[str, list[str]] = {agent: [] for agent in problem.agents}
    for arc in np.flatnonzero((graph.result() > 0) & (tails < problem.m)):
        bundles[problem.agents[heads[arc] - problem.m]].append(problem.items[tails[arc]])
    return bundles


def _solve(arcs: np.ndarray, supplies: np.ndarray, is_reversed: bool) -> tuple[float, int]:
    graph, _, _ = _graph(arcs, supplies, is_reversed)
    return timed(graph.solve)[0], graph.total_cost()


def _graph(arcs: np.ndarray, supplies: np.ndarray, is_reversed: bool) -> tuple[Any, Any, Any]:
    from pylmcf import Graph

    arcs = arcs[:, [1, 0, 2, 3, 4]] if is_reversed else arcs
    tails, heads, least, most, costs = np.ascontiguousarray(arcs[np.lexsort(arcs.T[1::-1])].T)
    graph = Graph(len(supplies), tails, heads)
    graph.set_node_supply(-supplies if is_reversed else supplies)
    graph.set_edge_costs(costs)
    graph.set_edge_capacities(most)
    if least.any():
        graph.set_edge_minimums(least)
    return graph, tails, heads


def median_and_worst(values: Sequence[float], digits: int = 1) -> str:
    return f"{statistics.median(values):.{digits}f} / {max(values):.{digits}f}"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row as soon as it is known."""
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
