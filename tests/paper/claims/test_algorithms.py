"""The algorithms as printed give exactly what the library's stable forms give."""

from fractions import Fraction
from math import factorial

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib import InputError, Interpolant, derivative_rule, difference_table, quadrature_rule
from paperlib.paper import algorithm_5_1, algorithm_5_2, algorithm_6_1, algorithm_6_2, theorem_3_1
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.cases import Seeded

numbers = st.fractions(-9, 9, max_denominator=12)
steps = numbers.filter(bool)
point_and_nodes = st.lists(numbers, min_size=2, max_size=8, unique=True)


def weights(rule, count):
    """A linear rule's answer on each unit vector."""
    return tuple(rule([Fraction(i == j) for j in range(count)]) for i in range(count))


@pytest.mark.parametrize(
    ("number", "scheme", "grid"),
    [(1, "anchored", None), (2, "combined", None), (3, "integer", range(7)), (4, "central", range(-2, 5))],
)
def test_tables_1_to_4_are_the_difference_tables(number, scheme, grid):
    claim = all_claims()[f"table-{number}"]
    for case in claim.cases(Seeded(20, 0, claim.id)):
        X = grid or case["X"]
        table = difference_table(X, [*map(case["f"], X)], scheme=scheme, r=4)
        assert claim.says(case) == (table.columns[case["i"]][case["j"]],) * 2


@given(point_and_nodes, st.data())
def test_theorem_3_1_is_the_interpolant(points, data):
    x, *X = points
    F, r = [1 / (1 + node**2) for node in X], data.draw(st.integers(0, len(X) - 1))
    assert theorem_3_1(X, F, x, r) == Interpolant(X, F, r=r)(x)


@given(point_and_nodes, st.data())
def test_algorithm_5_1_is_the_derivative_rule(points, data):
    x, *X = points
    t = data.draw(st.integers(0, len(X) - 1))
    assert weights(lambda F: factorial(t) * algorithm_5_1(X, F, x, t), len(X)) == derivative_rule(X, t, at=x).weights


@given(numbers, steps, st.integers(0, 4), st.integers(0, 4), st.data())
def test_algorithm_5_2_is_the_derivative_rule(a, h, m, n, data):
    t, places = data.draw(st.integers(0, m + n)), range(-m, n + 1)
    literal = weights(lambda F: factorial(t) * algorithm_5_2(dict(zip(places, F, strict=True)), h, m, n, t), m + n + 1)
    assert literal == derivative_rule([a + i * h for i in places], t, at=a).weights


@given(point_and_nodes, steps)
def test_algorithm_6_1_is_the_quadrature_rule(points, h):
    x, *X = points
    assert weights(lambda F: algorithm_6_1(X, F, x, h), len(X)) == quadrature_rule(X, x, x + h).weights


@given(numbers, steps, st.integers(1, 9))
def test_algorithm_6_2_is_the_quadrature_rule(a, h, n):
    X = [a + i * h for i in range(n + 1)]
    assert weights(lambda F: algorithm_6_2(F, h), n + 1) == quadrature_rule(X, a, a + n * h).weights


@pytest.mark.parametrize("number", [float, mpmath.mpf])
def test_they_run_in_floating_point(number):
    X, x, h = [*map(number, range(4))], number(0.5), number(1)
    F = [node**3 for node in X]
    found = [
        theorem_3_1(X, F, x, 2),
        algorithm_5_1(X, F, x, 1),
        algorithm_5_2(dict(enumerate(F, -1)), h, 1, 2, 1),
        algorithm_6_1(X, F, x, h),
        algorithm_6_2(F, h),
    ]
    assert all(isinstance(value, number) for value in found)
    assert [*map(float, found)] == pytest.approx([1 / 8, 3 / 4, 3, 5 / 4, 81 / 4])


@pytest.mark.parametrize("nodes", [[0, 1, 3], np.array([0.0, 1, 3])])
@pytest.mark.parametrize("algorithm", [algorithm_5_1, algorithm_6_1])
def test_x_at_a_node_is_refused_with_what_to_use(algorithm, nodes):
    with pytest.raises(InputError, match=r"x = 0 is a node.*quadrature_rule"):
        algorithm(nodes, [0, 1, 9], 0, 1)


def test_x_may_be_a_node_where_nothing_is_divided_by_its_distance():
    assert algorithm_5_1([0, 1, 3], [5, 1, 9], 0, t=0) == 5
    assert algorithm_6_1([0], [5], 0, h=2) == 10
