"""The polynomial through all the points (Theorem 3.1), with or without derivatives."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from typing import Any, ClassVar

from paperlib.core.arithmetic.exact import Exact
from paperlib.core.arithmetic.guarded import FLOATS, Lift, is_ball, rational
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.checks import MAX_NODES, whole
from paperlib.core.errors import InputError
from paperlib.core.inputs.given import Numbers, Positions, common_unit
from paperlib.core.inputs.samples import (
    Samples,
    items,
    read_nodes,
    read_values,
    require_same_length,
    scale_of,
    sequence,
)
from paperlib.core.polynomials.conditioning import leja_order
from paperlib.core.polynomials.newton_lagrange import (
    Form,
    anchored_differences,
    compiled_form,
    hermite_form,
    lagrange_form,
    newton_form,
)
from paperlib.core.polynomials.polynomial import BasePolynomial


class Interpolant(BasePolynomial):
    """The polynomial of least degree through the points (x_i, y_i), in any order and at any spacing.

    Theorem 3.1 writes it as Newton's form on the first `r` nodes, and Lagrange's on the divided differences of the
    rest. Every r gives the same polynomial.

    Args:
        x: Up to 1,024 distinct nodes: numbers, dates or durations.
        y: The value at each, real or complex.
        r: From 0, for Lagrange's formula, to n, for Newton's; by default the quickest. float64 always uses r = n on
            the nodes in Leja order, as the order given may lose every digit.
        dps: Give results in mpmath, to so many digits. Otherwise the input chooses the arithmetic.

    Attributes:
        r: As it was given.

    Raises:
        InputError: A node is repeated, a number is masked or not finite, or x and y differ in length.

    See Also:
        `interpolate`: for a long table, where one polynomial would oscillate.
        `anchored_fit`: a polynomial of lower degree, by least squares.

    References:
        M. Ramesh Kumar, "New Formulas and Methods for Interpolation, Numerical Differentiation and Numerical
        Integration", Theorem 3.1.

    Example:
        >>> p = Interpolant([0, 1, 3, 4], [0, 1, 27, 64])
        >>> p("1/2"), p.derivative(2), p.integral(0, 2)
        (Fraction(1, 8), Fraction(12, 1), Fraction(4, 1))
    """

    r: int | None

    def __init__(self, x: Positions, y: Numbers, *, r: int | None = None, dps: int | None = None) -> None:
        samples = Samples.read(x, y, dps)
        n = len(samples.x) - 1
        self._set(_samples=samples, _degree=n, r=None if r is None else whole(r, "r", 0, n, f"for {n + 1} nodes"))

    @staticmethod
    def hermite(x: Positions, y: Iterable[Numbers], *, dps: int | None = None) -> "Interpolant":
        """The polynomial of least degree that takes given values and derivatives.

        Args:
            x: Distinct nodes.
            y: For each node, `[f, f', f'', ...]` as far as they are known: up to 1,024 numbers in all.
            dps: Give results in mpmath, to so many digits.

        Returns:
            The polynomial, whose degree is one less than the count of numbers in y.

        Raises:
            InputError: A node is repeated or has no value, or a number is masked or not finite.

        Example:
            >>> Interpolant.hermite([0, 1], [[0, 0], [1, 3]])(2)
            Fraction(8, 1)
        """
        return HermiteInterpolant(x, y, dps=dps)

    def _build(self, lift: Lift) -> Form:
        u, y, n = self._places, self._samples.y, self._degree
        if lift in FLOATS:
            order = leja_order(u)
            u, y, r = [u[i] for i in order], tuple(y[i] for i in order), n
        else:
            r = self.r if self.r is not None else n if lift is rational else 0
        nodes, values = [lift(node) for node in u], [lift(value) for value in y]
        if self.r is None and is_ball(nodes[0]) and (form := compiled_form(nodes, values)):
            return form
        head, rest = anchored_differences(nodes, values, r)
        return newton_form(nodes, head, lagrange_form(lift, u[r:], rest) if r < n else lambda t: rest[0])

    @property
    def _is_stable(self) -> bool:
        return self._degree < len(self._samples.x)  # Leja's order does not make repeated nodes safe


class HermiteInterpolant(Interpolant):
    """What `Interpolant.hermite` builds."""

    _derivatives_given: tuple[tuple[Exact, ...], ...]
    _stored_as: ClassVar = BasePolynomial._stored_as | {"_derivatives_given": "derivatives"}

    def __init__(self, x: Any, y: Any, *, dps: int | None = None) -> None:
        x = sequence(x, "x")
        rows = items(y.to_numpy(object) if hasattr(type(y), "iterrows") else y, "y")  # a DataFrame yields its labels
        require_same_length(len(x), len(rows), "lists")
        rows = _each_row(rows, sequence)
        common_unit(rows, "y")
        count = whole(sum(map(len, rows)), "the number of values and derivatives", 1, MAX_NODES)
        arithmetic = Arithmetic.of(x, rows, dps=dps)
        values = [*chain(*_each_row(rows, partial(read_values, arithmetic=arithmetic)))]
        alike = iter(read_values(values, "y", arithmetic))
        given = tuple(tuple(islice(alike, len(row))) for row in rows)
        samples = Samples(read_nodes(x, "x", arithmetic), tuple(row[0] for row in given), arithmetic, scale_of(x))
        self._set(_samples=samples, _degree=count - 1, r=None, _derivatives_given=given)

    def _build(self, lift: Lift) -> Form:
        u, unit = self._places, self._frame.unit
        order: Sequence[int] = leja_order(u) if lift in FLOATS else range(len(u))
        taylor = [
            [lift(value * (unit**k * Fraction(1, math.factorial(k)))) for k, value in enumerate([y, *row[1:]])]
            for y, row in zip(self._samples.y, self._derivatives_given, strict=True)
        ]
        return hermite_form([lift(u[i]) for i in order], [taylor[i] for i in order])


def _each_row(rows: Sequence[Any], read: Callable[[Any, str], Any]) -> list[Any]:
    """`read` of each y[i]. An error in one is about the sample i of y."""
    results: list[Any] = []
    try:
        for row in rows:
            results.append(read(row, f"y[{len(results)}]"))
    except InputError as error:
        raise InputError(error.cause, argument="y", index=len(results), advice=error.advice) from None
    return results
