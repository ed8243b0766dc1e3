"""One line of status on a terminal, shown once a run has lasted a moment."""

import shutil
import time
from typing import Self, TextIO

from ..text import plain

_FIRST_DELAY = 0.5
_INTERVAL = 0.1


class StatusLine:
    def __init__(self, stream: TextIO) -> None:
        self._stream, self._is_terminal = stream, stream.isatty()
        self._start = time.monotonic()
        self._due = self._start + _FIRST_DELAY
        self._length = 0

    def __call__(self, status: str) -> None:
        if self._is_terminal and (now := time.monotonic()) >= self._due:
            self._due = now + _INTERVAL
            line = f"[{now - self._start:.0f} s] {plain(status)}"
            self._show(line[: shutil.get_terminal_size().columns - 1])

    def _show(self, line: str) -> None:
        self._stream.write(f"\r{line:{self._length}}\r")
        self._stream.flush()
        self._length = len(line)

    def clear(self) -> None:
        if self._length:
            self._show("")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
