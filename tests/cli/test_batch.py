import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import exactfair

from ..support import ROOT

GOOD = json.dumps({"id": "good", "instance": [[3, 1], [1, 3]], "allocation": [[0], [1]]})
DOMINATED = json.dumps({"instance": [[3, 1], [1, 3]], "allocation": {"0": [1], "1": [0]}})


def write(*lines, encoding="utf-8"):
    Path("pairs.jsonl").write_bytes("\r\n".join(lines).encode(encoding))


@pytest.mark.parametrize("workers", ["1", "2"])
def test_one_bad_line_does_not_stop_the_rest(cli, workers):
    write(
        GOOD,
        "{broken",
        "",
        '{"instance": "/etc/passwd", "allocation": []}',
        "é",
        DOMINATED,
        encoding="cp1252",
    )
    run = cli("audit", "pairs.jsonl", "--json", "--workers", workers, "-o", "out")
    assert run.code == 2
    assert [(entry["line"], entry["status"]) for entry in run.json["results"]] == [
        (1, "audited"),
        (2, "bad input"),
        (4, "bad input"),
        (5, "bad input"),
        (6, "audited"),
    ]
    assert run.json["summary"]["verdicts"]["po"] == {"true": 1, "false": 1, "undecided": 0}
    assert sorted(os.listdir("out")) == ["line-1.json", "line-6.json"]
    assert exactfair.check("out/line-6.json")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_line_per_pair_and_a_summary(cli, encoding):
    write(GOOD, DOMINATED, encoding=encoding)
    run = cli("audit", "--batch", "pairs.jsonl", "--require", "po", "--workers", "1")
    assert run.code == 1
    assert run.out.startswith("line 1 (good): all hold\nline 2: fails ef, f-ef, prop, fpo, po\n")
    assert "Summary: 2 audited" in run.out


def test_an_empty_batch_is_valid_json(cli):
    write()
    assert cli("audit", "pairs.jsonl", "--json", "--workers", "1").json["results"] == []


def test_a_missing_batch_is_bad_input(cli):
    assert cli("audit", "absent.jsonl", "--workers", "2").code == 2


def test_results_stream_before_the_input_ends():
    command = [
        sys.executable,
        "-m",
        "exactfair",
        "audit",
        "--batch",
        "-",
        "--jsonl",
        "--workers",
        "2",
    ]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=ROOT, text=True, **pipes) as process:
        print(GOOD, file=process.stdin, flush=True)
        assert json.loads(process.stdout.readline())["id"] == "good"
        assert (
            json.loads(process.communicate(DOMINATED)[0].splitlines()[-1])["summary"]["pairs"] == 2
        )
