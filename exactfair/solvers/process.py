"""A child process, under limits on its time and its output."""

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Literal

MOST_OUTPUT = 16 * 2**20  # bytes for one case
_KEPT_OF_ERRORS = 2000
_CHUNK = 2**16
_GLANCE = 0.02  # seconds: a child of the solver may keep a pipe open after the solver has ended

Ending = Literal["line", "exit", "timeout", "flood"]


class Process:
    """It leads a group of its own, so that `stop` reaches its children, and Ctrl-C does not."""

    def __init__(self, words: Sequence[str], environment: Mapping[str, str]) -> None:
        pipe = subprocess.PIPE
        self._child = child = subprocess.Popen(
            words, 0, stdin=pipe, stdout=pipe, stderr=pipe, env=environment, start_new_session=True
        )
        assert child.stdin and child.stdout and child.stderr
        self._in, self._out, self._err = child.stdin, child.stdout, child.stderr
        self._selector = selectors.DefaultSelector()
        for stream in (self._in, self._out, self._err):
            os.set_blocking(stream.fileno(), False)
        for stream in (self._out, self._err):
            self._selector.register(stream, selectors.EVENT_READ)
        self.output, self._errors = bytearray(), b""

    def exchange(self, request: bytes, seconds: float, *, is_last: bool) -> Ending:
        """Send the request, and gather `output`: all of it if `is_last`, and else one line."""
        deadline, received = time.monotonic() + seconds, 0
        self.output, self._errors = bytearray(), b""
        self._selector.register(self._in, selectors.EVENT_WRITE)
        while True:
            has_ended = self._child.poll() is not None
            if not has_ended and not self._selector.get_map():
                with suppress(subprocess.TimeoutExpired):
                    self._child.wait(_GLANCE)
                events = []
            else:
                events = self._selector.select(0 if has_ended else _GLANCE)
            for key, _ in events:
                if key.fileobj is self._in:
                    request = self._send(request, is_last)
                elif not (chunk := os.read(key.fd, _CHUNK)):
                    self._selector.unregister(key.fileobj)
                else:
                    received += len(chunk)
                    if key.fileobj is self._out:
                        self.output += chunk
                    else:
                        self._errors = (self._errors + chunk)[-_KEPT_OF_ERRORS:]
            if received > MOST_OUTPUT:
                return "flood"
            if not is_last and self.output.endswith(b"\n"):
                return "line"
            if has_ended and not events:
                return "exit"
            if time.monotonic() > deadline:
                return "exit" if has_ended else "timeout"

    def _send(self, request: bytes, is_last: bool) -> bytes:
        """Returns what is still to send."""
        try:
            rest = request[os.write(self._in.fileno(), request) :]
        except BrokenPipeError:
            rest = b""
        if not rest:
            self._selector.unregister(self._in)
            if is_last:
                self._in.close()
        return rest

    @property
    def exit_code(self) -> int:
        return self._child.returncode

    @property
    def last_words(self) -> str:
        """How it ended, with the end of its standard error."""
        code, lines = self.exit_code, self._errors.decode(errors="replace").strip().splitlines()
        how = f"it exited with code {code}" if code >= 0 else f"signal {-code} ended it"
        return ": ".join([how, *lines[-1:]])

    def stop(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._child.pid, signal.SIGKILL)
        self._child.kill()
        self._child.wait()
        self._selector.close()
        for stream in (self._in, self._out, self._err):
            stream.close()
