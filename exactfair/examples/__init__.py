"""The packaged instances."""

from importlib.resources import files

from ..errors import InputError
from ..text import show

PREFIX = "example:"


def example_names() -> list[str]:
    found = (entry.name for entry in files(__name__).iterdir())
    return sorted(name.removesuffix(".json") for name in found if name.endswith(".json"))


def example_text(name: str) -> str:
    if name not in example_names():
        raise InputError(
            f"there is no example {show(name)}; there are {', '.join(example_names())}"
        )
    return (files(__name__) / f"{name}.json").read_text(encoding="utf-8")
