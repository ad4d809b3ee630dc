"""The function of an experiment: where it is defined, its values by mpmath, and its enclosures by Arb."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

from paperlib.core.arithmetic.precision import bits_for
from paperlib.core.arithmetic.refinement import NoAgreement, TooWide, until_certain, until_runs_agree
from paperlib.core.display.numbers import brief
from paperlib.core.errors import InputError
from paperlib.core.inputs.function import any_rounded, call_with_mpmath
from paperlib.core.pickling import pickled_by_name
from paperlib.formulas.expression import Expression

if TYPE_CHECKING:
    from paperlib.formulas.expression.enclosures import Enclosure

Progress: TypeAlias = Callable[[str, int, int], object]  # the stage, the points done, and the points in all


@pickled_by_name
class Sampler:
    """A real function, sampled exactly as it answers at a given precision. Its caches are not pickled.

    In place of a function it may hold a tuple of samples, which is then all that there is to know.
    """

    def __init__(self, f: Any, progress: Progress | None = None) -> None:
        self.f: Any = Expression(f) if isinstance(f, str) else f
        self.answered_in_doubles = False
        self._progress = progress
        self._values: dict[tuple[Fraction, int], Fraction] = {}
        self._enclosures: dict[tuple[Fraction, int], Enclosure] = {}

    @property
    def is_samples(self) -> bool:
        return isinstance(self.f, tuple)

    @property
    def name(self) -> str:
        """What the experiment is on, for a caption."""
        if isinstance(self.f, Expression):
            return f"$f(x) = {self.f.latex}$"
        if self.is_samples:
            return "the given samples"
        name = str(getattr(self.f, "__name__", ""))
        return f"the Python function {name}" if name.isascii() and name.isidentifier() else "a Python function"

    def values(self, points: Iterable[Fraction], bits: int) -> dict[Fraction, Fraction]:
        return {x: self._value(x, bits) for x in self._tracked(points, f"mpmath at {bits:,} bits")}

    def enclosures(self, points: Iterable[Fraction], bits: int) -> "dict[Fraction, Enclosure]":
        """Raises TooWide if a point has none at this precision."""
        return {x: self._enclosure(x, bits) for x in self._tracked(points, f"Arb at {bits:,} bits")}

    def faults(self, points: Iterable[Fraction], bits: int) -> Iterator[tuple[Fraction, InputError]]:
        """The points at which the function is undefined, each with the reason."""
        for x in self._tracked(points, "Finding where f is defined"):
            if fault := self._fault(x, bits):
                yield x, fault

    def _tracked(self, points: Iterable[Fraction], stage: str) -> Iterator[Fraction]:
        distinct = dict.fromkeys(points)
        for done, x in enumerate(distinct):
            if self._progress:
                self._progress(stage, done, len(distinct))
            yield x

    def _fault(self, x: Fraction, bits: int) -> InputError | None:
        """Where Arb cannot tell, a value that keeps changing shows a pole that rounding hides, or a random function."""
        try:
            if not self._has_enclosure(x, bits):
                until_runs_agree(lambda precision: {x: self._value(x, precision)}, bits, bits // 2)
        except NoAgreement:
            return InputError(
                f"the function is undefined at x = {brief(x)}: its value there keeps changing as the precision grows"
            )
        except InputError as error:
            return error
        return None

    def _has_enclosure(self, x: Fraction, bits: int) -> bool:
        if isinstance(self.f, Expression):
            with suppress(TooWide):
                until_certain(lambda precision: self._enclosure(x, precision), bits, bits + bits_for(self.f.depth))
                return True
        return False

    def _enclosure(self, x: Fraction, bits: int) -> "Enclosure":
        if (x, bits) not in self._enclosures:
            self._enclosures[x, bits] = self.f.enclose(x, bits)
        return self._enclosures[x, bits]

    def _value(self, x: Fraction, bits: int) -> Fraction:
        if (x, bits) not in self._values:
            self._values[x, bits] = (
                self.f.approximate(x, bits) if isinstance(self.f, Expression) else self._answer(x, bits)
            )
        return self._values[x, bits]

    def _answer(self, x: Fraction, bits: int) -> Fraction:
        (value,), answers = call_with_mpmath(self.f, [x], bits)
        self.answered_in_doubles |= any_rounded(answers)
        if value.imag:
            raise InputError(f"the function is not real at x = {brief(x)}")
        return Fraction(value.real)

    def __getstate__(self) -> dict[str, Any]:
        return {"f": self.f}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(Sampler(state["f"])))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sampler):
            return NotImplemented
        with suppress(pickle.PicklingError, AttributeError, TypeError):  # a partial, say, does not equal its own copy
            return bool(self.f == other.f) or pickle.dumps(self.f) == pickle.dumps(other.f)
        return False

    def __hash__(self) -> int:
        return hash(self.f if isinstance(self.f, Expression) else None)
