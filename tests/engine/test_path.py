from hypothesis import given
from hypothesis import strategies as st

from exactfair import oracles
from exactfair.budget import Budget
from exactfair.efficiency.trades import trades_between
from exactfair.lp.face import optimal_face
from exactfair.lp.perturbation import EdgeOrder
from exactfair.lp.welfare import WelfareLP
from exactfair.model.instance import Problem
from exactfair.strategies import feasible_allocations, instances
from exactfair.theorem.path import KKMPath

from ..support import after


@given(instances(min_agents=2, max_agents=5, max_items=9), st.booleans())
def test_from_an_untuned_start_the_path_stays_optimal_and_never_returns(instance, leading):
    problem = Problem(instance)
    lp = WelfareLP(problem, Budget(), [1] * problem.n)
    path = KKMPath(lp, EdgeOrder(problem, lp.owners() if leading else ()))
    visited = set()
    while not path.finished():
        tight = frozenset(path._position)
        assert tight not in visited
        visited.add(tight)
        path.pivot()
        assert min(problem.simplex_point(path.weights().limit)) > 0
        face = optimal_face(lp.copy(), path.order, path.weights())
        assert face.lp.owners() == lp.owners()
        for met in path.on_face:
            for category, support in zip(problem.categories, face.support):
                assert {(met.owners[j], c) for c, j in enumerate(category.items)} <= set(support)


@given(instances(max_agents=5, max_items=12), st.data())
def test_any_choice_of_trades_is_feasible(instance, data):
    problem = Problem(instance)
    ends = [data.draw(feasible_allocations(instance)) for _ in range(2)]
    first, last = (
        [next(i for i, own in enumerate(end.values()) if item in own) for item in instance.items]
        for end in ends
    )
    trades = trades_between(problem.category_of, first, last)
    moves = sorted(move for trade in trades for move in trade)
    assert moves == [(j, new) for j, new in enumerate(last) if new != first[j]]
    some = [move for trade in trades if data.draw(st.booleans()) for move in trade]
    named = {instance.items[j]: instance.agents[i] for j, i in some}
    assert oracles.is_feasible(instance, after(ends[0], named))
