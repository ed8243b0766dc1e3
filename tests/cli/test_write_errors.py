"""No result is lost to a file or a stream that cannot be written."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import exactfair

from ..support import CORRECT

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs /dev/full")

HUNT = ["hunt", "--agents", "2", "--sizes", "3", "--workers", "1", "--objective", "no-ef11"]
HUNT += ["--candidates", "30", "--climb-length", "10"]
THEOREMS = ["theorems", "--only", "lemma-8", "--cases", "2"]
SEARCHES = [["solve", "example:teaching"], ["allocate", "example:teaching"], HUNT, THEOREMS]
PAIRS = '{"instance": [[1], [2]], "allocation": [[], [0]]}\n' * 3


def fill_the_disk(monkeypatch, writes_before=0):
    writes = iter(range(writes_before))

    def fsync(_):
        if next(writes, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)


@pytest.mark.parametrize("command", SEARCHES, ids=lambda command: command[0])
@pytest.mark.parametrize("output", ["/proc/out.json", "x" * 300, "", "new/", "loop", "a\0b"])
def test_an_unwritable_output_is_found_before_the_search(cli, monkeypatch, command, output):
    os.symlink("loop", "loop")
    monkeypatch.setattr(exactfair, command[0], None)
    run = cli(*command, "-o", output)
    assert (run.code, run.out) == (2, "")
    assert "cannot write it" in run.err


@pytest.mark.parametrize("command", SEARCHES, ids=lambda command: command[0])
def test_the_result_is_printed_though_saving_fails(cli, monkeypatch, command):
    expected = cli(*command, "--json").json
    fill_the_disk(monkeypatch)
    run = cli(*command, "--json", "-o", "out.json")
    assert (run.code, run.json) == (2, expected)
    assert "out.json: cannot write it: No space" in run.err
    assert os.listdir() == []


def test_a_batch_goes_on_though_saving_fails(cli, monkeypatch):
    Path("pairs.jsonl").write_text(PAIRS)
    fill_the_disk(monkeypatch, writes_before=1)
    run = cli("audit", "pairs.jsonl", "--workers", "1", "--json", "-o", "out")
    assert (run.code, run.json["summary"]["pairs"], os.listdir("out")) == (2, 3, ["line-1.json"])


def test_a_hunt_goes_on_though_its_state_cannot_be_saved(cli, monkeypatch):
    expected = cli(*HUNT, "--json").json
    fill_the_disk(monkeypatch, writes_before=1)
    run = cli(*HUNT, "--json", "--state", "state.json")
    assert (run.code, run.json) == (2, expected)
    assert json.loads(Path("state.json").read_text())["climbs"] == 0


def shell(arguments, redirection, **options):
    command = ["sh", "-c", f'"$@" {redirection}', "sh", sys.executable, "-m", *arguments]
    return subprocess.run(command, text=True, stderr=subprocess.PIPE, check=False, **options)


PRINTING = [
    ["exactfair", "check", CORRECT[0]],
    ["exactfair", "--help"],
    ["proofs_checks", CORRECT[0]],
    ["proofs_checks", "--help"],
]


@pytest.mark.parametrize("arguments", PRINTING)
@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
def test_a_full_or_closed_stream_is_a_write_error(arguments, redirection):
    run = shell(arguments, redirection)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert "cannot write to standard output" in run.stderr
    assert shell(arguments, f"{redirection} 2{redirection}").returncode == 2
    assert shell(arguments, f">/dev/null 2{redirection}").returncode == 0


@pytest.mark.parametrize("arguments", PRINTING)
def test_a_reader_that_has_gone_ends_it_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    run = shell(arguments, "", stdout=writer)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, "")


def test_the_certificate_is_saved_though_nothing_can_be_printed(tmp_path):
    saved = tmp_path / "c.json"
    assert shell(["exactfair", "solve", "example:teaching", "-o", saved], ">&-").returncode == 2
    assert exactfair.check(saved).status == "verified"


def test_closed_standard_input_is_a_read_error():
    run = shell(["proofs_checks", "-"], "<&-")
    assert run.returncode == 2
    assert "cannot read" in run.stderr
