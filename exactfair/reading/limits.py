"""Limits on input, far above real use. Whatever passes them is within the checker's too."""

from proofs_checks.core.instance import MAX_AGENTS, MAX_TABLE_BITS, MAX_VALUES
from proofs_checks.core.reading import MAX_BYTES, MAX_DEPTH

from ..errors import InputError

__all__ = ["MAX_BYTES", "MAX_DEPTH", "MAX_TABLE_BITS", "MAX_VALUES"]

MAX_ITEMS = 100_000
MAX_NAME = 1000
MAX_DIGITS = 1000
MAX_SCALE_DIGITS = 2000
MAX_WRITTEN_BYTES = MAX_BYTES * 3 // 4  # the rest of a certificate is left for the proof


def check_size(agents: int, items: int) -> None:
    if agents > MAX_AGENTS or items > MAX_ITEMS or agents * items > MAX_VALUES:
        raise InputError(
            f"{agents:,} agents × {items:,} items is past the limits of {MAX_AGENTS:,} agents, "
            f"{MAX_ITEMS:,} items and {MAX_VALUES:,} values"
        )
