"""Stencils for derivatives, and their orders of convergence."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction

from paperlib.core.display.numbers import brief, fixed, latex, scientific, significant
from paperlib.core.display.text_table import Sheet
from paperlib.core.errors import InputError
from paperlib.core.rules.rule import derivative_rule
from paperlib.paper import transcript
from paperlib.paper.studies.convergence import Derivative, Integral, error, order
from paperlib.paper.studies.example import Example
from paperlib.report.picture import COLOURS, Picture, canvas
from paperlib.report.studies.plotting import finished, log_scale, sizes

__all__ = ["STENCILS", "Derivative", "Integral", "convergence", "derivatives", "orders", "printed_stencils", "stencils"]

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
    """The second derivative from five evenly spaced nodes, wherever the point lies among them."""
    rows = []
    for name, offsets in STENCILS.items():
        rule = derivative_rule(offsets, 2)
        weights = {int(node): f"${latex(12 * weight)}$" for node, weight in zip(rule.nodes, rule.weights, strict=True)}
        power = int(rule.degree) + 1
        term = f"${latex(rule.error_constant)} h^{power - 2} f^{{({power})}}$"
        rows.append([name, *(weights.get(i, "") for i in range(-4, 5)), term])
    caption = "The weights of $f(a+ih)$ in $12 h^2 f''(a)$, and the leading term of the error in $f''(a)$."
    return Sheet(["$i$", *(f"${i}$" for i in range(-4, 5)), "Exact minus rule"], rows, caption)


def derivatives(example: Example) -> Sheet:
    """The first few derivatives at the example's point, from its nodes."""
    rows, bits = [], example.reference_bits
    for k in range(min(len(example.nodes), 4)):
        rule = derivative_rule(example.nodes, k, at=example.at)
        estimate, true = rule.apply([example.value(x, bits) for x in rule.nodes]), example.derivative(k, bits)
        if example.above_noise(true - example.derivative(k, 2 * bits)):
            raise InputError(f"the function is not smooth at {brief(example.at)}; choose another point for `at`")
        estimate, true, miss = (example.above_noise(value) for value in (estimate, true, true - estimate))
        rows.append([k, significant(estimate, example.dps), significant(true, example.dps), scientific(miss)])
    caption = f"Derivatives of {example.subject} at {brief(example.at)}, from {len(example.nodes)} nodes."
    return Sheet(["Order", "Rule", "Exact", "Exact minus rule"], rows, caption)


def orders(rules: Mapping[str, Derivative | Integral], example: Example) -> Sheet:
    rows, agree = [], 0
    for name, wanted in rules.items():
        predicted, measured, ratio = order(wanted, example)
        agree += measured is not None and abs(measured - predicted) < 0.01
        shown = "no error" if measured is None else fixed(measured, 3)
        rows.append([name, predicted, shown, "" if ratio is None else fixed(ratio, 4)])
    caption = (
        f"The power of $h$ in the error for {example.subject} at {brief(example.at)}, measured from $h = 2^{{-19}}$ "
        f"to $2^{{-20}}$. It is as predicted for {agree} of these {len(rows)} rules."
    )
    if agree < len(rows):
        caption += " It is higher where the leading term is 0, and can be lower where $f$ is not smooth."
    return Sheet(["Rule", "Predicted order", "Measured order", "Error over its leading term"], rows, caption)


def convergence(example: Example) -> Picture:
    exactly, rounded = ({name: _errors(name, example, stored) for name in STENCILS} for stored in (Fraction, float))
    with canvas(height=3.6) as figure:
        panels = figure.subplots(1, 2, sharex=True, sharey=True)
        for axes, curves, title in zip(
            panels, (exactly, rounded), ("(a) exact samples", "(b) float64 samples"), strict=True
        ):
            for (name, errors), colour, marker in zip(curves.items(), COLOURS, "osD^v", strict=False):
                looks = {"color": colour, "marker": marker, "markersize": 2.4, "linewidth": 0.9, "label": name}
                axes.plot(sizes(errors), sizes(errors.values()), **looks)
            axes.set(xlabel="step $h$", title=title, xlim=(3e-8, 1), xscale="log")
        log_scale(*panels)
        panels[0].set(ylabel="absolute error")
        figure.legend(handles=panels[0].lines, loc="outside lower center", ncols=5)
        caption = f"Errors of the five stencils for $f''({brief(example.at)})$. An error of 0 is not drawn."
        if central := {h: abs(size) for h, size in rounded["(5.15)"].items() if size}:
            best = min(central, key=central.__getitem__)
            caption += (
                f" With float64 samples, the least error drawn for the central one is {scientific(central[best], 1)}, "
                f"at the step {scientific(best, 1)}."
            )
        return finished(figure, example, "derivative_convergence", caption)


def _errors(stencil: str, example: Example, stored: Callable[[Fraction], object]) -> dict[Fraction, Fraction]:
    """At each step for which f is defined on the whole stencil."""
    errors = {}
    for h in (Fraction(1, 2**i) for i in range(1, 25)):
        with suppress(InputError):
            errors[h] = error(Derivative(STENCILS[stencil], 2), example, h, stored)
    return errors
