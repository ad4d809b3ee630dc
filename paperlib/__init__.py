"""Interpolation, differentiation and integration on any nodes, in exact, multiple or double precision."""

from paperlib.core.errors import AccuracyWarning, InputError

__all__ = ["AccuracyWarning", "InputError"]
