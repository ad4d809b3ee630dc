"""What has no peer: memory, growth with length, the options, small calls and start-up."""

import subprocess
import sys
import time
import tracemalloc
from functools import partial

import numpy as np

import paperlib as pl
from benchmarks import inputs
from benchmarks.timing import SPINNING, duration, figure, markdown, timed

JOBS = {
    "`differentiate`": (inputs.uneven, lambda given, **options: pl.differentiate(given.x, given.y, **options)),
    "`differentiate`, even step": (
        inputs.even,
        lambda given, **options: pl.differentiate(given.step, given.y, **options),
    ),
    "`cumulative_integral`": (
        inputs.uneven,
        lambda given, **options: pl.cumulative_integral(given.x, given.y, **options),
    ),
    "`interpolate`": (inputs.uneven, lambda given, **options: pl.interpolate(given.x, given.y, given.at, **options)),
}
OPTIONS = {"default": {}, "`error=True`": {"error": True}, '`points="auto"`': {"points": "auto"}}
COMMANDS = {
    "`python`, doing nothing": ["-c", "pass"],
    "`import numpy, mpmath`": ["-c", "import numpy, mpmath"],
    "`from paperlib import differentiate`": ["-c", "from paperlib import differentiate"],
    "`paperlib --help`": ["-m", "paperlib", "--help"],
}


def extra_memory(call, given):
    """The most that a call holds besides its input and output, over the size of that output."""
    tracemalloc.start()
    try:
        output = call(given)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    return peak / sum(part.nbytes for part in (output if isinstance(output, tuple) else [output])) - 1


def growth():
    """Growth with length.

    The target is a ratio of at most 12. Even a copy can exceed 10, as only the shorter array fits in the cache.
    """

    def row(job, draw, call):
        def both(rng):
            return draw(rng), draw(rng, 10 * inputs.MILLION)

        short, long = timed(both, [lambda pair: call(pair[0]), lambda pair: call(pair[1])])
        return job, duration(short), duration(long), figure(long / short)

    floor = inputs.even, lambda given: given.y.copy()
    jobs = {**JOBS, "a plain copy of y, as the floor": floor}
    return markdown(["job", "10⁶ samples", "10⁷ samples", "ratio"], (row(job, *how) for job, how in jobs.items()))


def _by_option(measure):
    """A table with a row for each job, from `measure(draw, calls)`, which gives a cell for each option."""
    rows = (
        [job, *measure(draw, [partial(call, **options) for options in OPTIONS.values()])]
        for job, (draw, call) in JOBS.items()
    )
    return markdown(["job", *OPTIONS], rows)


def _times(count):
    return _by_option(lambda draw, calls: map(duration, timed(partial(draw, count=count), calls)))


def options():
    """Error estimates and automatic windows.

    On 10⁶ samples. A value costs O(`points`) operations, but the noise in it needs the window's weights, which cost
    O(`points`²). `"auto"` assesses every window of up to 20 points.
    """
    return _times(inputs.MILLION)


def small():
    """One call on ten samples.

    This is the fixed cost of a call. Many short series are quicker as the rows of one y.
    """
    return _times(10)


def fits():
    """Smoothing.

    `differentiate` on 100,000 jittered samples of a sine, with noise of 5%.
    """

    def draw(rng):
        x = inputs.jittered(rng, 100_000).x / 100
        return x, rng.normal(np.sin(x), 0.05)

    def row(options):
        name = ", ".join(f"{key}={value!r}" for key, value in options.items())
        return f"`{name}`", duration(*timed(draw, [lambda table: pl.differentiate(*table, **options)]))

    calls = {"points": 1001, "degree": 3}, {"degree": "auto"}, {"degree": "auto", "error": True}
    return markdown(["options", "time"], map(row, calls))


def threads():
    """One core.

    No call on a table uses the threads of BLAS. These are on 200,000 samples. Such threads would go on spinning after a
    call, so the CPU time includes a pause that follows it.
    """

    def row(job, call):
        given = inputs.uneven(np.random.default_rng(0), 200_000)
        call(given)
        time.sleep(SPINNING)
        cpu, wall = time.process_time(), time.perf_counter()
        for _ in range(3):
            call(given)
        wall = time.perf_counter() - wall
        time.sleep(SPINNING)
        return job, duration(wall / 3), duration((time.process_time() - cpu) / 3)

    jobs = {
        "`differentiate`": lambda given: pl.differentiate(given.x, given.y),
        "`differentiate`, even step": lambda given: pl.differentiate(0.01, given.y, points=3),
        "`integrate`": lambda given: pl.integrate(given.x, given.y),
        "`interpolate`": lambda given: pl.interpolate(given.x, given.y, given.at),
        "`error=True`": lambda given: pl.cumulative_integral(given.x, given.y, error=True),
        '`points="auto"`': lambda given: pl.differentiate(given.x, given.y, points="auto"),
        "`points=5001, degree=4`": lambda given: pl.differentiate(given.x, given.y, points=5001, degree=4),
        "the same, even step": lambda given: pl.differentiate(0.01, given.y, points=5001, degree=4),
        "`differentiation_matrix`": lambda given: pl.differentiation_matrix(given.x),
    }
    return markdown(["job", "wall time", "CPU time"], (row(*pair) for pair in jobs.items()))


def memory():
    """Extra memory.

    The most that a call on 10⁶ samples holds besides its input and output, as a multiple of the output. The target is
    at most 3.
    """
    rng = np.random.default_rng(0)
    return _by_option(lambda draw, calls: [f"{extra_memory(call, draw(rng)):.2f}" for call in calls])


def start():
    """Start-up.

    Each is a new process. The library loads no matplotlib, scipy or python-flint until it needs them.
    """

    def launch(arguments, _):
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)

    times = timed(lambda rng: None, [partial(launch, arguments) for arguments in COMMANDS.values()])
    return markdown(["command", "time"], zip(COMMANDS, map(duration, times), strict=True))
