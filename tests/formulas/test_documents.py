import json
import pickle
from pathlib import Path

import pytest

from paperlib import InputError, check_formula, proofread
from paperlib.cli import main

ROOT = Path(__file__).parents[2]
RIGHT = r"f'(x) = \frac{f(x+h) - f(x-h)}{2h} + O(h^2)"
WRONG = r"f'(x) = \frac{f(x+h) + f(x-h)}{2h} + O(h^2)"
BOTH = [(1, True), (1, False)]

LATEX = r"""\newcommand{\dt}{\Delta t} \def\be{\begin{equation}} \def\ee{\end{equation}}
\newcommand{\half}[1]{\frac{#1}
{2}}
Café: 5\% of $y' = f(t, y)$, with $y(0) = 1$. % $WRONG$
\be y_{n+1} = y_n + \half{\dt} (f_n + f_{n+1}) \ee
\begin{align}
  y_{n+1} &= y_n + \frac{\dt}{12} \bigl( 23 f_n - \nonumber \\  % broken
          &\quad - 16 f_{n-1} + 5 f_{n-2} \bigr), \label{ab} \\
  -y_{n+1} &= -y_n - \half{\dt} (3f_n + f_{n-1}) \\
  f'(x) &\approx D_h f(x) \\
        &= \frac{f(x+h) - f(x)}{h}
\end{align}
\begin{verbatim}
$WRONG$
\end{verbatim}
% paperlib: ignore
\[ WRONG \]
\input{missing} $\frac{ = $ \[ RIGHT, \qquad WRONG. \]
"""
MARKDOWN = r"""It costs $5, or 10% less: $RIGHT$ and `$WRONG$`.

```python
print("$WRONG$")
```

```math
WRONG
```
<!-- $WRONG$ -->
<!-- paperlib: ignore -->
$$WRONG$$
> $$
> RIGHT
> $$

$`RIGHT`$
"""


def written(folder, name, text, encoding="utf-8"):
    (folder / name).write_bytes(text.replace("RIGHT", RIGHT).replace("WRONG", WRONG).encode(encoding))
    return folder / name


def verdicts(path):
    return [(check.line, check.holds) for check in proofread(path).formulas]


@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_latex(tmp_path, encoding, end):
    path = written(tmp_path, "notes.tex", LATEX.replace("\n", end), encoding)
    assert verdicts(path) == [(5, None), (7, None), (9, False), (10, None), (18, True), (18, False)]
    assert proofread(path).skipped == 3


def test_markdown(tmp_path):
    assert verdicts(written(tmp_path, "notes.md", MARKDOWN)) == [(1, True), (8, False), (14, True), (17, True)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$$y_{n+1} = y_n + \\frac h2 f_n$$\n\n$$+ \\frac h2 f_{n+1} + O(h^3)$$", [(1, True)]),
        (r"$y\_1 = y\_0 + h y'\_0$", [(1, None)]),
        (r"$\newcommand{\D}[2][h]{\frac{#2}{#1}} f'_0 = \D{f_1 - f_0}$ $f'_0 = \D[2h]{f_2 - f_0}$", [(1, None)] * 2),
        (r"$$\boxed{f'(x) \approx D = \frac{f_1 - f_0}{h}}$$ $${\color{red} WRONG}$$", [(1, None), (1, False)]),
        (r"\begin{empheq}[box=\fbox]{align} f_1 = f_0 + \order{h} \vspace{1mm} \\ \hline WRONG \end{empheq}", BOTH),
        ("<!-- paperlib: ignore -->\nWith $h = 1$, $WRONG$.\n\n$WRONG$", [(4, False)]),
        ("% paperlib: ignore\n$$y' = y$$\n\n$WRONG$", [(4, False)]),
    ],
)
def test_what_lies_around_a_formula(tmp_path, text, expected):
    assert verdicts(written(tmp_path, "a.md", text)) == expected


def test_a_notebook_of_format_3(tmp_path):
    notebook = json.dumps({"worksheets": [{"cells": [{"cell_type": "markdown", "source": [f"${WRONG}$"]}]}]})
    assert verdicts(written(tmp_path, "a.ipynb", notebook)) == [(1, False)]


