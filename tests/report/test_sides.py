import pytest

import paperlib as pl
from paperlib.paper.selection import select
from paperlib.report.studies.proofs import symbolic_sides

CLAIMS = select(None, "ids")


def verdicts(sheet):
    return [row[-1] for row in sheet.rows]


def test_every_item_shows_equal_sides_or_says_why_not():
    for claim in CLAIMS:
        if claim.no_proof:
            with pytest.raises(pl.InputError, match=r"cannot be run on symbols\. \w"):
                symbolic_sides(claim.id)
        else:
            found = verdicts(symbolic_sides(claim.id))
            assert found, claim.id
            assert "no" not in found, claim.id


def test_the_trapezoidal_rule_is_expanded_to_its_order():
    """The integral has h^3/6 f'', and h (f(a) + f(a+h))/2 has h^3/4 f''."""
    rows = symbolic_sides("6.6", n=1).rows
    assert rows[0] == ("$f(a)$", "$h$", "$h$", "yes")
    assert rows[2] == ("$f^{(2)}(a)$", r"$\dfrac{h^{3}}{6}$", r"$\dfrac{h^{3}}{4}$", "to $O(h^{3})$")


@pytest.mark.parametrize(("id", "sizes"), [("5.3", {"n": 1, "t": 1}), ("6.11", {"n": 2}), ("4.25", {"n": 2, "k": 0})])
def test_a_fault_shows_as_printed(id, sizes):
    assert "no" in verdicts(symbolic_sides(id, printed=True, **sizes))


def test_a_denominator_keeps_its_sign():
    """At n = 0, rho_1 is 1/(x_0 - x)."""
    sheet = symbolic_sides("4.1", n=0, k=1)
    assert ("$f(x)$", r"$\dfrac{-1}{(x - x_{0})}$") in [row[:2] for row in sheet.rows]


@pytest.mark.parametrize(
    ("id", "settings", "message"),
    [
        ("5.3", {"k": 1}, "no case with k = 1: it is run for n from 0 to 4 and t from 0 to 4"),
        ("5.3", {"n": 40}, "no case with n = 40"),
        ("5.15", {"n": 1}, "takes no size"),
        ("4.14", {"printed": True, "m": 1, "n": 1, "i": 1}, "undefined .it divides by zero"),
    ],
)
def test_it_says_why_not(id, settings, message):
    with pytest.raises(pl.InputError, match=message):
        symbolic_sides(id, **settings)
