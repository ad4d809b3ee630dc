"""The figures of an experiment: its error curves, classical against modified, and the fitted tails."""

import math
import statistics
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from paperlib.core.arithmetic.exact import dyadic, log2
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.core.polynomials.conditioning import Frame
from paperlib.paper.comparison import Cell
from paperlib.paper.experiment import Experiment
from paperlib.paper.experiment.curves import fine_grid
from paperlib.paper.experiment.setting import TITLES
from paperlib.report.picture import BLUE, COLOURS, GREEN, GREY, VERMILION, Picture, canvas

_LINES = ("-", "--", "-", "-.", ":", "--")
_FARTHEST = Fraction(10**200)
_PANELS = ("newton_forward", "newton_backward", "stirling", "bessel")


def error_curves(experiment: Experiment, family: str, printed: Sequence[Cell] = ()) -> Picture:
    """The errors of one family. The marks are the `printed` cells if given, and otherwise the table's own."""
    curves, across = experiment.curves, _XAxis(experiment)
    table = experiment.errors_classical if family == "classical" else experiment.errors_modified
    up = _YAxis(curves.largest((family, kind)) for kind in KINDS)
    with canvas(height=3.9) as figure:
        axes = figure.subplots()
        for kinds, colour, line in zip(_alike(experiment, family), COLOURS, _LINES, strict=False):
            errors = curves.errors[family, kinds[0]]
            axes.plot(across(curves.x), up(errors), line, color=colour, label=_title(kinds))
            marks = {(Fraction(cell.row), Fraction(cell.printed)) for cell in printed if cell.column in kinds}
            x, y = zip(*sorted(marks), strict=True) if printed else (experiment.at, table.column(kinds[0]))
            axes.plot(across(x), up(y), "o", color=colour, markerfacecolor="white", markersize=3.6)
        axes.plot([], [], "o", color=GREY, markerfacecolor="white", label="as printed" if printed else "tabulated")
        axes.set_yscale("symlog", linthresh=10.0 ** (up.decade - 3), linscale=0.6)
        axes.set(xlabel=across.label, ylabel=f"approximation $-\\,f${up.note}")
        across.mark_nodes(axes)
        figure.legend(loc="outside lower center", ncols=4 if len(axes.get_legend_handles_labels()[1]) == 4 else 3)
        caption = (
            f"Errors of the {family} formulas. Circles are the {'printed' if printed else 'tabulated'} values, "
            "and triangles mark the nodes. The scale is linear next to zero and logarithmic beyond."
        )
        return Picture.of(figure, f"errors_{family}", caption)


def classical_against_modified(experiment: Experiment) -> Picture:
    """The absolute errors of four kinds, classical and modified, beside the two baselines."""
    curves, across, count = experiment.curves, _XAxis(experiment), len(experiment.nodes)
    up = _YAxis(map(curves.largest, curves.errors))
    typical = statistics.median(map(abs, up(curves.errors["modified", "stirling"])))
    lowest = min(up.decade - 8, math.floor(math.log10(typical)) - 5 if typical > 1e-200 else up.decade)
    with canvas(height=5.4) as figure:
        panels = figure.subplots(2, 2, sharex=True, sharey=True)
        for axes, letter, kind in zip(panels.flat, "abcd", _PANELS, strict=True):
            for method, label, colour, line in [
                (("classical", kind), "classical", BLUE, "-"),
                (("modified", kind), f"modified, {count} samples", VERMILION, "-"),
                (("baseline", "least_squares"), f"least squares, degree {experiment.degree}", GREEN, "--"),
                (("baseline", "interpolant"), f"interpolant, degree {count - 1}", GREY, ":"),
            ]:
                sizes = [max(abs(error), 1e-300) for error in up(curves.errors[method])]
                axes.plot(across(curves.x), sizes, line, color=colour, label=label, linewidth=1.1)
            same = next(kinds for kinds in _alike(experiment, "classical") if kind in kinds)
            axes.set(title=f"({letter}) {_title(same) if len(same) < 6 else TITLES[kind]}")
            axes.set(ylim=(10.0**lowest, 10.0 ** (up.decade + 1)), yscale="log")
            axes.set(xlabel=across.label, ylabel=f"absolute error{up.note}")
            if not any(map(curves.largest, curves.errors)):
                axes.text(0.5, 0.5, "every error is 0", ha="center", transform=axes.transAxes)
            axes.label_outer()
            across.mark_nodes(axes)
        figure.legend(handles=panels[0, 0].lines[:4], loc="outside lower center", ncols=4, columnspacing=1.2)
        caption = (
            "Classical against modified formulas, beside two baselines that use the same samples as the modified ones. "
            "Triangles mark the nodes."
        )
        return Picture.of(figure, "classical_against_modified", caption)


