"""Every formula of the committed pages goes through the site's own MathJax, in V8 with no browser."""

import re

import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from py_mini_racer import JSEvalException, MiniRacer

from paperlib.formulas.expression import Expression
from paperlib.formulas.expression.functions import FUNCTIONS
from paperlib.paper import Experiment, transcript
from paperlib.paper.claims import all_claims
from tools import ROOT
from tools.site.build import MATHJAX

PAGES = sorted([*ROOT.glob("results/*.md"), *ROOT.glob("results/catalogue/*.md")])
PHONE = 21  # ems that fit between the margins at 390 px
SETTINGS = """
var global = globalThis;
var MathJax = {
  loader: {require: () => {}},
  startup: {input: ["tex"], output: "svg", adaptor: "liteAdaptor", document: "", typeset: false},
  tex: {packages: ["base", "ams", "color"], formatError: (jax, error) => { throw Error(error.message) }},
};
function width(latex) {
  const {adaptor} = MathJax.startup;
  return adaptor.getAttribute(adaptor.firstChild(MathJax.tex2svg(latex)), "viewBox").split(" ")[2] / 1000;
}
"""
SCRIPTS = ["startup", "core", "adaptors/liteDOM", "input/tex-full", "output/svg", "output/svg/fonts/tex"]


@pytest.fixture(scope="module")
def width():
    """Typesets LaTeX with only what amsmath and color have, and gives its width in ems."""
    with MiniRacer() as engine:
        scripts = [(MATHJAX / f"{name}.js").read_text(encoding="utf-8") for name in SCRIPTS]
        engine.eval(";\n".join([SETTINGS, *scripts, "MathJax.startup.defaultReady(); 0"]))
        yield lambda latex: engine.call("width", latex)


def maths_in(page):
    blocks = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin).parse(page.read_text(encoding="utf-8"))
    displays = [block.content for block in blocks if block.type == "math_block"]
    inline = [token.content for block in blocks for token in block.children or [] if token.type == "math_inline"]
    return displays, inline


@pytest.mark.parametrize("latex", [r"\frak{1}{2} \nosuch", r"\left( x", "x_1_2", r"\frac{1}{2"])
def test_a_wrong_formula_is_an_error(width, latex):
    with pytest.raises(JSEvalException):
        width(latex)


@pytest.mark.parametrize("id", transcript.ids())
def test_each_item_typesets_as_printed_and_corrected_and_fits_a_phone(width, id):
    claim, entry = all_claims()[id], transcript.entry(id)
    changes = (*claim.corrections, *claim.misprints)
    for block in {*entry.blocks(changes), *entry.blocks(changes, corrected=True)}:
        if not isinstance(block, str):
            assert width(block.latex()) <= PHONE


def test_all_the_maths_on_the_pages_typesets(width):
    assert len(PAGES) > len(transcript.ids())
    for latex in {latex for page in PAGES for kind in maths_in(page) for latex in kind}:
        assert width(latex) > 0, latex


def test_markdown_that_knows_no_maths_leaves_it_whole():
    """GitHub finds the maths in text that Markdown has been through."""
    for page in PAGES:
        blocks = MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8"))
        texts = [token.content for block in blocks for token in block.children or [] if token.type == "text"]
        displays = [text[2:-2] for text in texts if text.startswith("$$") and text.endswith("$$")]
        prose = [text for text in texts if not text.startswith("$$")]
        inline = [latex for text in prose for latex in re.findall(r"(?<![\w-])\$(\S|\S.*?\S)\$(?!\w)", text)]
        assert (displays, inline) == maths_in(page), page.name
        assert all(block.info != "math" for block in blocks), f"JupyterLab shows a fence in {page.name} raw"


def test_every_function_typesets_as_a_base_and_as_an_argument(width):
    for name, calls in FUNCTIONS.items():
        for count in calls:
            call = f"{name}({', '.join(['x'] * count)})"
            assert width(Expression(f"{call}^2 * {name}({', '.join([call] * count)})^{call}").latex) > 0


@pytest.mark.parametrize("nodes", [range(13), ["-1e-9", 0, "1/3", *range(1, 10), "1e30"]])
def test_an_experiments_equations_typeset(width, nodes):
    for equation in Experiment(range(13), nodes, degree=11, n_anchors=1).equations:
        assert width(equation.latex()) > 0
