"""``report``"""

import hashlib
import json
import os
import shlex

from proofs_checks import Verdict, verify

from ..errors import InputError
from ..files import PathLike, write_atomically
from ..reporting.appendix import report_sections
from ..reporting.html import html_page
from ..reporting.latex import latex_text
from ..reporting.spreadsheet import allocation_csv
from ..reporting.subject import Subject, exact
from .check import certificate_bytes


class RejectedCertificate(ValueError):
    """The certificate does not verify, so nothing was written. `verdict` says why."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__(verdict)
        self.verdict = verdict


def report(certificate: object, output: PathLike, *, standalone: bool = False) -> Verdict:
    """Verify a certificate of any kind, and write it up for people.

    Args:
        certificate: anything that `check` takes.
        output: a .html page, a .tex appendix, or a .csv list of who gets what.
        standalone: write a whole LaTeX document, and not a fragment to ``\\\\input``.

    Raises:
        RejectedCertificate: the certificate does not verify.
        InputError: a file cannot be read or written.
    """
    suffix = os.path.splitext(output)[1].lower()
    if suffix not in (".html", ".htm", ".tex", ".csv"):
        raise InputError(f"{os.fspath(output)}: a report's name must end in .html, .tex or .csv")
    if standalone and suffix != ".tex":
        raise InputError("--standalone applies only to .tex")
    data = certificate_bytes(certificate)
    if not (verdict := verify(data)):
        raise RejectedCertificate(verdict)
    subject = Subject(json.loads(data, parse_float=exact), verdict)
    if suffix == ".csv":
        text = allocation_csv(subject)
    else:
        is_file = isinstance(certificate, str | os.PathLike) and certificate != "-"
        name = os.path.basename(str(certificate)) if is_file else "certificate.json"
        command = f"exactfair check {shlex.quote(f'./{name}' if name[0] == '-' else name)}"
        sections = report_sections(subject, hashlib.sha256(data).hexdigest(), command)
        text = (
            latex_text(sections, standalone) if suffix == ".tex" else html_page(subject, sections)
        )
    write_atomically(output, text.encode())
    return verdict
