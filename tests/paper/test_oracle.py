"""The oracle against values from textbooks, and against mpmath's own calculus."""

from fractions import Fraction as F

import mpmath
import pytest

from paperlib.paper.oracle import (
    Exponential,
    Polynomial,
    Wave,
    abel_sum,
    cardinal,
    example,
    grows_geometrically,
    hermite,
    interpolant,
    least_squares,
    limit_of_terms,
    solve,
)

CUBE = Polynomial([0, 0, 0, 1])


@pytest.fixture(autouse=True)
def sixty_digits():
    with mpmath.workdps(60):
        yield


def mpf(value):
    return mpmath.mpf(value.numerator) / value.denominator


def is_close(ours, true):
    return abs(mpf(ours) - true) < mpmath.mpf(10) ** -48


def test_a_polynomial_and_its_calculus():
    f = Polynomial([F(1, 2), -2, 0, F(4, 3)])
    assert str(f) == "4/3 x^3 - 2 x + 1/2"
    assert [f.d(k, F(-3, 2)) for k in range(5)] == [-1, 7, -12, 8, 0]
    assert f.integral(3, 0) == F(-39, 2)
    assert f.derivative(2).coefficients == (0, 8)
    assert CUBE.on_grid(1, -2).coefficients == (1, -6, 12, -8)


@pytest.mark.parametrize(
    ("points", "value"),
    # Those of x^3 are the complete symmetric polynomials of the points.
    [
        ([2], 8),
        ([1, 2], 7),
        ([2, 2], 12),
        ([1, 0, 0], 1),
        ([F(1, 2), F(1, 3), -1], F(-1, 6)),
        ([5] * 4, 1),
        ([1] * 5, 0),
    ],
)
def test_divided_differences_of_a_cube(points, value):
    assert CUBE[points] == CUBE.from_table(points) == value


def test_the_mean_value_of_a_derivative():
    assert CUBE.at_xi(2, [0, 1, 2]) == 6  # f''(1)
    with pytest.raises(ValueError, match="3 points"):
        CUBE.at_xi(2, [0, 1])


def test_long_division():
    quotient, rest = divmod(CUBE, Polynomial.with_roots([1, 2]))
    assert (quotient.coefficients, rest.coefficients) == ((3, 1), (-6, 7))


@pytest.mark.parametrize(
    ("coefficients", "low", "high", "found"),
    [
        ([-2, 0, 1], F(7, 5), F(3, 2), True),
        ([-2, 0, 1], F(-7, 5), F(7, 5), False),
        ([-2, 0, 1], -2, 2, True),  # the ends have one sign
        ([1, -2, 1], 0, 3, True),  # a double root
        ([1, 0, 1], -9, 9, False),
        ([-1, 1], 1, 2, True),
        ([3], 0, 1, False),
        ([], 0, 1, True),
    ],
)
def test_roots_by_sturms_theorem(coefficients, low, high, found):
    assert Polynomial(coefficients).has_root(low, high) is found


def test_linear_equations():
    hilbert = [[F(1, i + j + 1) for j in range(3)] for i in range(3)]
    assert solve(hilbert, [1, 0, 0]) == [9, -36, 30]
    assert solve([[0, 2], [4, 0]], [1, 1]) == [F(1, 4), F(1, 2)]
    with pytest.raises(ZeroDivisionError, match="singular"):
        solve([[1, 2], [2, 4]], [1, 2])


def test_interpolants_and_fits():
    assert interpolant([3, 0, 1, 2], [14, 0, 1, 5]).coefficients == (0, F(1, 6), F(1, 2), F(1, 3))  # sums of squares
    assert hermite(CUBE, 2, 2).coefficients == (-16, 12)  # the tangent
    sine = Wave(F(1), F(0), 50)
    assert hermite(sine, 0, 1, 0).coefficients == (0, 1, sine(1) - 1)
    boole = [F(2 * weight, 45) for weight in (7, 32, 12, 32, 7)]
    assert [cardinal(range(5), i).integral(0, 4) for i in range(5)] == boole
    assert least_squares([1, 2, 3, 4], [6, 5, 7, 10], 1).coefficients == (F(7, 2), F(7, 5))


@pytest.mark.parametrize(
    ("f", "true"),
    [
        (Exponential(F(-3, 2), F(1, 3), 50), lambda x: mpmath.exp(-3 * x / 2 + mpf(F(1, 3)))),
        (Wave(F(5, 4), F(1, 3), 50), lambda x: mpmath.sin(5 * x / 4 + mpf(F(1, 3)))),
        (Polynomial([1, -2, 0, 3, 0, F(1, 7)]), lambda x: 1 - 2 * x + 3 * x**3 + x**5 / 7),
    ],
)
def test_derivatives_and_integrals_agree_with_mpmath(f, true):
    assert all(is_close(f.d(k, F(1, 2)), mpmath.diff(true, 0.5, k)) for k in range(5))
    assert is_close(f.integral(2, -1), mpmath.quad(true, [2, -1]))
    assert is_close(f.on_grid(1, F(-1, 4))(3), true(mpf(F(1, 4))))
    assert is_close(f[1, 0, 0], true(mpf(1)) - true(mpf(0)) - mpmath.diff(true, 0))


def test_taylors_integral_remainder():
    assert CUBE.remainder_integral(1, 0, 2) == 8  # of 6t (2 - t)
    integral = mpmath.quad(lambda t: -8 * mpmath.cos(2 * t) * (-1 - t) ** 2, [1, -1])
    assert is_close(Wave(F(2), F(0), 50).remainder_integral(2, 1, -1), integral)


def test_the_papers_function():
    assert is_close(example(2, 50), 3 * mpmath.e**2 + 2 * mpmath.sin(2))


def test_an_exponential_too_large_for_its_digits_is_refused():
    with pytest.raises(OverflowError):
        Exponential(F(1), F(0), 50)(10**8)


def test_series():
    assert is_close(abel_sum(lambda i: F((-1) ** (i - 1), i), 50), mpmath.log(2))
    assert is_close(abel_sum(lambda i: F((-1) ** (i - 1), i**2), 50), mpmath.pi**2 / 12)
    assert is_close(abel_sum(lambda i: F((-1) ** (i - 1) * i), 50), 0.25)
    sine = Wave(F(1), F(0), 70)
    assert is_close(abel_sum(lambda i: (-1) ** (i - 1) * sine(i) / i, 50), 0.5)  # the sawtooth x/2
    for turn in (F(2), F(3), F(-31, 10)):
        fast = Wave(turn, F(0), 40)
        assert abs(abel_sum(lambda i, f=fast: (-1) ** (i - 1) * f(i) / i, 20, turn) - turn / 2) < F(1, 10**20)
    assert limit_of_terms(lambda i: F(1, i), 50) == F(1, 10**50)
    assert limit_of_terms(sine, 50) > 0.8


def test_the_remainder_integral_of_an_exponential():
    f = Exponential(F(3, 2), F(0), 30)
    true = mpmath.quad(lambda t: 1.5**4 * mpmath.exp(1.5 * t) * (2 - t) ** 3, [-1, 2])
    assert float(f.remainder_integral(3, -1, 2)) == pytest.approx(float(true), rel=1e-12)


def test_geometric_growth_is_told_from_that_of_a_power():
    assert grows_geometrically(lambda i: F(-3, 2) ** i)
    assert not grows_geometrically(lambda i: F(-i) ** 11)
