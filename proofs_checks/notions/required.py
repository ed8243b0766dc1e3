"""What the reader of a certificate insists that it proves."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ..core import envy
from ..core.rejection import Rejected, show
from ..verdict import Findings
from .demands import ORDERS, SHARES, Demand
from .factors import FACTOR_NOTIONS
from .usable import USABLE_NOTIONS

_OTHERS = ("feasible", "po", "fpo", "theorem-1", "max-welfare")
_NAMES = (*_OTHERS, *envy.ENVY, *envy.SHARES, *USABLE_NOTIONS, *SHARES, *ORDERS)
_FACTOR = re.compile(r"[0-9]{1,999}(/0*[1-9][0-9]{0,999}|\.[0-9]{1,999})?")


def read_names(names: str | Iterable[str]) -> dict[str, Demand]:
    found = {}
    for name in map(str.strip, names.split(",") if isinstance(names, str) else names):
        notion, colon, factor = name.partition(":")
        takes_it = notion in FACTOR_NOTIONS + SHARES and _FACTOR.fullmatch(factor)
        if notion not in _NAMES or (colon and not (takes_it and 0 < Fraction(factor) <= 1)):
            raise ValueError(f"cannot require {show(name)}; choose from {', '.join(_NAMES)}")
        found[name] = Demand(notion, Fraction(factor or 1))
    return found


def check_required(required: dict[str, Demand], findings: Findings) -> None:
    holds = findings.holds
    if unproved := [name for name, (n, factor) in required.items() if holds.get(n, 0) < factor]:
        raise Rejected(
            "require.unproved",
            f"it is valid, but does not prove that an allocation is {', '.join(unproved)}",
        )
    if required:
        findings.passed("require", f"the claim is of an allocation that is {', '.join(required)}")
