"""The packaged instances, which any command reads as ``example:NAME``."""

import json
import re
from importlib.resources import files

from ..errors import InputError
from ..text import show

PREFIX = "example:"

_FAMILY = re.compile(r"proposition-14-([0-9]{1,9})")


def example_names() -> list[str]:
    found = (entry.name for entry in files(__name__).iterdir())
    return sorted(name.removesuffix(".json") for name in found if name.endswith(".json"))


def example_text(name: str) -> str:
    if family := _FAMILY.fullmatch(name):
        return json.dumps(_proposition_14(int(family[1]))) + "\n"
    if name not in example_names():
        names = ", ".join([*example_names(), "proposition-14-N"])
        raise InputError(f"there is no example {show(name)}; there are {names}")
    return (files(__name__) / f"{name}.json").read_text(encoding="utf-8")


def _proposition_14(n: int) -> dict[str, object]:
    if not 2 <= n <= 1000:
        raise InputError("Proposition 14's family needs 2 to 1000 agents")
    items = [f"j{j + 1}" for j in range(n)]
    valuations = {}
    for i in range(n):
        liked = {items[i]: 1, items[(i + 1) % n]: 1}
        if items[0] in liked:
            liked[items[0]] = 10
        valuations[str(i + 1)] = dict.fromkeys(items, 0) | liked
    return {
        "valuations": valuations,
        "item_categories": {"h": items},
        "category_capacities": {"h": 1},
    }
