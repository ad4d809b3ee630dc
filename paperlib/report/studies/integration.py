"""Rules for integrals: Newton-Cotes, and what negative weights do."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from paperlib.core.arithmetic.exact import exact
from paperlib.core.display.numbers import brief, latex, scientific, significant
from paperlib.core.display.text_table import Sheet
from paperlib.core.rules.rule import quadrature_rule
from paperlib.paper.experiment.curves import fine_grid
from paperlib.paper.studies.example import Example
from paperlib.paper.studies.rounding import chebyshev_nodes
from paperlib.report.picture import BLUE, GREEN, GREY, VERMILION, Picture, canvas
from paperlib.report.studies.plotting import finished, log_scale, sizes


def newton_cotes(largest: int = 8) -> Sheet:
    rows = []
    for n in range(1, largest + 1):
        rule = quadrature_rule(range(n + 1))
        factor = Fraction(
            math.gcd(*(w.numerator for w in rule.weights)), math.lcm(*(w.denominator for w in rule.weights))
        )
        power = int(rule.degree) + 1
        term = f"${latex(rule.error_constant)} h^{{{power + 1}}} f^{{({power})}}$"
        rows.append([n, f"${latex(factor)} h$", ", ".join(str(w / factor) for w in rule.weights), term])
    caption = "The closed rules on $n+1$ evenly spaced nodes."
    return Sheet(["$n$", "Factor", "Weights", "Exact minus rule"], rows, caption, align="lrlr")


def three_nodes() -> Picture:
    middles = fine_grid(Fraction(1, 30), Fraction(29, 30), 113)
    rows = [quadrature_rule([0, t, 1]).weights for t in middles]
    weights = zip(*rows, strict=True)
    with canvas(height=2.9, width=5.4) as figure:
        axes = figure.subplots()
        positive = [float(t) for t, row in zip(middles, rows, strict=True) if min(row) >= 0]
        axes.axvspan(positive[0], positive[-1], color="#f0f0f0", zorder=0)
        for column, node, colour, line in zip(weights, "0t1", (BLUE, VERMILION, GREEN), ("-", "--", "-."), strict=True):
            axes.plot([*map(float, middles)], [*map(float, column)], line, color=colour, label=f"weight of $f({node})$")
        axes.axhline(0, color=GREY, linewidth=0.7)
        axes.set(xlabel="middle node $t$", ylabel="weight", xlim=(0, 1), ylim=(-1.5, 2.5))
        figure.legend(loc="outside lower center", ncols=3)
        caption = "The rule for $[0, 1]$ on the nodes $0, t, 1$. No weight is negative in the shaded band."
        return Picture.of(figure, "quadrature_three_nodes", caption)


def integral(example: Example) -> Sheet:
    """The integral across the example's nodes, by the rule on them."""
    (true, doubt), (estimate, gain) = _true_integral(example), _across(example.nodes, example)
    shown = [significant(example.above_noise(value), example.dps) for value in (estimate, true)]
    miss = scientific(true - estimate) if example.above_noise(true - estimate) else "0"
    caption = (
        f"The integral of {example.subject} from {brief(example.nodes[0])} to {brief(example.nodes[-1])}, on "
        f"{len(example.nodes)} nodes. The reference is mpmath's `quad`, which puts its own error at "
        f"{scientific(doubt, 1)}."
    )
    if example.above_noise(doubt):
        caption += " That is large, as it is when $f$ is not smooth between the limits, so trust no digit below it."
    rows = zip(
        ["Rule", "Reference", "Reference minus rule", "Gain over the interval's length"],
        [*shown, miss, significant(gain, 3)],
        strict=True,
    )
    return Sheet(["Quantity", "Value"], rows, caption)


def many_nodes(example: Example) -> Picture:
    counts, (a, *_, b), (true, doubt) = range(3, 42, 2), example.nodes, _true_integral(example)
    floor = max(doubt, abs(true) / 2**example.bits)
    with canvas(height=3.4) as figure:
        left, right = figure.subplots(1, 2)
        for label, colour, marker, results in [
            ("evenly spaced nodes", VERMILION, "o", [_across(fine_grid(a, b, n), example) for n in counts]),
            ("Chebyshev nodes", BLUE, "s", [_across(chebyshev_nodes(n, example), example) for n in counts]),
        ]:
            errors = [example.above_noise(estimate - true) for estimate, _ in results]
            looks = {"color": colour, "marker": marker, "markersize": 3.2, "label": label}
            left.semilogy(counts, [float(gain) for _, gain in results], **looks)
            right.plot(counts, sizes(error * (abs(error) > floor) for error in errors), **looks)
        log_scale(right)
        left.set(xlabel="nodes", ylabel="gain over the interval's length", title="(a) how noise is magnified")
        right.set(xlabel="nodes", ylabel="absolute error", title="(b) the error on exact samples", xlim=left.get_xlim())
        figure.legend(handles=left.lines, loc="outside lower center", ncols=2)
        caption = (
            f"One rule from {brief(a)} to {brief(b)}, as nodes are added. An error is drawn only if it shows in "
            f"{example.dps} digits, and exceeds that of the reference."
        )
        return finished(figure, example, "quadrature_many_nodes", caption)


@cache
def _true_integral(example: Example) -> tuple[Fraction, Fraction]:
    return example.integral(example.nodes[0], example.nodes[-1], example.reference_bits)


def _across(nodes: Sequence[Fraction | float], example: Example) -> tuple[Fraction, Fraction]:
    """The integral between the example's outer nodes by the rule on these, and its gain over that length."""
    a, *_, b = example.nodes
    rule = quadrature_rule(nodes, a, b, dps=example.dps + 40)
    estimate = rule.apply([example.value(x, example.reference_bits) for x in nodes])
    return exact(estimate), exact(rule.gain) / (b - a)
