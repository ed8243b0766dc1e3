"""The unit of time: one networkx solve of an instance's unperturbed welfare LP."""

import gc
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import networkx as nx

from exactfair import Instance, read_instance
from exactfair.instance import Problem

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
    return min(timed(lambda: nx.network_simplex(graph))[0] for _ in range(2))


def real_instances() -> Iterator[tuple[str, Instance]]:
    if not DATA.is_dir():
        print(f"Skipping real data: {DATA} is absent. Set EXACTFAIR_DATA.", file=sys.stderr)
        return
    for path in sorted((DATA / "instances").glob("*.json")):
        yield path.stem, read_instance(path)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row as soon as it is known."""
    print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
