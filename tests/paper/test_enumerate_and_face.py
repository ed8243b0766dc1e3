import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactfair
from benchmarks.families import generate
from exactfair import oracles
from exactfair.lp.cycles import count_cycles, elementary_cycles
from exactfair.model.problem import Problem
from exactfair.strategies import instances, weights

from ..expanded import Expanded

THIRDS = "1/3,1/3,1/3"


@settings(max_examples=60)
@given(instances(max_items=5))
def test_both_methods_verify_on_the_same_instances(instance):
    for method in ("enumerate", "pivot"):
        solution = exactfair.solve(instance, method=method)
        assert exactfair.check(solution, instance=instance)
        assert solution.kkm_point
        assert oracles.satisfies_theorem_1(
            instance, solution.allocation, solution.reallocation_set, solution.moves
        )


@pytest.mark.parametrize("shape", [(3, 6, 1), (2, 100, 1)])
def test_the_stated_reach(shape):
    solution = exactfair.solve(generate("near-identical", *shape, seed=0), method="enumerate")
    assert solution.kkm_point


def test_beyond_its_reach_it_says_so(cli):
    run = cli("solve", "example:proposition-14-8", "--method", "enumerate")
    assert run.code == 3
    # K_{8,8} has 256,485,040 cycles, of which 7 are chosen.
    assert "about 1.4e55 vertices" in run.err
    assert "default method" in run.err


@given(instances(max_agents=4, max_items=4))
def test_cycles_agree_with_networkx(instance):
    problem = Problem(instance)
    graph = nx.Graph(
        ((h, "agent", i), (h, "column", c))
        for h, category in enumerate(problem.categories)
        for i in range(problem.n)
        for c in range(category.width)
    )
    found = [
        (cycle.h, frozenset(cycle.gained + cycle.lost)) for cycle in elementary_cycles(problem)
    ]
    assert len(found) == len(set(found)) == count_cycles(problem) == len([*nx.simple_cycles(graph)])


def test_figure_1(cli):
    plain = cli("face", "example:figure-1", "--weights", THIRDS, "--unperturbed", "--json").json
    assert (plain["dimension"], plain["fixed_items"]) == (2, ["j5", "j6"])
    perturbed = cli("face", "example:figure-1", "--weights", THIRDS, "--json").json
    assert (perturbed["dimension"], len(perturbed["fixed_items"])) == (0, 6)
    assert perturbed["zero_reduced_costs"] == 0


def test_figure_1_shows_the_face_before_perturbation():
    lp = Expanded(exactfair.face("example:figure-1", THIRDS, unperturbed=True).certificate)
    optimal = lp.optimal_allocations()
    assert len(optimal) == 3
    assert sum(oracles.utilities("example:figure-1", optimal[0]).values()) == 6
    edges = [{(agent, j) for agent in each for j in each[agent]} for each in optimal]
    assert len(set.union(*edges) - set.intersection(*edges)) == 8
    # The cycle 1–j2–3–j3 changes nobody's utility, so it costs 0 at every t.
    assert all(row[1] == row[2] for row in exactfair.example("figure-1").values)


@given(instances(max_items=5), st.booleans(), st.data())
def test_faces_agree_with_brute_force(instance, unperturbed, data):
    face = exactfair.face(
        instance, data.draw(weights(len(instance.agents))), unperturbed=unperturbed
    )
    lp = Expanded(face.certificate)
    optimal = lp.optimal_allocations()
    assert face.allocation in optimal
    assert face.dimension == lp.dimension(optimal) <= face.zero_reduced_costs
    assert face.fixed_items == lp.fixed_items(optimal)


@pytest.mark.parametrize(
    ("given_weights", "message"),
    [
        ("1,1,1", "sum to exactly 1"),
        ("1", "1 given, for 3"),
        ("-1,1,1", "negative"),
        ("a,0,1", "'a'"),
    ],
)
def test_bad_weights(cli, given_weights, message):
    run = cli("face", "example:figure-1", "--weights", given_weights)
    assert run.code == 2
    assert message in run.err


@pytest.mark.parametrize("rows", [[[], []], [[0], [0]]])
def test_alpha_suits_the_users_t_when_all_utilities_are_0(rows):
    t = [f"1/{10**20}", f"{10**20 - 1}/{10**20}"]
    assert list(exactfair.face(rows, t)["weights"].values()) == t
