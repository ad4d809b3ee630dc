"""What only draws the notebooks' own figures and tables, about one module to a notebook. None of it is stable.

The names here are pieces of the results' pages, which the notebooks show too.
"""

from paperlib.paper.studies.example import Example
from paperlib.report import costs
from paperlib.report.equations import Equations
from paperlib.report.figures import costs as cost_figures
from paperlib.report.figures.experiment import classical_against_modified, error_curves, tails
from paperlib.report.pages import printed_errors
from paperlib.report.studies.mistakes import explain_mistakes
from paperlib.report.studies.sentences import LEFT_OUT, distinct_formulas, findings

__all__ = [
    "LEFT_OUT",
    "Equations",
    "Example",
    "classical_against_modified",
    "cost_figures",
    "costs",
    "distinct_formulas",
    "error_curves",
    "explain_mistakes",
    "findings",
    "printed_errors",
    "tails",
]
