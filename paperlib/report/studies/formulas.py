"""Peano kernels, side by side."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from paperlib.formulas.checker.check import FormulaCheck
from paperlib.report.picture import BLUE, GREY, VERMILION, Picture, canvas

_COLUMNS = 3


def kernels(checks: Mapping[str, FormulaCheck]) -> Picture:
    """The kernel of each formula, under its name."""
    rows = -(-len(checks) // _COLUMNS)
    with canvas(height=2.2 * rows) as figure:
        for place, (name, check) in enumerate(checks.items(), 1):
            kernel, axes = check.peano_kernel(), figure.add_subplot(rows, _COLUMNS, place)
            start, end = kernel.interval
            exact_t = [start + (end - start) * Fraction(i, 200) for i in range(201)]
            t, values = np.array(exact_t, dtype=float), kernel(exact_t).astype(float)
            axes.fill_between(t, np.maximum(values, 0), color=BLUE, alpha=0.25, linewidth=0)
            axes.fill_between(t, np.minimum(values, 0), color=VERMILION, alpha=0.25, linewidth=0)
            axes.plot(t, values, color=GREY)
            axes.set(title=f"{name}, $p = {kernel.p}$", xlabel="$(t - a)/h$", xlim=(t[0], t[-1]))
        caption = "Peano's kernel $K(t)$ at $h = 1$. The shaded area is the least bound $B$."
        return Picture.of(figure, "peano_kernels", caption)
