"""The experiment of section 3, for any function and grid."""

from paperlib.paper.experiment.equation import Equation
from paperlib.paper.experiment.experiment import Experiment, original

__all__ = ["Equation", "Experiment", "original"]
