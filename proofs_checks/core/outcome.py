"""The ways in which a check ends, and the meter that bounds its work."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal

MAX_WORK = 2 * 10**9

Status = Literal["verified", "rejected", "unparsable", "undecided"]
FaceEdge = tuple[str, str, str | None]
_EXIT_CODES = {"verified": 0, "rejected": 1, "unparsable": 2, "undecided": 3}


class Unparsable(Exception):
    """The text is not a certificate that this checker can read."""


class Rejected(Exception):
    """A check failed. Its name has the form ``stage.check``."""

    def __init__(self, check: str, reason: str) -> None:
        super().__init__(reason)
        self.check = check


class OverLimit(Exception):
    """Finishing the check would take more than the stated work."""


class Meter:
    """Counts operations before they are done, so that no input runs without bound."""

    def __init__(self) -> None:
        self.spent = 0

    def spend(self, operations: int, bits: int = 0, other_bits: int = 0) -> None:
        """Pay for products of a number of `bits` bits with one of `other_bits` bits."""
        self.spent += operations * (1 + bits // 256) * (1 + other_bits // 256)
        if self.spent > MAX_WORK:
            raise OverLimit(f"the check needs more than the limit of {MAX_WORK:,} operations")


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check. It is true only when the certificate is verified.

    Where the certificate has stages, `face_edges` holds the edges that the optimal face uses: a
    category, an agent, and an item or None for spare capacity.
    """

    status: Status
    about: str = ""
    proved: tuple[str, ...] = ()
    stages: tuple[tuple[str, str], ...] = ()
    failed_check: str = ""
    reason: str = ""
    face_edges: tuple[FaceEdge, ...] = field(default=(), repr=False, compare=False)

    @property
    def verified(self) -> bool:
        return self.status == "verified"

    @property
    def exit_code(self) -> int:
        return _EXIT_CODES[self.status]

    def __bool__(self) -> bool:
        return self.verified

    def to_dict(self) -> dict[str, object]:
        """What ``check --json`` prints."""
        head: dict[str, object] = {"verified": self.verified, "status": self.status}
        if self.verified:
            stages = dict(self.stages)
            return head | {"about": self.about, "proved": list(self.proved), "stages": stages}
        return head | {"failed_check": self.failed_check or None, "reason": self.reason}

    def __str__(self) -> str:
        if self.status == "rejected":
            stage = self.failed_check.split(".")[0]
            return f"REJECTED at stage {stage} (check {self.failed_check}): {self.reason}"
        if not self.verified:
            return f"{self.status.upper()}: {self.reason}"
        lines = [f"VERIFIED for {self.about}", *(f"  {sentence}" for sentence in self.proved)]
        if self.stages:
            lines += ["Stages:", *(f"  ok  {name}: {text}" for name, text in self.stages)]
        return "\n".join(lines)


class Findings:
    """What the checks have established so far, in words."""

    def __init__(self) -> None:
        self.proved: list[str] = []
        self.stages: list[tuple[str, str]] = []
        self.face_edges: list[FaceEdge] = []

    def passed(self, stage: str, text: str) -> None:
        self.stages.append((stage, text))


def show(value: object) -> str:
    """A value for a message: short, and with no character that a terminal acts on."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        parts = [value.numerator] + ([value.denominator] if value.denominator != 1 else [])
        return "/".join(_digits(part) for part in parts)
    text = repr(value)
    return text if len(text) <= 100 else text[:97] + "..."


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"


def _digits(number: int) -> str:
    if number.bit_length() <= 200:
        return str(number)
    return f"(about {Decimal(number):.6e})" if number.bit_length() < 10**5 else "(a huge number)"
