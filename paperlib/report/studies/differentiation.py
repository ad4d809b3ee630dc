"""Stencils for derivatives, and their orders of convergence."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction

from paperlib.core.display.numbers import fixed, latex
from paperlib.core.display.text_table import Sheet
from paperlib.core.rules.rule import derivative_rule
from paperlib.paper import transcript
from paperlib.paper.studies.convergence import Derivative, Integral, error, order
from paperlib.report.picture import COLOURS, Picture, canvas

__all__ = ["STENCILS", "Derivative", "Integral", "convergence", "orders", "printed_stencils", "stencils"]

STENCILS = {f"(5.{13 + n})": range(n - 4, n + 1) for n in range(5)}


def printed_stencils() -> Sheet:
    """The five formulas as the paper prints them, each with a link from a notebook to its page."""
    rows = []
    for name in STENCILS:
        item = transcript.entry(f"eq-{name.strip('()')}")
        formula = " ".join(line.strip() for line in item.formula.lines)
        rows.append([f"[{name}](../results/catalogue/{item.id}.md)", rf"$\displaystyle {formula}$"])
    return Sheet(["Equation", "As printed"], rows, align="ll")


def stencils() -> Sheet:
    """The second derivative from five even nodes, wherever the point lies among them."""
    rows = []
    for name, offsets in STENCILS.items():
        rule = derivative_rule(offsets, 2)
        weights = {int(node): f"${latex(12 * weight)}$" for node, weight in zip(rule.nodes, rule.weights, strict=True)}
        power = int(rule.degree) + 1
        term = f"${latex(rule.error_constant)} h^{power - 2} f^{{({power})}}$"
        rows.append([name, *(weights.get(i, "") for i in range(-4, 5)), term])
    caption = "The weights of $f(a+ih)$ in $12 h^2 f''(a)$, and the leading term of the error in $f''(a)$."
    return Sheet(["$i$", *(f"${i}$" for i in range(-4, 5)), "True less rule"], rows, caption)


def orders(rules: Mapping[str, Derivative | Integral]) -> Sheet:
    rows = []
    for name, wanted in rules.items():
        found = order(wanted)
        rows.append([name, found.predicted, fixed(found.measured, 3), fixed(found.over_leading_term, 4)])
    caption = "The power of $h$ in the error, measured from $h = 2^{-19}$ to $2^{-20}$."
    return Sheet(["Rule", "Predicted order", "Measured order", "Error over its leading term"], rows, caption)


def convergence() -> Picture:
    steps = [Fraction(1, 2**i) for i in range(1, 25)]
    with canvas(height=3.4) as figure:
        panels = figure.subplots(1, 2, sharex=True, sharey=True)
        for axes, stored, title in zip(
            panels, (Fraction, float), ("(a) exact samples", "(b) float64 samples"), strict=True
        ):
            for (name, offsets), colour, marker in zip(STENCILS.items(), COLOURS, "osD^v", strict=False):
                sizes = _sizes(error(Derivative(offsets, 2), h, stored) for h in steps)
                axes.loglog(_sizes(steps), sizes, color=colour, marker=marker, markersize=2.4, lw=0.9, label=name)
            axes.set(xlabel="step $h$", title=title)
        panels[0].set(ylabel="absolute error")
        figure.legend(handles=panels[0].lines, loc="outside lower center", ncols=5)
        caption = (
            "Errors of the five stencils for the second derivative. Mirror images nearly coincide. "
            "With rounded samples, the error falls and then grows as $h^{-2}$."
        )
        return Picture.of(figure, "derivative_convergence", caption)


def _sizes(values: Iterable[Fraction]) -> list[float]:
    return [math.fabs(value) for value in values]
