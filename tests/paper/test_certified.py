"""Certified digits, against closed forms that do not cancel and against exact arithmetic."""

import functools
import math
import operator
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import pytest

from paperlib import AccuracyWarning, InputError
from paperlib.formulas.expression import Expression, values
from paperlib.paper import Experiment
from paperlib.paper.experiment import original, setting
from paperlib.report.equations import Equations
from tests.core.reference import as_fraction

TINY = Fraction(1, 10**40)


def agree(found, true, digits=19):
    return abs(as_fraction(found) / as_fraction(true) - 1) < Fraction(1, 10**digits)


@pytest.mark.parametrize(
    ("text", "x", "true"),
    [
        ("exp(x^2)*(1-erf(x)) + 1/x^0.5", 25, lambda x: mpmath.exp(x**2) * mpmath.erfc(x) + x**-0.5),
        ("cosh(x)^2-sinh(x)^2+sin(x)", 300, lambda x: 1 + mpmath.sin(x)),
        ("exp(x^2)*(1-erf(x))", 50, lambda x: mpmath.exp(x**2) * mpmath.erfc(x)),
        ("1/(1-tanh(x))", 900, lambda x: (mpmath.exp(2 * x) + 1) / 2),
        ("log(1-ncdf(x))", 60, lambda x: mpmath.log(mpmath.ncdf(-x))),
        ("atanh(tanh(x))", 2500, lambda x: x),
        ("acoth(coth(x))", 400, lambda x: x),
        ("(zeta(x) - 1) * 2^x", 190, lambda x: 1 + mpmath.mpf(1.5) ** -x),
        ("gamma(-1 + exp(-x)) * exp(-x)", 800, lambda x: -1),
        ("sin(2*atan(x))", 10**400, lambda x: 2 / x),
        ("sign(exp(x) - 1 - x)", TINY**9, lambda x: 1),
        ("floor(tanh(x)) + 1", 900, lambda x: 1),
        ("ellipe(1 - x)", TINY, lambda x: 1),
        ("ellipk(1 - x)", TINY, lambda x: mpmath.log(16 / x) / 2),
        ("asech(1 - x)", TINY, lambda x: mpmath.sqrt(2 * x)),
        ("asec(1 + x) + acos(1 - x) + acosh(1 + x)", TINY**50, lambda x: 3 * mpmath.sqrt(2 * x)),
        ("acoth(1 + x)", TINY**10, lambda x: mpmath.log(2 / x) / 2),
        ("lambertw(x - 1/e) + 1", TINY**2, lambda x: mpmath.sqrt(2 * mpmath.e * x)),
        ("hyp1f1(-2, -3, x)", -150, lambda x: 1 + 2 * x / 3 + x**2 / 6),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_a_value_is_right_whatever_cancels(text, x, true):
    with mpmath.workdps(25):
        assert agree(Expression(text)(Fraction(x)), true(mpmath.mpf(x.numerator) / x.denominator))


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}(1 + exp(-x))" for name in ("acos", "asin", "atanh", "asech", "ellipk", "ellipe")),
        *("acosh(tanh(x))", "asec(1 - 1e-400)", "sqrt(tanh(x) - 1)", "lambertw(-1/e - exp(-x))"),
    ],
)
def test_a_point_just_outside_the_domain_is_refused(text):
    with pytest.raises(InputError, match="not real"):
        Expression(text)(900)


@pytest.mark.parametrize("text", ["gammainc(-1/2, x - 1)", "hyp2f1(1/3, 2/3, 1, x)"])
def test_a_divergent_integral_or_series_is_refused(text):
    with pytest.raises(InputError, match="not finite"):
        Expression(text)(1)


@pytest.mark.parametrize(
    ("text", "x", "exact"),
    [("floor(log10(x))", 1000, 3), ("ceil(log(x, 0.1))", "1e-7", 7), ("floor(10 sqrt(x))", "0.09", 3),
     ("sign(cbrt(x) + 0.2)", "-0.008", 0), ("sqrt(sin(pi*x + pi/2))", "1.5", 0), ("max(0, sin(x))", 4, 0)],
)  # fmt: skip
def test_a_jump_or_branch_point_that_fractions_can_find_is_exact(text, x, exact):
    assert Expression(text).enclose(Fraction(x), 100) == Fraction(exact)


