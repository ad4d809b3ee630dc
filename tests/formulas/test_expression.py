import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from paperlib import InputError
from paperlib.formulas.expression import Expression
from paperlib.formulas.expression.functions import ALIASES, FUNCTIONS


def value(text, x=3, prec=200):
    return Expression(text).evaluate(Fraction(x), prec)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x^2", 9),
        ("x**2", 9),
        ("-x^2", -9),
        ("2^-x", "1/8"),
        ("2^3^2", 512),
        ("1 - 2 - x", -4),
        ("12/2/x", 2),
        ("--x", 3),
        ("0.1*x + 1e-3 + .5 + 2.", "2.801"),
        ("2x^2 + 3(x+1)(x-1)", 42),
        ("x^2 abs(-x)", 27),
        ("(1/2)x", "3/2"),
        ("2 \N{MULTIPLICATION SIGN} X \N{MINUS SIGN} 1", 5),
        ("x!", 6),
        ("chebyu(2, 0.5) + chebyt(1.5, 0.5) + laguerre(2, 2, 2) + hyp1f1(2, 1, -1) + hyp2f1(-1, 2, 1, 0.5)", 0),
        ("pow(-x, 3)", -27),
        ("(-x)^3", -27),
        ("(-1)^(1e99 + 1)", -1),
        ("0^0 + 0^x + 0e999999", 1),
        ("floor(x/2) + ceil(x/2) + sign(-x) + max(x, 0.1) + min(x, 0.1)", "5.1"),
        ("sin(pi*x) + cos(2πx) + sin(x*pi/2)", 0),
        ("+".join("x" * 500), 1500),
        ("(" * 50 + "x" + ")" * 50, 3),
    ],
    ids=lambda case: str(case)[:30],
)
def test_rational_values_are_exact(text, expected):
    assert value(text) == Fraction(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exp(x)*(1+x) + x*sin(x)", 4 * math.exp(3) + 3 * math.sin(3)),
        ("e^x", math.exp(3)),
        ("ln(x) + log(x) + log(x, 7) + log2(x) + log10(x)", sum(math.log(3, b) for b in (math.e, math.e, 7, 2, 10))),
        ("x^0.5 + cbrt(-8) + root(-32, 5)", math.sqrt(3) - 4),
        ("gamma(x/2) * erf(x) * arctan(x)", math.gamma(1.5) * math.erf(3) * math.atan(3)),
        ("besselj(0.5, x)", math.sqrt(2 / (3 * math.pi)) * math.sin(3)),
        ("laguerre(2, 0, x) + expint(0, x) + arcsec(x)", -0.5 + math.exp(-3) / 3 + math.acos(1 / 3)),
        ("struveh(0.5, x)", math.sqrt(2 / (3 * math.pi)) * (1 - math.cos(3))),
        ("chebyt(200, -0.5)", -0.5),
        ("hyp1f1(200, 200, -200)", math.exp(-200)),
        ("zeta(2)", math.pi**2 / 6),
        ("log(1 + 1e-100)", 1e-100),
        ("(1 + 1e-100)^1e100", math.e),
    ],
)
def test_irrational_values(text, expected):
    assert float(value(text)) == pytest.approx(expected, rel=1e-14, abs=0)


