"""Exact, certified fair division under category constraints.

The names in `__all__` are the public API. Submodules are internal unless docs/python.md lists
them. Each name is imported on first use, so that `check` loads no heavy library.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from proofs_checks import Verdict

    from .commands.check import check
    from .commands.solve import solve
    from .errors import InputError, InternalError, Undecided
    from .instance import Instance
    from .reading import read_instance
    from .results import Result, Solution

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Instance",
    "InternalError",
    "Result",
    "Solution",
    "Undecided",
    "Verdict",
    "check",
    "read_instance",
    "solve",
]

_HOMES = {
    "proofs_checks": ["Verdict"],
    ".commands.check": ["check"],
    ".commands.solve": ["solve"],
    ".errors": ["InputError", "InternalError", "Undecided"],
    ".instance": ["Instance"],
    ".reading": ["read_instance"],
    ".results": ["Result", "Solution"],
}

if not TYPE_CHECKING:  # so that type checkers still catch a misspelt name

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(home, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