def test_the_papers_experiment_is_certified_and_its_zeros_are_exact():
    experiment = original()
    assert (experiment.certified, experiment.zero_bound) == (True, 0)
    assert "Certified to 50 digits" in experiment.certificate


def test_errors_below_the_rounding_of_the_samples():
    """Stirling's formula on 44..48, at 41.4, for f = 1 - erfc."""
    error = Experiment("erf(x)", range(42, 51), at=["41.4"], dps=20).errors_classical.column("stirling")[0]
    with mpmath.workdps(30):
        x, nodes = mpmath.mpf("41.4"), range(44, 49)
        lagrange = sum(mpmath.erfc(a) * math.prod((x - b) / (a - b) for b in nodes if b != a) for a in nodes)
        assert agree(error, mpmath.erfc(x) - lagrange)


def test_a_constant_changes_no_error():
    texts = "1+exp(-300x^2)", "exp(-300x^2)"
    ours, theirs = (Experiment(text, setting.NODES, at=[2.9, 3], dps=20) for text in texts)
    assert (ours.certified, ours.zero_bound) == (True, 0)
    for table in ("errors_classical", "errors_modified", "summary"):
        assert getattr(ours, table) == getattr(theirs, table)


def test_the_summary_is_the_largest_of_the_errors_at_its_points():
    nodes, fine = range(6), [Fraction(5 * i, 460) for i in range(461)]
    summary = Experiment("cos(x)", nodes, at=[1], dps=30).summary
    with mpmath.workdps(45):
        x = [mpmath.mpf(point.numerator) / point.denominator for point in fine]
        lagrange = [
            sum(mpmath.cos(a) * math.prod((t - b) / (a - b) for b in nodes if b != a) for a in nodes) for t in x
        ]
        largest = max(abs(value - mpmath.cos(t)) for t, value in zip(x, lagrange, strict=True))
    assert agree(summary.column("interpolant")[0], largest, 29)


def test_no_default_point_is_lost_to_a_pole_that_is_not_there():
    experiment = Experiment("1/(1-tanh(x))", range(400, 407), dps=15)
    assert len(experiment.at) == 23
    assert len(experiment.curves.x) == 461


def test_a_zero_that_is_not_proved_exact_has_its_bound_beside_it():
    experiment = Experiment("sin(x)^2 + cos(x)^2", range(7), at=["0.5"], dps=20)
    assert set(experiment.errors_modified.rows[0][1:]) == set(experiment.summary.column("classical")) == {0}
    assert experiment.certified and 0 < as_fraction(experiment.zero_bound) * 10**1000 - 1 < 1e-15
    assert "1e-1000." in experiment.certificate
    assert "10^{-10000}" in experiment.errors_modified.files()["tables/errors_modified.md"]
    assert "10^{" not in experiment.samples.sheet.caption
    equations = Equations(experiment).files()
    assert "bound 1e-1000." in equations["tables/equations.md"] and "1e-1000." in equations["tables/equations.tex"]


def test_theta_has_the_certified_zeros_and_not_the_rounding_of_the_samples():
    experiment = Experiment("sqrt(2) x^3", range(7), at=["0.5"], dps=20)
    constant, slope = experiment.modified["stirling"].theta.coefficients
    assert slope == 0 and abs(as_fraction(constant) ** 2 - 2) < 1e-19


def test_the_zeros_of_a_polynomial_are_exact():
    assert Experiment("(x - 0.1)^4", range(7), at=["0.3"]).zero_bound == 0


@pytest.mark.parametrize(("degree", "n_anchors"), [(1, 1), (2, 1), (3, 3), (4, 3), (5, 5)])
def test_the_nodes_taken_as_met_are_those_that_every_unit_sample_meets(degree, n_anchors):
    nodes = range(degree + 4)
    units = [[int(i == j) for j in nodes] for i in nodes]
    built = [setting.formulas(nodes, unit, degree, n_anchors) for unit in units]
    for method, shape in built[0].items():
        met = {j for j in nodes if all(p[method](j) == unit[j] for p, unit in zip(built, units, strict=True))}
        assert {shape.origin + s for s in setting.positions_met(shape)} <= met


