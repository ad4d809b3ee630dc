import math
import random
import re
from fractions import Fraction as F
from itertools import pairwise

import pytest

from paperlib import InputError, check_formula, derivative_rule, quadrature_rule
from paperlib.formulas.checker.formula import Formula
from paperlib.formulas.checker.notation import TEXT
from paperlib.formulas.expression import Expression

# Each is (the formula, the constant, the power of h, the derivative) of a published remainder.
PUBLISHED = [
    # Abramowitz and Stegun, Handbook of Mathematical Functions: the closed rules of Newton and Cotes.
    ("int(x_0, x_1) = h/2 (f_0 + f_1)", "-1/12", 3, 2),
    ("int(x_0, x_2) = h/3 [f_0 + 4f_1 + f_2]", "-1/90", 5, 4),
    ("int(x_0, x_3) = 3h/8 (f_0 + 3f_1 + 3f_2 + f_3)", "-3/80", 5, 4),
    ("int(x_0, x_4) = 2h/45 (7f_0 + 32f_1 + 12f_2 + 32f_3 + 7f_4)", "-8/945", 7, 6),
    ("int(x_0, x_5) = 5h/288 (19f_0 + 75f_1 + 50f_2 + 50f_3 + 75f_4 + 19f_5)", "-275/12096", 7, 6),
    ("int(x_0, x_6) = h/140 (41f_0 + 216f_1 + 27f_2 + 272f_3 + 27f_4 + 216f_5 + 41f_6)", "-9/1400", 9, 8),
    # Burden and Faires, Numerical Analysis: differences, open rules and Adams's methods.
    ("f'(x_0) = 1/(2h) [-3f(x_0) + 4f(x_0+h) - f(x_0+2h)]", "1/3", 2, 3),
    ("f'(x_0) = 1/(12h) [f(x_0-2h) - 8f(x_0-h) + 8f(x_0+h) - f(x_0+2h)]", "1/30", 4, 5),
    ("f''(x_0) = 1/h^2 [f(x_0-h) - 2f(x_0) + f(x_0+h)]", "-1/12", 2, 4),
    ("int(x_{-1}, x_2) = 3h/2 [f(x_0) + f(x_1)]", "3/4", 3, 2),
    ("int(x_{-1}, x_3) = 4h/3 [2f(x_0) - f(x_1) + 2f(x_2)]", "14/45", 5, 4),
    ("f_{i+1} = f_i + h/2 [3f'_i - f'_{i-1}]", "5/12", 3, 3),
    ("f_{i+1} = f_i + h/24 [55f'_i - 59f'_{i-1} + 37f'_{i-2} - 9f'_{i-3}]", "251/720", 5, 5),
    ("f_{i+1} = f_i + h/24 [9f'_{i+1} + 19f'_i - 5f'_{i-1} + f'_{i-2}]", "-19/720", 5, 5),
    # Lambert, Numerical Methods for Ordinary Differential Systems: the BDF of two and three steps.
    ("f_{n+2} - 4/3 f_{n+1} + 1/3 f_n = 2/3 h f'_{n+2}", "-2/9", 3, 3),
    ("f_{n+3} - 18/11 f_{n+2} + 9/11 f_{n+1} - 2/11 f_n = 6/11 h f'_{n+3}", "-3/22", 4, 4),
    # Numerov's method, and the trapezoid with the first correction of Euler and Maclaurin.
    ("f_1 - 2f_0 + f_{-1} = h^2/12 (f''_1 + 10f''_0 + f''_{-1})", "-1/240", 6, 6),
    ("int(a, a+h) = h/2 (f_0 + f_1) + h^2/12 (f'_0 - f'_1)", "1/720", 5, 4),
    # Lele, "Compact finite difference schemes with spectral-like resolution" (1992): errors of size 1/5! and 4/7!.
    ("1/4 f'_{-1} + f'_0 + 1/4 f'_1 = 3/2 (f_1 - f_{-1})/(2h)", "1/120", 4, 5),
    ("1/3 f'_{-1} + f'_0 + 1/3 f'_1 = 7/9 (f_1 - f_{-1})/h + 1/36 (f_2 - f_{-2})/h", "-1/1260", 6, 7),
]


