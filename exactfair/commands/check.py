"""``check``"""

import json
import os
from collections.abc import Mapping

from proofs_checks import Verdict, verify

from ..errors import InputError
from ..reading import read_instance
from ..reading.source import naming, read_bytes
from ..results import Result


def certificate_bytes(certificate: object) -> bytes:
    """The bytes of a path, a result, or a certificate as parsed JSON."""
    if isinstance(certificate, str | os.PathLike):
        with naming(certificate):
            return read_bytes(certificate)
    if isinstance(certificate, bytes | Result):
        return bytes(certificate)
    try:
        return json.dumps(
            dict(certificate) if isinstance(certificate, Mapping) else certificate
        ).encode()
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the certificate is not JSON data: {error}") from None


def check(certificate: object, *, instance: object = None) -> Verdict:
    """Run the independent checker. The verdict is true only if the certificate is verified.

    Args:
        certificate: a path, a result, or a certificate's bytes or parsed JSON.
        instance: if given, the certificate must be about this instance.

    Raises:
        InputError: a file cannot be opened, or `instance` cannot be used.
    """
    data = certificate_bytes(certificate)
    if instance is None:
        return verify(data)
    given = json.dumps(read_instance(instance).to_dict(), ensure_ascii=False, separators=(",", ":"))
    return verify(data, given.encode())
