import json

import pytest


def test_json_has_exact_weights(cli):
    run = cli("weights", "--nodes=-2,-1,0,1,2", "--order", 2, "--format", "json")
    assert json.loads(run.out) == {
        "nodes": ["-2", "-1", "0", "1", "2"],
        "weights": ["-1/12", "4/3", "-5/2", "4/3", "-1/12"],
        "degree": 5,
        "error_constant": "1/90",
        "gain": "16/3",
    }


def test_an_integral_may_have_a_negative_limit(cli):
    run = cli("weights", "--nodes=-1,0,1", "--integral", -1, 1, "--dps", 5)
    assert run.out.split()[:8] == ["node", "weight", "-1", "0.33333", "0", "1.3333", "1", "0.33333"]


def test_latex(cli):
    run = cli("weights", "--nodes=0,1", "--order", 0, "--at", "0.25", "--format", "latex")
    assert run.out.strip() == r"f\left(\frac{1}{4}\right) \approx \frac{3}{4}\,f(0) + \frac{1}{4}\,f(1)"


@pytest.mark.parametrize(
    ("arguments", "formula"),
    [
        ("--nodes=0,1,2 --integral 0 2", "int(a, a+2h) = h/3 (f(a) + 4f(a+h) + f(a+2h)) - 1/90 h^5 f^(4)(xi)"),
        ("--nodes=0,1 --order 1 --at 1/2", "f'(a+h/2) = (-f(a) + f(a+h))/h - 1/24 h^2 f'''(xi)"),
        ("--nodes=0.21,0.79 --integral 0 1", "int(a, a+h) = h/2 (f(a+0.21h) + f(a+0.79h)) + O(h^3)"),
        ("--nodes=0,1 --order 0", "f(a) = f(a)"),
    ],
)
def test_a_formula_is_one_that_check_reads(cli, arguments, formula):
    assert cli("weights", *arguments.split(), "--format", "formula").out == f"{formula}\n"
    assert cli("check", formula).status == 0


def test_a_formula_in_latex(cli):
    run = cli("weights", "--nodes=0,1", "--integral", 0, 1, "--format", "formula-latex")
    assert run.out.strip() == (
        r"\int_{a}^{a+h} f(x)\,dx = \frac{h}{2} \bigl(f(a) + f(a+h)\bigr) - \frac{1}{12} h^{3} f''(\xi)"
    )


def test_the_bound_is_shown_only_when_asked_and_is_rounded_upwards(cli):
    simpson = "weights", "--nodes=-1,0,1", "--integral", -1, 1
    assert cli(*simpson, "--bound").out == cli(*simpson).out + "bound:  |true - rule| <= 1/90 * max|f^(4)| on [-1, 1]\n"
    fields = json.loads(cli(*simpson, "--p", 4, "--dps", 3, "--format", "json").out)
    assert fields["error_bound"] == {"p": 4, "bound": "0.0112", "residual": "0", "interval": ["-1", "1"]}
    nearly = cli("weights", "--nodes=0,1,2.001", "--integral", 0, "2.001", "--dps", 3, "--bound").out
    assert nearly.endswith("max|f^(4)| + 0.00012 * max|f^(3)| on [0, 2]\n")  # the exact rule's C is -0.000111...


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--nodes=0,1", "either --order"),
        ("--nodes=0,1 --order 1 --integral 0 1", "either --order"),
        ("--nodes=0,1 --integral 0 1 --at 0", "--at"),
        ("--nodes=0,1,1 --order 1", "repeated"),
        ("--nodes=0,x --order 1", "nodes[1]"),
        ("--nodes=0,1e999999999 --order 1", "nodes[1]"),
        ("--nodes=0,1 --order 2", "order"),
        ("--nodes=0,1 --order 1 --p 3", "from 2 to 2"),
        ("--nodes=0,1 --order 1 --bound --format latex", "--bound"),
        ("--nodes=0,1 --order 1 --format formula --dps 5", "--dps"),
    ],
)
def test_bad_input_is_named(cli, arguments, message):
    run = cli("weights", *arguments.split())
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_a_formula_that_check_cannot_read_comes_with_a_note(cli):
    for count, has_note in [(5, False), (103, True)]:
        result = cli("weights", f"--nodes={','.join(map(str, range(count)))}", "--order", 1, "--format", "formula")
        assert result.out.startswith("f'(a) = ") and ("limit of 100" in result.err) == has_note


CENTRAL = "f'(a) = (f(a+h) - f(a-h))/(2h)"


@pytest.mark.parametrize(
    ("formula", "status", "verdict"),
    [
        (f"{CENTRAL} + O(h^2)", 0, "holds:"),
        (CENTRAL, 0, "consistent:"),
        (f"{CENTRAL} + O(h^3)", 1, "fails:"),
        ("-f_0 + f_1 = h f'(xi)", 0, "holds:"),
    ],
)
def test_the_status_follows_the_verdict(cli, formula, status, verdict):
    run = cli("check", formula)
    assert (run.status, run.err) == (status, "")
    assert run.out.splitlines()[1].startswith(verdict)


def test_json(cli):
    run = cli("check", f"{CENTRAL} + 1/6 h^2 f'''(xi)", "--json")
    found = json.loads(run.out)
    assert (run.status, found["holds"], found["degree"], found["order"]) == (1, False, 2, 2)
    assert (found["error_constant"], found["error_bound"]) == ("-1/6", "1/6")
    assert found["counterexample"] == {"f": "x^3", "h": "1", "left": "0", "right": "1", "remainder": ["1", "1"]}
    assert found["corrected"] == f"{CENTRAL} - 1/6 h^2 f'''(xi)"


def test_what_cannot_be_read_gets_a_caret(cli):
    run = cli("check", "f'(a) = (f_1 - f_0)/2h")
    assert (run.status, run.out) == (2, "")
    assert run.err.splitlines()[-2:] == ["  f'(a) = (f_1 - f_0)/2h", "                       ^"]
