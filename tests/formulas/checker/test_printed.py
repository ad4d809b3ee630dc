"""Formulas as people print them. Each expected reading is typed in the plainest notation, or is a textbook's result."""

from fractions import Fraction as F

import pytest

from paperlib import InputError, check_formula, derivative_rule, quadrature_rule
from paperlib.formulas.checker.formula import Formula
from paperlib.formulas.checker.notation import LATEX

FORWARD = "f'(a) = (f(a+h) - f(a))/h - h/2 f''(xi)"
CENTRAL = "f'(a) = (f(a+h) - f(a-h))/(2h) + O(h^2)"
EULER = "f(a+h) = f(a) + h f'(a) + O(h^2)"
SIMPSON = "int(a, a+2h) = h/3 (f_0 + 4f_1 + f_2)"


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"$$f'(x) \approx D = {f(x+\Delta x) - f(x) \over \Delta x} - \frac{\Delta x}{2} f''(c).$$", FORWARD),
        (r"f'(x_0) &= \underbrace{\frac{f_1-f_0}{h}}_{\text{rule}} - \frac h2 f''(\xi(x_0)) \label{a}", FORWARD),
        (r"g^\prime(c) = \frac1h \left[g(c+h)-g(c)\right] - \frac h2 g''(\eta_3), \quad h = 0.1", FORWARD),
        ("f'(x0) = (f(x1) - f(x0))/dx - dx/2 f''(xi_+)", FORWARD),
        ("f'(t) = (f(t+Δt) - f(t-Δt))/(2Δt) + o(Δt)", CENTRAL),
        (r"\left.\frac{du}{dx}\right|_{x_i} = \frac{u_{i+1} - u_{i-1}}{2\,dx} + \mathcal{O}(dx^2)", CENTRAL),
        (r"\frac{d}{dx} f(x0) = \frac{f(x0+h) - f(x0-h)}{2h} + O(h^2)", CENTRAL),
        (r"u^{(n+1)} = u^{(n)} + \Delta t f(t_n, u^{(n)}) + O((\Delta t)^2)", EULER),
        ("u^(n+1) = u^(n) + k f(u^(n)) + O(k^2)", EULER),
        (r"x_{n+1} = x_n + hf(t_n, x_n) + O(h^2).", EULER),
        (r"y(t+h) = y(t) + hy'(t) + \cdots", EULER),
        (r"u^{(n+1)} = u^{(n)} + h f(t^{(n)}, u^{(n)}) + O(h^2) \hspace{1cm} (3)", EULER),
        (r"x(t+h) = x(t) + h \dot x(t) + O(h^2)", EULER),
        (r"{\label{a}} \vec y_{n+1} = \vec y_n + \underbrace{h \vec f_n}_{D_{+,h}} + O(h^2)", EULER),
        (r"\int_{t_n}^{t_{n+1}} f(t, y(t))\,dt = h f(t_n, y_n)", "f_1 - f_0 = h f'_0"),
        (r"\left(\frac{df}{dx}\right)_i = \frac{f_{i+1} - f_{i-1}}{2\Delta x} + O(\Delta x^2)", CENTRAL),
        (r"u_x(\bar x) = \frac{u(\bar x + h) - u(\bar x - h)}{2h} + O(h^2)", CENTRAL),
        (r"u'(0) = \frac{U_1 - U_0}{h} - \frac h2 u''(\theta)", FORWARD),
        (r"f'(x) \approx \frac{f_1 - f_0}{h} = f'(x) + O(h)", "(f_1 - f_0)/h = f'_0 + O(h)"),
        (r"\int_0^{2h} f(x)\,dx = \frac h3 (y_0 + 4y_1 + y_2)", SIMPSON),
        (r"\int_a^b f = h/3 (f(a) + 4f((a+b)/2) + f(b))", SIMPSON),
        (r"\int_a^b f(x)\,\mathrm{d}x \approx \frac h3 (f(a) + 4f(a+h) + f(b))", SIMPSON),
        ("int(a, b) = h/3 (f_1 + 4f_2 + f_3)", SIMPSON),
        (r"\int_a^b f = \frac{3h}{2} (f_0 + f_1)", "int(a, a+3h) = 3h/2 (f_1 + f_2)"),
        (r"\int_0^1 f = f(1/2) + \frac{1}{24} f''(\xi)", "int(a, a+h) = h f(a+h/2) + h^3/24 f''(xi)"),
        ("y_1 - 2y_0 + y_{-1} = h^2 f_0", "f_1 - 2f_0 + f_{-1} = h^2 f''_0"),
        (r"f_1 - f_{-1} = 2hf'_0 + \frac{h^3}{6} (f'''(\xi_+) + f'''(\xi_-))", "f_1 - f_-1 = 2h f'_0 + h^3/3 f'''(xi)"),
    ],
)
def test_a_notation_is_read_as_its_plain_form(text, plain):
    assert check_formula(text).latex == check_formula(plain).latex