def test_a_notebook_shares_macros_between_its_markdown_cells(tmp_path):
    sources = [("markdown", r"$\def\D{f'(x)}$"), ("code", f"${WRONG}$"), ("markdown", ["Text\n", rf"$\D{WRONG[5:]}$"])]
    notebook = json.dumps({"cells": [{"cell_type": kind, "source": source} for kind, source in sources]})
    result = proofread(written(tmp_path, "a.ipynb", notebook))
    assert [(check.cell, check.line, check.holds) for check in result.formulas] == [(3, 2, False)]
    assert pickle.loads(pickle.dumps(result)).as_dict() == result.as_dict()


@pytest.mark.parametrize(
    "equation",
    [
        "y''(x) + 2y'(x) + y(x) = 0",
        "y'(0) = y(1) + 2y(0)",
        "u(a) = u(b)",
        "y_{n+1} = 3y_n - y_{n-1}",
        r"D_h f(x) = \frac{f(x+h) + f(x)}{h}",
        "y_{n+1} = y_n + h (0.1 y_n + 0.2 y_{n+1})",
        r"\frac{-u_{i-1} + 2u_i - u_{i+1}}{h^2} = f_i",
        r"\frac{u_{i-1} - 2u_i + u_{i+1}}{h^2} + u_i = f_i",
        r"\frac{u_{i+1} - u_i}{h} = 0",
        r"-\frac{u_{i-1} - 2u_i + u_{i+1}}{h^2} = f(x_i) + O(h^2)",
        r"\int_{-1}^1 f = f(-0.57735) + f(0.57735) + \frac{1}{135} f^{(4)}(\xi)",
        r"\frac{2(u_1 - u_0)}{h^2} = f_0",
        r"\dot u_i = \frac{u_{i+1} - 2u_i + u_{i-1}}{h^2}",
        r"w_{k+1} = w_k - \epsilon f(w_k)",
        r"y(t_{n+1}) - y_{n+1} = y(t_n) - y_n + h y'(t_n) + O(h^2)",
        r"\int_{-h}^h f = \frac h3 (f_0 + 4f_1 + f_2) + O(h^5)",
        r"\int_a^b f = \frac h3 (f_0 + 4f_1 + \dots + 4f_{n-1} + f_n)",
        r"f''(x) = \frac{f_0 - 2f_1 + f_2}{h^2} + O(h^2)",
        r"\int_{x_0}^{x_2} f = h (0.333 f_0 + 1.333 f_1 + 0.333 f_2)",
        r"f(x+h) = f(x) + O(h) f(x-h) = f(x) - h f'(x) + O(h^2)",
        r"F(0) = \frac{4F(h/2) - F(h)}{3} + O(h^4)",
        r"F(h) = F(0) + O(h^2)",
        r"F(h) = F(0) + \frac{h^2}{2} F''(0) + O(h^4)",
        r"\frac{dx}{dt} = -x(t) + x(t-\tau)",
        r"y'(t) = y(t) - y(t-\tau)",
        r"y'(x) = y(x) - y(x-\tau)",
        r"y_{n+1} = y_n - h y_n + O(h^2)",
        r"y_{n+1} = (1 + h + h^2/2) y_n + O(h^3)",
        r"\frac{u_{i+1} - 2u_i + u_{i-1}}{h^2} = -u_i + O(h^2)",
        r"\frac{u_1 - u_0}{h} = -u_0 + O(h)",
        r"u_i' = \frac{u_{i+1} - 2u_i + u_{i-1}}{h^2}",
        r"u''(x_0) = \frac{2(u_1 - u_0)}{h^2} + O(h)",
        r"u''_n = \frac{2u_{n-1} - 2u_n}{h^2}",
        r"f(x+h) = f(x) + \frac{h^2}{2} f''(x) + O(h^3)",
        r"f(x-h) = f(x) + \frac{h^2}{2} f''(\xi)",
        r"\int_a^b f = h \sum_{i=1}^n f(x_i) + O(h^2)",
        r"\int_a^b f = h \sum_{i=0}^{n-1} f(x_i) + \frac{b-a}{24} h^2 f''(\xi)",
    ],
)
def test_what_may_be_no_misprint_is_skipped(tmp_path, equation):
    result = proofread(written(tmp_path, "a.md", f"${equation}$"))
    assert (result.formulas, result.skipped) == ([], 1)


