"""The figures of an experiment: its error curves, classical against modified, and the fitted tails."""

import math
import statistics
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from paperlib.core.arithmetic.exact import log2
from paperlib.core.arithmetic.precision import to_fraction
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.core.polynomials.conditioning import Frame
from paperlib.formulas.expression import Expression
from paperlib.paper.comparison import Cell
from paperlib.paper.experiment import Experiment
from paperlib.paper.experiment.curves import fine_grid
from paperlib.paper.experiment.setting import INTERPOLANT, TITLES
from paperlib.report.picture import BLUE, COLOURS, GREEN, GREY, VERMILION, Picture, canvas

_LINES = ("-", "--", "-", "-.", ":", "--")
_MARKS = {"classical": "o", "modified": "s", "baseline": "x"}  # for residuals, which exist only at the nodes
_FARTHEST = Fraction(10**200)
_PANELS = ("newton_forward", "newton_backward", "stirling", "bessel")


def error_curves(experiment: Experiment, family: str, printed: Sequence[Cell] = ()) -> Picture:
    """The errors of one family. The marks are the `printed` cells if given, and otherwise the table's own."""
    curves, across = experiment.curves, _XAxis(experiment)
    table = experiment.errors_classical if family == "classical" else experiment.errors_modified
    up = _YAxis(curves.largest((family, kind)) for kind in KINDS)
    with canvas(height=3.9) as figure:
        axes = figure.subplots()
        for kinds, colour, line in zip(alike(experiment, family), COLOURS, _LINES, strict=False):
            errors = curves.errors[family, kinds[0]]
            axes.plot(across(curves.x), up(errors), line, color=colour, label=_title(kinds))
            marks = {(Fraction(cell.row), Fraction(cell.printed)) for cell in printed if cell.column in kinds}
            x, y = zip(*sorted(marks), strict=True) if printed else (experiment.at, table.column(kinds[0]))
            axes.plot(across(x), up(y), "o", color=colour, markerfacecolor="white", markersize=3.6)
        axes.plot([], [], "o", color=GREY, markerfacecolor="white", label="as printed" if printed else "tabulated")
        axes.set_yscale("symlog", linthresh=10.0 ** (up.decade - 3), linscale=0.6)
        axes.set(
            xlabel=across.label, ylabel=("approximation $-\\,f$" if experiment.has_function else "residual") + up.note
        )
        across.mark_nodes(axes)
        figure.legend(loc="outside lower center", ncols=4 if len(axes.get_legend_handles_labels()[1]) == 4 else 3)
        caption = (
            f"{_errors(experiment).capitalize()}s of the {family} formulas. Circles are the "
            f"{'printed' if printed else 'tabulated'} values, and triangles mark the nodes. The scale is linear next "
            "to zero and logarithmic beyond."
        )
        return _finished(figure, experiment, f"errors_{family}", caption)


def classical_against_modified(experiment: Experiment) -> Picture:
    """The absolute errors of four kinds, classical and modified, beside the two baselines."""
    curves, across, count = experiment.curves, _XAxis(experiment), len(experiment.nodes)
    up = _YAxis(map(curves.largest, curves.errors))
    typical = statistics.median(map(abs, up(curves.errors["modified", "stirling"])))
    lowest = min(up.decade - 8, math.floor(math.log10(typical)) - 5 if typical > 1e-200 else up.decade)
    word = _errors(experiment)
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
                if experiment.has_function:
                    axes.plot(across(curves.x), sizes, line, color=colour, label=label, linewidth=1.1)
                elif method != INTERPOLANT:
                    mark = _MARKS[method[0]]
                    axes.plot(across(curves.x), sizes, mark, color=colour, label=label, fillstyle="none", markersize=5)
            same = next(kinds for kinds in alike(experiment, "classical") if kind in kinds)
            axes.set(title=f"({letter}) {_title(same) if len(same) < 6 else TITLES[kind]}")
            axes.set(ylim=(10.0**lowest, 10.0 ** (up.decade + 1)), yscale="log")
            axes.set(xlabel=across.label, ylabel=f"absolute {word}{up.note}")
            if not any(map(curves.largest, curves.errors)):
                axes.text(0.5, 0.5, f"every {word} is 0", ha="center", transform=axes.transAxes)
            axes.label_outer()
            across.mark_nodes(axes)
        figure.legend(handles=panels[0, 0].lines[:-1], loc="outside lower center", ncols=4, columnspacing=1.2)
        caption = (
            "Classical against modified formulas, beside two baselines that use the same samples as the modified ones. "
            "Triangles mark the nodes."
        )
        if not experiment.has_function:
            caption = (
                "Residuals of the classical and modified formulas, beside those of least squares. Triangles mark the "
                "nodes. A residual of 0, as all the interpolant's are, is not drawn."
            )
        return _finished(figure, experiment, "classical_against_modified", caption)