@pytest.mark.parametrize(("text", "constant", "power", "derivative"), PUBLISHED)
def test_a_published_remainder_holds_and_no_other(text, constant, power, derivative):
    bare = check_formula(text)
    assert (bare.holds, bare.counterexample, bare.corrected) == (None, None, None)
    assert (bare.degree, bare.order, bare.error_constant) == (derivative - 1, power, F(constant))
    assert [check_formula(f"{text} + O(h^{power + more})").holds for more in (-1, 0, 1)] == [True, True, False]
    assert check_formula(f"{text} + {constant} h^{power} f^({derivative})(xi)").holds is True
    for sign, more_h, more_f in [(-1, 0, 0), (2, 0, 0), (0, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 1), (1, -1, -1)]:
        wrong = check_formula(f"{text} + {sign * F(constant)} h^{power + more_h} f^({derivative + more_f})(xi)")
        assert (wrong.holds, wrong.error_constant) == (False, F(constant))
        low, high = (example := wrong.counterexample).remainder
        assert not low <= example.left - example.right <= high
        assert check_formula(wrong.corrected).holds


@pytest.mark.parametrize(("text", "constant", "power", "derivative"), PUBLISHED)
def test_a_misprint_in_any_weight_is_caught_and_mended(text, constant, power, derivative):
    true = check_formula(f"{text} + {constant} h^{power} f^({derivative})(xi)")
    for weight in re.finditer(r"\d+(?=f)", text):
        wrong = check_formula(f"{text[: weight.start()]}{int(weight[0]) + 1}{text[weight.end() :]} + O(h^{power})")
        assert wrong.holds is False and wrong.counterexample.left != wrong.counterexample.right
        assert check_formula(wrong.corrected).latex == true.latex


FIVE_POINT = [
    "f^(2)(a) = 1/(12h^2) (11f(a-4h) - 56f(a-3h) + 114f(a-2h) - 104f(a-h) + 35f(a))",
    "f^(2)(a) = 1/(12h^2) (-f(a-3h) + 4f(a-2h) + 6f(a-h) - 20f(a) + 11f(a+h))",
    "f^(2)(a) = 1/(12h^2) (-f(a-2h) + 16f(a-h) - 30f(a) + 16f(a+h) - f(a+2h))",
    "f^(2)(a) = 1/(12h^2) (11f(a-h) - 20f(a) + 6f(a+h) + 4f(a+2h) - f(a+3h))",
    "f^(2)(a) = 1/(12h^2) (35f(a) - 104f(a+h) + 114f(a+2h) - 56f(a+3h) + 11f(a+4h))",
]


@pytest.mark.parametrize(("number", "order"), [(13, 3), (14, 3), (15, 4), (16, 3), (17, 3)])
def test_the_papers_five_point_formulas_hold_with_sharp_orders(number, order):
    check = check_formula(FIVE_POINT[number - 13] + f" + O(h^{order})")
    assert (check.holds, check.order) == (True, order)


