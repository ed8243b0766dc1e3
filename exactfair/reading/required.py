"""The names of verdicts that a user requires."""

from collections.abc import Collection, Iterable
from fractions import Fraction

from ..errors import InputError
from ..fairness.demands import Demand
from ..fairness.notions import NOTIONS, ORDERS, SHARES, WITH_FACTOR
from ..text import show, spell
from .scalars import read_number

REQUIREMENTS = ("feasible", *NOTIONS, *SHARES, *ORDERS, "fpo", "po")
AUDIT_VERDICTS = (*REQUIREMENTS, "theorem-1", "max-welfare")
EXIT_CODES = {True: 0, False: 1, None: 3}  # by whether all that is required holds


def read_required(names: str | Iterable[str] | None, known: Collection[str]) -> list[str]:
    """Names of verdicts, from a list or from text with commas. Factors come in lowest terms."""
    found = names.split(",") if isinstance(names, str) else names or ()
    return list(dict.fromkeys(_read_name(str(name).strip().lower(), known) for name in found))


def _read_name(name: str, known: Collection[str]) -> str:
    notion, colon, spelt = (part.strip() for part in name.partition(":"))
    if notion not in known:
        raise InputError(f"cannot require {show(notion)}; choose from {', '.join(known)}")
    if not colon:
        return notion
    if notion not in WITH_FACTOR:
        raise InputError(f"{notion} takes no factor; these do: {', '.join(WITH_FACTOR)}")
    factor = Fraction(read_number(spelt, f"the factor of {notion}"))
    if not 0 < factor <= 1:
        hint = (
            f"; for {spell(factor)} times a cost, ask for {spell(1 / factor)}" if factor > 1 else ""
        )
        raise InputError(f"the factor of {notion} must be above 0 and at most 1{hint}")
    return Demand(notion, factor).name


def read_best(name: object) -> str:
    if (cleaned := str(name).strip().lower()) not in WITH_FACTOR:
        raise InputError(f"{show(name)} has no best factor; choose from {', '.join(WITH_FACTOR)}")
    return cleaned
