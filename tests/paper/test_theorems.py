from pathlib import Path

import pytest

import exactfair
from benchmarks.families import generate
from exactfair import oracles
from exactfair.paper import algebra


def test_every_statement_holds_and_is_exercised():
    results = exactfair.theorems(cases=25)
    assert len(results) == 19
    for result in results.values():
        assert result.holds
        assert result.tried >= result.met_hypothesis > 0
        assert result.closest is None or result.closest <= 1
    assert results["lemma-3"].closest == results["proposition-14"].closest == 1


@pytest.mark.parametrize(
    ("weakening", "statement"),
    [
        ("no-epsilon", "proposition-4"),
        ("no-epsilon", "proposition-5"),
        ("unshrunk-weights", "lemma-9"),
        ("large-epsilon", "lemma-8"),
        ("large-epsilon", "lemma-9"),
        ("lower-bound", "lemma-10"),
        ("lower-bound", "theorem-1"),
    ],
)
def test_a_weakened_statement_fails_and_its_counterexample_is_saved(cli, weakening, statement):
    run = cli("theorems", "--weaken", weakening, "--only", statement, "--json")
    assert (run.code, run.json[statement]["holds"]) == (1, False)
    saved = Path(f"counterexample-{statement}.json")
    instance = exactfair.read_instance(saved)
    assert len(instance.agents) * len(instance.items) <= 8
    assert all(abs(value) <= 2 for row in instance.values for value in row)
    assert cli("theorems", saved, "--weaken", weakening, "--only", statement).code == 1
    assert cli("theorems", saved, "--only", statement, "--cases", "10").code == 0


def test_on_an_instance_too_large_for_brute_force():
    results = exactfair.theorems(generate("bids", 5, 30, 2, seed=0), cases=3)
    assert results["corollary-ef11"].holds is None
    assert results["lemma-9"].met_hypothesis == 3
    assert not any(result.holds is False for result in results.values())


def test_a_time_limit_is_not_a_pass(cli):
    run = cli("theorems", "--time-limit", "0", "--only", "lemma-8")
    assert run.code == 3
    assert "undecided" in run.out


def test_wrong_algebra_is_noticed():
    assert not algebra.weights_sum_to_one(lambda t, n, size: (1 + size * t) / size)
    assert not algebra.lemma_8_estimate(lambda t, n, size: (2 + (size - 2 * n) * t) / size)
    assert not algebra.reduced_cost_identity(sign=1)


@pytest.mark.parametrize("n", [2, 3, 4])
def test_proposition_14s_family_has_two_optima(n):
    assert len(oracles.pareto_optimal_allocations(exactfair.example(f"proposition-14-{n}"))) == 2


def test_proposition_14_needs_two_agents():
    assert oracles.smallest_distance([[10]]) == 0
    with pytest.raises(exactfair.InputError, match="2 to"):
        exactfair.example("proposition-14-1")
