"""Limits on input, far above real use. Whatever passes them is within the checker's too."""

from ..errors import InputError

MAX_BYTES = 64 * 2**20
MAX_DEPTH = 32
MAX_ENTRIES = 8_000_000
MAX_CONTAINERS = 4_000_000
MAX_AGENTS = 2000
MAX_VALUES = 1_000_000
MAX_TABLE_BITS = 10**9
MAX_PROOF_BITS = 50_000 * 10 // 3
MAX_ITEMS = 100_000
MAX_CELLS = 3 * MAX_VALUES
MAX_INSTANCE_ENTRIES = 3 * MAX_VALUES  # of JSON: values, conflicts, and agents' own capacities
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
