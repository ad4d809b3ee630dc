import graphlib
import re

import pytest

from paperlib.paper import transcript
from paperlib.paper.claims import all_claims
from paperlib.paper.comparison import compare
from paperlib.paper.transcript.formula import Change, Display


def occurs(piece, text):
    return transcript.mark_in_text(text, [Change(piece, "")]) != text


def contains(entry, piece):
    return entry.blocks([Change(piece, "")]) != entry.blocks() or occurs(piece, entry.given)


CHANGES = [
    pytest.param(claim, printed, meant, id=f"{claim.id}:{printed}")
    for claim in all_claims().values()
    for printed, meant in (*claim.corrections, *claim.misprints)
]


def test_it_has_every_item_of_the_ledger_and_all_140_equations_in_order():
    assert sorted(transcript.ids()) == sorted(all_claims())
    counts = {2: 16, 3: 36, 4: 58, 5: 17, 6: 13}
    equations = [f"eq-{section}.{i}" for section, count in counts.items() for i in range(1, count + 1)]
    assert [id for id in transcript.ids() if id.startswith("eq-")] == equations
    assert all(transcript.entry(id).formula for id in transcript.ids() if id.startswith(("eq-", "algorithm-")))


@pytest.mark.parametrize(("claim", "printed", "meant"), CHANGES)
def test_each_correction_and_misprint_is_a_piece_of_what_is_printed(claim, printed, meant):
    entry = transcript.entry(claim.id)
    assert printed != meant
    if entry.formula:
        assert contains(entry, printed)
    elif entry.headings:
        assert (printed, meant) in [(cell.printed, cell.computed) for cell in compare(claim.id)]
    else:
        assert occurs(printed, claim.statement)


def test_every_corrected_item_says_what_to_change():
    corrected = [claim for claim in all_claims().values() if claim.verdict == "corrected"]
    assert all(fault.changes or fault.excluded for claim in corrected for fault in claim.faults)


@pytest.mark.parametrize(
    ("id", "misprint", "repair"),
    [
        ("eq-3.35", "+ +32.585806s", "t + 32"),
        ("eq-4.22", r"\text{tf }", r"\text{if } r \text{ is even}"),
        ("eq-5.1", r"\underbrace{x,\ldots x,x_0}", r"\underbrace{x,\ldots x}"),
        ("eq-5.3", "+ f(x)", "a_t f(x)"),
        ("eq-6.1", "L_i(x_0)", "L_i(x) ="),
        ("algorithm-6.2", r"i = 1,2,\ldots,n", r"i = 0,1,\ldots,n"),
    ],
)
def test_misprints_are_kept(id, misprint, repair):
    assert contains(transcript.entry(id), misprint)
    assert not contains(transcript.entry(id), repair)


def test_the_printed_numbers_come_from_their_one_copy(misprint):
    assert contains(transcript.entry("eq-3.28"), "- 3.219315s(s-1)")
    misprint("equations", "0.009269", "0.009999")
    assert transcript.entry("eq-3.31").where.lines == (r"\theta(s) = 0.009999s + 0.116079",)


@pytest.mark.parametrize("id", [f"eq-3.{number}" for number in range(21, 37)])
def test_an_equation_has_a_place_for_each_printed_term(id):
    entry = transcript.entry(id)
    shown = re.findall(r"\d+\.\d{6}", " ".join(entry.formula.lines + (() if entry.where_of else entry.where.lines)))
    assert shown == [cell.printed.lstrip("-") for cell in compare(id)]


def test_changes_are_made_all_at_once_so_two_pieces_can_swap():
    swapped = Display.of("n = 0, m=0").marked([("n=0", "m = 0"), ("m = 0", "n = 0")], corrected=True)
    assert swapped.lines == (r"{\color{red}\boxed{m = 0}}\;, {\color{red}\boxed{n = 0}}\;",)


def test_every_symbol_is_used_and_has_a_source_that_exists():
    used = {symbol for id in transcript.ids() for symbol in transcript.entry(id).symbols}
    assert used == set(transcript.symbols().values())
    assert {symbol.source for symbol in used} <= {"", *transcript.ids()}


def test_what_uses_what_names_only_items_and_has_no_circle():
    uses = transcript._read("uses")
    assert {*uses, *(id for ids in uses.values() for id in ids)} <= set(transcript.ids())
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) > 150
    assert transcript.uses("eq-5.4") == ("eq-5.3", "eq-5.9")  # as the proof of Theorem 5.1 cites them
    assert transcript.used_by("eq-4.25") == ("eq-4.24",)
