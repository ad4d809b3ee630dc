"""The field and the generic f, against fractions and against formulas from textbooks."""

import operator
from fractions import Fraction
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib.paper.oracle import Polynomial, hermite, interpolant
from paperlib.paper.proofs.any_function import (
    FUNDAMENTAL_THEOREM,
    MEAN_VALUE_THEOREM,
    AnyFunction,
    AnyPolynomial,
    LinearForm,
)
from paperlib.paper.proofs.ratio import RING, Ratio

x, a, h = map(Ratio.symbol, "xah")
AT = {"x": 101, "a": -37, "h": 13}
OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]
leaves = st.sampled_from(list(AT)) | st.integers(-3, 3) | st.fractions(-2, 2, max_denominator=4)
trees = st.recursive(leaves, lambda tree: st.tuples(st.sampled_from(OPERATIONS), tree, tree), max_leaves=10)


def evaluated(tree, symbol):
    if isinstance(tree, tuple):
        return tree[0](evaluated(tree[1], symbol), evaluated(tree[2], symbol))
    return symbol(tree) if isinstance(tree, str) else Fraction(tree)


@given(trees)
def test_a_ratio_has_the_value_that_fractions_give_and_is_in_lowest_terms(tree):
    try:
        expected = evaluated(tree, lambda name: Fraction(AT[name]))
    except ZeroDivisionError:
        return
    ratio = Ratio.of(evaluated(tree, Ratio.symbol))
    point = [AT.get(name, 0) for name in RING.names()]
    assert Fraction(int(ratio.top(*point)), int(ratio.bottom(*point))) == expected
    assert ratio.top.gcd(ratio.bottom).is_one()


def test_equal_ratios_are_equal_and_hash_alike():
    assert {(x**2 - a**2) / (a - x), -x - a, -(x + a)} == {(-2 * x - 2 * a) / 2}
    assert {x / (2 * x), x - x + Fraction(1, 2)} == {Fraction(1, 2)}
    assert (x / h) ** -2 == h * h / x / x != h / x
    with pytest.raises(ZeroDivisionError):
        1 / (x - x)
    with pytest.raises(TypeError):
        x * 0.5


def test_the_oracle_works_on_symbols():
    cube = Polynomial([0, 0, 0, 1])
    assert cube[x, a] == x**2 + x * a + a**2
    assert cube.remainder_integral(1, 0, x) == x**3
    assert interpolant([x, a], [x**2, a**2]).coefficients == (-x * a, x + a)


def test_a_generic_f_knows_only_what_holds_for_every_f():
    f = AnyFunction(set())
    assert f[x, a] == f[a, x] == (f(x) - f(a)) / (x - a)
    assert f[x, a, x] == (f[a, x] - f.d(1, x)) / (a - x)
    assert f.on_grid(a, h).d(2, 3) == h**2 * f.d(2, a + 3 * h)
    assert hermite(f, x, x)(a) == f(x) + f.d(1, x) * (a - x)
    assert f(x) != f(a) != f.d(1, a) != 0
    assert f.integral(a, a + h) != h * (f(a) + f(a + h)) / 2
    with pytest.raises(TypeError):
        f(x) * f(a)


@pytest.mark.parametrize("k", range(4))
def test_its_remainder_integral_is_that_of_a_polynomial_integrated_term_by_term(k):
    p = Polynomial([3, -1, 4, 1, -5, 9, 2])
    form = AnyFunction(set()).remainder_integral(k, x, a)
    integrand = p.derivative(k + 1) * Polynomial.with_roots([a] * k) * (-1) ** k
    assert sum(c * p.d(*unknown) for unknown, c in form.terms.items()) == integrand.integral(x, a)


def test_orders_of_classical_formulas():
    f = AnyFunction(set())
    errors = [
        f.d(1, a) - (f(a + h) - f(a)) / h,
        f.d(1, a) - (f(a + h) - f(a - h)) / (2 * h),
        f.integral(a - h, a + h) - h / 3 * (f(a - h) + 4 * f(a) + f(a + h)),
        f.d(2, a) - (f(a + h) - 2 * f(a)) / h**2,
        LinearForm.of(h**3 * x),
        f(a) * h**7,
    ]
    assert [error.order_in_h(6) for error in errors] == [1, 2, 5, -2, 3, inf]


def test_each_theorem_is_noted_when_it_is_used():
    assumed = set()
    assert AnyPolynomial(2, assumed).at_xi(2, [x, a, h]) == AnyFunction(assumed).d(2, 0)
    assert assumed == set()
    AnyPolynomial(3, assumed).at_xi(2, [x, a, h])
    AnyFunction(assumed).on_grid(a, h).integral(0, 1)
    assert assumed == {MEAN_VALUE_THEOREM, FUNDAMENTAL_THEOREM}