@pytest.mark.parametrize(
    ("f", "why"), [(mpmath.exp, "Python code"), ("x + abs(sign(sqrt(2)^2 - 2))*0", r"sign(sqrt(2)^2 - 2) at x = 0")]
)
def test_without_an_enclosure_nothing_is_certified(f, why):
    experiment = Experiment(f, range(6), at=["0.5"], dps=15)
    assert (experiment.certified, experiment.zero_bound) == (False, None)
    assert experiment.certificate.startswith("Not certified")
    assert why in experiment.certificate


def test_a_value_without_an_enclosure_is_warned_of():
    with pytest.warns(AccuracyWarning, match="not certified"):
        assert Expression("x + 0*floor(sqrt(2)^2)")(3) == 3


def test_a_wrong_digit_from_mpmath_is_caught(monkeypatch):
    exp = values._context.exp
    monkeypatch.setattr(values._context, "exp", lambda x: exp(x) * (1 + values._context.mpf(10) ** -18))
    with pytest.raises(InputError, match="mpmath and Arb disagree"):
        Experiment("exp(x)", range(6), at=["0.5"], dps=20)


def test_a_wrong_digit_on_a_curve_is_caught_though_no_peak_is_there(monkeypatch):
    exp = values._context.exp
    monkeypatch.setattr(values._context, "exp", lambda x: exp(x) * (1.0 + 2**-40 if 2.01 < x < 2.03 else 1))
    experiment = Experiment("exp(x)", range(6), at=["0.5"], dps=20)
    with pytest.raises(InputError, match="mpmath and Arb disagree"):
        assert experiment.summary


def test_threads_are_independent_and_arbs_precision_is_left_alone():
    def files(dps):
        return Experiment("exp(x)", range(6), at=["0.5"], dps=dps).errors_modified.cells

    precisions = [15, 300, 40, 90] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(files, precisions)) == list(map(files, precisions))
    assert flint.ctx.prec == 53


def test_a_function_may_wait_for_another_threads_experiment():
    @functools.cache
    def wait():
        worker = threading.Thread(target=lambda: Experiment("x", range(6), at=[1]).summary, daemon=True)
        worker.start()
        worker.join(30)
        return worker.is_alive()

    def f(x):
        assert x == int(x) or not wait()  # only the summary asks between the nodes
        return x**5 + mpmath.exp(x)

    assert Experiment(f, range(6), at=[0], dps=5).summary.column("classical")[0] > 120


def test_progress_is_reported_and_not_pickled():
    calls = []
    experiment = Experiment("exp(x)", range(6), at=["0.5"], progress=lambda *call: calls.append(call))
    assert {(stage.split()[0], total) for stage, _, total in calls} >= {("Arb", 7), ("mpmath", 7)}
    assert pickle.loads(pickle.dumps(experiment)).certified


@pytest.mark.parametrize("f", ["exp(x)", functools.partial(operator.mul, 3)], ids=["text", "partial"])
def test_an_unpickled_experiment_equals_its_original(f):
    experiment = Experiment(f, range(6), at=["0.5"], dps=60)
    copy = pickle.loads(pickle.dumps(experiment))
    assert (copy, hash(copy), copy.certificate) == (experiment, hash(experiment), experiment.certificate)
    assert copy != Experiment(f, range(6), at=["0.6"], dps=60)


def test_flint_is_loaded_only_for_a_function_given_as_text():
    program = """
import sys
from paperlib.paper import Experiment
assert not Experiment(abs, range(6), at=[1]).certified and "flint" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_results_are_equal_if_their_digits_are_whatever_precision_found_them():
    ours, theirs = (Experiment(f, range(6), at=["0.5"], dps=20) for f in ("exp(x)", mpmath.exp))
    assert ours.errors_modified.cells != theirs.errors_modified.cells
    assert {ours.errors_modified, *ours.equations} == {theirs.errors_modified, *theirs.equations}
    assert ours.equations[0] != Experiment("exp(x) + 1e-18", range(6), at=["0.5"], dps=20).equations[0]
