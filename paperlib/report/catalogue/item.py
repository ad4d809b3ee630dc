"""The page of one item: what it says, whether it is true, and how that is known."""

import inspect
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from paperlib.paper import transcript
from paperlib.paper.claims.checking.record import CAVEAT, Record
from paperlib.paper.claims.checking.wording import counted, listed
from paperlib.paper.comparison import ITEMS, Cell, compare
from paperlib.paper.experiment import original
from paperlib.paper.proofs import Proof
from paperlib.paper.selection import find
from paperlib.report.catalogue import cautions
from paperlib.report.catalogue.cells import COUNT_TABLES, DIFFERENCE_TABLES, side_by_side, triangle
from paperlib.report.catalogue.standing import AT_FIXED_SIZES, SharedFault, Standing
from paperlib.report.ledger import MEANINGS, read_as
from paperlib.report.markup import link, linked, name, named, page, titled

ROOT = "../../"  # the repository, seen from results/catalogue
_STABLE_FORMS = {
    **dict.fromkeys(["algorithm-2.1", "algorithm-2.2", "algorithm-2.3"], "difference_table"),
    **dict.fromkeys(["eq-5.5", "algorithm-5.1", "algorithm-5.2"], "derivative_rule"),
    **dict.fromkeys(["eq-6.1", "algorithm-6.1", "algorithm-6.2"], "quadrature_rule"),
}


