"""Whether the LaTeX of one page is true in a case."""

import re
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from paperlib.core.display.numbers import fraction_or_decimal
from paperlib.formulas.latex import EMPTY, Node
from paperlib.paper.oracle import Exponential, Number, Wave
from paperlib.paper.transcript import Entry
from paperlib.paper.transcript.formula import Change, changed
from paperlib.paper.transcript.reader.errors import FalseError, PageError, UndefinedError
from paperlib.paper.transcript.reader.notation import expression
from paperlib.paper.transcript.reader.statements import Range, Statement, statements
from paperlib.paper.transcript.reader.symbols import Case, definitions
from paperlib.paper.transcript.reader.values import SERIES_DIGITS, Evaluator

SERIES_TOLERANCE = Fraction(1000, 10**SERIES_DIGITS)
ROUNDED = re.compile(r"\d+\.\d{3,}")  # 0.25 and 0.5 are exact


class Text(NamedTuple):
    """The LaTeX of a formula, and that of its where-clauses."""

    formula: str
    where: str

    @classmethod
    def of(cls, entry: Entry, changes: Iterable[Change] = ()) -> "Text":
        """What the page displays, with these pieces changed."""
        changes = tuple(changes)
        displays = (*entry.left.lines, *entry.formula.lines), entry.where.lines
        return cls(*("\n".join(changed(line, changes) for line in lines) for lines in displays))


class Page:
    """What a page says. A symbol that its where-clauses do not define has the definition in its list of symbols.

    With `as_printed`, a printed term stands even if it is not the general term of its run.

    Raises:
        UnreadableError: If the reader cannot tell what it says.
    """

    def __init__(self, entry: Entry, text: Text, as_printed: bool = False) -> None:
        hints = entry.hints
        self._as_printed = as_printed
        self._said = statements(text.formula, hints.runs)
        self._where = statements(text.where, hints.where_runs)
        listed = definitions(line for symbol in entry.symbols for line in statements(symbol.definition))
        listed = {key: lines for key, lines in listed.items() if key[0] != r"\rho"}  # the oracle has it on any nodes
        self._definitions = listed | definitions([*self._where, *statements(hints.where)])
        self._grid = expression(hints.grid).parts if hints.grid else ()
        self._provided = expression(hints.provided) if hints.provided else EMPTY
        self._rounded = sorted(set(ROUNDED.findall(" ".join(text))))
        self._unseen = {(at, side) for at, said in enumerate(self._said) for side in range(len(said.sides))}

    def require_true(self, case: Case) -> None:
        """Raise a `PageError` unless every statement is true in this case."""
        try:
            for at, statement in enumerate(self._said):
                for instance in self._instances(statement, case, statement.ranges):
                    self._unseen -= {(at, side) for side in self._require(statement, instance)}
            for statement in self._where:  # most only define, but a letter that the case gives must come out right
                if statement.is_membership or (statement.sides[0].kind == "name" and statement.sides[0].word in case):
                    self._require(statement, case)
        except ZeroDivisionError:
            raise UndefinedError("it divides by zero") from None
        except RecursionError:
            raise UndefinedError("a symbol is defined by itself") from None

    def require_all_seen(self) -> None:
        """Raise a `PageError` unless the cases so far have reached every side of every statement."""
        if self._unseen or not self._said:
            raise PageError("has a part that no case reaches")

    def _evaluator(self, case: Case, nudged: str = "") -> Evaluator:
        grid = self._grid or (_BOTH_SIDES if "m" in case else _ONE_SIDE)
        return Evaluator(case, self._definitions, grid, self._as_printed, nudged)

    def _instances(self, statement: Statement, case: Case, ranges: Sequence[Range]) -> Iterator[Case]:
        """The case with each value of each range, and with its own value of that letter if it has one."""
        if not ranges:
            if self._evaluator(case).holds(statement.condition, {}):
                yield case
            return
        letter = ranges[0].letter
        values = [*self._evaluator(case).span(ranges[0], {}, reach=-1)]
        if letter in case and case[letter] not in values:
            values.append(case[letter])
        for value in values:
            yield from self._instances(statement, {**case, letter: value}, ranges[1:])

    def _require(self, statement: Statement, case: Case) -> Iterable[int]:
        """Check one statement, and give the places of the sides that were evaluated."""
        evaluator = self._evaluator(case)
        if statement.is_membership:
            centre, nodes = evaluator.centre_and_nodes()
            if set(evaluator.values(statement.sides[1].items(), {})) != {centre, *nodes}:
                raise FalseError("xi lies among other points than these")
            return range(2)
        sides = dict(enumerate(statement.sides))
        if not evaluator.holds(self._provided, {}):
            del sides[1]
        left = evaluator.value(sides[0], {})
        for place, side in [*sides.items()][1:]:
            right = evaluator.value(side, {})
            if right != left and not self._is_near_enough(sides[0], side, case, right - left):
                if isinstance(case.get("f"), Exponential):  # h is tiny, so the two sides would look alike
                    raise FalseError("its error is of a lower order in h than it says")
                shown = (fraction_or_decimal(Fraction(value), 9, 9) for value in (left, right))
                raise FalseError("side 1 is {} and side {place} is {}".format(*shown, place=place + 1))
        return sides

    def _is_near_enough(self, left: Node, right: Node, case: Case, error: Number) -> bool:
        """Whether an O term, the rounding of printed numbers, or that of a series accounts for the error."""

        def error_in(other: Case, nudged: str = "") -> Number:
            evaluator = self._evaluator(other, nudged)
            return evaluator.value(right, {}) - evaluator.value(left, {})

        orders = [node.parts[-1] for node in right.walk() if node.kind == "symbol" and node.word == "O"]
        if orders and isinstance(case.get("f"), Exponential):
            # The error over the O term must not grow as the tiny h is halved. It doubles if the order is one short.
            halved = {**case, "h": case["h"] / 2}
            size, halved_size = (self._evaluator(other).value(orders[0], {}) for other in (case, halved))
            return bool(2 * abs(error_in(halved) / halved_size) <= 3 * abs(error / size))
        if isinstance(case.get("f"), Wave):
            return bool(abs(error) <= SERIES_TOLERANCE)
        return bool(abs(error) <= sum(abs(error_in(case, digits) - error) for digits in self._rounded))


_ONE_SIDE, _BOTH_SIDES = expression("0, n").parts, expression("-m, n").parts
