"""Long tables, through a sliding window of samples.

`functions` is the way in. `options`, `reading`, `axis` and `table` check the input; `pieces` cuts it at breaks and
gaps; `windows` and `newton` compute, with `interior` for speed and `precise` for mpmath; `noise`, `estimates`
and `trust` say how good the answer is; and `sums` adds up the integrals.
"""

from paperlib.sampled.functions import cumulative_integral, differentiate, integrate, interpolate
from paperlib.sampled.tasks import Estimate

__all__ = ["Estimate", "cumulative_integral", "differentiate", "integrate", "interpolate"]
