"""The results at some places of a segment that has no break in it.

`missing` takes out the samples that are missing. `complete` hands the rest to `interpolating` or to `smoothing`.
"""

from paperlib.sampled.results import Concern, Results, Task
from paperlib.sampled.solve import complete, missing
from paperlib.sampled.windows import Places, Segment


def solve(segment: Segment, places: Places, task: Task, out: Results) -> list[Concern]:
    """Fill `out`, and return what deserves a warning."""
    if segment.missing is not None and segment.missing.any():
        return missing.solve(segment, places, task, out)
    concern = complete.solve(segment, places, task, out)
    return [concern] if concern else []