@pytest.mark.parametrize("rule", [derivative_rule([-1, 0, "1/2", 3], 2), quadrature_rule([0, "0.21", 1, 2, 5])])
def test_our_own_latex_is_read(rule):
    check = check_formula(LATEX.formula(Formula.of_rule(rule)))
    assert (check.holds, check.error_constant) == (True, rule.error_constant)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (r"\int_{-1}^1 f = f(-1/\sqrt3) + f(1/\sqrt{3})", "irrational"),
        ("int(-1, 1) = f(-1/sqrt(3)) + f(1/sqrt(3))", "irrational"),
        (r"y_{n+1} = y_n + h(\theta f_{n+1} + (1-\theta) f_n)", "free parameter"),
        (r"f(x+h) = \sum_{k=0}^n h^k f(x)", "free parameter"),
        (r"f'(x) = \theta f(x), \quad i = 0", "free parameter"),
        (r"\frac{\partial f}{\partial y} = \frac{f(x, y+h) - f(x, y)}{h}", "two variables"),
        ("f'(x, y) = (f(x+h, y) - f(x, y))/h", "two variables"),
        (r"\int_a^b f = \sum_{i=0}^n w_i f(x_i)", "free parameter"),
        ("f'(x) = (f(x+h1) - f(x))/h1", "unequal steps"),
        ("y_{n+1} = y_n + h k_1", "Runge-Kutta"),
        ("u_j^{n+1} = u_j^n + h u'_j", "two variables"),
        (r"u'(x, t) = \frac{u(x+h, t) - u(x, t)}{h}", "two variables"),
        (r"u'_{i,j} = \frac{u_{i+1,j} - u_{i,j}}{h}", "two variables"),
        (r"\frac{du_i}{dt} = \frac{u_{i+1} - u_i}{\Delta x}", "two variables"),
        (r"f'(x) \approx D = \frac{f(x+h_1) - f(x)}{h_1}", "unequal steps"),
        (r"f'(x) = \frac{f(x+h) - f(x)}{h} \; (3)", "equation's number"),
        (r"f(a+h) = f(a) + 0,5 \cdot 2h f'(a)", "parts this from the formula"),
        (r"f(x+h) = f(x) + h f'(x) + \dots + \frac{h^4}{25} f^{(4)}(x)", "write out every term"),
        (r"\int_0^1 f = \frac1n \sum_{i=1}^n f(i/n)", "width of a panel"),
        (r"\int_b^b f = h \sum_{i=1}^n f_i", "width of a panel"),
        (r"\int_a^b f = \frac h2 (f_0 + f_1 + f_1 + f_2 + \dots + f_n)", "no single pattern"),
        (r"f'(x) = \frac{f(x+h_1) - f(x-h_2)}{h_1+h_2}", "unequal steps"),
        ("f'(x) = (f(x+h) - f(x-k))/(h+k)", "unequal steps"),
        (r"y_{n+1} = y_n + h f(t_n + h/2, y_n + \frac h2 f(t_n, y_n))", "Runge-Kutta"),
        (r"y_{n+1} = y_n + h f(t_n, y_{n+1})", "different times"),
        (r"\int_0^1 f(x) x \, dx = f(1)/2", "no weight"),
        (r"f'(x) = \left(f_1 - f_{-1}\right)/2h", "ambiguous"),
        ("f'(x) = (f_{-2} - 8f_{-1} + 8f_1 - f_2)/12h", r"/\(12h\)"),
        (r"f'(x) = \frac{f_1 - f_0}{h} + O(h2)", "exponent"),
        (r"f'(x) = \frac{f_1 - f_0}{h}, \quad f'(x) = \frac{f_0 - f_{-1}}{h}", "one at a time"),
        (r"\int_a^b f = \frac h3 (f_0 + 4f_1 + 2f_2 + \cdots + 3f_{n-1} + f_n)", "no single pattern"),
    ],
)
def test_what_is_out_of_reach_is_refused_by_name(text, name):
    with pytest.raises(InputError, match=name):
        check_formula(text)


