"""A bound on the error of a value or an integral from the shape of the samples, for very uneven steps.

Where the steps between the six nearest samples differ more than threefold, the next Newton terms may be thousands of
times the error. If the four samples around an interval rise throughout, or fall throughout, the curve is taken to stay
between y_i and y_(i+1) there. A value R, or the mean R over the interval, is then within

    B = max(|R - y_i|, |R - y_(i+1)|)

of the truth. Where those samples turn, B is greater by TURNING times their range, as in `near_samples`.
"""

import numpy as np

from paperlib.sampled.accuracy.near_samples import TURNING, turn
from paperlib.sampled.accuracy.spacing import MILD_RATIO, step_ratios
from paperlib.sampled.kernels.newton import evaluate
from paperlib.sampled.windows import Array, Block, Segment

_NEAREST = 6  # the samples that the default window and its next two terms read


def shape_bound(block: Block, sizes: Array) -> tuple[Array, Array] | None:
    """B for windows of these sizes, and whether the samples turn. None if it applies nowhere in the block.

    B is times the width for an integral, and is infinite where it does not apply.
    """
    x, count, places = block.x, block.x.shape[-1], block.places
    if places.functional.order or (steps := np.diff(x)).max() <= MILD_RATIO * steps.min():
        return None
    interval = places.samples(count - 1)
    (lower, upper), left, right = places.ends(Segment(x, block.y)), x[..., interval], x[..., interval + 1]
    applies = (step_ratios(x, places, min(_NEAREST, count)) > MILD_RATIO) & (left <= lower) & (upper <= right)
    around = block.y[:, np.clip(interval + np.arange(-1, 3)[:, None], 0, count - 1)]
    turns = turn(around.swapaxes(0, 1))
    width, result = upper - lower if places.functional.integral else 1, evaluate(block, sizes)
    bound = np.maximum(np.abs(result - width * around[:, 1]), np.abs(result - width * around[:, 2]))
    bound += np.where(turns, TURNING * width * np.ptp(around, axis=1), 0)
    return np.where(applies, bound, np.inf), turns
