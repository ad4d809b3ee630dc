"""Tables, figures and the results folder."""

from paperlib.report.folder import publish

__all__ = ["publish"]
