"""The sixteen formulas of an experiment, as tables/equations."""

from collections.abc import Sequence
from dataclasses import dataclass

from paperlib.core.display.text_table import latex_text
from paperlib.paper.computed_table import as_csv, csv_digits, table_files, written
from paperlib.paper.experiment import Equation, Experiment


@dataclass(frozen=True, repr=False)
class Equations:
    """`numbered` shows the paper's numbers, if the experiment is the paper's. `digits` are those of the CSV file."""

    experiment: Experiment
    numbered: bool = False
    digits: int | None = None

    def markdown(self, family: str = "") -> str:
        chosen = [equation for equation in self.experiment.equations if family in ("", equation.family)]
        blocks = (f"**{self._title(equation)}**\n\n$$\n{equation.latex()}\n$$" for equation in chosen)
        return "\n\n".join([self._introduction, *blocks])

    def files(self) -> dict[str, str]:
        equations, digits = self.experiment.equations, csv_digits(self.experiment.dps, self.digits)
        rows = [
            [equation.number, equation.family, equation.kind, part, factor, written(value, digits)]
            for equation in equations
            for part, factor, value in equation.coefficients()
        ]
        columns = ["equation", "family", "kind", "part", "factor", "coefficient"]
        markdown, latex = self.markdown(), self._latex(equations)
        if self.experiment.zero_bound and not all(value for e in equations for *_, value in e.coefficients()):
            markdown, latex = (f"{text}\n\n{self.experiment.certificate}" for text in (markdown, latex))
        return table_files("equations", as_csv(columns, rows), markdown, latex)

    @property
    def _introduction(self) -> str:
        return f"The formulas for {self.experiment.subject}."

    @property
    def _is_numbered(self) -> bool:
        return self.numbered and self.experiment.is_original

    def _title(self, equation: Equation) -> str:
        return f"({equation.number}) {equation.title}" if self._is_numbered else equation.title

    def _latex(self, equations: Sequence[Equation]) -> str:
        blocks = [r"% Needs \usepackage{amsmath}", latex_text(self._introduction)]
        for equation in equations:
            tag = [rf"\tag{{{equation.number}}}"] if self._is_numbered else []
            blocks += [f"% {equation.title}", r"\begin{equation}", equation.latex(), *tag, r"\end{equation}"]
        return "\n".join(blocks)

    def _repr_markdown_(self) -> str:
        return self.markdown()

    def __repr__(self) -> str:
        return f"<{len(self.experiment.equations)} equations>"
