"""The three ways in which a command ends without an answer."""


class InputError(ValueError):
    """The input cannot be used. The message names the place and the cause."""


class Undecided(Exception):
    """A limit was reached before an answer was found. Nothing is claimed."""


class InternalError(RuntimeError):
    """A fault of exactfair, such as a certificate of its own that fails the checker."""
