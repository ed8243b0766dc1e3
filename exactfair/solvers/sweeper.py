"""A process that waits for its standard input to close, and then ends all that a solver started.

So nothing is left behind even if exactfair is killed. It knows those processes by a mark in the
environment, which they inherit wherever they move in the tree of processes.
"""

import sys
from contextlib import suppress

MARK = "EXACTFAIR_RUN"
_MOST_SWEEPS = 20


def _sweep(mark: str) -> None:
    import psutil

    sys.stdin.buffer.read()
    for _ in range(_MOST_SWEEPS):  # one may start another meanwhile
        is_clean = True
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError):
                if process.environ().get(MARK) == mark:
                    process.kill()
                    is_clean = False
        if is_clean:
            return


if __name__ == "__main__":
    _sweep(sys.argv[1])
