"""Rules for derivatives (Theorem 5.1) and integrals (Theorem 6.1) on any distinct nodes."""

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any, ClassVar

from paperlib.core.arithmetic.exact import Exact, log2
from paperlib.core.arithmetic.guarded import Lift, certain_results
from paperlib.core.arithmetic.kinds import EXACT, FLOAT, Arithmetic
from paperlib.core.checks import MAX_DPS, MAX_NODES, whole
from paperlib.core.display.numbers import (
    bracketed,
    brief,
    fraction_or_decimal,
    latex,
    latex_exponent,
    latex_sum,
    significant,
    times,
)
from paperlib.core.errors import InputError, Option
from paperlib.core.immutable import Immutable
from paperlib.core.inputs.function import Function, call_plainly, read_answers
from paperlib.core.inputs.given import Given
from paperlib.core.inputs.samples import read_nodes, read_point, read_values, rounding_slack, scale_of, sequence
from paperlib.core.polynomials.conditioning import Frame, leja_order
from paperlib.core.rules.application import Application
from paperlib.core.rules.kernel import PeanoKernel, Rounding, require_affordable
from paperlib.core.rules.quantity import Combination, Quantity
from paperlib.core.rules.stencil import Stencil

_SHORT_INTEGER_BITS = 8_000  # up to here, exact weights are quicker than guarded ones
_MOST_SHOWN = 25  # nodes


