from fractions import Fraction

import mpmath
import pytest

from paperlib.paper.studies import contest, convergence, rounding
from paperlib.paper.studies.convergence import Derivative, Integral
from paperlib.paper.studies.example import TABLE_5, Example
from tests.core.reference import as_fraction


def f(x):
    return mpmath.exp(x) * (1 + x) + x * mpmath.sin(x)


def by_leibniz(x, k=0):
    """The k-th derivative of e^x (1+x) + x sin x. k = -1 gives an antiderivative."""
    with mpmath.workprec(400):
        sine, cosine = mpmath.sin(x), mpmath.cos(x)
        turned = [sine, cosine, -sine, -cosine]
        return as_fraction(mpmath.exp(x) * (1 + k + x) + x * turned[k % 4] + k * turned[(k - 1) % 4])


def test_the_closed_forms_agree_with_mpmaths_calculus():
    with mpmath.workdps(40):
        for k in range(6):
            assert abs(by_leibniz(2, k) - as_fraction(mpmath.diff(f, 2, k))) < 1e-30
        assert abs(by_leibniz(3, -1) - by_leibniz(1, -1) - as_fraction(mpmath.quad(f, [1, 3]))) < 1e-30


@pytest.mark.parametrize(
    ("wanted", "order"), [(Derivative([0, 1], 1), 1), (Derivative([-1, 0, 1], 2), 2), (Integral(range(5)), 7)]
)
def test_textbook_orders_are_measured(wanted, order):
    assert convergence.order(wanted) == pytest.approx((order, order, 1), abs=1e-4)


@pytest.mark.parametrize("quantity", rounding.QUANTITIES)
def test_the_printed_forms_lose_digits_and_ours_do_not(quantity):
    result = rounding.three_ways(quantity, rounding.chebyshev_nodes(64))
    with mpmath.workdps(30):
        true = {"value": f(mpmath.mpf(2.9)), "derivative": mpmath.diff(f, 2.9, 2), "integral": mpmath.quad(f, [1, 3])}
    assert abs(result.true / as_fraction(true[quantity]) - 1) < 1e-10
    printed, ours = result.digits_lost()
    assert printed > 3
    assert ours < 1


def test_the_contest_agrees_with_the_largest_errors_that_the_paper_prints():
    ratios = contest.ratios(contest.ENTRANTS[0], Fraction(1, 4), "newton_forward")
    assert ratios["table", "classical"] == pytest.approx(1.41 / 4.74, rel=0.005)  # Tables 7 and 6, at 3.15


def test_an_examples_true_values_agree_with_the_closed_forms():
    for k in range(8):
        assert abs(TABLE_5.derivative(k, 120) - by_leibniz(2, k)) < 1e-33
    value, doubt = TABLE_5.integral(Fraction(1), Fraction(3), 120)
    assert abs(value - by_leibniz(3, -1) + by_leibniz(1, -1)) < 10 * doubt < 1e-30


@pytest.mark.parametrize(
    ("function", "measured"), [("x^2", None), ("sin(x)", 2), ("abs(x)^1.5", 0.5)], ids=["exact", "higher", "lower"]
)
def test_an_order_is_measured_where_it_is_not_the_predicted_one(function, measured):
    """(f(h) - f(0))/h has the error -h f''(0)/2 - h^2 f'''(0)/6 if f is smooth."""
    wanted = Derivative([0, 1], 1) if measured else Derivative([0, 1, 2], 1)
    assert convergence.order(wanted, Example.of(function, [-1, 0, 1])).measured == pytest.approx(measured, abs=1e-4)
