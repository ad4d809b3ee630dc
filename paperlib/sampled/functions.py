"""Values, derivatives and integrals of a table, from a polynomial on a sliding window of samples.

Each function reads the table, solves it, and finishes the results.
"""

from collections.abc import Callable
from dataclasses import replace
from inspect import cleandoc
from typing import Any, NamedTuple, TypeVar, Unpack

import numpy as np

from paperlib.core.errors import InputError, Item, warn_inaccurate
from paperlib.core.inputs.given import Given
from paperlib.core.pickling import pickled_by_name
from paperlib.sampled.float64 import WithinFloat64, as_floats
from paperlib.sampled.inputs.grids import Grids
from paperlib.sampled.inputs.options import Keywords, Options, derivative
from paperlib.sampled.inputs.table import CheckedTable
from paperlib.sampled.results import Estimate, Results
from paperlib.sampled.targets.one_grid import OneGrid, Operation
from paperlib.sampled.windows import AREA, VALUE

_SHARED = {
    "table": """x: Numbers, datetimes or timedeltas that ascend or descend. One number is an even step from 0. An
            array in the shape of y gives each series its own grid.
        y: The samples, real or complex. With several dimensions, each series runs along `axis`.""",
    "options": """Keyword Args:
        points: The size of the window, or "auto" to choose it from the data. The default is 4, or for derivatives the
            least odd number from order + 4. It shrinks to fit a short table. Under "auto", and by default where steps
            differ over threefold, it also shrinks until its polynomial stays near the samples on either side.
        degree: Fit a polynomial of this degree to each window by least squares, which smooths; x may then repeat. It
            needs `points`. "auto" chooses both from the data, interpolates a clean table, and stops at long gaps.
        error: Return the pair `(value, error)`, with a bound on the absolute error, meant to hold 95 times in 100.
        noise: The standard error of y: one number, or one for each sample, which also weights a fit. By default it is
            estimated.
        axis: The axis of y along which x runs; the last by default.
        nan_policy: For NaN or masked y: "raise" (the default), "omit" or "propagate".
        breaks: Positions that no window may cross, or "repeats" to cut the table at each repeated x.
        period: The length after which the table repeats. Windows, queries and limits wrap round.
        extrapolate: Whether a query or limit may lie outside the table.
        time_unit: The unit of x when it holds times: "s" by default, or "ns", "us", "ms", "m", "h", "D", "W".
        dps: Work in mpmath, to so many digits. Without it the input chooses the arithmetic: mpmath if there is any mpf,
            else float64 if there is any float or numeric array, else exact.""",
    "notes": """Raises:
        InputError: The input is bad. The message names the cause and the place.

    Warns:
        AccuracyWarning: A result is doubtful, as where a window magnifies the errors in y or swings away from the
            samples. The message names the place.

    References:
        M. Ramesh Kumar, "New Formulas and Methods for Interpolation, Numerical Differentiation and Numerical
        Integration": Theorem 3.1 for the polynomial through a window, and (3.20) for a fit.""",
}
_Function = TypeVar("_Function", bound=Callable[..., Any])


def _with_shared_text(function: _Function) -> _Function:
    """Fill in the docstring. From Python 3.13 it comes with its indent taken off, so that is done to both."""
    parts = {name: text.replace("\n    ", "\n") for name, text in _SHARED.items()}
    function.__doc__ = function.__doc__ and cleandoc(function.__doc__).format(**parts)
    return function


@_with_shared_text
def interpolate(x: Any, y: Any, at: Any, **options: Unpack[Keywords]) -> Any:
    """The values of the table y(x) at the positions `at`.

    Args:
        {table}
        at: One position, or an array of any shape and order.

    {options}

    Returns:
        The values, with the shape of `at` in place of y's axis.

    See Also:
        `Interpolant` for one polynomial through all the samples, and `chosen_fit` for what "auto" fits.

    {notes}

    Examples:
        >>> interpolate([0, 1, 3, 4], [0, 1, 27, 64], "5/2")
        Fraction(125, 8)
        >>> interpolate(0.5, [0, 1, 4, 9], [0.25, 1.25])
        array([0.25, 6.25])
    """
    if at is None:
        raise InputError.about(Item("at"), " must be a position or a sequence of positions, not None")
    at = Given.read(at, "at")
    return _answer(x, y, Options.read(VALUE, options), at.array.shape, "at_points", at)


@_with_shared_text
def differentiate(x: Any, y: Any, order: int = 1, *, at: Any = None, **options: Unpack[Keywords]) -> Any:
    """The derivative of the table y(x).

    Args:
        {table}
        order: 1 for the slope, 2 for the second derivative, and so on. With `degree`, 0 gives the smoothed y.
        at: Where it is wanted: one position or an array. By default, at the samples.

    {options}

    Returns:
        The derivatives, in the shape of y, or with that of `at` in place of y's axis.

    See Also:
        `differentiation_matrix` for the same as a matrix, and `derivative_rule` for the weights of one stencil.

    {notes}

    Examples:
        >>> differentiate([0, 1, 3, 4], [0.0, 1.0, 27.0, 64.0])
        array([ 0.,  3., 27., 48.])
        >>> differentiate([0, 1, 3, 4], [0, 1, 27, 64], 2, at="1/3")
        Fraction(2, 1)
    """
    if at is None:
        return _answer(x, y, Options.read(derivative(order), options), None, "at_samples")
    at = Given.read(at, "at")
    return _answer(x, y, Options.read(derivative(order), options), at.array.shape, "at_points", at)


