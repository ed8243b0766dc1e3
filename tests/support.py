import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"
CASES = SAMPLES / "cases"
FILES = CASES / "files"
CERTIFICATES = SAMPLES / "version-1"
CORRECT = sorted(SAMPLES.glob("version-*/correct/*"))
DATA = Path(os.environ.get("EXACTFAIR_DATA", ROOT.parent / "shared" / "data"))

needs_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the real data is absent; point EXACTFAIR_DATA at it"
)


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def sample(name):
    (path,) = (path for path in CORRECT if path.stem == name)
    return json.loads(path.read_bytes())


def after(allocation, moves):
    owners = {item: agent for agent, bundle in allocation.items() for item in bundle} | moves
    return {agent: [item for item in owners if owners[item] == agent] for agent in allocation}
