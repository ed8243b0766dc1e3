"""Atomic writing."""

import contextlib
import os
import secrets
import shutil
from pathlib import Path

from .errors import InputError

PathLike = str | os.PathLike[str]


def check_writable(path: PathLike) -> None:
    """Fail before a long search, and not after it."""
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        raise InputError(f"{os.fspath(path)}: cannot write it: it is a folder")
    if not os.path.isdir(target.parent):
        raise InputError(f"{os.fspath(path)}: cannot write it: its folder does not exist")


def write_atomically(path: PathLike, data: bytes) -> None:
    """Afterwards the file holds all of `data`, or what it held before."""
    check_writable(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".exactfair-{secrets.token_hex(8)}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # a device or a pipe must not be replaced
            return
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot write it: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def make_folder(path: PathLike) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot make the folder: {error.strerror}") from None
