"""The forms of a polynomial, each written once for any number type.

A form is a function of t, which may be a number, an array, or a Taylor series that yields the derivatives.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.arithmetic.exact import sum_in_pairs
from paperlib.core.arithmetic.guarded import Lift, product, rational
from paperlib.core.arithmetic.taylor import TaylorSeries, coefficients_of
from paperlib.core.inputs.samples import integer_grid

Form: TypeAlias = Callable[[Any], Any]


def anchored_differences(x: Sequence[Any], y: Sequence[Any], r: int) -> tuple[list[Any], list[Any]]:
    """Algorithm 2.1: f[x_0..x_i] for i < r, and f[x_0..x_{r-1}, x_i] for i >= r."""
    head, column = [], list(y)
    for i in range(r):
        head.append(column[0])
        column = [(value - column[0]) / (node - x[i]) for value, node in zip(column[1:], x[i + 1 :], strict=True)]
    return head, column


def newton_form(roots: Sequence[Any], head: Sequence[Any], tail: Form) -> Form:
    """(3.19): N(t) + (t - x_0)...(t - x_{r-1}) tail(t), by Horner's rule."""
    steps = list(zip(roots, head, strict=False))[::-1]

    def form(t: Any) -> Any:
        total = tail(t)
        for root, coefficient in steps:
            total *= t - root
            total += coefficient
        return total

    return form


def lagrange_form(lift: Lift, x: Sequence[Fraction], y: Sequence[Any]) -> Form:
    """The sum in (2.1), from exact nodes and lifted values. It never divides by t - x_i, so t may be a node."""
    d, unit = integer_grid(x, x[0])
    weights = [
        value / product(lift, [here - there for there in d if there != here]) for here, value in zip(d, y, strict=True)
    ]
    start, per_unit, one = lift(x[0]), lift(1 / unit), lift(1)

    def form(t: Any) -> Any:
        u = (t - start) * per_unit
        total, factors = weights[0], one
        for i in range(1, len(d)):
            factors = factors * (u - d[i - 1])
            total = total * (u - d[i]) + factors * weights[i]
        return total

    return form


def compiled_form(x: Sequence[Any], y: Sequence[Any]) -> Form | None:
    """The interpolant of balls, in powers of t, by Arb's own loops: several times quicker than ours in Python.

    Powers cancel, which more precision makes up for. The result is None if they have lost every bit, as on nodes of
    very different sizes, where Lagrange's form loses few.
    """
    from flint import arb_poly

    if isinstance(y[0], Complex):
        real, imag = compiled_form(x, [value.real for value in y]), compiled_form(x, [value.imag for value in y])
        return (lambda t: real(t) + imag(t) * Complex(0, 1)) if real and imag else None
    powers = arb_poly.interpolate(x, y, "newton")
    if not powers(max(node.abs_upper() for node in x)).rad() <= max(value.abs_upper() for value in y):
        return None

    def form(t: Any) -> Any:
        if not isinstance(t, TaylorSeries):
            return powers(t)
        at, step = t.coefficients
        term, taylor = powers, [powers(at)]
        for k in range(1, t.order + 1):
            term = term.derivative() * (step / k)
            taylor.append(term(at))
        return TaylorSeries(taylor, t.order)

    return form


def hermite_form(x: Sequence[Any], taylor: Sequence[Sequence[Any]]) -> Form:
    """Theorem 3.1 with repeated nodes, from the Taylor coefficients of f at each.

    Algorithm 2.1 would divide by zero, so each entry of its column is carried as a series about its own node.
    """
    column = [list(series) for series in taylor]
    roots, head = [], []
    while any(column):
        for k in [k for k, series in enumerate(column) if series]:
            roots.append(x[k])
            head.append(column[k].pop(0))
            for i, series in enumerate(column):
                previous = head[-1]
                for m in range(len(series) if i != k else 0):
                    series[m] = previous = (series[m] - previous) / (x[i] - x[k])
    return newton_form(roots, head[:-1], lambda t: head[-1])


def least_squares_form(
    lift: Lift, x: Sequence[Any], y: Sequence[Any], degree: int, weights: Sequence[Any] | None = None
) -> Form:
    """The polynomial with the least sum of w_i (y_i - p(x_i))^2. The weights are 1 by default.

    It is written in Forsythe's orthogonal basis, p_{k+1} = (t - a_k) p_k - b_k p_{k-1}.
    """
    previous, basis, previous_norm = [lift(0)] * len(x), [lift(1)] * len(x), lift(1)
    residual, steps = list(y), []
    add: Callable[[Iterable[Any]], Any] = sum_in_pairs if lift is rational else sum
    for _ in range(degree + 1):
        weighted = basis if weights is None else [w * p for w, p in zip(weights, basis, strict=True)]
        norm = add(p * wp for p, wp in zip(basis, weighted, strict=True))
        a = add(node * p * wp for node, p, wp in zip(x, basis, weighted, strict=True)) / norm
        b = norm / previous_norm
        c = add(value * wp for value, wp in zip(residual, weighted, strict=True)) / norm
        steps.append((a, b, c))
        if len(steps) > degree:
            break
        if lift is not rational:  # an exact basis stays orthogonal, and c may have as many digits as there are samples
            residual = [value - c * p for value, p in zip(residual, basis, strict=True)]
        previous, basis = basis, [(node - a) * p - b * q for node, p, q in zip(x, basis, previous, strict=True)]
        previous_norm = norm

    def form(t: Any) -> Any:
        total, carried = steps[-1][2], lift(0)  # Clenshaw's recurrence
        for a, b, c in reversed(steps[:-1]):
            total, carried = (t - a) * total + carried + c, total * -b
        return total

    return form


def taylor_coefficients(form: Form, lift: Lift, at: Fraction, step: Fraction, order: int) -> list[Any]:
    """Those of t^0 to t^order in form(at + step * t)."""
    return coefficients_of(form(TaylorSeries([lift(at), lift(step)], order) if order else lift(at)))


def integral_of(form: Form, lift: Lift, degree: int, lower: Fraction, upper: Fraction, unit: Fraction | int = 1) -> Any:
    """From its even powers about the midpoint. `unit` is the length that 1 in its variable stands for."""
    series = taylor_coefficients(form, lift, (lower + upper) / 2, (upper - lower) / 2, degree)
    return sum(c * lift((upper - lower) * unit / (2 * k + 1)) for k, c in enumerate(series[::2]))
