"""The user's choices for reading an instance."""

from dataclasses import dataclass, field

from ..errors import InputError
from ..text import Number


@dataclass(frozen=True)
class Options:
    """Readers add to `notes` whatever they chose on the user's behalf."""

    missing: Number | None = None
    scores: list[Number] | None = None
    items_in_rows: bool = False
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    notes: list[str] = field(default_factory=list)

    def allow(self, what: str, *names: str) -> None:
        """An option that would be ignored is a sign that the input is not what the user thinks."""
        for name in ("scores", "items_in_rows", "sheet"):
            if getattr(self, name) and name not in names:
                raise InputError(f"--{name.replace('_', '-')} does not apply to {what}")
