"""The command line: run one command, and turn each way of ending into its exit code."""

import io
import json
import os
import sys
from collections.abc import Sequence

from ..errors import InputError, Undecided
from ..text import plain
from .arguments import parse
from .progress import StatusLine


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = parse(sys.argv[1:] if argv is None else argv)
    try:
        with StatusLine(sys.stderr) as status:
            code: int = arguments.run(arguments, status)
        sys.stdout.flush()
    except InputError as error:
        return _fail(2, f"error: {error}")
    except Undecided as error:
        if arguments.json:
            print(json.dumps({"status": "undecided", "reason": str(error)}))
        return _fail(3, f"undecided: {error}")
    except KeyboardInterrupt:
        return _fail(130, "interrupted")
    except BrokenPipeError:
        # The reader has gone. Without this, Python complains again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as error:
        if os.environ.get("EXACTFAIR_TRACEBACK"):
            raise
        return _fail(
            4,
            f"internal fault: {type(error).__name__}: {error}. Nothing is claimed. "
            "Set EXACTFAIR_TRACEBACK=1 for details.",
        )
    return code


def _fail(code: int, message: str) -> int:
    print(f"exactfair: {plain(message)}", file=sys.stderr)
    return code