@dataclass(frozen=True)
class ItemPage:
    """`before` and `after` are the ids of its neighbours in the paper, or empty."""

    record: Record
    standing: Standing
    dps: int
    seed: int
    before: str
    after: str

    @property
    def proof(self) -> Proof:
        return self.standing.proofs[self.record.id]

    @cached_property
    def entry(self) -> transcript.Entry:
        return transcript.entry(self.record.id)

    @cached_property
    def cells(self) -> Sequence[Cell]:
        return compare(self.record.id, dps=self.dps) if self.record.id in ITEMS else []

    def markdown(self) -> str:
        return page(
            f"# {titled(self.record.id, name(self.record.id))}",
            self._place(),
            self._verdict(),
            self._warning(),
            *self._statement(),
            *self._conditions(),
            *self._finding(),
            *self._numbers(),
            *self._uses(),
            *self._symbols(),
            *self._proved(),
            *self._check(),
            "---",
            self._neighbours(),
        )

    def _text(self, sentence: str) -> str:
        return linked(sentence, but=self.record.id)

    def _place(self) -> str:
        part = self.entry.part
        within = f"the proof of {part.name}" if self.entry.in_proof else part.name
        number = f" / Equation {name(self.record.id)}" if self.record.id.startswith("eq-") else ""
        return f"[Catalogue](README.md) / {transcript.section_title(part.section)} / {self._text(within)}{number}"

    def _verdict(self) -> str:
        record = self.record
        if record.status != "pass":
            return f"**Verdict: not borne out.** It is declared `{record.verdict}`, and this run disagrees."
        under = ", given [its conditions](#conditions)" if record.conditions else ""
        sentences = [f"**Verdict: {record.verdict}.** It is {MEANINGS[record.verdict]}{under}."]
        if record.misprints:
            sentences.append(f"The verdict disregards [{counted(len(record.misprints), 'misprint')}](#misprints).")
        subject = {"corrected": "The corrected form", "refuted": "What replaces it"}.get(record.verdict, "It")
        if self.proof.all_sizes:
            sentences.append(f"{subject} is [proved for all n](#what-is-proved).")
        elif self.proof.status == "proved":
            sentences.append(f"{subject} is [proved at fixed sizes](#what-is-proved).")
        elif self.proof.status == "disproved":
            sentences.append(f"**{subject} is [disproved](#what-is-proved) on symbols.**")
        elif record.cases:
            sentences.append(f"{subject} is [checked](#the-check), and has no symbolic proof.")
        return " ".join(sentences)

    def _warning(self) -> str:
        if self.record.id not in _STABLE_FORMS:
            return ""
        return (
            f"**Floating point.** The verdict is for exact arithmetic. {self._text(cautions.floating_point().text)} "
            f"To compute, use `paperlib.{_STABLE_FORMS[self.record.id]}`."
        )

    def _statement(self) -> Iterator[str]:
        record, entry = self.record, self.entry
        changes = record.corrections + record.misprints
        legend = "A red box marks what has to change." if changes else ""
        if record.paraphrase:
            yield "## What it says"
            yield f"*A paraphrase, in our words.* {self._text(transcript.mark_in_text(record.statement_tex, changes))}"
        if entry.formula:
            yield "## As printed"
            yield legend
            yield entry.markdown(changes)
            yield f"The paper gives the where-clause with {link(entry.where_of)}." if entry.where_of else ""
        elif record.id in DIFFERENCE_TABLES:
            yield "## As printed"
            yield legend
            yield triangle(entry, self.cells).markdown()
        elif not record.paraphrase and not self.cells:
            yield "## As printed"
            yield f"```text\n{record.statement}\n```"

    def _conditions(self) -> Iterator[str]:
        record, given = self.record, transcript.mark_in_text(self.entry.given, self.record.misprints)
        if given or record.conditions:
            yield "## Conditions"
            yield f"*From the paper, in our words.* {self._text(given)}" if given else ""
            if record.conditions:
                yield f"*The verdict assumes:* {self._text('; '.join(record.conditions))}."

    def _finding(self) -> Iterator[str]:
        record = self.record
        if record.faults:
            yield from self._faults()
        elif note := re.sub(r"^Holds\b[^.$]*\. ?", "", record.note_tex):  # the verdict has said that
            yield f"## {record.note_heading}"
            yield self._text(note)
        if record.status != "pass":
            return
        if record.misprints:
            yield "## Misprints"
            yield "\n".join(f"- {read_as(change)}" for change in record.misprints)
        changes = record.corrections + record.misprints
        if (corrected := self.entry.markdown(changes, corrected=True)) != self.entry.markdown():
            yield "## The corrected formula"
            yield "A red box marks each change."
            yield corrected
        elif record.corrections and not self.cells:
            yield "## The corrected statement"
            yield self._text(transcript.mark_in_text(record.statement_tex, changes, corrected=True))
        if record.needs_caveat:
            yield CAVEAT

    def _faults(self) -> Iterator[str]:
        record = self.record
        shared = {fault.name: fault for fault in self.standing.faults}
        for fault in record.faults:
            yield f"## Fault: {named(fault.name)}"
            yield self._text(fault.explanation_tex)
            yield "\n".join(f"- {read_as(change)}" for change in fault.changes)
            yield f"*Counterexample.* {self._text(fault.counterexample_tex())}"
            yield self._text("".join(self._reach(shared[fault.name])).strip())
        for heading, text in ("Reading", record.readings_tex), ("Note", record.remarks_tex):
            if text:
                yield from (f"## {heading}", self._text(text))

    def _reach(self, fault: SharedFault) -> Iterator[str]:
        id = self.record.id
        if sources := [used for used in transcript.uses(id) if used in fault.ids]:
            yield f"This fault comes from {listed(sources)}."
        if reached := fault.reaches(id):
            yield f" It reaches {listed(reached)}."
        yield fault.unreached([id])

    def _uses(self) -> Iterator[str]:
        relations = {"Uses": transcript.uses(self.record.id), "Used by": transcript.used_by(self.record.id)}
        yield "## In the paper's argument"
        yield "\n".join(
            f"- {label}: {', '.join(map(link, ids)) or 'no other item'}." for label, ids in relations.items()
        )

    def _numbers(self) -> Iterator[str]:
        if not self.cells:
            return
        yield "## Computed beside printed"
        if self.record.id not in (*DIFFERENCE_TABLES, *COUNT_TABLES):
            yield original(self.dps).certificate
        stem = "equations" if self.record.id.startswith("eq-") else self.record.id.replace("-", "")
        yield f"Ours are also in [{stem}.csv](../tables/{stem}.csv) and [{stem}.tex](../tables/{stem}.tex)."
        yield from side_by_side(self.entry, self.cells)

    def _symbols(self) -> Iterator[str]:
        if symbols := self.entry.symbols:
            yield "## Symbols"
            yield "\n".join(
                f"- [{s.name}](../notation.md#{s.key}), ${s.symbol}$: {self._text(s.meaning)}." for s in symbols
            )

    def _proved(self) -> Iterator[str]:
        yield "## What is proved"
        if self.record.status != "pass":
            yield "Nothing is claimed of this page, since the run did not bear its verdict out."
            return
        if formal := self.proof.all_sizes:
            file, definitions = (f"[{v}]({ROOT}paperlib/paper/formal/{v})" for v in (formal.file, "Definitions.v"))
            yield (
                f"**Proved for all n**, in Coq, as `{formal.theorem}` in {file}. `make formal` checks the proof, and "
                "that at small sizes this statement has the same two sides as the check below. "
                f"{definitions} explains how to read it."
            )
            yield f"```coq\n{formal.statement}\n```"
        outcome = AT_FIXED_SIZES if self.proof.status == "proved" else self.proof.outcome
        yield f"**{outcome.capitalize()}.** {self._text(self.proof.account_tex)}"

    def _check(self) -> Iterator[str]:
        record, notebook = self.record, self.entry.notebook
        outcome = {"pass": "bore the verdict out", "fail": "did not bear the verdict out", "error": "met an error"}
        run = (
            f"At {self.dps} digits with seed {self.seed}, its {counted(record.cases, 'case')} {outcome[record.status]}."
        )
        lines, first = inspect.getsourcelines(find(record.id).formula)
        yield "## The check"
        if record.page_checked:
            yield "We evaluated the LaTeX on this page without the function below, and it agrees with the verdict."
        elif record.page_note:
            yield f"**The LaTeX on this page is not evaluated.** {self._text(record.page_note)}"
        yield (
            f"This function is in [{record.source.rpartition('/')[2]}]({ROOT}{record.source}#L{first}), and the "
            f"paper's symbols are coded in [notation.py]({ROOT}paperlib/paper/claims/notation.py). "
            + (run if record.cases else "Other checks call it.")
        )
        yield f"```python\n{''.join(lines).rstrip()}\n```"
        commands = [f"paperlib verify {record.id}"]
        if self.proof.status != "not_applicable":
            commands.append(f"paperlib prove {record.id}")
        yield "To run it again:"
        yield "\n".join(["```sh", *commands, "```"])
        yield (
            f"[Notebook {int(notebook[:2])}]({ROOT}notebooks/{notebook}.ipynb) explores this part of the paper, and "
            f"[the manual]({ROOT}docs/verification.md) gives the rules for verdicts."
        )

    def _neighbours(self) -> str:
        before = [f"Previous: {link(self.before)}"] if self.before else []
        after = [f"Next: {link(self.after)}"] if self.after else []
        return " · ".join([*before, "[Catalogue](README.md)", *after])
