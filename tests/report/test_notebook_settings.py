"""Notebooks 2, 3, 4, 5 and 8, run with settings other than the paper's."""

import re

import pytest

import paperlib as pl
from paperlib import paper
from paperlib.report.studies import findings
from tests.report.notebook import run

pytest.importorskip("IPython")
pytestmark = pytest.mark.filterwarnings("error")

RUNGE = {"function": "1/(1+25*x^2)", "nodes": [-1 + i / 4 for i in range(9)], "dps": 20}
UNEVEN = {"function": "x^5", "nodes": [0, 1, 2, 4, 5, 7, 8], "dps": 12}
NAMES = {"1/(1+25*x^2)": r"\frac{1}{1 + 25\,x^{2}}", "x^5": "x^{5}"}
# Something that each run must show, worked out by hand.
EXPECTED = {
    (2, "1/(1+25*x^2)"): r"f(-1+sh) &\approx 0.038462 + 0.027929\,s",  # 1/26, and 16/241 - 1/26
    (2, "x^5"): r"0.000000 + 1.000000\,x + 15.000000\,x(x-1)",
    (3, "1/(1+25*x^2)"): "| 0.00 | 0.00e+00 |",  # the middle node is the last that Newton's forward formula reads
    (3, "x^5"): "| 8.0 | -4.03e+03 |",  # -8 * 7 * 6 * 4 * 3
    (4, "1/(1+25*x^2)"): "| 0.0099009900990099009901 |",  # f(2) = 1/101
    (4, "x^5"): "| 2 | 160 | 160 | 0.00e+00 |",
    (5, "1/(1+25*x^2)"): "| Reference | 0.54936030677800634434 |",  # 2 arctan(5) / 5
    (5, "x^5"): "| Rule | 43690.6666667 |",  # 8^6 / 6
    (8, "1/(1+25*x^2)"): "20 digits",
    (8, "x^5"): "| 43690.666667 | 43690.666667 |",
}


@pytest.mark.parametrize("settings", [RUNGE, UNEVEN], ids=["runge", "uneven"])
@pytest.mark.parametrize("number", [2, 3, 4, 5, 8])
def test_a_notebook_follows_its_settings_and_claims_nothing_of_the_paper(number, settings):
    result, function = run(number, **settings), settings["function"]
    shown = "\n".join(result.outputs)
    assert EXPECTED[number, function] in "\n".join(result.following)
    assert not re.search(r"\bmatch\b|as printed \||\(3\.(2[1-9]|3\d)\)|Tables? [567]|mathrm\{exp\}|x\*sin", shown)
    for text in result.following:
        if "| :--" in text or "<svg" in text or r"\begin{aligned}" in text:
            assert f"$f(x) = {NAMES[function]}$" in text or f"`f(x) = {function}`" in text, text[:200]


@pytest.mark.parametrize("number", [2, 3, 4, 5, 8])
@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"function": "sine(x)"}, "sine"),
        ({"function": "log(x-2)"}, "at x = "),
        ({"nodes": [1, 2]}, "number of nodes"),
        ({"nodes": [1, 2, 2, 3, 4, 5, 6]}, "2 is repeated"),
        ({"dps": "many"}, "dps"),
    ],
)
def test_a_mistake_in_the_settings_is_named(number, settings, message):
    with pytest.raises(pl.InputError, match=message):
        run(number, **settings)


def test_the_findings_follow_the_numbers():
    """By Tables 6 and 7, the factors at the ends of the interval go from 1.01/0.657 to 7.39/1.71."""
    original = findings(paper.Experiment("exp(x)*(1+x) + x*sin(x)", [1 + i / 4 for i in range(9)], dps=10)).text
    assert "smaller one for every kind, by a factor of 1.54 to 4.32" in original
    assert "for every kind but Bessel" in original
    runge = findings(paper.Experiment(RUNGE["function"], RUNGE["nodes"], dps=10)).text
    assert re.search("The interpolant.* than the modified formula for (no kind|Newton)", runge)
    assert "none is better" in findings(paper.Experiment("x^2", range(7), dps=10)).text
    assert "do not tell which" in findings(paper.Experiment([1, 2, 4, 3, 5, 9], range(6))).text


def test_a_corner_is_given_no_exact_derivative():
    with pytest.raises(pl.InputError, match="not smooth at 2"):
        run(4, function="abs(x-2)")