@pytest.mark.parametrize(
    ("rule", "order", "constant"),
    [
        (r"h \sum_{i=0}^{n-1} f_i", 1, "1/2"),
        (r"\frac h2 [f(a) + 2\sum_{i=1}^{n-1} f(x_i) + f(b)]", 2, "-1/12"),
        (r"\frac h2 (f_0 + f_1) + \cdots + \frac h2 (f_{n-1} + f_n)", 2, "-1/12"),
        ("h (f_0/2 + f_1 + ... + f_{N-1} + f_N/2)", 2, "-1/12"),
        (r"\frac{b-a}{n} \sum_{k=1}^n f(a + (k - 1/2) \frac{b-a}{n})", 2, "1/24"),
        (r"\frac h3 [f_0 + 4f_1 + 2f_2 + \cdots + 4f_{n-1} + f_n]", 4, "-1/180"),
        (r"\frac h3 [f_1 + 4f_2 + 2f_3 + \cdots + 4f_{n-1} + f_n]", 4, "-1/180"),
        (r"\frac h3 [f_0 + 4(f_1 + \dots + f_{2m-1}) + 2(f_2 + \dots + f_{2m-2}) + f_{2m}]", 4, "-1/180"),
        (r"\frac h3 [f_0 + 4\sum_{i=1,3,\ldots}^{n-1} f_i + 2\sum_{i=2,\text{even}}^{n-2} f_i + f_n]", 4, "-1/180"),
        (r"h (f(a)/2 + f(a+h) + \dots + f(b-h) + f(b)/2)", 2, "-1/12"),
        ("3h/8 (y_0+y_n + 3(y_1+y_2+y_4+y_5+...+y_{n-1}) + 2(y_3+y_6+y_9+...+y_{n-3}))", 4, "-1/80"),
        (r"\frac{3h}{8} \sum_{j=1}^{n/3} (f_{3j-3} + 3f_{3j-2} + 3f_{3j-1} + f_{3j})", 4, "-1/80"),
    ],
)
def test_a_composite_rule_has_its_global_order(rule, order, constant):
    text = rf"\int_a^b f(x)\,dx = {rule}"
    check = check_formula(text)
    assert (check.holds, check.order, check.error_constant) == (None, order, F(constant))
    assert "panels" in str(check)
    for size in ("h", "(1/n)") if "n" in rule and "N" not in rule else ("h",):
        assert [check_formula(f"{text} + O({size}^{order + more})").holds for more in (0, 1)] == [True, False]
    if "h" in rule:
        remainders = [rf"{text} + {c} (b-a) h^{order} f^{{({order})}}(\xi)" for c in (constant, 2 * F(constant))]
        assert [check_formula(one).holds for one in remainders] == [True, False]


@pytest.mark.parametrize(
    "text",
    [
        r"\int_a^b f = \frac h2 [f(a) + 2\sum_{i=1}^{n} f(x_i) + f(b)]",
        r"\int_a^b f = h \sum_{i=0}^{n} f(x_i)",
        r"\int_a^b f = \frac h2 [f(a) + 2\sum_{i=1}^{n-1} f(x_i) + f(b)] - h^3 f''(\xi)",  # true for 12 panels only
        r"\int_a^b f = h (f_0 + 2f_1 + f_2)",
    ],
)
def test_no_choice_of_b_or_n_explains_a_misprint_away(text):
    assert check_formula(text).holds is False


@pytest.mark.parametrize("rule", [r"\frac h2 [f_0 + \sum_{i=1}^{n-1} f_i + f_n]", "f_0 + 2f_1 + ... + 2f_{n-1} + f_n"])
def test_a_composite_rule_is_corrected_for_any_n(rule):
    trapezoid = "h/2 (f(a) + 2f(a+h) + 2f(a+2h) + ... + 2f(b-2h) + 2f(b-h) + f(b)) - 1/12 h^2 (b-a) f''(xi)"
    assert check_formula(rf"\int_a^b f = {rule}").corrected == f"int(a, b) = {trapezoid}"


