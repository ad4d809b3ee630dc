"""Tables, figures and the results folder."""

from paperlib.report.folder import publish, save
from paperlib.report.pages import ExperimentReport, Reproduction

__all__ = ["ExperimentReport", "Reproduction", "publish", "save"]