class Rule(Immutable):
    """A weighted sum of values of f that stands for a derivative or an integral.

    `derivative_rule` and `quadrature_rule` make one. It is immutable, can be pickled, and shows typeset in Jupyter.
    Its numbers are Fractions, floats or mpf, as its nodes ask.
    """

    _x: tuple[Fraction, ...]
    _where: tuple[Fraction, ...]  # the point of a derivative, or the limits of an integral
    _order: int | None  # of the derivative; None for an integral
    _arithmetic: Arithmetic
    _unrounded: tuple[Fraction, ...]
    _stored_as: ClassVar = {
        "_x": "nodes",
        "_where": "at",
        "_order": "order",
        "_arithmetic": "arithmetic",
        "_unrounded": "weights",
    }

    def __init__(
        self, x: tuple[Fraction, ...], where: tuple[Fraction, ...], order: int | None, arithmetic: Arithmetic
    ) -> None:
        self._set(_x=x, _where=where, _order=order, _arithmetic=arithmetic)
        weights = self._stencil.exact_weights() if self._is_exact else certain_results(self._lifted, arithmetic, len(x))
        self._set(_unrounded=tuple(weights))
        if arithmetic.kind == "float" and any(weights) and max(map(abs, self.weights)) < sys.float_info.min:
            problem = "the weights are too small for float64: rescale the nodes, or give ", Option("dps")
            raise InputError(problem, argument="nodes")

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Older pickles hold the order inside their stencil."""
        super().__setstate__(state | {"order": state["_stencil"].order} if "_stencil" in state else state)

    @cached_property
    def weights(self) -> tuple[Any, ...]:
        """One for each node. They give the derivative itself, not the derivative over `order!`."""
        if self._arithmetic.kind == "exact":
            return self._unrounded
        return tuple(map(self._arithmetic.round, self._unrounded))

    @cached_property
    def nodes(self) -> tuple[Any, ...]:
        """The nodes, in the order given. Times count in seconds, and dates from 1970."""
        return tuple(map(self._arithmetic.round, self._x))

    @property
    def target(self) -> Quantity:
        """What it stands for, exactly: the derivative of `order` taken `at` a point, or the integral `at` to `end`."""
        return Quantity.integral(*self._where) if self._order is None else Quantity(self._order, self._where[0])

    @property
    def degree(self) -> int | float:
        """The highest degree that it gets exactly (to rounding, for inexact nodes), or `math.inf` if it gets all."""
        return self._leading_error[0] - 1 if self._leading_error else math.inf

    @property
    def error_constant(self) -> Any:
        """C in `true - rule = C f^(degree+1) + higher terms`. It is no bound: `error_bound` gives that."""
        return self._arithmetic.round(self._leading_error[1] if self._leading_error else 0)

    @cached_property
    def gain(self) -> Any:
        """The sum of `|weights|`: how much it can magnify errors in the data."""
        if self._arithmetic.kind == "exact":
            return sum(map(abs, self.weights))
        return self._arithmetic.round(
            self._sum([Fraction(-1 if w < 0 else 1) for w in self._unrounded], self._arithmetic)
        )

    def apply(self, f: Function | Iterable[Any]) -> Any:
        """The rule's result for a function, or for its values at the nodes.

        With mpmath, the function is called at a precision that covers what the weights cancel, and again at twice that
        or more, until two results agree.

        Args:
            f: A function of one number, or a sequence with a value for each node. Values may be complex.

        Returns:
            The weighted sum, rounded once into the arithmetic that the nodes and the values ask for.

        Raises:
            InputError: If a value is missing or no finite number, or the function is undefined at a node.

        Warns:
            AccuracyWarning: With mpmath, if the result does not settle or the function answers in floats. In floats,
                if rounding in the values swamps the result, or the nodes magnify errors over 100,000 times.

        Example:
            >>> quadrature_rule([0, 1, 2]).apply([0, 1, 8])
            Fraction(4, 1)
        """
        if callable(f):
            given = None if self._arithmetic.kind == "mp" else call_plainly(f, self.nodes)
        elif len(given := sequence(f, "values")) != len(self._x):
            raise InputError(f"the rule has {len(self._x)} nodes, and was given {len(given)} values", argument="values")
        arithmetic = self._arithmetic.including(given)
        weighted_sum = partial(self._sum, arithmetic=arithmetic)
        applied = Application(self._x, self._where, self._order, self._unrounded, arithmetic, weighted_sum)
        if callable(f) and arithmetic.kind == "mp":
            return arithmetic.round(applied.to_function(f))
        assert given is not None
        values = read_answers(given, self._x, arithmetic) if callable(f) else read_values(given, "values", arithmetic)
        return arithmetic.round(applied.to_values(values, given))

    def peano_kernel(self, p: int | None = None) -> PeanoKernel:
        """The function K for which `true - rule` is the integral of `K(t) f^(p)(t)`, for every smooth f.

        Args:
            p: From one more than the order of the derivative (1 for an integral) to `degree + 1`, the default.

        Returns:
            K, to be called at one t or many. Rounded nodes count as they do in `error_bound`.

        Raises:
            InputError: If the rule has no kernel for this p, or the kernel is beyond the limit on its size.

        Example:
            >>> quadrature_rule([-1, 0, 1]).peano_kernel()(0)
            Fraction(-1, 72)
        """
        least = (self._order or 0) + 1
        if self._leading_error:
            default = most = self._leading_error[0]
        else:  # it gets every degree, but perhaps only to rounding, and no more than Hermite's can be made up then
            is_exact = self._stencil.leading_error(self._unrounded, Fraction(0)) is None
            default, most = least, 2 * (MAX_NODES if is_exact else len(self._x))
        why = "above the order of what the rule gives, and at most its degree + 1"
        return self._kernel(default if p is None else whole(p, "p", least, most, why))

    def error_bound(self, p: int | None = None) -> Any:
        """The least B with `|true - rule| <= B max|f^(p)|` for every smooth f.

        The maximum is over the least interval that holds the nodes and the limits, or the point of the derivative.
        B is for the nodes as they were given and their exact weights: errors in the values add up to `gain` times
        their size. Rounded nodes may reach their degree only to rounding, as Gauss's do. For p above their number n,
        the bound is then `B max|f^(p)| + R max|f^(n)|`, where R is `peano_kernel(p).residual`, and is of the size of
        that rounding. R is 0 for exact nodes, and for p up to n.

        Args:
            p: As for `peano_kernel`.

        Returns:
            For exact nodes a Fraction: B itself where it is rational, and otherwise B rounded up to 30 digits. For
            inexact nodes, B rounded up to a float or an mpf.

        Raises:
            InputError: As for `peano_kernel`.

        Example:
            >>> [str(quadrature_rule([-1, 0, 1]).error_bound(p)) for p in (1, 2, 3, 4)]
            ['5/9', '8/81', '1/36', '1/90']
        """
        return self.peano_kernel(p).bound

    def latex(self, digits: int | None = None) -> str:
        r"""The rule as LaTeX, without dollar signs.

        Args:
            digits: The significant digits of each number. By default fractions are whole, and other numbers have 8.

        Example:
            >>> print(derivative_rule([0, 2]).latex())
            f^{(1)}(0) \approx -\frac{1}{2}\,f(0) + \frac{1}{2}\,f(2)
        """
        if digits is None:
            return self._as_latex(partial(latex, longest=None))
        whole(digits, "digits", 1, MAX_DPS)
        return self._as_latex(lambda number: latex_exponent(significant(number, digits)))

    def _kernel(self, p: int) -> PeanoKernel:
        """Where n rounded nodes miss degree p - 1 by a little, this is the kernel of Hermite's rule, which does not.

        That adds v_j (f' - P')(x_j) at p - n nodes, where P is the interpolant and each v_j is as small as the
        rounding. Such a term is v_j omega'(x_j) f^(n)(xi) / n!, and their sizes add up to the kernel's `residual`.
        """
        count, bits = len(self._x), max(map(abs, self._stencil.d)).bit_length()
        require_affordable(count, p, p * bits)
        if self._arithmetic.kind == "exact" or not any(self._unrounded):
            return PeanoKernel(self._error(self._unrounded), p, self._arithmetic)
        frame = Frame.around(self._x)
        doubled = leja_order([frame.place(node) for node in self._x])[: max(0, p - count)]
        precision = EXACT if count**2 * bits <= _SHORT_INTEGER_BITS else self._kernel_precision()
        weights = certain_results(partial(self._stencil.hermite_weights, doubled=doubled), precision, p)
        slopes = (math.prod(self._x[j] - node for node in self._x if node != self._x[j]) for j in doubled)
        residual = sum((abs(v * slope) for v, slope in zip(weights[count:], slopes, strict=True)), Fraction(0))
        q, constant = self._leading_error or (0, Fraction(0))
        rounding = Rounding(
            tolerance=precision.epsilon,
            least=abs(constant) if p == q else Fraction(0),
            residual=residual * (1 + precision.epsilon) / math.factorial(count),
        )
        return PeanoKernel(self._error(weights, doubled), p, self._arithmetic, rounding)

    def _kernel_precision(self) -> Arithmetic:
        """Enough for the weights behind a kernel, which is what is left when much larger terms cancel."""
        if self._leading_error is None:
            return EXACT
        q, constant = self._leading_error
        terms = max(map(abs, self._unrounded)) * len(self._x) * (2 * self._span) ** q / math.factorial(q)
        bits = self._arithmetic.bits + 64 + log2(1 + terms / abs(constant))
        return Arithmetic("mp", math.ceil(bits / 3))

    def _error(self, weights: Sequence[Fraction], doubled: Sequence[int] = ()) -> Combination:
        """true - rule, for these weights of f at the nodes and of f' at the `doubled` ones."""
        quantities = [*(Quantity(0, node) for node in self._x), *(Quantity(1, self._x[j]) for j in doubled)]
        error = {quantity: -weight for quantity, weight in zip(quantities, weights, strict=True)}
        return error | {self.target: error.get(self.target, Fraction(0)) + 1}

    def _sum(self, values: Sequence[Exact], arithmetic: Arithmetic) -> Any:
        def compute(lift: Lift) -> list[Any]:
            return [sum(lift(value) * w for value, w in zip(values, self._lifted(lift), strict=True))]

        return certain_results(compute, arithmetic, len(values))[0]

    @cached_property
    def _stencil(self) -> Stencil:
        if self._order is None:
            return Stencil.of_integral(self._x, *self._where)
        return Stencil.of_derivative(self._x, self._order, *self._where)

    @property
    def _span(self) -> Fraction:
        return max(*self._x, *self._where) - min(*self._x, *self._where)

    @property
    def _is_exact(self) -> bool:
        d = self._stencil.d
        return self._arithmetic.kind == "exact" or len(d) * max(map(abs, d)).bit_length() <= _SHORT_INTEGER_BITS

    @cached_property
    def _lifted(self) -> Callable[[Lift], list[Any]]:
        if self._is_exact:
            return cache(lambda lift: [lift(w) for w in self._unrounded])
        return cache(self._stencil.lifted_weights)

    @cached_property
    def _leading_error(self) -> tuple[int, Fraction] | None:
        slack = rounding_slack(self._x, self._arithmetic, also=self._where)
        if self._arithmetic.epsilon > FLOAT.epsilon:  # a low dps counts against the nodes' span, not their offset
            of_span = 2 * self._arithmetic.epsilon * self._span
            slack = min(slack, max(of_span, rounding_slack(self._x, FLOAT, also=self._where)))
        return self._stencil.leading_error(self._unrounded, 4 * slack)

    def _as_latex(self, show: Callable[[Any], str]) -> str:
        where, order = [show(self._arithmetic.round(value)) for value in self._where], self._order
        if order is None:
            target = rf"\int_{{{where[0]}}}^{{{where[1]}}} f(x)\,dx"
        else:
            target = f"f{f'^{{({order})}}' if order else ''}{bracketed(where[0])}"
        terms = [times(show(w), f"f{bracketed(show(x))}") for x, w in zip(self.nodes, self.weights, strict=True) if w]
        return rf"{target} \approx {latex_sum(terms)}"

    def _repr_latex_(self) -> str | None:
        return rf"$\displaystyle {self._as_latex(latex)}$" if len(self._x) <= _MOST_SHOWN else None

    def __repr__(self) -> str:
        where, order = [brief(value) for value in self._where], self._order
        target = f"integral from {where[0]} to {where[1]}" if order is None else f"derivative {order} at {where[0]}"
        if len(self._x) > _MOST_SHOWN:
            return f"<Rule for the {target} on {len(self._x)} nodes, {self._arithmetic}>"
        is_exact = self._arithmetic.kind == "exact"
        weights = ", ".join(fraction_or_decimal(w, 20) if is_exact else significant(w, 8) for w in self._unrounded)
        return f"<Rule for the {target}: nodes {', '.join(map(brief, self._x))}; weights {weights}>"