def test_no_double_is_on_the_way():
    series = sum(Fraction(1, 10) ** k / math.factorial(k) for k in range(80))
    assert abs(value("exp(0.1)", prec=340) - series) < Fraction(1, 10**100)
    assert abs(value("0.1^0.5", prec=340) ** 2 - Fraction(1, 10)) < Fraction(1, 10**100)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_has_a_value_and_is_in_the_manual(name):
    for arity in FUNCTIONS[name]:
        f = Expression(
            f"{name}({', '.join(['2'] * (arity - 1) + ['1+x' if name in ('acosh', 'acoth', 'asec', 'acsc') else 'x'])})"
        )
        assert abs(f.evaluate(Fraction(3, 7), 100) - f.evaluate(Fraction(3, 7), 200)) < 1e-25
        assert "#" not in f.latex
    assert f"`{name}" in (Path(__file__).parents[2] / "docs/commands.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "x", "cause", "marked"),
    [
        ("1 + sine(x)", 1, "did you mean sin", "sine"),
        ("np.exp(x)", 1, "did you mean exp", "np.exp"),
        ("sinx", 1, "did you mean sin(x)", "sinx"),
        ("whitm(x)", 1, "the functions are abs", "whitm"),
        ("log(x, 0)", 2, "undefined", "log(x, 0)"),
        ("t^2", 1, "the variable is x", "t"),
        ("__import__(x)", 1, "unknown name", "__import__"),
        ("x.real", 1, "unknown name", "x.real"),
        ("x; 1", 1, "no meaning", ";"),
        ("|x|", 1, "abs(", "|"),
        ("sin x", 1, "sin(x)", "sin"),
        ("sin^2(x)", 1, "sin(x)^2", "sin"),
        ("sin(x, 2)", 1, "takes 1 argument, not 2", "sin"),
        ("2*(x+1", 1, "never closed", "("),
        ("x+1)", 1, "never opened", ")"),
        ("x + * 2", 1, "expected a number", "*"),
        ("x 2", 1, "operator", "2"),
        ("1,5*x", 1, "decimals", ","),
        ("1/2x", 1, "ambiguous", "x"),
        ("e^-2x", 1, "ambiguous", "x"),
        ("2 + 1/(x-0.1)", "0.1", "at x = 0.1, 1/(x-0.1) divides by zero", "1/(x-0.1)"),
        ("1 + ln(x)", 0, "at x = 0, ln(x) is not finite", "ln(x)"),
        ("1 + sqrt(x)", -1, "not real", "sqrt(x)"),
        ("x^(1/3)", -8, "root(x, n)", "x^(1/3)"),
        ("gamma(x)", -2, "undefined", "gamma(x)"),
        ("tan(pi*x)", "0.5", "undefined", "tan(pi*x)"),
        ("9^9^9^9", 1, "1e10000", "9^9^9"),
        ("1e999999999", 1, "1e10000", "1e999999999"),
        ("x^-1e9", 2, "1e-10000", "x^-1e9"),
        ("1e9999*1e9999", 1, "1e10000", "1e9999*1e9999"),
        ("exp(exp(exp(exp(x))))", 2, "limit", "exp(exp(exp(exp(x))))"),
        ("factorial(1e99)", 1, "limit of 10000", "factorial(1e99)"),
        ("sin(1e9999^9)", 1, "limit", "1e9999^9"),
        ("besselk(1e-9999, x)", 1, "limit of 1e-100", "besselk(1e-9999, x)"),
        ("besselj(1e9, x)", 1, "limit of 200", "besselj(1e9, x)"),
    ],
)
def test_an_error_names_the_cause_and_marks_the_place(text, x, cause, marked):
    with pytest.raises(InputError) as caught:
        value(text, x)
    message, shown, carets = str(caught.value).splitlines()
    assert cause in message
    assert shown[carets.index("^") : len(carets)] == marked


def test_the_mark_stays_in_place_in_a_long_formula():
    with pytest.raises(InputError) as caught:
        Expression("x + " * 100 + "y" + " + x" * 100)
    _, shown, carets = str(caught.value).splitlines()
    assert len(shown) <= 80
    assert shown[carets.index("^")] == "y"


@pytest.mark.parametrize(
    ("text", "cause"),
    [(" ", "empty"), ("x+" * 500 + "x", "1,000"), ("(" * 51 + "x" + ")" * 51, "50 deep"), ("x^" * 60 + "x", "50 deep")],
    ids=range(4),
)
def test_limits_on_the_text(text, cause):
    with pytest.raises(InputError, match=cause):
        Expression(text)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from([*"x0129.e+-*/^!(), ", "pi", "sin(", "gamma(", *ALIASES]), max_size=10))
def test_any_text_gives_a_fraction_or_an_input_error(pieces):
    try:
        result = value("".join(pieces))
    except InputError as error:
        assert str(error)
    else:
        assert isinstance(result, Fraction)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("-(x+1)^2", r"-\left(x + 1\right)^{2}"),
        ("1-(x-1)", r"1 - \left(x - 1\right)"),
        ("(-x)^2*-3", r"\left(-x\right)^{2}\,\left(-3\right)"),
        ("(x^2)^3", r"\left(x^{2}\right)^{3}"),
        ("2*3*pi/sqrt(x)", r"\frac{2 \cdot 3\,\pi}{\sqrt{x}}"),
        ("1e-3^x", r"\left(1 \times 10^{-3}\right)^{x}"),
        ("besselj(0, x)", r"J_{0}\left(x\right)"),
    ],
)
def test_latex(text, latex):
    assert Expression(text).latex == latex


def test_it_is_a_plain_value():
    f = Expression("exp(x)")
    assert str(f) == "exp(x)"
    assert pickle.loads(pickle.dumps(f)) == f
    with pytest.raises(AttributeError):
        f.text = "x"


def test_a_call_follows_the_ambient_precision():
    with mpmath.workdps(60):
        result = Expression("exp(x)")(mpmath.mpf(1))
        assert isinstance(result, mpmath.mpf)
        assert result == +mpmath.e


def test_threads_keep_their_own_precision():
    f, precisions = Expression("exp(x) + pi"), [60, 900, 200, 3000] * 25
    alone = [f.evaluate(Fraction(1, 3), prec) for prec in precisions]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda prec: f.evaluate(Fraction(1, 3), prec), precisions)) == alone
    assert mpmath.mp.prec == 53


def test_latex_has_no_double_superscript_and_no_bare_bracket_in_an_index():
    assert Expression("pow(x,2)^3").latex == r"\left(\left(x\right)^{2}\right)^{3}"
    assert Expression("root(x,root(x,3))").latex == r"\sqrt[{\sqrt[3]{x}}]{x}"
