"""`differentiate` as a sparse matrix, for equations in which the derivative of an unknown function stands."""

from typing import TYPE_CHECKING, Any

import numpy as np

from paperlib.core.arithmetic.kinds import FLOAT
from paperlib.core.errors import InputError, Item, Option
from paperlib.core.inputs.given import Given
from paperlib.sampled.float64 import WithinFloat64, rescale
from paperlib.sampled.inputs.options import MAX_POINTS, Options, derivative, require_within_limit
from paperlib.sampled.inputs.period import Period
from paperlib.sampled.inputs.x import Axis
from paperlib.sampled.kernels.newton import columns, weights
from paperlib.sampled.results import Task
from paperlib.sampled.solve.complete import unwrapped
from paperlib.sampled.windows import Array, Places, Segment, blocks

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def differentiation_matrix(x: Any, order: int = 1, *, points: int | None = None, period: Any = None) -> "csr_array":
    """The matrix D for which `D @ y` is `differentiate(x, y, order, points=points, period=period)`.

    It needs scipy. Its windows never depend on data: without `points` they all have the default size.

    Args:
        x: The nodes, which ascend or descend. Times count in seconds.
        order: 1 for the slope, 2 for the second derivative, and so on.
        points: The size of the window, and so the number of entries in a row. The default is the least odd number
            from order + 4.
        period: The length after which the function repeats. A last node one period after the first is the same node,
            which makes D singular: leave it out to solve equations.

    Returns:
        A square `scipy.sparse.csr_array` of float64, with a row and a column for each node.

    Raises:
        InputError: The input is bad. The message names the cause and the place.
        ImportError: scipy is not installed.

    See Also:
        `differentiate` to apply it to data, and `derivative_rule` for the exact weights of one row.

    Examples:
        >>> differentiation_matrix([0, 1, 2, 3], 2, points=3, period=4).toarray()
        array([[-2.,  1.,  0.,  1.],
               [ 1., -2.,  1.,  0.],
               [ 0.,  1., -2.,  1.],
               [ 1.,  0.,  1., -2.]])
    """
    try:
        from scipy.sparse import csr_array
    except ImportError as error:
        message = "differentiation_matrix needs scipy: install it, or install paperlib with its extra, [sparse]"
        raise ImportError(message, name="scipy") from error
    options = Options.read(derivative(order), {"points": points, "period": period})
    within = WithinFloat64()
    within.advice = "rescale x"
    with within:
        axis = _axis(Given.read(x, "x"), options)
        entries, nodes = _rows(axis, options)
    if axis.descending:
        entries, nodes = entries[::-1], axis.count - 1 - nodes[::-1]
    starts = np.arange(0, entries.size + 1, entries.shape[1])
    matrix = csr_array((entries.ravel(), nodes.ravel(), starts), shape=(axis.count, axis.count))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix


def _axis(x: Given, options: Options) -> Axis:
    if options.auto:
        problem = Option("points", "auto"), " chooses from the data, and a matrix has none"
        raise InputError(problem, argument="points", advice="give a number")
    if x.array.ndim != 1:
        raise InputError.about(Item("x"), f" must be a sequence of nodes, but has shape {x.array.shape}")
    if len(x) < options.needed:
        raise InputError(options.too_few(f"x has {len(x)}").cause, argument="x")
    require_within_limit(len(x) * options.size(len(x)), "the matrix", FLOAT)
    return Axis.read(x, len(x), FLOAT, options, ())


def _rows(axis: Axis, options: Options) -> tuple[Array, Array]:
    """For each node in ascending order, the weights of its window and the nodes that they belong to."""
    period = None if options.period is None else Period.of(axis, options)
    count = axis.count - bool(period and period.closed)
    segment = Segment(axis.nodes[:count], np.broadcast_to(0.0, (1, count)), period=period and period.length)
    places, reach = Places.everywhere(options.functional, count), options.size(MAX_POINTS) if period else 0
    if period:
        segment, places = unwrapped(segment, places, reach)
    size, factor = options.size(segment.count), Task(options, axis.unit, FLOAT).factor
    entries, nodes = np.empty((count, size)), np.empty((count, size), dtype=np.intp)
    numbers = (np.arange(segment.count) - reach) % count
    for block in blocks(segment, places, size):
        windows = list(block.windows(size))
        *_, found = weights(block, windows)
        entries[block.where] = rescale(found[:, 0].T, factor, places.functional.power * block.exponent)
        nodes[block.where] = np.transpose([columns(numbers[block.columns], new) for _, new in windows])
    if count < axis.count:  # the last node is the first again, and they share its weight
        again = np.arange(axis.count) % count
        return np.tile(entries / 2, 2)[again], np.hstack([nodes, np.where(nodes == 0, count, nodes)])[again]
    return entries, nodes