def derivative_rule(nodes: Iterable[Any], order: int = 1, *, at: Any = 0, dps: int | None = None) -> Rule:
    """The weights that give a derivative of f at one point from its values at any distinct nodes (Theorem 5.1).

    These are the finite difference weights of a stencil, on a uniform grid or a nonuniform one (unequal spacing).

    Args:
        nodes: Up to 1,024 distinct numbers or times, in any order. Integers, fractions and text are exact.
        order: The order of the derivative, less than the number of nodes. Order 0 interpolates.
        at: Where the derivative is taken. It may be a node, or lie outside them.
        dps: Give mpmath's numbers with so many digits. By default the nodes and `at` choose the arithmetic.

    Returns:
        The rule, with its weights, degree and bounds.

    Raises:
        InputError: If a node is repeated or no finite number, or the nodes cannot give this order.

    See Also:
        `quadrature_rule`: the weights of an integral.
        `differentiate`: derivatives along a whole table.

    References:
        M. Ramesh Kumar, "New Formulas and Methods for Interpolation, Numerical Differentiation and Numerical
        Integration", Theorem 5.1.

    Example:
        >>> rule = derivative_rule([-1, 0, 1], 2)
        >>> rule
        <Rule for the derivative 2 at 0: nodes -1, 0, 1; weights 1, -2, 1>
        >>> rule.degree, rule.error_constant
        (3, Fraction(-1, 12))
    """
    given, at = sequence(nodes, "nodes"), Given.read(at, "at")
    arithmetic = Arithmetic.of(given, at, dps=dps)
    x = read_nodes(given, "nodes", arithmetic)
    point = read_point(at, scale_of(given), arithmetic, "nodes")
    order = whole(order, "order", 0, len(x) - 1, f"the most that {len(x)} nodes can give")
    return Rule(x, (point,), order, arithmetic)


