"""The one error and the one warning that the library raises."""

import sys
import warnings

__all__ = ["AccuracyWarning", "InputError", "warn_inaccurate"]


class InputError(ValueError):
    """Bad input. The message names the cause and the place; `index` is the sample at fault, if there is one."""

    def __init__(self, message: str, *, index: int | None = None) -> None:
        super().__init__(message)
        self.index = index


class AccuracyWarning(UserWarning):
    """A result that is computed correctly but cannot be trusted."""


def warn_inaccurate(message: str) -> None:
    """Give an `AccuracyWarning` that points at the caller's line, however deep in the library it arose."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("paperlib."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, AccuracyWarning, stacklevel=level)
