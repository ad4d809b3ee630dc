"""A table of text, which sets itself in Markdown and LaTeX."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from paperlib.core.pickling import pickled_by_name

INLINE_MATHS = re.compile(r"((?<!\\)\$.+?(?<!\\)\$)")
_LATEX_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%#_{}$"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$", "|": "$|$"}
)
_PORTABLE = {r"\,": r"\thinspace ", r"\;": 2 * r"\thinspace ", r"\!": "", r"\{": r"\lbrace ", r"\}": r"\rbrace "}
_PORTABLE |= {r"\operatorname": r"\mathrm"}


@pickled_by_name
@dataclass(frozen=True, init=False)
class Sheet:
    """A table of text, with any maths between dollar signs. It shows typeset in Jupyter.

    Attributes:
        header: The title of each column.
        rows: The cells.
        caption: A sentence that goes above it.
        align: An l, c or r for each column. By default the first is l and the rest are r.
        label: Such as "Table 6".

    Example:
        >>> print(Sheet(["$x$", "$y$"], [["1", "0.5"]]).markdown())
        | $x$ | $y$ |
        | :-- | --: |
        | 1 | 0.5 |
    """

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    caption: str
    align: str
    label: str

    def __init__(
        self,
        header: Iterable[str],
        rows: Iterable[Iterable[object]],
        caption: str = "",
        align: str = "",
        label: str = "",
    ) -> None:
        header = tuple(header)
        cells = tuple(tuple(map(str, row)) for row in rows)
        align = (align or "l").ljust(len(header), "r")
        vars(self).update(header=header, rows=cells, caption=caption, align=align, label=label)

    def markdown(self) -> str:
        """The caption and the table, as Markdown."""
        rule = [{"l": ":--", "c": ":-:", "r": "--:"}[side] for side in self.align]
        lines = ["| " + " | ".join(map(_markdown_cell, row)) + " |" for row in [self.header, rule, *self.rows]]
        caption = f"**{self.label}.** {self.caption}" if self.label else self.caption
        return "\n".join([caption, "", *lines] if caption else lines)

    def latex(self) -> str:
        """A float that needs the packages amsmath, booktabs and graphicx."""
        return "\n".join(
            [
                r"% Needs \usepackage{amsmath,booktabs,graphicx}",
                r"\begin{table}",
                r"\centering",
                *([rf"\caption{{{latex_text(self.caption)}}}"] if self.caption else []),
                r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
                rf"\begin{{tabular}}{{{self.align}}}",
                r"\toprule",
                _latex_row(self.header),
                r"\midrule",
                *map(_latex_row, self.rows),
                r"\bottomrule",
                r"\end{tabular}}",
                r"\end{table}",
            ]
        )

    def _repr_markdown_(self) -> str:
        return self.markdown()

    def __repr__(self) -> str:
        return f"<table of {len(self.rows)} rows>"


def for_git_hosts(markdown: str) -> str:
    r"""GitHub reads `\,` and its like as Markdown escapes, even in maths, and refuses `\operatorname`."""
    return re.sub(r"\\(operatorname|.)", lambda match: _PORTABLE.get(match[0], match[0]), markdown)


def latex_text(text: str) -> str:
    """Escape the words, and leave the maths."""
    pieces = INLINE_MATHS.split(text)
    return "".join(piece if i % 2 else piece.translate(_LATEX_ESCAPES) for i, piece in enumerate(pieces))


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(map(latex_text, cells)) + r" \\"


def _markdown_cell(text: str) -> str:
    """A bar would end the cell."""
    pieces = INLINE_MATHS.split(text)
    return "".join(piece.replace("|", r"\vert " if i % 2 else r"\|") for i, piece in enumerate(pieces))
