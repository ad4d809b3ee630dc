"""The report for a referee: whether the theorems stand, which faults matter, and what a user must know."""

from collections.abc import Iterable, Iterator

from paperlib.core.display.text_table import Sheet
from paperlib.paper import transcript
from paperlib.paper.claims.checking.record import CAVEAT, Record
from paperlib.paper.claims.checking.wording import listed
from paperlib.paper.studies.cautions import LARGEST_N, gives_fornbergs_weights
from paperlib.report.catalogue import cautions
from paperlib.report.catalogue.graph import graph
from paperlib.report.catalogue.standing import (
    CORRECTED,
    FOR_ALL_SIZES,
    GRAVITIES,
    TRUE,
    UNSETTLED,
    Result,
    Standing,
)
from paperlib.report.markup import PAPER, linked, name, page

# What the run has to bear out for each sentence on the known formulas.
_RELATIONS = {
    ("text-newton", "text-lagrange"): (
        "Theorem 3.1 gives the usual interpolating polynomial for every $r$. It is Newton's form at $r = n$, and "
        "Lagrange's at $r = 0$."
    ),
    ("text-barycentric",): "At $r = 0$, (3.10) is the barycentric form.",
    ("text-same-as-interpolating",): "The weights of (5.11) are those of the interpolating polynomial's derivative.",
    ("text-newton-cotes",): "(6.6) gives the closed Newton-Cotes rules, such as Simpson's.",
}


def assessment(standing: Standing, dps: int) -> dict[str, str]:
    """The page and its graph, by path. It needs a run of every item."""
    figure = graph(standing.results)
    advice = [
        cautions.order_on_fixed_nodes(),
        cautions.at_a_node(),
        cautions.floating_point(),
        cautions.least_squares(dps),
        cautions.costs(),
    ]
    text = page(
        "# Assessment",
        f"An independent check of {PAPER}.",
        _linked(standing.verdict()),
        "## The theorems",
        Sheet(
            ["Theorem", "Subject", "Verdict", "Proved"], map(_row, standing.of_kind("Theorem")), align="llll"
        ).markdown(),
        "We read loose notation as it is meant, such as $k-1!$ for $(k-1)!$. The proofs for all $n$ are in Coq, and "
        "`make formal` checks them.",
        figure.markdown(),
        "## The faults",
        "The [errata](errata.md) give each correction, with a counterexample.",
        *_faults(standing),
        "## Before you use the methods",
        _bullets(f"**{point.label}.** {point.text}" for point in advice),
        "## How the formulas relate to known ones",
        _bullets(_relations(standing)),
        "These are results of computation. We make no claim about priority.",
        "## What we could not check",
        _bullets(_limits(standing)),
    )
    return {"assessment.md": text} | figure.files()


def _linked(text: str) -> str:
    return linked(text, "catalogue/").replace("](assessment.md#", "](#")


def _bullets(sentences: Iterable[str]) -> str:
    return "\n".join(f"- {_linked(sentence)}" for sentence in sentences)


def _row(theorem: Result) -> list[str]:
    equations: dict[str, list[str]] = {}
    for record in theorem.records:
        equations.setdefault(_verdict(record), []).append(record.id)
    verdicts = "; ".join(f"{listed(ids)}: {verdict}" for verdict, ids in equations.items())
    topic = transcript.entry(theorem.records[0].id).part.topic
    return [theorem.name.removeprefix("Theorem "), topic, _linked(verdicts), theorem.level.removeprefix("proved ")]


def _verdict(record: Record) -> str:
    if record.status != "pass":
        return UNSETTLED
    if not record.faults:
        return TRUE
    return CORRECTED if record.corrections else "true with one more hypothesis"


def _faults(standing: Standing) -> Iterator[str]:
    for gravity in GRAVITIES:
        if faults := standing.of_gravity(gravity):
            yield f"### {gravity}"
            yield _bullets(f"{listed(fault.ids)}: {fault.name}.{fault.unreached(fault.ids)}" for fault in faults)


def _relations(standing: Standing) -> Iterator[str]:
    true = {record.id for record in standing.records if record.status == "pass" and not record.faults}
    yield from (sentence for ids, sentence in _RELATIONS.items() if true >= set(ids))
    if gives_fornbergs_weights():
        yield (
            "Algorithm 5.1 gives exactly the weights of Fornberg's recursion, for every order, on one uneven grid of "
            f"each size up to $n = {LARGEST_N}$."
        )


def _limits(standing: Standing) -> Iterator[str]:
    yield CAVEAT
    yield "We have not seen the paper's reference 13. Its column of Table 9 is a reconstruction that gives its counts."
    if weaker := [result.name for result in standing.of_kind("Corollary") if result.level != FOR_ALL_SIZES]:
        yield f"We have no proof for all $n$ of {listed(weaker, 'or')}. Infinite series are checked only on examples."
    equations = [record for record in standing.records if record.id.startswith("eq-")]
    if unread := [name(record.id) for record in equations if record.page_note]:
        yield f"Of the {len(equations)} numbered equations, the LaTeX shown for {listed(unread)} is not evaluated."
    yield "The remarks on computing time, storage, ease of programming and earlier work have no verdict."
