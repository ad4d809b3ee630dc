"""Tables of any length, through a sliding window of samples.

A call takes one route:

1. `functions` is the way in.
2. `inputs` reads and checks the table.
3. `targets` turns queries and limits into places, and cuts the table at its breaks.
4. `solve` leaves out missing samples, and interpolates or fits each piece.
5. `kernels` does the arithmetic.

Beside them, `accuracy` finds the noise, the error estimates, the size of each window and the warnings. `windows` and
`results` hold the types that pass between them all. What only some calls need is imported where it is used.
"""

from paperlib.sampled.functions import Fit, chosen_fit, cumulative_integral, differentiate, integrate, interpolate
from paperlib.sampled.matrix import differentiation_matrix
from paperlib.sampled.results import Estimate

__all__ = [
    "Estimate",
    "Fit",
    "chosen_fit",
    "cumulative_integral",
    "differentiate",
    "differentiation_matrix",
    "integrate",
    "interpolate",
]
