import ast
import json
import shutil
import subprocess
import sys

import pytest

from proofs_checks import verify
from proofs_checks.reading import text

from ..support import CERTIFICATES, CORRECT, ROOT, SAMPLES, sample

EXIT_CODES = {"correct": 0, "incorrect": 1, "unparsable": 2}
FILES = sorted(SAMPLES.glob("version-*/*/*.json"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_each_folder_gets_its_exit_code(cli, path):
    run = cli("check", path, "--json")
    assert run.code == EXIT_CODES[path.parent.name]
    assert run.json["verified"] is (run.code == 0)
    if run.code == 1:
        assert run.json["failed_check"] == path.stem


@pytest.mark.parametrize("folder", EXIT_CODES)
def test_the_checker_runs_alone_on_the_standard_library(cli, tmp_path, folder):
    shutil.copytree(ROOT / "proofs_checks", tmp_path / "proofs_checks")
    path = min((CERTIFICATES / folder).iterdir())
    command = [sys.executable, "-S", "-E", "-m", "proofs_checks", path, "--json"]
    alone = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert alone.returncode == EXIT_CODES[folder]
    assert json.loads(alone.stdout) == cli("check", path, "--json").json


def test_the_checker_imports_only_the_standard_library():
    imported = set()
    for path in (ROOT / "proofs_checks").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module)
    assert "fractions" in imported
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names


@pytest.mark.parametrize("path", CORRECT, ids=lambda path: path.stem)
def test_the_order_of_keys_does_not_matter(path):
    resorted = json.dumps(json.loads(path.read_bytes()), sort_keys=True, indent=3)
    verdict = verify(resorted.encode())
    assert verdict.verified
    assert verdict.about.split()[-1] == verify(path.read_bytes()).about.split()[-1]


def test_the_given_instance_may_be_in_any_json_form():
    given = (ROOT / "exactfair/examples/teaching.json").read_text().replace(": 6,", ": 0.6e1,")
    assert verify(json.dumps(sample("teaching")).encode(), given.encode("utf-16")).verified


@pytest.mark.parametrize(
    "data",
    [
        b"[" * 10**6,
        b'"' + b'\\"' * 10**6,
        b"9" * 10**6,
        b"1e999999999",
        b"[" + b"1e3000," * 10**5 + b"0]",
        b"[" + b"0," * 9 * 10**6 + b"0]",
        b"\xff\xfe\x00",
        b" " * (text.MAX_BYTES + 1),
    ],
    ids=lambda data: repr(data[:6]),
)
def test_hostile_text_is_unparsable(data):
    assert verify(data).status == "unparsable"
