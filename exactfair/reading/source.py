"""Bytes from a file or standard input, and text from bytes."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import InputError
from ..files import PathLike
from ..text import show
from .limits import MAX_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name in front of any message about its content."""
    try:
        yield
    except InputError as error:
        name = "standard input" if path == "-" else os.fspath(path)
        raise InputError(f"{name}: {error}") from None


def read_bytes(path: PathLike) -> bytes:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read it: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_BYTES // 2**20} MiB")
    return data


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text, with plain newlines. Text that is not Unicode is taken as Windows-1252."""
    stated = encoding or _marked_encoding(data)
    try:
        try:
            text = data.decode(stated or "utf-8")
        except UnicodeDecodeError:
            if stated:
                raise
            text = data.decode("cp1252")
            notes.append("The file is not UTF-8, so it was read as Windows-1252 (see --encoding).")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: this is not {stated or 'UTF-8 or Windows-1252'} text; "
            "save it as UTF-8, or name its encoding with --encoding"
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding: {show(encoding)} is not a known text encoding") from None
    if "\0" in text:
        raise InputError("it is not a text file: it holds NUL characters")
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError("it is empty")
    return text.removesuffix("\x1a")  # the end-of-file mark of DOS


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > len(data[:4096]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
