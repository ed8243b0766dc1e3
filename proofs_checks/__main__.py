"""``python -m proofs_checks CERTIFICATE [--instance FILE] [--json]``"""

import argparse
import io
import json
import sys

from .certificate import verify
from .core.outcome import Verdict, show
from .core.reading import MAX_BYTES


def _read(path: str) -> bytes:
    if path == "-":
        return sys.stdin.buffer.read(MAX_BYTES + 1)
    with open(path, "rb") as file:
        return file.read(MAX_BYTES + 1)


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m proofs_checks",
        description="Check an exactfair certificate.",
        epilog="Exit codes: 0 verified, 1 rejected, 2 unreadable, 3 over the work limit.",
    )
    parser.add_argument("certificate", help="a certificate, or - for standard input")
    parser.add_argument("--instance", metavar="FILE", help="the JSON instance it must be about")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    arguments = parser.parse_args()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        instance = None if arguments.instance is None else _read(arguments.instance)
        verdict = verify(_read(arguments.certificate), instance)
    except OSError as error:
        print(f"cannot read {show(error.filename)}: {error.strerror}", file=sys.stderr)
        verdict = Verdict("unparsable", reason="a file cannot be read")
    except KeyboardInterrupt:
        print("interrupted; nothing is verified", file=sys.stderr)
        return 130
    if arguments.json:
        print(json.dumps(verdict.to_dict()))
    else:
        print(verdict, file=sys.stderr if verdict.status == "unparsable" else sys.stdout)
    return verdict.exit_code


if __name__ == "__main__":
    sys.exit(main())
