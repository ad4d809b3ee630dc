"""A second reading of the paper: the LaTeX that a page displays, evaluated on numbers.

It calls none of the claims' formulas, and takes f from the oracle. A display goes through the modules in this order:

statements   its lines, as equations with their ranges and conditions
notation     each side, as a tree in the paper's notation
dots         the general term of each run, from the terms printed round its dots
values       the value of a tree in one case, with `symbols` for what the letters stand for
page         whether the whole page is true in one case
"""

from paperlib.paper.transcript.reader.errors import FalseError, MisfitError, PageError, UndefinedError
from paperlib.paper.transcript.reader.page import Page, Text

__all__ = ["FalseError", "MisfitError", "Page", "PageError", "Text", "UndefinedError"]
