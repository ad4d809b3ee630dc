import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import pytest

from paperlib import AccuracyWarning, InputError, paper
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.paper import Experiment
from tests.core.reference import as_fraction


def test_the_errors_for_a_fifth_power_are_the_products_over_each_formulas_nodes():
    at = [Fraction(-1, 3), Fraction(5, 2), Fraction(7)]
    errors = Experiment("x^5", range(9), at=at, dps=40).errors_classical
    for kind, first in [("newton_forward", 0), ("newton_backward", 4), ("stirling", 2), ("everett", 2)]:
        for x, error in zip(at, errors.column(kind), strict=True):
            true = -math.prod(x - node for node in range(first, first + 5))
            assert abs(as_fraction(error) - true) <= abs(true) / 10**39


@pytest.mark.parametrize(("degree", "n_anchors"), [(3, 1), (3, 3), (4, 3), (5, 3), (6, 5)])
def test_a_polynomial_of_the_degree_has_no_error(degree, n_anchors):
    experiment = Experiment(f"(x-0.3)^{degree}", range(8, -1, -1), at=["0.7", 9], degree=degree, n_anchors=n_anchors)
    for table in (experiment.errors_classical, experiment.errors_modified):
        assert [row[1:] for row in table.rows] == [(0,) * 8] * 2
    assert set(experiment.summary.column("least_squares")) == {0}


def test_a_modified_formula_agrees_with_mpmaths_least_squares():
    experiment = Experiment("cos(x)", range(7), at=["0.5"], dps=30)
    with mpmath.workdps(60):
        y, x = [mpmath.cos(i) for i in range(7)], mpmath.mpf(0.5)

        def quadratic(t):
            return y[3] + (y[4] - y[2]) / 2 * (t - 3) + (y[4] - 2 * y[3] + y[2]) / 2 * (t - 3) ** 2

        def nodal(t):
            return (t - 2) * (t - 3) * (t - 4)

        others = [0, 1, 5, 6]
        line, _ = mpmath.qr_solve([[1, i] for i in others], [(y[i] - quadratic(i)) / nodal(i) for i in others])
        true = quadratic(x) + nodal(x) * (line[0] + line[1] * x) - mpmath.cos(x)
        for kind in list(KINDS)[2:]:
            assert abs(experiment.errors_modified.column(kind)[0] / true - 1) < 1e-29


def test_an_error_far_below_the_samples_keeps_all_its_digits():
    h = Fraction(1, 10**30)
    error = Experiment("exp(x)", [i * h for i in range(6)], at=[h / 2], dps=20).errors_classical.rows[0][1]
    leading_term = -math.prod(h / 2 - i * h for i in range(5)) / 120
    assert abs(as_fraction(error) / leading_term - 1) < 1e-19


def test_the_papers_settings_give_the_papers_tables():
    nodes = [1 + i / 4 for i in range(9)]
    experiment = Experiment(lambda x: mpmath.exp(x) * (1 + x) + x * mpmath.sin(x), nodes)
    ours = experiment.samples, experiment.errors_classical, experiment.errors_modified
    assert [table.rows for table in ours] == [paper.table(number).rows for number in (5, 6, 7)]


def test_the_summary_of_a_fifth_power():
    summary = Experiment("x^5", range(6), at=[-1]).summary
    assert summary.column("classical")[:2] == (120, 720)  # at -1, from the nodes 0..4 and 1..5
    assert set(summary.column("interpolant")) == {0}


def test_default_points_leave_out_those_where_the_function_is_undefined():
    assert len(Experiment("sqrt(x)", range(9), dps=15).at) == 21


def test_a_function_that_answers_in_doubles_is_warned_of():
    with pytest.warns(AccuracyWarning):
        Experiment(lambda x: math.exp(x), range(7), at=[1])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"f": 3}, "must be a function"),
        ({"f": "1/(x-2)"}, "x = 2"),
        ({"f": "tan(pi*x/2)"}, "x = 1"),
        ({"f": "ln(x+1)", "at": [-5]}, "x = -5"),
        ({"f": mpmath.sqrt, "at": [-5]}, "not real at x = -5"),
        ({"nodes": [0, 1, 2, 5, 4, 6]}, r"nodes\[4\] = 4 is out of order"),
        ({"nodes": range(5)}, "number of nodes"),
        ({"nodes": range(500)}, "number of nodes"),
        ({"n_anchors": 2}, "odd"),
        ({"n_anchors": 5}, "anchors"),
        ({"at": [math.nan]}, r"at\[0\]"),
        ({"dps": 0}, "dps"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        Experiment(**{"f": "x", "nodes": range(7)} | change)


def test_threads_at_different_precisions_do_not_disturb_each_other():
    def rows(dps):
        return Experiment(mpmath.exp, range(7), at=["0.5"], dps=dps).errors_modified.rows

    precisions = [15, 200, 40, 90] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(rows, precisions)) == list(map(rows, precisions))
    assert mpmath.mp.dps == 15


def test_a_value_that_cancels_deeply_is_not_called_undefined():
    last = Experiment("1-tanh(x)", range(0, 500, 50), at=[25]).samples.column("y")[-1]
    assert float(last * mpmath.exp(900)) == pytest.approx(2)


@pytest.mark.parametrize(
    ("change", "argument", "index"),
    [({"f": "1/(x-2)"}, "nodes", 2), ({"f": "ln(x+1)", "at": [1, -5]}, "at", 1), ({"n_anchors": 5}, "n_anchors", None)],
)
def test_an_error_gives_its_argument_and_place(change, argument, index):
    with pytest.raises(InputError) as caught:
        Experiment(**{"f": "x", "nodes": range(7)} | change)
    assert (caught.value.argument, caught.value.index) == (argument, index)
