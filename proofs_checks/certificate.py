"""The envelope of a certificate, and the check that each kind gets."""

from collections.abc import Callable

from .claims.allocation import check_allocation, check_existence
from .claims.audit import check_audit
from .claims.infeasibility import check_infeasibility
from .core import reading
from .core.instance import Instance
from .core.outcome import Findings, Meter, OverLimit, Rejected, Unparsable, Verdict, show
from .exhaustive.minimum import check_minimum
from .identity import describe, difference
from .paper.face import check_face
from .paper.proposition_5 import check_perturbation
from .paper.solution import check_solution

FORMAT = "exactfair-certificate"
VERSIONS = (1, 2)

_KINDS: dict[str, Callable[[Instance, object, object, Findings], None]] = {
    "solution": check_solution,
    "face": check_face,
    "audit": check_audit,
    "allocation": check_allocation,
    "existence": check_existence,
    "minimum": check_minimum,
    "infeasibility": check_infeasibility,
}


def verify(certificate: bytes, instance: bytes | None = None) -> Verdict:
    """Check the JSON text of a certificate. No input raises an exception.

    With `instance`, the JSON text of an instance, the certificate must also be about that one.
    """
    findings = Findings()
    try:
        about = _check(reading.load(certificate), instance, findings)
    except Unparsable as error:
        return Verdict("unparsable", reason=str(error))
    except Rejected as error:
        return Verdict("rejected", failed_check=error.check, reason=str(error))
    except OverLimit as error:
        return Verdict("undecided", reason=str(error))
    proved, stages = tuple(findings.proved), tuple(findings.stages)
    return Verdict("verified", about, proved, stages, face_edges=tuple(findings.face_edges))


def _check(data: object, given: bytes | None, findings: Findings) -> str:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise Unparsable(f'not a certificate: it lacks "format": "{FORMAT}"')
    version, kind = data.get("version"), data.get("kind")
    if type(version) is not int or version not in VERSIONS:
        raise Unparsable(f"the version is {show(version)}; this checker reads versions 1 and 2")
    if not isinstance(kind, str) or kind not in (*_KINDS, "perturbation"):
        raise Unparsable(f"the kind {show(kind)} is not one that this checker knows")
    fields = reading.record(
        data, "the certificate", ["format", "version", "kind", "instance", "claim", "proof"]
    )
    if kind == "perturbation":
        if given is not None:
            raise Unparsable("this certificate is about an LP, so it takes no instance to compare")
        return check_perturbation(fields["instance"], fields["claim"], fields["proof"], findings)
    instance = Instance(fields["instance"], Meter(), version)
    if given is not None:
        _check_same_instance(instance, given)
        findings.passed("instance", "the same names, values and constraints as the given one")
    _KINDS[kind](instance, fields["claim"], fields["proof"], findings)
    return describe(instance)


def _check_same_instance(instance: Instance, given: bytes) -> None:
    try:
        other = Instance(reading.load(given), instance.meter, VERSIONS[-1], lists=True)
    except (Unparsable, Rejected) as error:
        raise Unparsable(f"the given instance cannot be read: {error}") from None
    if found := difference(instance, other):
        raise Rejected("instance.same", f"the certificate is about another instance: {found}")
