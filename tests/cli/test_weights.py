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
    ("arguments", "message"),
    [
        ("--nodes=0,1", "either --order"),
        ("--nodes=0,1 --order 1 --integral 0 1", "either --order"),
        ("--nodes=0,1 --integral 0 1 --at 0", "--at"),
        ("--nodes=0,1,1 --order 1", "repeated"),
        ("--nodes=0,x --order 1", "nodes[1]"),
        ("--nodes=0,1e999999999 --order 1", "nodes[1]"),
        ("--nodes=0,1 --order 2", "order"),
    ],
)
def test_bad_input_is_named(cli, arguments, message):
    run = cli("weights", *arguments.split())
    assert (run.status, run.out) == (2, "")
    assert message in run.err
