"""What every polynomial can do: give its values, derivatives and integrals in the arithmetic asked for."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.arithmetic.exact import Exact, exact
from paperlib.core.arithmetic.guarded import Lift, certain_results, float64, perturbed
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.arithmetic.taylor import TaylorSeries, coefficients_of
from paperlib.core.checks import whole
from paperlib.core.display.numbers import latex, latex_sum, times
from paperlib.core.errors import InputError, Item
from paperlib.core.immutable import Immutable
from paperlib.core.inputs.given import Given, Position, Positions
from paperlib.core.inputs.samples import Samples, read_point
from paperlib.core.inputs.scale import read_positions
from paperlib.core.polynomials.conditioning import Floats, Frame, require_steady, untrusted_gaps, warn_if_untrusted
from paperlib.core.polynomials.newton_lagrange import Form, integral_of, taylor_coefficients

_BLOCK = 16_384  # queries at a time, so that the work stays in the processor's cache
_FAR = 1024  # y that lies this many times its own range from 0 loses 10 bits of its differences in float64
_MAX_SHOWN_DEGREE = 12


class BasePolynomial(Immutable, ABC):
    """An immutable polynomial: what `Interpolant`, `anchored_fit` and `difference_formula` give.

    A query joins the data in choosing the arithmetic, so an exact polynomial answers a float with a float.
    """

    _samples: Samples
    _degree: int
    _stored_as: ClassVar = {"_samples": "samples", "_degree": "total_degree"}

    @abstractmethod
    def _build(self, lift: Lift) -> Form:
        """The polynomial in the variable of `_frame`, over the number type that `lift` gives."""

    @property
    def dps(self) -> int | None:
        """The digits of its results if they are mpmath's, and otherwise None."""
        return self._samples.arithmetic.dps

    @cached_property
    def nodes(self) -> tuple[Any, ...]:
        """The x that it was made from, in the order given and in its arithmetic."""
        return tuple(map(self._samples.arithmetic.round, self._samples.x))

    @cached_property
    def values(self) -> tuple[Any, ...]:
        """The y that it was made from, likewise."""
        return tuple(map(self._samples.arithmetic.round, self._samples.y))

    def __call__(self, at: Position | Positions) -> Any:
        """Evaluate the polynomial.

        Args:
            at: One position, or an array of any shape.

        Returns:
            A number for one position, and otherwise a numpy array in the shape of `at`.

        Raises:
            InputError: A position is not finite, or is unlike the nodes: a date among numbers, or in another unit.

        Warns:
            AccuracyWarning: In float64, where the nodes magnify errors in the data over 100,000 times.

        Example:
            >>> from paperlib import Interpolant
            >>> Interpolant([0, 1, 3], [0, 1, 9])([0.5, 2])
            array([0.25, 4.  ])
        """
        return self.derivative(at, 0)

    def derivative(self, at: Position | Positions, order: int = 1) -> Any:
        """Evaluate a derivative of the polynomial. It warns as a call of the polynomial does.

        Args:
            at: One position, or an array of any shape.
            order: From 0 to the degree. If the nodes are times, the derivative is per second.

        Returns:
            A number for one position, and otherwise a numpy array in the shape of `at`.

        Raises:
            InputError: The order is above the degree, or a position is not finite or is unlike the nodes.

        Example:
            >>> from paperlib import Interpolant
            >>> Interpolant([0, 1, 3], [0, 1, 9]).derivative("1/3")
            Fraction(2, 3)
        """
        order = whole(order, "order", 0, self._degree, "the degree that the nodes give")
        try:
            queries = Given.read(list(at) if isinstance(at, Iterator) else at, "at")
            self._samples.scale.admit(queries, seconds=True)
            values = self._derivatives(queries, order, self._samples.arithmetic.including(queries))
        except MemoryError:
            raise InputError.about(Item("at"), " needs more memory than is free", advice="give it in parts") from None
        return values.reshape(queries.array.shape) if queries.array.ndim else values.item()

    def integral(self, a: Position, b: Position) -> Any:
        """Integrate the polynomial. It warns as a call of the polynomial does.

        Args:
            a: The lower limit.
            b: The upper limit. If it is below `a`, the sign changes.

        Returns:
            The integral. If the nodes are times, it is over seconds.

        Raises:
            InputError: A limit is not one finite position like the nodes.

        Example:
            >>> from paperlib import Interpolant
            >>> Interpolant([0, 1, 3], [0, 1, 9]).integral(0, 1)
            Fraction(1, 3)
        """
        limits = Given.read(a, "a"), Given.read(b, "b")
        arithmetic = self._samples.arithmetic.including(*limits)
        left, right = (self._frame.place(read_point(limit, self._samples.scale, arithmetic)) for limit in limits)
        middle, half = (left + right) / 2, (right - left) / 2
        if arithmetic.kind == "float":
            with suppress(ArithmeticError), _strict_floats():
                points, weights = np.polynomial.legendre.leggauss(self._degree // 2 + 1)
                u = float(middle) + float(half) * points
                values = self._in_floats(u, 0)
                return ((weights * values).sum() * _normal_float(half * self._frame.unit)).item()

        def compute(lift: Lift) -> list[Any]:
            return [integral_of(self._form(lift), lift, self._degree, left, right, self._frame.unit)]

        return self._rounded(compute, arithmetic).item()

    @cached_property
    def coefficients(self) -> tuple[Any, ...]:
        """c_0, c_1, ... in c_0 + c_1 x + ..., each rounded once.

        They are for reading. If the nodes are far from 0 for their span, the terms cancel, and a sum of rounded ones
        has no right digit. To evaluate, call the polynomial.
        """
        zero, step = self._frame.place(Fraction(0)), 1 / self._frame.unit

        def compute(lift: Lift) -> list[Any]:
            return taylor_coefficients(self._form(lift), lift, zero, step, self._degree)

        return tuple(self._rounded(compute, self._samples.arithmetic).tolist())

    def _derivatives(self, queries: Given, order: int, arithmetic: Arithmetic) -> NDArray[Any]:
        scale = math.factorial(order) / self._frame.unit**order
        if arithmetic.kind == "float" and queries.array.dtype.kind in "fiu":
            queries.require_finite()
            at = queries.array.ravel()
        else:
            at = read_positions(queries, arithmetic).ravel()
        if arithmetic.kind == "float":
            with suppress(ArithmeticError), _strict_floats():  # guarded arithmetic takes over when floats overflow
                factor = _normal_float(scale)
                values = ((order and self._levelled) or self)._in_floats(at, order, self._frame.place_all)
                return values * factor if order else values
        places = [self._frame.place(exact(query)) for query in at]

        def compute(lift: Lift) -> list[Any]:
            form, one, factor = self._form(lift), lift(1), lift(scale)
            if not order:
                return [form(lift(u)) for u in places]
            return [coefficients_of(form(TaylorSeries([lift(u), one], order)))[order] * factor for u in places]

        return self._rounded(compute, arithmetic)

    def _in_floats(self, at: NDArray[Any], order: int, place: Callable[[Any], Floats] = np.asarray) -> NDArray[Any]:
        """The Taylor coefficient of this order at each `place(at)`. An ArithmeticError says that float64 fails."""

        def run(lift: Lift) -> NDArray[Any]:
            form = self._form(lift)
            values = np.empty(len(at), complex if isinstance(self._samples.y[0], Complex) else float)
            for start in range(0, len(at), _BLOCK):
                t = place(at[start : start + _BLOCK])
                series = form(TaylorSeries([t, 1.0], order) if order else t)
                values[start : start + _BLOCK] = coefficients_of(series)[order]
            return values

        values = run(float64)
        if self._untrusted_gaps:
            warn_if_untrusted(self._untrusted_gaps, place(at), at_nodes=order > 0)
        if not self._is_stable:
            require_steady(values, run(perturbed), self._largest_value)
        return values

    @cached_property
    def _levelled(self) -> "BasePolynomial | None":
        """One with the same derivatives, from y - y[0], if rounding y itself would blur its differences."""
        y = self._samples.y
        if any(abs(float64(value - y[0])) * _FAR > abs(float64(y[0])) for value in y):
            return None
        other = copy.copy(self)
        other._set(_samples=replace(self._samples, y=tuple(value - y[0] for value in y)))
        return other

    @property
    def _is_stable(self) -> bool:
        """Whether its form in float64 loses no more digits than the warning about its nodes allows for."""
        return False

    @cached_property
    def _largest_value(self) -> float:
        return float(max(abs(float64(value)) for value in self._samples.y))

    def _rounded(self, compute: Callable[[Lift], Sequence[Exact]], arithmetic: Arithmetic) -> NDArray[Any]:
        return arithmetic.array(certain_results(compute, arithmetic, self._degree))

    @cached_property
    def _form(self) -> Callable[[Lift], Form]:
        return cache(self._build)

    def _form_in_x(self, lift: Lift) -> Form:
        """For a polynomial that is part of another."""
        form, origin, per_unit = self._form(lift), lift(self._frame.origin), lift(1 / self._frame.unit)
        return lambda x: form((x - origin) * per_unit)

    @cached_property
    def _frame(self) -> Frame:
        return Frame.around(self._samples.x)

    @cached_property
    def _places(self) -> list[Fraction]:
        return [self._frame.place(node) for node in self._samples.x]

    @property
    def _interpolated(self) -> Sequence[Fraction]:
        """The places, in the frame, of the samples that it passes through with no smoothing."""
        return self._places

    @cached_property
    def _untrusted_gaps(self) -> list[tuple[float, float, float]]:
        return untrusted_gaps(self._interpolated) if len(self._interpolated) > 2 else []

    def _latex(self, variable: str = "x") -> str:
        powers = ["", variable, *(f"{variable}^{{{k}}}" for k in range(2, self._degree + 1))]
        return latex_sum([times(latex(c), power) for c, power in zip(self.coefficients, powers, strict=False) if c])

    def _repr_latex_(self) -> str | None:
        return rf"$\displaystyle p(x) = {self._latex()}$" if self._degree <= _MAX_SHOWN_DEGREE else None

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of degree {self._degree} from {self._samples}>"


def _strict_floats() -> np.errstate:
    return np.errstate(all="raise", under="ignore")


def _normal_float(value: Fraction) -> float:
    if value and abs(float(value)) < np.finfo(float).tiny:
        raise FloatingPointError("underflow")
    return float(value)
