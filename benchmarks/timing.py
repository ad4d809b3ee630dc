"""Time calls on inputs that change with every repeat, and write the figures down."""

import time

import numpy as np

SECONDS, LEAST_REPEATS, MOST_REPEATS = 3, 5, 201
SPINNING = 0.3  # seconds, for which the threads of BLAS may go on after a call


def rounds(draw, calls):
    """Give each call in turn the same new input, for about SECONDS. Yields the input, answers and times.

    Each time is a pair: by the wall clock, and of all the threads of the processor.
    """
    rng = np.random.default_rng(0)
    for call in calls:  # imports and first-use set-up are not the job
        call(draw(rng))
    deadline = time.perf_counter() + SECONDS
    for repeat in range(MOST_REPEATS):
        if repeat >= LEAST_REPEATS and time.perf_counter() > deadline:
            return
        given = draw(rng)
        answers, times = [None] * len(calls), [None] * len(calls)
        for i in np.roll(range(len(calls)), repeat):  # whoever goes first finds the input in the processor's cache
            cpu, wall = time.process_time(), time.perf_counter()
            answers[i] = calls[i](given)
            times[i] = time.perf_counter() - wall, time.process_time() - cpu
            if (
                times[i][1] > 1.2 * times[i][0] + 1e-4
            ):  # it woke threads, whose spinning would count against the next call
                time.sleep(SPINNING)
        yield given, answers, times


def typical(times):
    """The median wall time of each call, and the median CPU time, from a list of rounds."""
    return np.median(times, axis=0).T.tolist()


def timed(draw, calls):
    return typical([times for _, _, times in rounds(draw, calls)])[0]


def figure(number):
    """Three significant digits, with no exponent."""
    return f"{float(f'{number:.3g}'):g}"


def duration(seconds):
    unit, size = next((pair for pair in [("s", 1), ("ms", 1e-3)] if seconds >= pair[1]), ("\N{MICRO SIGN}s", 1e-6))
    return f"{figure(seconds / size)} {unit}"


def markdown(heads, rows, text_columns=1):
    """The lines of a table, each as soon as its row is there."""
    yield f"| {' | '.join(heads)} |"
    yield "|" + " --- |" * text_columns + " ---: |" * (len(heads) - text_columns)
    for row in rows:
        yield f"| {' | '.join(row)} |"
