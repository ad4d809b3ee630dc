"""A computed table: its numbers for programs, and its look for readers."""

import csv
import io
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.checks import one_of, whole
from paperlib.core.display.numbers import decimal_places, fixed, latex_exponent, scientific, significant
from paperlib.core.display.text_table import Sheet, for_git_hosts
from paperlib.core.immutable import Immutable

USUAL_DIGITS = 30


class EqualAsRounded(Immutable):
    """Compared by its numbers at `dps` digits. The digits kept beyond those depend on the working precision."""

    def _content(self) -> Hashable:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EqualAsRounded) and type(other) is type(self) and other._content() == self._content()

    def __hash__(self) -> int:
        return hash(self._content())


class Table(EqualAsRounded):
    """A computed table, as `paper.table` and `Experiment` give it. In Jupyter it shows as the paper sets it.

    Attributes:
        name: The stem of its files, such as "table6".
        columns: The names of its columns, as in its CSV file.
        dps: The significant digits of its computed numbers.
        sheet: Its look for readers: a header, rows of text and a caption.

    >>> from paperlib import paper
    >>> paper.table(5).columns, len(paper.table(5).rows)
    (('x', 'y'), 9)
    """

    name: str
    columns: tuple[str, ...]
    dps: int
    sheet: Sheet
    _cells: tuple[tuple[Any, ...], ...]
    _stored_as: ClassVar = {"_cells": "cells"}

    def __init__(
        self, name: str, columns: Iterable[str], cells: Iterable[Iterable[Any]], dps: int, sheet: Sheet
    ) -> None:
        self._set(name=name, columns=tuple(columns), _cells=tuple(map(tuple, cells)), dps=dps, sheet=sheet)

    @property
    def cells(self) -> tuple[tuple[Any, ...], ...]:
        """The rows before rounding: a computed number is a Fraction, right to more than `dps` digits."""
        return self._cells

    @cached_property
    def rows(self) -> tuple[tuple[Any, ...], ...]:
        """A computed number is an mpf of `dps` digits, x is an exact Fraction, a count an int, and a label text."""
        arithmetic = Arithmetic.of(dps=self.dps)
        return tuple(
            tuple(arithmetic.round(cell) if computed else cell for cell, computed in row) for row in self._marked()
        )

    def column(self, name: str) -> tuple[Any, ...]:
        """The values of one column, as in `rows`.

        Args:
            name: One of `columns`.

        Raises:
            InputError: If there is no such column.
        """
        one_of(name, "the column", self.columns)
        return tuple(row[self.columns.index(name)] for row in self.rows)

    def files(self, digits: int | None = None) -> dict[str, str]:
        """Its CSV, Markdown and LaTeX, by path in a results folder.

        Args:
            digits: The significant digits in the CSV file: at most `dps` - 2, and by default no more than 30.

        Raises:
            InputError: If `dps` does not give so many.
        """
        digits = csv_digits(self.dps, digits)
        rows = [[(written if computed else _given)(cell, digits) for cell, computed in row] for row in self._marked()]
        return table_files(self.name, as_csv(self.columns, rows), self.sheet.markdown(), self.sheet.latex())

    def _content(self) -> Hashable:
        """Without the caption, which names the function as it was given."""
        return self.name, self.columns, self.dps, self.rows, replace(self.sheet, caption="")

    def _marked(self) -> list[list[tuple[Any, bool]]]:
        """Each cell, and whether it is a computed number."""
        return [
            [(cell, isinstance(cell, Fraction) and name != "x") for name, cell in zip(self.columns, row, strict=True)]
            for row in self._cells
        ]

    def _repr_markdown_(self) -> str:
        return self.sheet.markdown()

    def __repr__(self) -> str:
        return f"<{self.name}: {len(self._cells)} rows of {', '.join(self.columns)}>"


def table_files(name: str, csv_text: str, markdown: str, latex: str) -> dict[str, str]:
    texts = {"csv": csv_text, "md": for_git_hosts(markdown) + "\n", "tex": latex + "\n"}
    return {f"tables/{name}.{suffix}": text for suffix, text in texts.items()}


def as_csv(columns: Iterable[str], rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([columns, *rows])
    return text.getvalue()


def csv_digits(dps: int, digits: int | None = None) -> int:
    """The significant digits in a CSV file. Two of `dps` are left out, to guard the rounding of the last."""
    if digits is None:
        return max(1, min(USUAL_DIGITS, dps - 2))
    return whole(digits, "digits", 1, dps - 2, f"two fewer than dps, which is {dps}")


def written(value: Any, digits: int) -> str:
    """A computed number in a CSV file."""
    return scientific(value, digits) if value else "0"


def decimals(value: Any, places: int) -> str:
    """LaTeX with the paper's number of decimals, unless the value is too large or small to be read that way."""
    return (
        fixed(value, places) if not value or 1e-3 <= abs(value) < 1e6 else latex_exponent(scientific(value, places + 1))
    )


def aligned(x: Sequence[Fraction]) -> list[str]:
    """Arguments with one number of decimals, as in the first column of Table 6."""
    needed = [places for places in map(decimal_places, x) if places is not None]
    if len(needed) == len(x) and max(needed) <= 8 and max(map(abs, x)) < 10**12:
        return [fixed(value, max(needed)) for value in x]
    digits = next((d for d in (6, 12, 30) if len({significant(value, d) for value in x}) == len(set(x))), 100)
    return [significant(value, digits) for value in x]


def _given(cell: Any, digits: int) -> Any:
    """An x is written in full if its decimals end."""
    if not isinstance(cell, Fraction):
        return cell
    if decimal_places(cell) is None:
        return significant(cell, max(digits, USUAL_DIGITS))
    return significant(cell, 30 + (cell.numerator * cell.denominator).bit_length())
