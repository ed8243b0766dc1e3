"""The optimal face at given weights: its basis, its dimension and its fixed items."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..model.allocation import Owners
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
    if order:
        return face_of_basis(lp, order, weights, maximize_perturbed(lp, order, weights))
    lp.maximize(weights.limit)
    return face_of_basis(lp, None, weights, [lp.level_edges(h) for h in range(lp.problem.k)])


def face_of_basis(
    lp: WelfareLP, order: EdgeOrder | None, weights: SymbolicWeights, level: list[list[Edge]]
) -> Face:
    """From an optimal basis, and each category's edges of reduced cost 0."""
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
    if len(level) < block.n + block.width:  # a tree alone has no cycle
        used = [
            (a, c) for a, c in level if (block.owner[c] == a if c < block.size else block.spare(a))
        ]
        return used, block.n + block.width - len(used)
    import networkx as nx

    slack = block.n
    giver = [*block.owner, slack]
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_edges_from({(giver[column], agent) for agent, column in level})
    graph.add_edges_from((agent, slack) for agent in range(block.n) if block.spare(agent))
    parts = list(nx.strongly_connected_components(graph))
    part_of = {node: position for position, part in enumerate(parts) for node in part}
    return [(a, c) for a, c in level if part_of[a] == part_of[giver[c]]], len(parts)


def allocations_on(lp: WelfareLP, support: list[list[Edge]]) -> Iterator[Owners]:
    """The feasible allocations that use only these edges, by brute force over the free items."""
    problem = lp.problem
    options: list[list[int]] = [[] for _ in problem.items]
    for category, edges in zip(problem.categories, support):
        for agent, column in edges:
            if column < len(category.items):
                options[category.items[column]].append(agent)
    free = [j for j, agents in enumerate(options) if len(agents) > 1]
    # With cost 0 on these edges and −1 on the others, a partial choice extends if its value is 0.
    costs = [
        [[((agent, c) in edges) - 1 for c in range(block.width)] for agent in range(block.n)]
        for block, edges in zip(lp.blocks, map(set, support))
    ]
    open_choices = [(lp, 0)]
    while open_choices:
        partial, depth = open_choices.pop()
        if depth == len(free):
            yield partial.owners()
            continue
        h, column = problem.category_of[free[depth]], problem.column_of[free[depth]]
        for agent in options[free[depth]]:
            longer = partial.copy(only=h)
            block = longer.blocks[h]
            block.force(agent, column)
            if block.maximize(costs[h], lp.budget) and block.value(costs[h]) == 0:
                open_choices.append((longer, depth + 1))