def test_the_papers_two_quadrature_formulas_are_those_of_newton_and_cotes():
    simpson = check_formula("∫_a^{a+2h} f(x)dx ≈ h/3 (f(a) + 4f(a+h) + f(a+2h))")  # (6.12)
    seven = check_formula(  # (6.13)
        "∫_a^{a+6h} f(x)dx ≈ h/140 (41f(a) + 216f(a+h) + 27f(a+2h) + 272f(a+3h) + 27f(a+4h) + 216f(a+5h) + 41f(a+6h))"
    )
    assert (simpson.holds, simpson.degree, simpson.error_constant) == (None, 3, F(-1, 90))
    assert (seven.holds, seven.degree, seven.error_constant) == (None, 7, F(-9, 1400))


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("int(a, a+h) = h f(xi)", True),  # the mean value theorems, and Taylor's
        ("(f(a+h) - f(a))/h = f'(xi)", True),
        ("(f_0 + f_1)/2 = f(xi)", True),  # point masses alone
        ("2f_0 - f_1 = f(xi)", False),
        ("f(a+h) = f(a) + h f'(a) + h^2/2! f''(xi)", True),
        ("f_1 = f_0 - h f'_0 + 2h f'(xi)", True),  # a mass with the kernel's sign, and one against it
        ("f_1 = f_0 + h/10000 f'_0 + 0.9999 h f'(xi)", False),
        ("f_1 = f_0 + h^3/1000000 f'''_0 + h f'(xi)", False),  # a higher derivative than the remainder's
        ("f_1 = f_0 - h^3/1000000 f'''_0 + h f'(xi)", False),
        ("int(a+2h, a) = -h/3 (f_0 + 4f_1 + f_2) + h^5/90 f^(4)(xi)", True),
        ("f'(a) + h^2/6 f'''(xi) = (f_1 - f_-1)/(2h)", True),
        ("f(a+3h) = 3f(a+h) - 2f(a) + 3h^2 f''(xi)", True),
        ("f(a+h) - f(a) = O(h)", True),
        ("f'(a) = (f(a+h) - f(a) + O(h^2))/h", True),
        ("f'(a) - (f_1 - f_-1)/(2h) = 0", None),
        ("f'(a) - (f_1 - f_-1)/h = 0", False),
        ("f(a) = 0", False),
        ("f'(a) = (f_1 - f_-1)/h + O(1)", False),
        ("f'(a) = (f_1 - f_0)/h + h^5 f_0 + O(h)", False),
        ("f_1 = f_0 + f'_0", False),
        ("int(a, a+2h) = int(a, a+h) - int(a+2h, a+h)", None),
        ("f(a) = f(a) + O(h^9)", True),
        ("f(a) = f(a) + 0 f'(xi)", True),
        ("f(a) = f(a) + h f'(xi)", False),
    ],
)
def test_verdicts_at_the_edges(text, holds):
    check = check_formula(text)
    assert check.holds is holds
    assert (check.counterexample is not None) == (holds is False)
    assert check.corrected is None or check_formula(check.corrected).holds is not False
    assert check.reason in str(check) and check._repr_markdown_().count("$") % 2 == 0


@pytest.mark.parametrize(("t", "is_spline"), [(F("0.21"), False), (F("0.24999"), True), (F(1, 4) - F(1, 10**30), True)])
def test_a_kernel_that_changes_sign_gets_a_function_that_no_xi_serves(t, is_spline):
    constant = (F(1, 12) - (F(1, 2) - t) ** 2) / 2
    check = check_formula(f"int(a, a+h) = h/2 (f(a + {t} h) + f(a + {1 - t} h)) + {constant} h^3 f''(xi)")
    assert (check.holds, check.error_constant, "changes sign" in check.reason) == (False, constant, True)
    example = check.counterexample
    assert ("max" in example.f) == is_spline

    def f(x):
        return Expression(example.f).evaluate(F(x), 2000)

    # Boole's rule is exact between the knots, and f'' >= 0 throughout, so the remainder has the constant's sign.
    cuts = [0, *map(F, re.findall(r"x - ([\d/]+)", example.f)), 1]
    integral = sum(quadrature_rule([a + (b - a) * F(k, 4) for k in range(5)]).apply(f) for a, b in pairwise(cuts))
    assert (example.left, example.right) == (integral, (f(t) + f(1 - t)) / 2)
    assert (example.left - example.right) * constant < 0


def test_a_kernel_that_only_touches_0_keeps_its_sign():
    assert check_formula("int(a, a+h) = h/2 (f(a+h/4) + f(a+3h/4)) + h^3/96 f''(xi)").holds


def test_a_wrong_power_of_h_is_a_wrong_formula():
    check = check_formula("f''(a) = (f_1 - 2f_0 + f_-1)/h")
    example = check.counterexample
    assert (check.holds, example.f, example.left, example.right) == (False, "x^2", 2, 2 * example.h)
    assert check.corrected == "f''(a) = (f(a+h) - 2f(a) + f(a-h))/h^2 - 1/12 h^2 f^(4)(xi)"


