from hypothesis import given
from hypothesis import strategies as st

from exactfair.budget import Budget
from exactfair.lp.face import optimal_face
from exactfair.lp.perturbation import EdgeOrder
from exactfair.lp.welfare import WelfareLP
from exactfair.model.problem import Problem
from exactfair.strategies import instances
from exactfair.theorem.path import KKMPath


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
