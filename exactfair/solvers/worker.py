"""The process of a solver in Python. It reads pickles, and answers each with a line of JSON."""

import json
import os
import pickle
import random
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from importlib import import_module
from typing import Any

from .fairpyx_adapter import Algorithm

_LONGEST_MESSAGE = 500


def _load(kind: str, source: Any) -> Callable[[Any], object]:
    if kind == "fairpyx":
        return Algorithm(source)
    if kind == "pickle":
        found = pickle.loads(source)
    else:
        module, _, name = source.rpartition(":")
        found = reduce(getattr, name.split("."), import_module(module))
    if not callable(found):
        raise TypeError("it is not a function")
    return found  # type: ignore[no-any-return]


def _as_json(value: Any) -> object:
    if isinstance(value, str | int | float | None):
        return value
    if hasattr(value, "tolist"):
        return _as_json(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): _as_json(entry) for key, entry in value.items()}
    if isinstance(value, Iterable):
        entries = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        return list(map(_as_json, entries))
    return f"<{type(value).__name__}>"


def _in_words(error: BaseException) -> str:
    words = f"{type(error).__name__}: {error}"[:_LONGEST_MESSAGE]
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return f"{words} (in {frame.name}, {os.path.basename(frame.filename)}:{frame.lineno})"


def _answer(solver: Callable[[Any], object], instance: object) -> dict[str, object]:
    try:
        returned = solver(instance)
    except NotImplementedError as error:
        return {"declined": str(error)[:_LONGEST_MESSAGE]}
    except BaseException as error:
        return {"crash": _in_words(error)}
    try:
        return {"answer": _as_json(returned)}
    except Exception as error:
        return {"unreadable": f"{type(error).__name__} in what it returned"}


def serve() -> None:
    # The solver must not read the requests, and what it prints must not mix with the replies.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w", 1, "ascii")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    kind, source, sys.path[:], seed = pickle.load(requests)
    try:
        solver = _load(kind, source)
    except BaseException as error:
        print(json.dumps({"crash": f"{type(error).__name__}: {error}"}), file=replies)
        return
    random.seed(seed)
    if "numpy" in sys.modules:
        import numpy as np

        np.random.seed(seed % 2**32)
    print(json.dumps(solver.traits if isinstance(solver, Algorithm) else {}), file=replies)
    while requests.peek(1):
        print(json.dumps(_answer(solver, pickle.load(requests))), file=replies)
