"""Long tables, through a sliding window of samples.

`functions` is the way in, and `tasks` runs a call. `options`, `reading`, `axis` and `table` check the input; `pieces`
cuts it at breaks and gaps; `solve` takes each piece through `windows` and `newton`, with `interior` and `ticks` for
speed and `precise` for mpmath; `noise`, `estimates` and `trust` say how good the answer is; and `sums` adds up the
integrals.
"""

from paperlib.sampled.functions import cumulative_integral, differentiate, integrate, interpolate
from paperlib.sampled.tasks import Estimate

__all__ = ["Estimate", "cumulative_integral", "differentiate", "integrate", "interpolate"]
