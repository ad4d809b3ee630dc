import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from paperlib.core.errors import InputError
from paperlib.formulas.latex import parse

FUNCTIONS = {"f", "O"}


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        (r"a - 2b + 0.5", "sum(a, minus(product(2, b)), 0.5)"),
        (r"\frac12 x^23", "product(fraction(1, 2), power(x, 2), 3)"),
        (r"{a + b \over 2h}", "fraction(sum(a, b), product(2, h))"),
        (r"h/12 h", "product(h, divisor(12), h)"),
        (r"2 \times -1", "product(2, minus(1))"),
        (r"m.n!", "product(m, factorial(n))"),
        (r"f(x) h(x)", "product(call(f, x), h, bracket(x))"),
        (r"f[x, y]^2", "power(call(f, x, y), 2)"),
        (r"f^{(4)}(\xi_+)", r"call(power(f, bracket(4)), subscript(\xi, +))"),
        (r"f''_i", "primes(subscript(f, i))"),
        (r"\Delta x^2 \Delta f", r"product(power(\Delta x, 2), \Delta, f)"),
        (r"h \sum_{i=1}^{n} 2 f_i + 1", "sum(product(h, big(relation(i, 1), n, product(2, subscript(f, i)))), 1)"),
        (r"\prod_j (x-j) y", "product(big(j, empty, bracket(sum(x, minus(j)))), y)"),
        (r"\sum_{\substack{j=0 \\ -i \ne j}} j", "big(list(relation(j, 0), relation(minus(i), j)), empty, j)"),
        (r"\int_a^b f(x)\,\mathrm{d}x - 1", "sum(integral(a, b, call(f, x), x), minus(1))"),
        (r"\int_0^1 f = 1", "relation(integral(0, 1, f, empty), 1)"),
        (r"a + \cdots + b", "sum(a, dots, b)"),
        (r"a \ldots - b", "sum(a, dots, minus(b))"),
        (r"a - \ldots b", "sum(a, minus(dots), b)"),
        (r"a b \ldots c", "product(a, b, dots, c)"),
        (r"f[a, b \ldots c]", "call(f, a, b, dots, c)"),
        (r"a < b \ldots c", "relation(a, b, dots, c)"),
        (r"a = b \quad i = 1, \dots, n", "list(relation(a, b), relation(i, 1), dots, n)"),
        (r"a = b \\ c = d", "list(relation(a, b), relation(c, d))"),
        (r"a \text{ for some } c", "list(a, for some, c)"),
        (r"= a + \text{error}", "relation(empty, sum(a, error))"),
        (r"\underbrace{a + b}_{\text{rule}} c", "product(brace(sum(a, b), rule), c)"),
        (r"\left. \frac{a}{b} \right|_{x=0}", "at(fraction(a, b), relation(x, 0))"),
        (r"2|a - b| c", "product(2, bracket(sum(a, minus(b))), c)"),
        (r"\sqrt[3]{x} \pm 1", "sum(root(x, 3), plus-minus(1))"),
        (r"\begin{cases} 0 & \text{if } a \\ -1, b \end{cases}", "cases(0, if, a, minus(1), b)"),
    ],
)
def test_trees(text, tree):
    assert str(parse(text, FUNCTIONS)) == tree


@pytest.mark.parametrize(
    ("dressed", "plain"),
    [
        (r"\dfrac{h}{2}\left[ a \right] + \Bigl( b \Bigr)", r"\frac h2 [a] + (b)"),
        (r"a &= b \nonumber \\ &\quad {} + c. \label{eq:one}", "a = b + c"),
        (r"\begin{aligned} a &= \left( b \right. \\ & \left. c \right), \end{aligned} % why", "a = (b c)"),
        (r"\mathcal{O}(h) + \mathcal O(h) + \operatorname{O}\!\left(h\right)", "O(h) + O(h) + O(h)"),
        (r"f^{\prime\prime}_i + f_i^\prime", "f_i'' + f'_i"),
        (r"a \simeq \hat b \cdot \xi_{-}", r"a \approx \widehat{b} \xi_-"),
        (r"{}^nC_i + {n \choose i}", r"\binom{n}{i} + \binom ni"),
    ],
)
def test_layout_and_spelling_do_not_matter(dressed, plain):
    assert parse(dressed, FUNCTIONS) == parse(plain, FUNCTIONS)


def test_a_node_knows_its_signs_and_its_place():
    text = r"a = b \approx 1 + \frac{c}{d}."
    tree = parse(text)
    assert tree.word.split() == ["=", r"\approx"]
    assert [text[side.start : side.end] for side in tree.parts] == ["a", "b", r"1 + \frac{c}{d}"]


@pytest.mark.parametrize(
    ("text", "message", "character"),
    [
        ("", "expected a formula", 1),
        ("a + (b", "never closed", 5),
        ("a + (b]", "never closed", 5),
        ("a + b)", "never opened", 6),
        ("a + = b", "expected a number, a name or a bracket, and found =", 5),
        (r"\frac{a}", "found the end", 9),
        ("x^2^3", "needs braces", 4),
        (r"1\,000", "between two numbers", 4),
        ("a # b", "# has no meaning", 3),
        (r"\begin{pmatrix} a \end{pmatrix}", "pmatrix} has no meaning", 1),
    ],
)
def test_errors_mark_the_place(text, message, character):
    with pytest.raises(InputError, match=rf"{message}.*\(character {character}\)"):
        parse(text)


@pytest.mark.parametrize("opening", ["(", "{", "x^{", "f(", r"\frac", r"\sum ", r"\int ", r"\sqrt", "|-", r"\sum_{"])
def test_depth_is_bounded(opening):
    with pytest.raises(InputError, match="nested more than 50 deep"):
        parse(opening * 2000, FUNCTIONS)


def test_length_is_bounded():
    with pytest.raises(InputError, match="the limit is 20,000"):
        parse("x" * 20_001)


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from([*"fxd12.,+-=<^_'!|/(){}[]", r"\frac", r"\int ", r"\sum", r"\dots ", r"\text{or}"])))
def test_any_text_gives_a_tree_or_a_clear_error(pieces):
    text = "".join(pieces)
    try:
        tree = parse(text, FUNCTIONS)
    except InputError as error:
        message = str(error)
    else:
        message = "character" if all(0 <= node.start <= node.end <= len(text) for node in tree.walk()) else ""
    assert "character" in message
