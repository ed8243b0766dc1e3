"""What each command does with its arguments. Each returns the exit code."""

import json
import os
import sys
from argparse import Namespace

import exactfair

from ..errors import InputError
from ..instance import Instance
from ..results import Result
from ..text import plain
from .progress import StatusLine

_READING_FLAGS = ("capacity", "missing", "encoding")


def _instance(arguments: Namespace) -> Instance:
    _protect(arguments, arguments.instance)
    flags = {name: getattr(arguments, name) for name in _READING_FLAGS}
    instance = exactfair.read_instance(arguments.instance, **flags)
    for note in instance.notes:
        print(f"Note: {plain(note)}", file=sys.stderr if arguments.json else sys.stdout)
    return instance


def _protect(arguments: Namespace, source: str) -> None:
    output = getattr(arguments, "output", None)
    if (
        output
        and os.path.isfile(output)
        and os.path.isfile(source)
        and os.path.samefile(output, source)
    ):
        raise InputError(f"{output}: -o would overwrite the input; choose another name")


def _finish(arguments: Namespace, status: StatusLine, result: Result) -> None:
    status.clear()
    if arguments.output is not None:
        result.save(arguments.output)
    print(json.dumps(dict(result)) if arguments.json else result)


def solve(arguments: Namespace, status: StatusLine) -> int:
    result = exactfair.solve(
        _instance(arguments),
        method=arguments.method,
        time_limit=arguments.time_limit,
        progress=status,
    )
    _finish(arguments, status, result)
    return 0


def check(arguments: Namespace, status: StatusLine) -> int:
    instance = None if arguments.instance is None else _instance(arguments)
    verdict = exactfair.check(arguments.certificate, instance=instance)
    if arguments.json:
        print(json.dumps(verdict.to_dict()))
    if verdict.status == "unparsable":
        raise InputError(f"{arguments.certificate}: {verdict.reason}")
    if not arguments.json:
        print(verdict)
    return verdict.exit_code
