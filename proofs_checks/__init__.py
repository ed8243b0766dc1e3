"""The checker of exactfair's certificates. It needs only the standard library.

docs/certificates.md specifies the format, and says why these checks suffice.
"""

from .certificate import verify
from .verdict import Verdict

__all__ = ["Verdict", "verify"]
