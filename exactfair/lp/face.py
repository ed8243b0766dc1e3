"""The optimal face at given weights: its basis, its dimension and its fixed items."""

from dataclasses import dataclass

from .perturbation import EdgeOrder, SymbolicWeights, maximize_perturbed
from .simplex import Edge, Transport
from .welfare import WelfareLP


@dataclass(frozen=True)
class Face:
    """`support[h]` holds the edges that some point of the face uses. No `order` means ε = 0."""

    lp: WelfareLP
    order: EdgeOrder | None
    weights: SymbolicWeights
    zero_reduced_costs: int
    support: list[list[Edge]]
    dimension: int
    fixed_items: list[int]


def optimal_face(lp: WelfareLP, order: EdgeOrder | None, weights: SymbolicWeights) -> Face:
    """Solve the LP, and describe its optimal face."""
    if order is None:
        lp.maximize(weights.limit)
        level = [
            [
                (agent, column)
                for agent, columns in enumerate(lp.level_edges(h))
                for column in columns
            ]
            for h in range(lp.problem.k)
        ]
    else:
        level = maximize_perturbed(lp, order, weights)
    zero_count = dimension = 0
    supports, free = [], set()
    for category, block, edges in zip(lp.problem.categories, lp.blocks, level):
        nodes = block.n + block.width
        zero_count += len(edges) - (nodes - 1)
        support, components = _support(block, edges)
        supports.append(support)
        dimension += len(support) - nodes + components
        free |= {category.items[c] for a, c in support if c < block.size and block.owner[c] != a}
    fixed = [j for j in range(lp.problem.m) if j not in free]
    return Face(lp, order, weights, zero_count, supports, dimension, fixed)


def _support(block: Transport, level: list[Edge]) -> tuple[list[Edge], int]:
    """The level edges with flow or on an alternating cycle, and the components that they form."""
    import networkx as nx

    slack = block.n
    giver = [*block.owner, slack]
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_edges_from({(giver[column], agent) for agent, column in level})
    graph.add_edges_from((agent, slack) for agent in range(block.n) if block.spare(agent))
    parts = list(nx.strongly_connected_components(graph))
    part_of = {node: position for position, part in enumerate(parts) for node in part}
    return [(a, c) for a, c in level if part_of[a] == part_of[giver[c]]], len(parts)
