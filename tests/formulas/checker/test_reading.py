from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paperlib import InputError, check_formula
from paperlib.formulas.checker.conventions import readings

MINUS, PRIME = "\N{MINUS SIGN}", "\N{PRIME}"


def read_formula(text):
    return next(readings(text)).formulas


@pytest.mark.parametrize(
    "text",
    [
        "f'(x) = [f(x+h) - f(x-h)]/(2*h) - h**2/6*f'''(xi)",
        "f'_0 = 1/(2h) (f_1 - f_{-1}) - h^2/3! f^(3)(eta)",
        "f_0' = 0.5(f_1 - f_-1)/h - h^2f'''(xi)/6",
        "f^(1)(x_0) = 1/2 h^-1 {f(x_1) - f(x_{-1})} - (h^{2}/6)f^{(3)}(xi)",
        "u'_j = (u_{j+1} - u_{j-1})/2/h - 1/6 h^2 u^iii(xi)",
        "f'(0) = f(h)/(2h) - f(-h)/(2h) - h^2/6f'''(xi)",
        f"f{PRIME}(x₀) = (f₁ {MINUS} f₋₁)/(2h) {MINUS} h²/6 · f‴(ξ)",
        f"y{PRIME}ₙ ≈ (yₙ₊₁ {MINUS} yₙ₋₁)/(2h) {MINUS} h²y⁽³⁾(ξ)/6",
        "\N{MATHEMATICAL ITALIC SMALL F}\N{RIGHT SINGLE QUOTATION MARK}(a) = (f_1 - f_-1)/(2\N{PLANCK CONSTANT})"
        "\n- 1/6 h^2 f'\"(xi)",
    ],
)
def test_the_ways_that_books_print_one_formula(text):
    assert read_formula(text) == read_formula("f'(a) = (f(a+h) - f(a-h))/(2h) - 1/6 h^2 f'''(xi)")


@pytest.mark.parametrize(
    "text",
    [
        "∫_a^b f(x) dx = (b-a)/6 [f(a) + 4f((a+b)/2) + f(b)]",
        "int_{x_0}^{x_1} f dt = h/6(f_0 + 4f_{1/2} + f_1)",
        "int(0, h) = 1/6 hf(0) + 2h/3 f(0.5h) + h f(h)/6",
    ],
)
def test_the_ways_that_books_print_an_integral(text):
    assert read_formula(text) == read_formula("int(a, a+h) = h/6 (f(a) + 4f(a+h/2) + f(a+h))")


@pytest.mark.parametrize(
    ("text", "marked", "message"),
    [
        ("f'(a) = (f_1 - f_-1)/2h", "h", "ambiguous"),
        ("f'(a) = (f_1 - f_-1)/2 h", "h", "ambiguous"),
        ("f'(a) = 1/2h (f_1 - f_-1)", "h", "ambiguous"),
        ("f'(a) = f(a)^2", "f(a)", "not linear"),
        ("f'(a) = f^2(a)", "^", "not linear"),
        ("f'(a) = f_0 f_1", "f_0 f_1", "not linear"),
        ("f'(a) = 1/f(a)", "f(a)", "not linear"),
        ("f'(a) = 2^f(a)", "f(a)", "not linear"),
        ("f'(a) = f(a) + h", "h", "without f"),
        ("f'(a) = 7", "7", "without f"),
        ("f'(a) = x f(a)", "x", "numbers and h"),
        ("f'(a) = f(f(a))", "f(a)", "a point is"),
        ("f'(a) = f(a+1)", "a+1", "a point is"),
        ("f'(a) = f(2a)", "2a", "a point is"),
        ("f'(a) = f(xi+h)", "xi+h", "a point is"),
        ("f'(a) = f(h)", "h", "all count from a"),
        ("f(x) = (f(b) + f(a))/2", "b", "any point"),
        ("f(x) = f(a) + (x-a) f'(a)", "x-a", "one point"),
        ("int(x_0, x_n) = h f_0", "n", "subscripts"),
        ("y_1 = y_0 + h u_0", "u_0", "one function"),
        ("f'(a) = f(a)/(1+h)", "1+h", "only a number times a power"),
        ("f'(a) = f(a)/(h-h)", "h-h", "is 0"),
        ("f'(a) = h^0.5 f(a)", "0.5", "whole number"),
        ("f'(a) = sin(a)", "sin", "unknown name"),
        ("f'(a) = f", "f", "incomplete"),
        ("f'(a) = int(a)", "int", "number of arguments"),
        ("f^(n)(a) = 0", "n", "whole number"),
        ("f(a)' = 0", "'", "follow the f"),
        ("f'(a) = [f(a))", "[", "never closed"),
        ("f'(a) = f(a))", ")", "never opened"),
        ("f(a)", "", "= is missing"),
        ("f(a) = ", "", "expected a number"),
        ("f(a) = f_1 + O(h) + h f'(xi)", "f'(xi)", "one error term"),
        ("f(a) = f_1 + h f'(xi) + h f'(eta)", "eta", "one unknown"),
        ("f(a) = O(f(a))", "f(a)", "power of h"),
        ("0 = O(h)", "0", "no value"),
        ("f(a) = __import__('os')", "_", "expected a number"),
        ("f₀ = h² f₁ § 2", "§", "no meaning"),
        ("f(a) = 9^9^9 f(a)", "9^9", "whole number"),
        ("f(a) = (9^200)^200 f(a)", "(9^200)^200", "limit of 2,000"),
        ("f(a) = 1e999999999 f(a)", "1e999999999", "limit of 2,000"),
        ("f(a) = (h^200)^2 f(a)", "(h^200)^2", "limit of 200"),
        ("f^(9999)(a) = 0", "f^(9999)(a)", "limit of 200"),
    ],
)
def test_what_cannot_be_read_is_marked(text, marked, message):
    with pytest.raises(InputError, match=message) as caught:
        check_formula(text)
    *_, shown, carets = str(caught.value).splitlines()
    assert shown[carets.index("^") : len(carets)] == marked
    assert (caught.value.argument, caught.value.index) == ("formula", carets.index("^") - 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "must be text"),
        (" ", "empty"),
        ("f(a) = " + "f(a) + " * 3000, "limit is 20,000"),
        ("f(a) = " + "(" * 999 + "f(a)" + ")" * 999, "nested more than 50"),
        ("f(a) = " + "x_" * 999 + "0", "nested more than 50"),
        ("f(a) = " + "f(" * 999, "nested more than 50"),
        ("0 = " + " + ".join(f"f_{i}" for i in range(101)), "limit of 100"),
        ("f(a) = " + "(1+h)" * 999 + "f(a)", "limit of 100"),
        ("0 = " + " + ".join(f"f(a+h/{10**9 + i})" for i in range(30)), "too many digits"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_limits(text, message):
    with pytest.raises(InputError, match=message):
        check_formula(text)


PIECES = "f(a) f_1 f'_0 f''(a-h) f(xi) f'(xi) int(a,a+h) O(h) h 2 0 a f x_ ( ) { } + - / ^ ! ' _ , ²"


@given(*[st.lists(st.sampled_from(PIECES.split()), min_size=1, max_size=4).map(" ".join)] * 2)
def test_any_text_gets_a_report_or_an_input_error(left, right):
    with suppress(InputError):
        check = check_formula(f"{left} = {right}")
        assert str(check) and (check.as_dict()["counterexample"] is not None) == (check.holds is False)