def tails(experiment: Experiment) -> Picture:
    """The three fitted tails, with the divided differences that they fit."""
    across, variable = _XAxis(experiment), "s" if experiment.is_even else "x"
    with canvas(height=3.0) as figure:
        panels = figure.subplots(1, 3)
        for axes, kind, title in zip(panels, _PANELS, ("(a) forward", "(b) backward", "(c) central"), strict=False):
            formula = experiment.modified[kind].formula
            theta, others = formula.theta, [s for s in formula.positions if s not in formula.anchors]
            assert theta is not None
            if experiment.is_even:
                at, place, label = list(map(Fraction, others)), _floats, "$s$"
                axes.locator_params("x", integer=True)
            else:
                at, place, label = [experiment.nodes[formula.origin + s] for s in others], across.__call__, across.label
            fine, up = fine_grid(min(at), max(at), 61), _YAxis(abs(_fraction(value)) for value in theta.values)
            axes.plot(place(fine), up(theta(fine)), color=VERMILION, label=rf"$\theta({variable})$")
            axes.plot(place(at), up(theta.values), "o", color=BLUE, label="divided differences")
            axes.set(xlabel=label, title=title + up.note)
        panels[0].set(ylabel=rf"${'f_I' if experiment.is_even else 'f'}[\mathrm{{anchors}}, {variable}]$")
        figure.legend(handles=panels[0].lines, loc="outside lower center", ncols=2)
        caption = "The tail θ, fitted by least squares to the divided differences at the other nodes."
        return _finished(figure, experiment, "theta", caption)


def titled_with(figure: Any, f: Expression | str) -> str:
    """Put the function above a figure, and return a sentence for its caption. matplotlib cannot set all our LaTeX."""
    subject = f if isinstance(f, str) else f"f(x) = {' '.join(f.text.split())}"
    figure.suptitle(textwrap.fill(f"For {subject}", 100, max_lines=2), fontsize=10.5, parse_math=False)
    return f"It is for {subject if isinstance(f, str) else f'`{subject}`'}."


def _finished(figure: Any, experiment: Experiment, name: str, caption: str) -> Picture:
    subject = experiment.f if isinstance(experiment.f, Expression) else experiment.subject
    return Picture.of(figure, name, f"{caption} {titled_with(figure, subject)}")


def _errors(experiment: Experiment) -> str:
    return "error" if experiment.has_function else "residual"


def _floats(x: Iterable[Fraction]) -> list[float]:
    return list(map(float, x))


class _XAxis:
    """x itself, or x counted in mean steps where a double could not show it."""

    def __init__(self, experiment: Experiment) -> None:
        self.nodes = nodes = experiment.nodes
        step = (nodes[-1] - nodes[0]) / (len(nodes) - 1)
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
    return Fraction(value) if isinstance(value, Fraction | int) else to_fraction(value)


def alike(experiment: Experiment, family: str) -> list[list[str]]:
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
