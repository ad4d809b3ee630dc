"""Our weights against sympy's, which come from Fornberg's algorithm."""

from fractions import Fraction

import sympy
from hypothesis import given
from hypothesis import strategies as st

from paperlib import derivative_rule
from tests.core.reference import distinct, fractions


@given(distinct(high=9), st.data())
def test_exact_weights_equal_sympys(x, data):
    order, at = data.draw(st.integers(0, len(x) - 1)), data.draw(fractions | st.sampled_from(x))
    theirs = sympy.finite_diff_weights(order, [sympy.Rational(node) for node in x], sympy.Rational(at))[order][-1]
    assert list(derivative_rule(x, order, at=at).weights) == [Fraction(w.p, w.q) for w in map(sympy.Rational, theirs)]


def test_sympys_rationals_are_exact_input():
    assert derivative_rule([0, sympy.Rational(1, 3)], at=sympy.S.Half).weights == (Fraction(-3), Fraction(3))
