import json
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactfair
from benchmarks.families import generate
from exactfair import oracles
from exactfair.efficiency import branching
from exactfair.fairness.notions import defined_notions
from exactfair.model.problem import Problem
from exactfair.strategies import feasible_allocations, instances, weights

from ..support import CASES, DATA, needs_data

EXPECTED = json.loads((CASES / "audit" / "expected.json").read_text())


@given(instances(max_items=5), st.data())
def test_verdicts_agree_with_brute_force(instance, data):
    allocation = data.draw(feasible_allocations(instance))
    result = exactfair.audit(instance, allocation)
    assert result.verdicts["feasible"]
    assert result.verdicts["po"] is oracles.is_pareto_optimal(instance, allocation)
    for notion in defined_notions(Problem(instance)):
        assert result.verdicts[notion] is oracles.is_fair(instance, allocation, notion)
    own = {agent: Fraction(value) for agent, value in result.utilities.items()}
    assert own == oracles.utilities(instance, allocation)


@given(instances(min_agents=2, min_items=3, max_items=5, values=st.integers(-9, 30)), st.data())
def test_optimal_allocations_are_proved_so(instance, data):
    allocation = data.draw(st.sampled_from(oracles.pareto_optimal_allocations(instance)))
    assert exactfair.audit(instance, allocation).verdicts["po"] is True


def _lies_under_a_chord(point, points):
    """For two agents, a mixture of two allocations dominates whatever is not fPO."""
    x, y = point
    return any(
        (x - a) * (d - b) > (y - b) * (c - a) for a, b in points for c, d in points if a < x < c
    )


def test_every_allocation_of_two_agents_including_po_but_not_fpo():
    kinds = set()
    for seed in range(6):
        instance = exactfair.read_instance(generate("near-identical", 2, 6, seed % 3, seed))
        everything = list(oracles.feasible_allocations(instance))
        points = [tuple(oracles.utilities(instance, each).values()) for each in everything]
        optimal = oracles.pareto_optimal_allocations(instance)
        for allocation, point in zip(everything, points):
            verdicts = exactfair.audit(instance, allocation).verdicts
            assert verdicts["po"] is (allocation in optimal)
            assert verdicts["fpo"] is (verdicts["po"] and not _lies_under_a_chord(point, points))
            kinds.add((verdicts["po"], verdicts["fpo"]))
    assert kinds == {(True, True), (True, False), (False, False)}


def test_deep_trees_and_hidden_improvements():
    instance = exactfair.read_instance(generate("near-identical", 3, 7, 1, seed=0))
    optimal = oracles.pareto_optimal_allocations(instance)
    steps = 0
    for allocation in random.Random(0).sample(list(oracles.feasible_allocations(instance)), 150):
        result = exactfair.audit(instance, allocation)
        assert result.verdicts["po"] is (allocation in optimal)
        steps = max(steps, len(result.certificate["proof"].get("po", {}).get("tree", [])))
    assert steps > 10


@pytest.mark.parametrize("name", EXPECTED)
def test_fairpyx_failures(cli, name):
    files = [CASES / "audit" / f"{name}.{part}.json" for part in ("instance", "allocation")]
    run = cli("audit", *files, "--json", "--require", "po,ef11")
    assert EXPECTED[name].items() <= run.json["verdicts"].items()
    assert run.code == (0 if EXPECTED[name]["po"] and EXPECTED[name]["ef11"] else 1)


def test_infeasibility_is_a_verdict_that_names_each_item():
    allocation = {"Ada": ["logic", "algebra"], "Bo": ["logic", "exams", "exams"]}
    result = exactfair.audit("example:teaching", allocation)
    assert result["infeasibility"] == {
        "missing": ["statistics", "seminar", "calculus"],
        "doubled": ["logic", "exams"],
        "over_capacity": {"Ada": ["logic", "algebra"]},
    }
    assert not any(result.verdicts[name] for name in ("feasible", "po", "fpo"))
    assert "Ada is over capacity with logic, algebra" in " ".join(str(result).split())


