"""What the figures of an `Example` share."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from paperlib.paper.studies.example import Example
from paperlib.report.figures.experiment import titled_with
from paperlib.report.picture import GREY, Picture


def sizes(values: Iterable[Fraction]) -> list[float]:
    """For a logarithmic axis, on which 0 has no place."""
    return [math.fabs(value) or math.nan for value in values]


def log_scale(*panels: Any) -> None:
    """Give panels that share it a logarithmic axis of errors. One with nothing to draw says so."""
    empty = [axes for axes in panels if not any(y > 0 for line in axes.lines for y in line.get_ydata())]
    for axes in empty:
        axes.text(0.5, 0.5, "no error to draw", ha="center", color=GREY, transform=axes.transAxes)
    if len(empty) < len(panels):
        panels[0].set(yscale="log")


def finished(figure: Any, example: Example, name: str, caption: str) -> Picture:
    """With the function above it, and in its caption."""
    return Picture.of(figure, name, f"{caption} {titled_with(figure, example.f)}")