@pytest.mark.parametrize(
    ("terms", "consistent"),
    [
        (["f_1", "-f_0", "-3h/2 f'_0", "h/2 f'_{-1}"], True),  # Adams and Bashforth, and then with its 1/2 lost
        (["f_1", "-f_0", "-3h f'_0", "h f'_{-1}"], False),
        (["f_1", "-2f_0", "f_{-1}", "-h^2/12 (f''_1 + 10f''_0 + f''_{-1})"], True),  # Numerov
        (["f_1", "-2f_0", "f_{-1}", "-h^2/12 (f''_1 + 11f''_0 + f''_{-1})"], False),
        (["f_2", "-4/3 f_1", "1/3 f_0", "-2/3 h f'_2"], True),  # BDF
        (["f_2", "-4/3 f_1", "1/3 f_0", "-h f'_2"], False),
        (["f_{1/2}", "-f_0/2", "-f_1/2", "-h/8 (f'_0 - f'_1)"], True),  # Hermite
        (["f_{1/2}", "-f_0/2", "-f_1/2"], True),
        (["f_{1/2}", "-f_0/2", "-f_1/3"], False),
    ],
)
def test_consistency_does_not_depend_on_the_side_that_a_term_stands_on(terms, consistent):
    for count in range(1, len(terms) + 1):
        check = check_formula(f"{' + '.join(terms[:count])} = -({' + '.join(terms[count:]) or 0})")
        assert check.holds is (None if consistent else False)
        assert consistent or (check.counterexample and check_formula(check.corrected).holds)


def test_a_misprint_on_the_left_of_an_implicit_formula_is_mended_there():
    check = check_formula("1/5 f'_{-1} + f'_0 + 1/4 f'_1 = 3/4 (f_1 - f_{-1})/h")
    assert check.corrected.startswith("1/4 f'(a-h) + f'(a) + 1/4 f'(a+h) = 3(f(a+h) - f(a-h))/(4h)")


def test_points_that_allow_no_formula_get_no_correction():
    assert check_formula("f''(a) = (f(a+h) - f(a))/h^2").corrected is None


def test_a_typed_formula_has_a_kernel_with_masses():
    check = check_formula("int(a, a+h) = h/2 (f_0 + f_1) + h^2/12 (f'_0 - f'_1)")
    assert check.peano_kernel()(F(1, 2)) == F(1, 384)  # t^2 (1-t)^2 / 24
    assert (check.peano_kernel(1).masses, check.peano_kernel(1).bound) == ({0: F(-1, 12), 1: F(1, 12)}, F(5, 12))
    with pytest.raises(InputError, match="from 1 to 4"):
        check.peano_kernel(0)


def test_a_formula_that_is_exact_for_every_f():
    check = check_formula("int(a, a+2h) = int(a, a+h) + int(a+h, a+2h)")
    assert (check.degree, check.order, check.error_constant, check.peano_kernel().bound) == (math.inf, math.inf, 0, 0)


@pytest.mark.parametrize("seed", range(30))
def test_every_rule_is_written_as_a_formula_that_holds(seed):
    rng = random.Random(seed)
    nodes = [F(k, rng.choice([1, 2, 3, 100])) + 1000 * k for k in rng.sample(range(-9, 10), rng.randint(1, 7))]
    a, b = rng.choice([0, *nodes]), F(rng.randint(-9, 9), 2)
    rule = quadrature_rule(nodes, a, b) if seed % 2 else derivative_rule(nodes, rng.randrange(len(nodes)), at=a)
    check = check_formula(text := TEXT.formula(Formula.of_rule(rule)))
    assert (check.degree, check.error_constant) == (rule.degree, rule.error_constant)
    assert check.holds is (None if rule.degree == math.inf else True)
    assert ("O(" in text) == rule.peano_kernel().changes_sign
