"""The three ways in which a command ends without an answer."""

from typing import Any


class InputError(ValueError):
    """The input cannot be used. The message names the place and the cause."""

    result: Any = None  # what a hunt had found by then


class Undecided(Exception):
    """A limit was reached before an answer was found. Nothing is claimed."""

    result: Any = None  # what a hunt had found by then


class InternalError(RuntimeError):
    """A fault of exactfair, such as a certificate of its own that fails the checker."""