def tails(experiment: Experiment) -> Picture:
    """The three fitted tails, with the divided differences that they fit."""
    with canvas(height=2.8) as figure:
        panels = figure.subplots(1, 3)
        for axes, kind, title in zip(panels, _PANELS, ("(a) forward", "(b) backward", "(c) central"), strict=False):
            formula = experiment.modified[kind].formula
            theta, s = formula.theta, [Fraction(s) for s in formula.positions if s not in formula.anchors]
            assert theta is not None
            differences = theta.values
            fine, up = fine_grid(min(s), max(s), 61), _YAxis(abs(_fraction(value)) for value in differences)
            axes.plot([float(value) for value in fine], up(theta(fine)), color=VERMILION, label=r"$\theta(s)$")
            axes.plot([float(value) for value in s], up(differences), "o", color=BLUE, label="divided differences")
            axes.set(xlabel="$s$", title=title + up.note)
            axes.locator_params("x", integer=True)
        panels[0].set(ylabel=r"$f_I[\mathrm{anchors}, s]$")
        figure.legend(handles=panels[0].lines, loc="outside lower center", ncols=2)
        caption = r"The tail $\theta(s)$, fitted by least squares to the divided differences at the other nodes."
        return Picture.of(figure, "theta", caption)


class _XAxis:
    """x itself, or x counted in steps where a double could not show it."""

    def __init__(self, experiment: Experiment) -> None:
        self.nodes = nodes = experiment.nodes
        step = nodes[1] - nodes[0]
        plain = 1e-100 < abs(step) < 1e100 and abs(nodes[0]) < 10**6 * abs(step)
        self.frame, self.label = (Frame(), "$x$") if plain else (Frame(nodes[0], step), "$(x - x_0)/h$")

    def __call__(self, x: Iterable[Fraction]) -> list[float]:
        return [float(min(max(self.frame.place(value), -_FARTHEST), _FARTHEST)) for value in x]

    def mark_nodes(self, axes: Any) -> None:
        at_the_foot = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        axes.plot(self(self.nodes), [0] * len(self.nodes), "^", color="black", markersize=3.5, **at_the_foot)


class _YAxis:
    """Values as they are, or over a power of ten where a double could not hold them."""

    def __init__(self, sizes: Iterable[Fraction]) -> None:
        largest = max(sizes)
        decade = math.floor(log2(largest) * math.log10(2)) if largest else 0
        self.shift = decade if abs(decade) > 100 else 0
        self.decade = decade - self.shift
        self.note = rf"$\,/\,10^{{{self.shift}}}$" if self.shift else ""

    def __call__(self, values: Iterable[Any]) -> list[float]:
        return [float(_fraction(value) / Fraction(10) ** self.shift if self.shift else value) for value in values]


def _fraction(value: Any) -> Fraction:
    """As `exact`, without its limit on size: the errors of a function near that limit lie beyond it."""
    if isinstance(value, Fraction | int):
        return Fraction(value)
    mantissa, exponent = map(int, value.man_exp)
    return dyadic(-abs(mantissa) if value < 0 else mantissa, exponent)


def _alike(experiment: Experiment, family: str) -> list[list[str]]:
    """The kinds, in groups that have one error curve."""
    groups: list[list[str]] = []
    for kind in KINDS:
        group = next((group for group in groups if experiment.curves.alike((family, kind), (family, group[0]))), None)
        if group:
            group.append(kind)
        else:
            groups.append([kind])
    return groups


def _title(kinds: list[str]) -> str:
    names = ", ".join(TITLES[kind] for kind in kinds)
    several = {6: "All six central formulas", 8: "All eight formulas"}
    return several.get(len(kinds), names.replace("Gauss forward, Gauss backward", "Gauss"))
