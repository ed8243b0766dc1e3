"""The one path by which every command reads an instance."""

import os

from ..examples import PREFIX, example_text
from ..instance import Instance
from .allocation import Submission, read_submission
from .json_text import parse_json
from .mapping import read_mapping
from .scalars import read_count, read_number
from .source import decode, naming, read_bytes


def read_instance(
    source: object,
    *,
    capacity: int | None = None,
    missing: object = None,
    encoding: str | None = None,
) -> Instance:
    """Read and validate an instance from a path, ``"-"`` for standard input, or Python data.

    Raises:
        InputError: with the place and the cause.
    """
    if isinstance(source, Instance):
        return source
    notes: list[str] = []
    limit = None if capacity is None else read_count(capacity, "--capacity")
    default = None if missing is None else read_number(missing, "--missing")
    if not isinstance(source, str | os.PathLike):
        return read_mapping(source, default).finish(limit, notes)
    if isinstance(source, str) and source.startswith(PREFIX):
        data = parse_json(example_text(source.removeprefix(PREFIX)))
        return read_mapping(data, default).finish(limit, notes)
    with naming(source):
        data = parse_json(decode(read_bytes(source), encoding, notes))
        return read_mapping(data, default).finish(limit, notes)


def example(name: str) -> Instance:
    """A packaged instance, such as "teaching", "figure-1" or "proposition-14-5"."""
    return read_instance(PREFIX + name)


def read_allocation(source: object, instance: Instance, encoding: str | None = None) -> Submission:
    if isinstance(source, Submission):
        return source
    if not isinstance(source, str | os.PathLike):
        return read_submission(source, instance)
    with naming(source):
        return read_submission(parse_json(decode(read_bytes(source), encoding, [])), instance)
