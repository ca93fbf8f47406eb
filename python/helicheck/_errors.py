"""What the module raises and warns of."""

import warnings
from collections.abc import Iterable


class Error(ValueError):
    """Bad input: where the program would exit with status 2."""

    __module__ = "helicheck"


class PoleError(Error):
    """The quantity asked for is infinite."""

    __module__ = "helicheck"


class NoDiagramError(Error):
    """No tree diagram leads to the process."""

    __module__ = "helicheck"


class UnsupportedError(Error):
    """The input is valid, but beyond a method or a limit."""

    __module__ = "helicheck"


class HelicheckWarning(UserWarning):
    """What the program would print as a warning."""

    __module__ = "helicheck"


def warn_caller(messages: Iterable[str]) -> None:
    """Warns at the line that called the public method that calls this."""
    for message in messages:
        warnings.warn(message, HelicheckWarning, stacklevel=3)
