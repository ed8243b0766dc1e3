import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from proofs_checks import certificate, limits, verify

from ..support import CASES, CORRECT

SLOW = [CASES / "checker" / f"{name}.json" for name in ("slow-lp", "slow-tree")]


@pytest.mark.parametrize("path", SLOW, ids=lambda path: path.stem)
def test_past_the_time_limit_the_verdict_is_undecided(cli, path):
    run = cli("check", path, "--time-limit", "0.2", "--json")
    assert (run.code, run.json["status"]) == (3, "undecided")
    assert "--time-limit" in run.json["reason"]


def test_the_limit_holds_outside_the_main_thread():
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(verify, SLOW[0].read_bytes(), time_limit=0.2)
        quick = pool.submit(verify, CORRECT[0].read_bytes())
        assert (slow.result().status, quick.result().status) == ("undecided", "verified")


def test_there_is_a_default_limit(monkeypatch):
    monkeypatch.setattr(limits, "SECONDS_PER_MEGABYTE", 0.1)
    assert verify(SLOW[0].read_bytes()).status == "undecided"


def test_the_programs_own_timer_and_handler_are_put_back():
    before = signal.getsignal(signal.SIGVTALRM), signal.getitimer(signal.ITIMER_VIRTUAL)
    verify(SLOW[0].read_bytes(), time_limit=0.1)
    assert (signal.getsignal(signal.SIGVTALRM), signal.getitimer(signal.ITIMER_VIRTUAL)) == before


def test_too_much_memory_is_undecided(monkeypatch):
    growing = iter(range(0, 2**40, 2**30))
    monkeypatch.setattr(limits, "_peak_memory", growing.__next__)
    assert "memory" in verify(SLOW[0].read_bytes()).reason


def test_running_out_of_memory_is_undecided(monkeypatch):
    monkeypatch.setattr(certificate, "describe", lambda _: [0] * 2**60)
    assert verify(CORRECT[0].read_bytes()).status == "undecided"