@pytest.mark.parametrize(
    "equation",
    [
        r"f''(x) = (f(x+h) - 2f(x) + f(x-h))/h",
        r"f'(x) = (f(x+h) - f(x-h))/h + O(h^2)",
        r"f'(x) = (f(x+h) - 2f(x) + f(x-h))/h^2",
        r"f'(x) = f(x) - f(x-h)",
        r"y'(t) = (y(t+h) - y(t-h))/2",
        r"u''_i = (u_{i+1} - 2u_i + u_{i-1})/(2h)",
        r"u''_i = (u_{i+1} - 2u_i + u_{i+1})/h^2",
        r"f''(x) = (f(x) - 2f(x+h) + f(x-2h))/h^2 + O(h)",
        r"u''_i = (u_{i+2} - 3u_{i+1} + 2u_i)/h^2",
        r"\int_a^{a+h} f = h f(a) + O(h^3)",
        r"\int_a^b f = h \sum_{i=1}^n f(x_i) + O(h^3)",
    ],
)
def test_a_misprint_that_resembles_those_is_reported(tmp_path, equation):
    assert verdicts(written(tmp_path, "a.md", f"${equation}$")) == [(1, False)]


@pytest.mark.parametrize("macros", [r"\def\x{\x}", r"\def\x{\y{a}}\def\y#1{\y{#1#1#1#1}}"])
def test_a_macro_past_the_limits_costs_only_its_own_formula(tmp_path, macros):
    result = proofread(written(tmp_path, "a.tex", macros + r"$\x = 1$ $RIGHT$"))
    assert len(result.formulas) == 1 and "limits of 20 levels" in str(result)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.pdf", "", "no .tex, .md or .ipynb"),
        ("a.ipynb", "[1]", "no Jupyter notebook"),
        ("a.tex", "\1\2\3\4\0\0\0", "not text"),
        ("a.tex", "x" * 5_000_001, "limit of 5,000,000"),
        ("a.tex", rf"\def\x{{{'a' * 10_000}}}" + r"\x" * 600, "macros write more"),
    ],
    ids=range(5),
)
def test_a_file_that_cannot_be_read(tmp_path, name, text, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        proofread(written(tmp_path, name, text))


def test_the_command(tmp_path, monkeypatch, capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["proofread", *arguments])
        return stop.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    written(tmp_path, "good.md", "$RIGHT$ $x = 1$")
    written(tmp_path, "bad.tex", "\n$WRONG$")
    assert run("good.md") == (0, "1 file: 1 formula checked, 0 fail; 1 other equation skipped\n", "")
    assert [line.split(": ")[1] for line in run("good.md", "--all")[1].splitlines()[:2]] == ["holds", "skipped"]
    status, out, _ = run("good.md", "bad.tex")
    finding, correction, summary = out.splitlines()
    assert status == 1 and finding.startswith("bad.tex:2: fails: ") and "f(a+h) - f(a-h)" in correction
    assert summary == "2 files: 2 formulas checked, 1 fail; 1 other equation skipped"
    status, out, err = run("missing.tex", "bad.tex", "--json")
    (file,) = json.loads(out)["files"]
    assert status == 2 and "missing.tex" in err and (file["path"], file["skipped"]) == ("bad.tex", 0)
    assert file["formulas"][0].items() >= {"line": 2, "cell": None, "text": WRONG, "holds": False}.items()


def test_our_own_manual_and_notebooks():
    results = [
        proofread(path) for pattern in ("*.md", "docs/**/*.md", "notebooks/*.ipynb") for path in ROOT.glob(pattern)
    ]
    assert [result for result in results if any(check.holds is False for check in result.formulas)] == []
    assert any(result.formulas for result in results)
    planted = [one.text for result in results for one in result.skipped_equations if "asks to ignore" in one.reason]
    assert planted and all(check_formula(text).holds is False for text in planted)