def test_paired_signs_are_two_formulas():
    taylor = r"f(x \pm h) = f(x) \pm h f'(x) {} \frac{{h^2}}{{2}} f''(\xi)"
    assert [check_formula(taylor.format(sign)).holds for sign in ("+", r"\pm")] == [True, False]


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("y_{n+1} = y_{n-1} + h/2 (3y'_n - y'_{n-1})", "y_{n+1} = y_n + h/2 (3y'_n - y'_{n-1})"),
        ("y_1 = y_0 + h/2 (3y'_0 - y'_1) + O(h^3)", "y_1 = y_0 + h/2 (3y'_0 - y'_{-1})"),
        ("y_2 = y_1 + h/12 (23f_1 - 16f_0 + 5f_0) + O(h^4)", "y_2 = y_1 + h/12 (23f_1 - 16f_0 + 5f_{-1})"),
        ("f'_0 = (-2f_-2 + f_-1 + f_1 + 2f_2)/(10h) + O(h^2)", "f'_0 = (-2f_-2 - f_-1 + f_1 + 2f_2)/(10h)"),
        ("y_1 = y_1 + h/2 (3y'_0 - y'_{-1})", "y_1 = y_0 + h/2 (3y'_0 - y'_{-1})"),
        ("int(x0, x2) = h (f0 + 2f1 + f2)", "int(x0, x2) = h/2 (f0 + 2f1 + f2)"),
    ],
)
def test_a_correction_changes_one_thing_where_that_is_enough(wrong, right):
    corrected = check_formula(check_formula(wrong).corrected)
    assert corrected.holds and corrected.latex.startswith(check_formula(right).latex)


@pytest.mark.parametrize(
    ("text", "holds", "words"),
    [
        ("y_{n+1} = y_n + 5h y'_n + O(h)", True, "inconsistent"),
        ("y_{n+1} = y_n + h/2 (3f_n - f_{n-1}) + O(h^3)", True, "order 2, as books count"),
        ("y_1 - 2y_0 + y_-1 = h^2/12 (f_1 + 10f_0 + f_-1)", None, "order 4, as books count"),
        ("f'(x) = (f(x+h) - f(x))/h + 0(h^4)", None, "a zero was typed for the letter O; with O it fails"),
        ("int(a,a+h) = h f_1/2 + O(h^3)", False, "holds with a half step"),
        ("f''(x) = (f(x_0) - 2f(x_1) + f(x_2))/h^2 + O(h^2)", False, "holds with x at x_1"),
        ("f''_0 = (-0.0833333 (f_-2 + f_2) + 1.3333333 (f_-1 + f_1) - 2.5f_0)/h^2", False, "true ones, rounded"),
        ("f'(x) = (f_1 - f_0)/h + O(h) = (f_1 - f_-1)/h", False, "on this part"),
    ],
)
def test_a_verdict_that_might_mislead_says_more(text, holds, words):
    check = check_formula(text)
    assert check.holds is holds and words in str(check)


@pytest.mark.parametrize("error", ["O(h^2)", r"\frac{b-a}{24} h^2 f''(\xi)"])
@pytest.mark.parametrize("limits", ["_{i=0}^{n-1}", "_{i=1}^n"])
def test_whole_subscripts_are_the_ends_of_panels_and_a_note_names_the_midpoints(limits, error):
    check = check_formula(rf"\int_a^b f = h \sum{limits} f(x_i) + {error}")
    assert (check.holds, check.order) == (False, 1)
    assert "it holds if the x_i are midpoints" in str(check)


@pytest.mark.parametrize("error", ["", "+ O(h^4)"])
def test_simpsons_weights_are_exchanged_back(error):
    check = check_formula(rf"\int_a^b f = \frac h3 (f_0 + 2f_1 + 4f_2 + \dots + 2f_{{n-1}} + f_n) {error}")
    assert check.corrected.startswith("int(a, b) = h/3 (f(a) + 4f(a+h) + 2f(a+2h) + ...")


@pytest.mark.parametrize("factor", [r"\frac32", ""])
def test_one_number_is_changed_before_three(factor):
    check = check_formula(rf"y_{{n+2}} - \frac43 y_{{n+1}} + \frac13 y_n = {factor} h f_{{n+2}}")
    assert check.corrected.startswith("f(a+2h) - 4/3 f(a+h) + 1/3 f(a) = 2/3 h f'(a+2h)")


def test_a_sign_is_changed_before_a_point_is_added():
    assert check_formula("f'(a) = (f(a) - f(a+h))/h").corrected.startswith("f'(a) = (f(a) - f(a-h))/h")