def quadrature_rule(nodes: Iterable[Any], a: Any = None, b: Any = None, *, dps: int | None = None) -> Rule:
    """The weights that give the integral of f from its values at any distinct nodes (Theorem 6.1).

    Args:
        nodes: Up to 1,024 distinct numbers or times, in any order. Integers, fractions and text are exact.
        a: The lower limit; by default the least node.
        b: The upper limit; by default the greatest node. The limits may lie anywhere, and in either order.
        dps: Give mpmath's numbers with so many digits. By default the nodes and the limits choose the arithmetic.

    Returns:
        The rule, with its weights, degree and bounds.

    Raises:
        InputError: If a node is repeated, or a node or a limit is no finite number.

    See Also:
        `derivative_rule`: the weights of a derivative.
        `integrate`: the integral of a whole table.

    References:
        M. Ramesh Kumar, "New Formulas and Methods for Interpolation, Numerical Differentiation and Numerical
        Integration", Theorem 6.1.

    Example:
        >>> simpson = quadrature_rule([0, 1, 2])
        >>> simpson
        <Rule for the integral from 0 to 2: nodes 0, 1, 2; weights 1/3, 4/3, 1/3>
        >>> simpson.apply(lambda x: x**3)
        Fraction(4, 1)
    """
    given = sequence(nodes, "nodes")
    a, b = (None if limit is None else Given.read(limit, name) for limit, name in [(a, "a"), (b, "b")])
    arithmetic = Arithmetic.of(given, a, b, dps=dps)
    x, scale = read_nodes(given, "nodes", arithmetic), scale_of(given)
    start = min(x) if a is None else read_point(a, scale, arithmetic, "nodes")
    end = max(x) if b is None else read_point(b, scale, arithmetic, "nodes")
    return Rule(x, (start, end), None, arithmetic)
