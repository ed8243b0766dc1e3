from itertools import product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactfair.budget import Budget
from exactfair.lp.simplex import Transport


@st.composite
def shapes(draw, most_agents=6, most_items=12):
    n, size = draw(st.integers(1, most_agents)), draw(st.integers(1, most_items))
    return n, size, min(size, -(-size // n) + draw(st.sampled_from([0, 0, 1, 9])))


def cost_tables(n, size, capacity):
    width = size + (n * capacity > size)
    return st.sampled_from([1, 3, 10**20]).flatmap(
        lambda top: st.lists(
            st.lists(st.integers(-top, top), min_size=width, max_size=width), min_size=n, max_size=n
        )
    )


def value(block, costs):
    slack = sum(block.spare(i) * row[-1] for i, row in enumerate(costs))
    return slack + sum(costs[agent][item] for item, agent in enumerate(block.owner))


def networkx_value(block, costs):
    graph = nx.DiGraph()
    graph.add_nodes_from(range(block.size), demand=-1)
    graph.add_node(block.size, demand=block.size - block.n * block.capacity)
    for agent, row in enumerate(costs):
        graph.add_node(f"a{agent}", demand=block.capacity)
        for column, cost in enumerate(row):
            if (agent, column) not in block.forbidden:
                graph.add_edge(column, f"a{agent}", weight=-cost)
    try:
        return -nx.network_simplex(graph)[0]
    except nx.NetworkXUnfeasible:
        return None


@pytest.mark.parametrize("pricing", ["scanning", "heaps"])
@given(shapes(), st.data())
def test_cold_and_warm_solves_agree_with_networkx(pricing, shape, data):
    _, size, capacity = shape
    block = Transport.greedy(capacity, size, data.draw(cost_tables(*shape)))
    if pricing == "heaps":
        block._pivot_by_scanning = lambda *_: False
    for _ in range(3):
        costs = data.draw(cost_tables(*shape))
        assert block.maximize(costs, Budget())
        assert value(block, costs) == networkx_value(block, costs)
        assert all(block.spare(agent) >= 0 for agent in range(block.n))
        potentials, prices = block.duals(costs)
        for agent, column in product(range(block.n), range(block.width)):
            assert costs[agent][column] <= potentials[agent] + prices[column]
        assert value(block, costs) == capacity * sum(potentials) + sum(prices)


@given(shapes(4, 7), st.data())
def test_bounds_agree_with_networkx(shape, data):
    n, size, capacity = shape
    costs = data.draw(cost_tables(*shape))
    block = Transport.greedy(capacity, size, costs)
    for _ in range(6):
        edge = data.draw(st.integers(0, n - 1)), data.draw(st.integers(0, size - 1))
        data.draw(st.sampled_from([block.forbid, block.force]))(*edge)
        feasible = block.maximize(costs, Budget())
        assert (value(block, costs) if feasible else None) == networkx_value(block, costs)


@given(shapes(), st.data())
def test_any_pivot_keeps_a_strongly_feasible_tree(shape, data):
    """This invariant is what rules out cycling."""
    n, size, capacity = shape
    block = Transport.greedy(capacity, size, [[0] * size] * n)
    for _ in range(15):
        edge = data.draw(st.integers(0, n - 1)), data.draw(st.integers(0, block.width - 1))
        if block.is_basic(*edge):
            continue
        before = {*block.links(), *zip(block.owner, range(size))}
        leaving, _ = block.pivot(*edge)
        assert {*block.links(), *zip(block.owner, range(size))} == before - {leaving} | {edge}
        assert sorted(block.top_down()) == list(range(n))
        assert all(block.spare(agent) >= 0 for agent in range(n))
        assert all(block.link[agent] == size for agent in range(n) if block.spare(agent))


def test_an_optimal_basis_is_kept_by_a_warm_start():
    costs = [[3, 1, 4, 1], [5, 9, 2, 6]]
    block = Transport.greedy(2, 4, costs)
    block.maximize(costs, Budget())
    budget = Budget()
    block.maximize(costs, budget)
    assert block.owner == [0, 1, 0, 1]
    assert budget.work == 8  # each edge is priced once
