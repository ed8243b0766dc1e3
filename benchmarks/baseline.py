"""The unit of time: one networkx solve of an instance's unperturbed welfare LP."""

import gc
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import networkx as nx

from exactfair import Instance, read_instance
from exactfair.model.problem import Problem

T = TypeVar("T")

DATA = Path(os.environ.get("EXACTFAIR_DATA", Path(__file__).parents[2] / "shared" / "data"))


def timed(function: Callable[[], T]) -> tuple[float, T]:
    gc.collect()
    start = time.perf_counter()
    result = function()
    return time.perf_counter() - start, result


def unit(instance: Instance) -> float:
    """Seconds for `network_simplex` at equal weights. Building the graph is not counted."""
    problem = Problem(instance)
    graph = (
        _transportation(problem) if problem.constraints.are_the_papers else _circulation(problem)
    )
    return best_of(3, lambda: nx.network_simplex(graph))[0]


def _circulation(problem: Problem) -> "nx.DiGraph[object]":
    """Without the conflicts between items. Lower bounds become demands."""
    constraints, graph = problem.constraints, nx.DiGraph()

    def add(tail: object, head: object, least: int, most: int, weight: int = 0) -> None:
        graph.add_edge(tail, head, capacity=most - least, weight=weight)
        for node, demand in ((tail, least), (head, -least)):
            graph.nodes[node]["demand"] = graph.nodes[node].get("demand", 0) + demand

    for j, copies in enumerate(constraints.copies):
        add(j, "hub", *copies)
    for i, row in enumerate(problem.utilities):
        add("hub", (i,), *constraints.loads[i])
        for h, (room, items) in enumerate(zip(constraints.room, constraints.members)):
            add((i,), (i, h), 0, room[i])
            for j in set(items) - constraints.forbidden[i]:
                add((i, h), j, 0, 1, -row[j])
    return graph


def _transportation(problem: Problem) -> "nx.DiGraph[object]":
    graph = nx.DiGraph()
    for h, category in enumerate(problem.categories):
        if category.spare:
            graph.add_node(("slack", h), demand=-category.spare)
        graph.add_nodes_from(category.items, demand=-1)
        for i, row in enumerate(problem.utilities):
            graph.add_node((i, h), demand=category.capacity)
            graph.add_weighted_edges_from((j, (i, h), -row[j]) for j in category.items)
            if category.spare:
                graph.add_edge(("slack", h), (i, h), weight=0)
    return graph


def best_of(repeats: int, function: Callable[[], T]) -> tuple[float, T]:
    return min((timed(function) for _ in range(repeats)), key=lambda pair: pair[0])


def median_and_worst(values: Sequence[float], digits: int = 1) -> str:
    return f"{statistics.median(values):.{digits}f} / {max(values):.{digits}f}"


def real_instances() -> Iterator[tuple[str, Instance]]:
    if not DATA.is_dir():
        print(f"Skipping real data: {DATA} is absent. Set EXACTFAIR_DATA.", file=sys.stderr)
        return
    for path in sorted((DATA / "instances").glob("*.json")):
        yield path.stem, read_instance(path)
    bids = DATA / "preflib" / "00039-00000003.cat"
    yield "00039-00000003 (146×176)", read_instance(bids, scores="2,1,0", missing=-1, capacity=2)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row as soon as it is known."""
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
