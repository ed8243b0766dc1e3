"""Which code may import which."""

import ast
from importlib.util import resolve_name

import pytest

from exactfair.efficiency import handouts
from exactfair.exhaustive import cases
from exactfair.fairness import pairwise
from exactfair.reading import limits
from proofs_checks import reading
from proofs_checks.exhaustive import cases as checked_cases
from proofs_checks.exhaustive import enumeration, shares
from proofs_checks.reading import instance, text

from .support import ROOT


def imports(folder):
    """The full name of all that the folder's modules import."""
    found = set()
    for path in (ROOT / folder).rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                found |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                found |= {f"{module}.{alias.name}" for alias in node.names}
    return found


def test_the_engine_uses_only_the_checkers_front_door():
    used = {name for name in imports("exactfair") if name.startswith("proofs_checks")}
    assert used == {"proofs_checks.Verdict", "proofs_checks.verify"}


def test_the_core_imports_nothing_from_the_rest_of_the_checker():
    inner = (name for name in imports("proofs_checks/core") if name.startswith("proofs_checks"))
    assert {name.split(".")[1] for name in inner} == {"core"}


def test_the_core_stays_short_enough_to_read():
    paths = (ROOT / "proofs_checks" / "core").glob("*.py")
    assert sum(len(path.read_text(encoding="utf-8").splitlines()) for path in paths) <= 620


LAYERS = [
    "model",
    "lp",
    "efficiency",
    "fairness",
    "exhaustive",
    "theorem",
    "discovery",
    "proving",
    "certificates",
]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_backwards(layer):
    later = {*LAYERS[LAYERS.index(layer) + 1 :], "reporting", "commands", "cli"}
    ours = (name for name in imports(f"exactfair/{layer}") if name.startswith("exactfair."))
    assert not {name.split(".")[1] for name in ours} & later


def test_the_engines_limits_are_the_checkers():
    for name in ("MAX_BYTES", "MAX_DEPTH", "MAX_ENTRIES", "MAX_CONTAINERS"):
        assert getattr(limits, name) == getattr(text, name)
    for name in ("MAX_AGENTS", "MAX_VALUES", "MAX_TABLE_BITS", "SHORT_BITS"):
        assert getattr(limits, name) == getattr(instance, name)
    assert limits.MAX_PROOF_BITS == reading.MAX_BITS
    assert handouts._MOST_ALLOCATIONS == enumeration.MAX_ALLOCATIONS
    assert handouts._LARGEST_TABLE == enumeration.MAX_TABLE
    assert (cases.MOST_WAYS, cases.LARGEST_TABLE) == (
        checked_cases.MAX_WAYS,
        checked_cases.MAX_TABLE,
    )
    assert pairwise.MOST_SPLITS == shares.MAX_SPLITS
