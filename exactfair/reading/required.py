"""The names of verdicts that a user requires."""

from collections.abc import Collection, Iterable

from ..errors import InputError
from ..fairness.notions import NOTIONS
from ..text import show

AUDIT_VERDICTS = ("feasible", *NOTIONS, "fpo", "po", "theorem-1", "max-welfare")
EXIT_CODES = {True: 0, False: 1, None: 3}  # by whether all that is required holds


def read_required(names: str | Iterable[str], known: Collection[str]) -> list[str]:
    """Names of verdicts, from a list or from text with commas."""
    found = names.split(",") if isinstance(names, str) else names
    cleaned = [str(name).strip().lower() for name in found]
    for name in cleaned:
        if name not in known:
            raise InputError(f"cannot require {show(name)}; choose from {', '.join(known)}")
    return list(dict.fromkeys(cleaned))
