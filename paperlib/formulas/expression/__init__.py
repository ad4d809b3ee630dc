"""A function of x, from maths as people type it. The text is parsed, and never run as code."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from paperlib.core.arithmetic.exact import exact
from paperlib.core.arithmetic.precision import ambient_bits, arb_precision, to_mpf
from paperlib.core.arithmetic.refinement import TooWide, until_runs_agree
from paperlib.core.checks import MAX_EXPONENT
from paperlib.core.display.numbers import brief
from paperlib.core.errors import InputError, warn_inaccurate
from paperlib.core.immutable import Stored
from paperlib.formulas.expression.functions import SLOW_AT_DEPTH
from paperlib.formulas.expression.language import latex_of, parse
from paperlib.formulas.expression.values import NoValue, literal, value_of
from paperlib.formulas.syntax import Step, error_at, fold

if TYPE_CHECKING:
    from paperlib.formulas.expression.enclosures import Enclosure

__all__ = ["Expression"]

_T = TypeVar("_T")
_GUARD_BITS = 64
_SLOW_DEPTH = 2_000


@dataclass(frozen=True)
class Expression(Stored):
    r"""A real function of x, given as text.

    Sums, products, quotients and whole powers are exact, unless their fractions grow very long. So are roots that are
    fractions, logarithms that are whole numbers, and the zeros and poles of sin(pi*x) and its like.

    Attributes:
        text: The formula, as it was typed.

    Raises:
        InputError: If the text cannot be read. The message marks the place.

    >>> f = Expression("x^2 / (1 + 0.1x)")
    >>> f.evaluate(Fraction(1, 2), prec=53)
    Fraction(5, 21)
    >>> print(f.latex)
    \frac{x^{2}}{1 + 0.1\,x}
    """

    text: str

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError(f"a formula must be text, not {type(self.text).__name__}")
        self._fold(lambda step, _: step.operation == "number" and literal(step.word))

    def __str__(self) -> str:
        return self.text

    @cached_property
    def _steps(self) -> tuple[Step, ...]:
        return parse(self.text)

    @property
    def latex(self) -> str:
        """The formula as LaTeX, without dollar signs."""
        return self._fold(latex_of).latex

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"

    @property
    def depth(self) -> int:
        """A number that cannot be told from 0 with this many more digits, and is under 10^-depth, is given as 0."""
        return _SLOW_DEPTH if any(step.word in SLOW_AT_DEPTH for step in self._steps) else MAX_EXPONENT

    def evaluate(self, x: Fraction, prec: int) -> Fraction:
        """The value at x by mpmath, at whatever precision it takes for Arb to confirm `prec` bits of it.

        Args:
            x: The argument.
            prec: The bits that must be right, whatever cancels.

        Returns:
            The value, which is exact if fractions alone can find it, or 0 if it is too small for `depth`. Where Arb
            has no enclosure, it is the value on which two precisions agree, with an `AccuracyWarning`.

        Raises:
            InputError: If the function is undefined at x, or passes a limit.
        """
        from paperlib.formulas.expression.certify import certify

        try:
            values, _ = certify(
                [x],
                lambda _, bits: {x: self.enclose(x, bits)},
                lambda _, bits: {x: self.approximate(x, bits)},
                bits=prec + _GUARD_BITS,
                wanted=prec,
                depth=self.depth,
            )
        except TooWide as doubt:
            values, _ = until_runs_agree(lambda bits: {x: self.approximate(x, bits)}, prec + _GUARD_BITS, prec)
            warn_inaccurate(f"the value is not certified: {doubt}")
        return values[x]

    def __call__(self, x: Any) -> Any:
        """The value at a real number, as an mpf that is right to mpmath's current precision."""
        prec = ambient_bits()
        return to_mpf(self.evaluate(exact(x, "x"), prec + _GUARD_BITS), prec)

    def approximate(self, x: Fraction, bits: int) -> Fraction:
        """One run of mpmath, with constants and functions rounded to `bits` bits. Any number of them may cancel."""
        return self._fold_at(x, lambda step, operands: value_of(step, operands, x, bits))

    def enclose(self, x: Fraction, bits: int) -> "Enclosure":
        """One run of Arb: the exact value, or a ball that holds it. Raises TooWide if it needs more than `bits`."""
        from paperlib.formulas.expression.enclosures import Operand, as_ball, enclosure_of

        with arb_precision(bits):
            value: Operand = self._fold_at(x, lambda step, operands: enclosure_of(step, operands, x, bits))
            return value if isinstance(value, Fraction) else as_ball(value)

    def _fold_at(self, x: Fraction, apply: Callable[[Step, Sequence[_T]], _T]) -> _T:
        try:
            return self._fold(apply)
        except InputError as error:
            raise InputError(f"at x = {brief(x)}, {error}") from None
        except TooWide as part:
            raise TooWide(f"Arb has no enclosure of {part} at x = {brief(x)}") from None

    def _fold(self, apply: Callable[[Step, Sequence[_T]], _T]) -> _T:
        """Run the steps, and mark the one that fails."""

        def marking(step: Step, operands: Sequence[_T]) -> _T:
            try:
                return apply(step, operands)
            except NoValue as reason:
                name = self._quoted(step) or "the marked part"
                raise error_at(self.text, step.start, step.end, f"{name} {reason}") from None
            except TooWide:
                raise TooWide(self._quoted(step) or f"the part from character {step.start + 1}") from None

        return fold(self._steps, marking)[0]

    def _quoted(self, step: Step) -> str:
        part = self.text[step.start : step.end]
        return part if len(part) <= 40 and part.isprintable() else ""