@_with_shared_text
def integrate(x: Any, y: Any, a: Any = None, b: Any = None, **options: Unpack[Keywords]) -> Any:
    """The signed integral of the table y(x) from a to b.

    Args:
        {table}
        a: The lower limit, which may lie between samples. By default, the first x.
        b: The upper limit. By default, the last x; or with `period`, one period on from the first.

    {options}

    Returns:
        The integral of each series.

    See Also:
        `cumulative_integral` for the integral up to each sample, and `quadrature_rule` for the weights of one rule.

    {notes}

    Examples:
        >>> integrate([0, 1, 3, 4], [0, 1, 27, 64], "1/2", "7/2")
        Fraction(75, 2)
        >>> integrate([2, 1, 0], [4.0, 2.0, 0.0])
        -4.0
    """
    return _answer(x, y, Options.read(AREA, options), (), "between_limits", _limit(a, "a"), _limit(b, "b"))


@_with_shared_text
def cumulative_integral(x: Any, y: Any, **options: Unpack[Keywords]) -> Any:
    """The integral of the table y(x) from the first x to each sample.

    Args:
        {table}

    {options}

    Returns:
        The integrals, in the shape of y.

    See Also:
        `integrate` for one integral between any limits.

    {notes}

    Examples:
        >>> cumulative_integral([0, 1, 3, 4], [0.0, 1.0, 27.0, 64.0])
        array([ 0.  ,  0.25, 20.25, 64.  ])
    """
    return _answer(x, y, Options.read(AREA, options), None, "up_to_samples")


@pickled_by_name
class Fit(NamedTuple):
    """The options that give what `degree="auto"` gives.

    Attributes:
        points: The size of the window, or "auto" if the table is interpolated.
        degree: That of the fit, or None if the table is interpolated.
    """

    points: Any
    degree: Any


@_with_shared_text
def chosen_fit(x: Any, y: Any, order: int = 1, **options: Unpack[Keywords]) -> Fit:
    """What `degree="auto"`, or `points="auto"` with a `degree`, chooses for this table.

    Give it the options of the call that is asked about; `points` and `degree` are "auto" unless they are given. y must
    be real, as the two parts of a complex y each get their own fit. Only "auto" itself stops at long gaps.

    Args:
        {table}
        order: 1 for the slope, 2 for the second derivative, and so on. Values, slopes and integrals get the same fit.

    {options}

    Returns:
        `(points, degree)`. If y has several series, each is an array with an entry for each. With `breaks` every piece
        has its own fit, and the arrays have the shape of y.

    {notes}

    Examples:
        >>> x = np.linspace(0, 1, 200)
        >>> chosen_fit(x, 3 * x + np.random.default_rng(0).normal(0, 0.1, 200))
        Fit(points=200, degree=1)
        >>> chosen_fit(x, np.exp(x))
        Fit(points='auto', degree=None)
    """
    options["error"] = False
    for name in "points", "degree":
        options[name] = "auto" if options.get(name) is None else options[name]
    how = replace(Options.read(derivative(order), options), tell_fits=True)
    with WithinFloat64():
        table = CheckedTable.read(x, y, how)
        if table.is_complex:
            raise InputError.about(Item("y"), " is complex", advice="ask about its real and imaginary parts in turn")
        fits = _solved(table, "at_samples").fits
    assert fits is not None
    fits, shape = (np.fmax.reduce(fits, axis=2, keepdims=True), ()) if how.breaks is None else (fits, (table.count,))
    points, degrees = np.nan_to_num(fits).astype(int).astype(object)
    degrees[points == 0], points[points == 0] = None, "auto"
    return Fit(table.shaped(points, shape), table.shaped(degrees, shape))


def _limit(limit: Any, name: str) -> Given | None:
    if limit is None:
        return None
    given = Given.read(limit, name)
    if given.array.ndim:
        raise InputError(
            ("the limit ", Item(name), f" must be one number, but has shape {given.array.shape}"), argument=name
        )
    return given


def _answer(
    x: Any, y: Any, options: Options, shape: tuple[int, ...] | None, operation: Operation, *given: Given | None
) -> Any:
    """`given` are the queries or limits. Each series has results of this `shape`, or else one at each sample."""
    with WithinFloat64():
        table = CheckedTable.read(x, y, options, *[positions for positions in given if positions is not None])
        return _finished(table, _solved(table, operation, *given), (table.count,) if shape is None else shape)


def _solved(table: CheckedTable, operation: Operation, *given: Given | None) -> Results:
    if isinstance(table.x, Grids):
        from paperlib.sampled.targets import own_grids

        return own_grids.solve(table, table.x, operation, *given)
    results: Results = getattr(OneGrid(table, table.x), operation)(*given)
    return results


def _finished(table: CheckedTable, results: Results, shape: tuple[int, ...]) -> Any:
    if results.warnings:
        warn_inaccurate(results.warnings[0])
    value = table.values(results.values, shape)
    if results.errors is None:
        return value
    errors, epsilon = results.errors[0], table.x.arithmetic.epsilon
    if epsilon >= 2**-52:  # the last rounding, unless it is finer than the estimate can see
        errors += as_floats(np.abs(results.values)) * float(epsilon)
    return Estimate(value, table.errors(errors, shape))