def test_a_failure_names_the_agents_and_the_amount():
    result = exactfair.audit([["1/2", 2, 3], [1, 1, 1]], [[0], [1, 2]])
    assert result.envy == {"0": {"1": "9/2"}}
    assert result.violations["ef1"] == {"agent": "0", "other": "1", "amount": "3/2"}
    assert result.violations["prop"] == {"agent": "0", "other": None, "amount": "9/4"}


def test_at_the_limit_po_is_undecided(cli, monkeypatch):
    with open("i.json", "w") as instance, open("a.json", "w") as allocation:
        json.dump([[4, 1], [3, 2]], instance)
        json.dump([[1], [0]], allocation)
    assert cli("audit", "i.json", "a.json", "--require", "po").code == 0
    run = cli("audit", "i.json", "a.json", "--time-limit", "0", "--require", "po", "--json")
    assert (run.code, run.json["verdicts"]["po"], run.json["verdicts"]["fpo"]) == (3, None, False)
    assert cli("audit", "i.json", "a.json", "--time-limit", "0").code == 0
    assert cli("audit", "i.json", "a.json", "--time-limit", "0", "--require", "po,ef").code == 1
    monkeypatch.setattr(branching, "DEFAULT_WORK", 0)
    assert cli("audit", "i.json", "a.json", "--require", "po").code == 3


@given(instances(min_items=1, max_items=4), st.data())
def test_claims_of_theorem_1_agree_with_brute_force(instance, data):
    claim = dict(exactfair.solve(instance))
    assert exactfair.audit(instance, claim).verdicts["theorem-1"] is True
    agent = data.draw(st.sampled_from(instance.agents))
    other = data.draw(feasible_allocations(instance))
    moves = {j: a for a in other for j in other[a] if j not in claim["allocation"][a]}
    claim["moves"] = claim["moves"] | {agent: dict(list(moves.items())[data.draw(st.booleans()) :])}
    if data.draw(st.integers(0, 3)):
        claim["reallocation_set"] = sorted({*claim["reallocation_set"], *moves})
    expected = oracles.satisfies_theorem_1(
        instance, claim["allocation"], claim["reallocation_set"], claim["moves"]
    )
    result = exactfair.audit(instance, claim)
    assert result.verdicts["theorem-1"] is expected
    assert "theorem-1" in str(result)


@given(instances(max_items=5), st.data())
def test_the_welfare_gap_is_exact(instance, data):
    chosen = [7 * weight for weight in data.draw(weights(len(instance.agents)))]
    allocation = data.draw(feasible_allocations(instance))

    def welfare(each):
        return sum(w * u for w, u in zip(chosen, oracles.utilities(instance, each).values()))

    gap = max(map(welfare, oracles.feasible_allocations(instance))) - welfare(allocation)
    result = exactfair.audit(instance, allocation, weights=chosen)
    assert Fraction(result["welfare"]["gap"]) == gap
    assert result.verdicts["max-welfare"] is (gap == 0)


@pytest.mark.parametrize(
    ("allocation", "message"),
    [
        ({"Dan": []}, "unknown agent 'Dan'"),
        ({"Ada": ["art"]}, r"allocation\['Ada'\]: unknown item 'art'"),
        ({"Ada": "logic"}, "expected a list"),
        ([[]], "1 bundles are listed, for 3"),
        ({"allocation": {}, "moves": {}}, "reallocation_set is absent"),
    ],
)
def test_bad_allocations(allocation, message):
    with pytest.raises(exactfair.InputError, match=message):
        exactfair.audit("example:teaching", allocation)


@needs_data
def test_conference_size():
    instance = exactfair.read_instance(DATA / "instances" / "aamas-161x442.json")
    allocation = {agent: instance.items[i::161] for i, agent in enumerate(instance.agents)}
    assert None not in exactfair.audit(instance, allocation).verdicts.values()
