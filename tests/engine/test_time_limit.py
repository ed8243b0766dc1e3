"""No step of a search escapes the time limit. Work is counted here, and nothing is timed."""

import random
from contextlib import suppress

import pytest

import exactfair
from exactfair import budget

GRACE = 20_000
RANDOM = random.Random(0)
VALUES = [[RANDOM.randint(0, 100) for _ in range(400)] for _ in range(40)]
MANY_AGENTS = [row[:10] for row in VALUES] * 8
ROUND_ROBIN = [list(range(i, 400, 40)) for i in range(40)]
SEATS = {"valuations": VALUES, "item_capacities": 3, "item_minima": 3, "agent_capacities": 31}


@pytest.fixture
def spent(monkeypatch):
    """Each amount of work, on whichever budget."""
    amounts, spend = [], budget.Budget.spend

    def counted(self, work):
        spend(self, work)
        amounts.append(work)

    monkeypatch.setattr(budget, "_GRACE", GRACE)
    monkeypatch.setattr(budget.Budget, "spend", counted)
    return amounts


@pytest.mark.parametrize("command", [exactfair.allocate, exactfair.minimum, exactfair.solve])
@pytest.mark.parametrize("instance", [VALUES, MANY_AGENTS], ids=["items", "agents"])
def test_searches(spent, command, instance):
    with suppress(exactfair.Undecided):
        command(instance, time_limit=0)
    assert sum(spent) < 3 * GRACE


def test_the_search_for_a_feasible_allocation(spent):
    with pytest.raises(exactfair.Undecided, match="time limit"):
        exactfair.allocate(SEATS, time_limit=0)
    assert sum(spent) < 3 * GRACE


def test_an_audit_leaves_the_greatest_welfare_open(spent, monkeypatch):
    monkeypatch.setattr(budget, "_GRACE", GRACE // 20)
    result = exactfair.audit(VALUES, ROUND_ROBIN, weights="equal", time_limit=0)
    assert (result.verdicts["ef"], result.verdicts["max-welfare"]) == (False, None)
    assert sum(spent) < 3 * GRACE
