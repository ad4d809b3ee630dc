"""Uneven nodes and samples, against Lagrange's formula and the normal equations in mpmath."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from paperlib import InputError
from paperlib.core.inputs.samples import Samples
from paperlib.core.polynomials.classical import difference_formula
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.paper import Experiment, printed
from paperlib.paper.experiment.uneven import UnevenFormula

NODES = [Fraction(n, 4) for n in (0, 1, 2, 4, 5, 7, 8, 9, 11, 14)]
AT = [Fraction(-1, 3), Fraction(3, 2), Fraction(10, 3)]


def real(value):
    return mpmath.mpf(value.numerator) / value.denominator


def through(x, y, indices):
    return lambda t: sum(y[i] * math.prod((t - x[j]) / (x[i] - x[j]) for j in indices if j != i) for i in indices)


def classical(x, y, kind, degree):
    n = len(x) - 1
    forward, backward = n // 2 - degree // 2, n // 2 - (degree + 1) // 2
    starts = {
        "newton_forward": [0],
        "newton_backward": [n - degree],
        "gauss_backward": [backward],
        "stirling": [forward, backward],
        "bessel": [forward, backward + 1],
    }.get(kind, [forward])
    return lambda t: sum(through(x, y, range(i, i + degree + 1))(t) for i in starts) / len(starts)


def modified(x, y, kind, degree, r):
    """The formula, and theta's coefficients."""
    first = {"newton_forward": 0, "newton_backward": len(x) - r}.get(kind, (len(x) - 1) // 2 - r // 2)
    anchors = range(first, first + r)
    head, others = through(x, y, anchors), [i for i in range(len(x)) if i not in anchors]

    def nodal(t):
        return math.prod(t - x[i] for i in anchors)

    powers = mpmath.matrix([[x[i] ** k for k in range(degree - r + 1)] for i in others])
    differences = mpmath.matrix([(y[i] - head(x[i])) / nodal(x[i]) for i in others])
    theta = list(mpmath.lu_solve(powers.T * powers, powers.T * differences))
    return lambda t: head(t) + nodal(t) * sum(c * t**k for k, c in enumerate(theta)), theta


def written(equation, t):
    """The value of the equation as its terms spell it."""
    total = sum(c * math.prod(t - real(root) for root in roots) for c, roots, _ in equation.terms)
    if equation.theta:
        total += math.prod(t - real(root) for root in equation.formula.roots) * equation.theta(t)
    return total


@pytest.mark.parametrize(
    ("f", "nodes", "degree", "r"),
    [("exp(x)", NODES, 4, 3), ("exp(x)", NODES[:0:-1], 5, 1), (mpmath.exp, NODES[:8], 6, 5), ("exp(x)", NODES, 1, 1)],
)
def test_every_formula_is_what_its_definition_gives(f, nodes, degree, r):
    experiment = Experiment(f, nodes, at=AT, degree=degree, n_anchors=r, dps=40)
    with mpmath.workdps(100):
        x = list(map(real, nodes))
        y = list(map(mpmath.exp, x))
        for kind in KINDS:
            fitted, theta = modified(x, y, kind, degree, r)
            tail = [value for part, _, value in experiment.modified[kind].coefficients() if part == "theta"]
            assert all(abs(real(ours) / true - 1) < 1e-40 for ours, true in zip(tail[::-1], theta, strict=True))
            for family, p in [("classical", classical(x, y, kind, degree)), ("modified", fitted)]:
                equation = getattr(experiment, family)[kind]
                for t, error in zip(map(real, AT), getattr(experiment, f"errors_{family}").column(kind), strict=True):
                    assert abs(error / (p(t) - mpmath.exp(t)) - 1) < 1e-39
                    assert max(abs(written(equation, t) - p(t)), abs(equation(t) - p(t))) < 1e-35


@pytest.mark.parametrize(("f", "true"), [("exp(x)", mpmath.exp), ("1/(1+x^2)", lambda t: 1 / (1 + t * t))])
def test_the_summary_is_certified_on_uneven_nodes(f, true):
    experiment = Experiment(f, NODES[:7], at=[1], dps=30)
    assert experiment.certified and experiment.zero_bound == 0
    with mpmath.workdps(80):
        x, grid = list(map(real, NODES[:7])), [mpmath.mpf(2 * i) / 460 for i in range(461)]
        y = list(map(true, x))
        for column, p in [("classical", classical(x, y, "bessel", 4)), ("interpolant", through(x, y, range(7)))]:
            largest = max(abs(p(t) - true(t)) for t in grid)
            assert abs(experiment.summary.column(column)[5] / largest - 1) < 1e-29


def test_a_polynomial_has_exact_zeros_on_uneven_nodes():
    experiment = Experiment("x^4 - x", NODES, dps=15)
    assert experiment.zero_bound == 0 and set(experiment.summary.column("modified")) == {0}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("options", [{"degree": 3}, {"degree": 4}, {"degree": 2, "tail": "fit", "tail_degree": 1}])
def test_on_an_even_grid_divided_differences_give_the_papers_polynomials(kind, options):
    x, y = range(9), [Fraction(1, k + 2) for k in range(9)]
    ours = UnevenFormula(Samples.read(x, y, None), kind, **options)
    assert ours.coefficients == difference_formula(x, y, kind=kind, **options).coefficients


@pytest.mark.parametrize("nodes", [NODES, NODES[::-1], list(map(Fraction, range(10)))])
def test_samples_have_residuals_at_the_nodes(nodes):
    samples = ["1.5", "2.25", "2", "-0.5", "3.125", "4", "7.5", "6", "1", "0.1"]
    experiment = Experiment(samples, nodes, dps=30)
    assert experiment.at == tuple(nodes) and experiment.certified and not experiment.has_function
    with mpmath.workdps(80):
        x, y = list(map(real, nodes)), list(map(mpmath.mpf, samples))
        for i, kind in enumerate(KINDS):
            for family, p in [("classical", classical(x, y, kind, 4)), ("modified", modified(x, y, kind, 4, 3)[0])]:
                true = [p(t) - value for t, value in zip(x, y, strict=True)]
                ours = getattr(experiment, f"errors_{family}").column(kind)
                assert max(abs(a - b) for a, b in zip(ours, true, strict=True)) < 1e-26
                assert abs(experiment.summary.column(family)[i] - max(map(abs, true))) < 1e-26
    shown = experiment.summary.sheet.markdown()
    assert "residuals" in shown and "closer" not in shown


@pytest.mark.parametrize(
    ("f", "options", "message"),
    [
        ([1] * 10, {"at": [1]}, "at needs a function"),
        ([1] * 9, {}, "9 samples for 10 nodes"),
        ([1] * 9 + [math.nan], {}, r"f\[9\] is nan"),
        ([1] * 9 + [1j], {}, r"f\[9\] is complex"),
        (np.ones((10, 2)), {}, "one dimension"),
    ],
)
def test_bad_samples_are_named(f, options, message):
    with pytest.raises(InputError, match=message):
        Experiment(f, NODES, **options)


@pytest.mark.parametrize("f", ["sin(x)", np.arange(10.0) ** 5])
def test_they_can_be_pickled(f):
    experiment = Experiment(f, NODES, dps=15)
    copy = pickle.loads(pickle.dumps(experiment))
    assert copy == experiment and copy.modified["bessel"](1) == experiment.modified["bessel"](1)
    assert copy.modified["bessel"].latex() == experiment.modified["bessel"].latex()


def test_only_the_papers_settings_are_the_original():
    nodes = [1 + i / 4 for i in range(9)]
    assert Experiment("exp(x) * (1 + x) + x sin(x)", nodes, dps=15).is_original
    assert not Experiment("sin(x)", nodes, dps=15).is_original
    assert not Experiment("exp(x)*(1+x) + x*sin(x)", nodes, degree=3, dps=15).is_original


def test_the_printed_samples_give_the_printed_equations_to_half_a_unit():
    table = printed.read("table5")
    experiment = Experiment([row["y"] for row in table], [row["x"] for row in table])
    misses = []
    for equation in experiment.equations:
        rows = [row for row in printed.read("equations") if row["equation"] == equation.number]
        parts = {row["part"] for row in rows}  # six equations share one theta, which is printed once
        ours = [value for part, _, value in equation.coefficients() if part in parts]
        misses += [abs(value - Fraction(row["coefficient"])) for value, row in zip(ours, rows, strict=True)]
    assert len(misses) == 71 and max(misses) <= Fraction(1, 2 * 10**6)
