"""From the integrals over intervals to their sum, or their running sums, with the error of each."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np

from paperlib.core.arithmetic.exact import dyadic, sum_in_pairs
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.sampled.accuracy.assessment import NOISE, TRUNCATION
from paperlib.sampled.results import Results, Task
from paperlib.sampled.windows import BLOCK, Array

_GUARD_BITS = 16


def added_up(parts: Callable[[Task], Results], task: Task, *, running: bool, times: Array | None) -> Results:
    """`parts` gives a 0, then the integral over each interval in the order of the sum. Each counts so many `times`."""

    def counted(task: Task) -> Results:
        results = parts(task)
        if times is not None:
            for array in results.arrays:
                array[..., 1:] = np.where(times != 0, array[..., 1:] * times.astype(array.dtype), 0)
        return results

    arithmetic, wanted = task.arithmetic, slice(None) if running else slice(-1, None)
    if not arithmetic.dps:
        results = counted(task)
        values = _running_sum(results.values) if running else _total(results.values)
    else:
        finer = Arithmetic("mp", 3 * (arithmetic.dps + 5))
        results = counted(replace(task, arithmetic=finer))
        values = _guarded_sums(results.values, finer.bits, arithmetic.bits + _GUARD_BITS)[:, wanted]
        if any(value is None for value in values.flat):  # nearly everything cancels
            _fill_in_exactly(values, counted(replace(task, arithmetic=Arithmetic("exact"))).values)
    errors = None
    if results.errors is not None:
        with np.errstate(all="ignore"):
            errors = running_error(results.errors)[None, :, wanted]
        if arithmetic.kind == "float":
            errors += _rounding_error(values)
    return Results(values, errors, None, results.warnings)


def _running_sum(parts: Array) -> Array:
    """In place. Each block of floats starts again from 0, so that rounding grows slowly with the length."""
    if parts.dtype == object:
        return np.cumsum(parts, axis=-1, out=parts)
    for start in range(0, parts.shape[-1], BLOCK):
        block = parts[..., start : start + BLOCK]
        np.cumsum(block, axis=-1, out=block)
        if start:
            block += parts[..., start - 1 : start]
    return parts


def _total(parts: Array) -> Array:
    """The sum of each row, as a column."""
    if parts.dtype == object:
        return np.array([_exact_sum(row) for row in parts], dtype=object).reshape(-1, 1)
    sums: Array = np.add.reduce(parts, axis=1, keepdims=True)
    return sums


def _exact_sum(parts: Iterable[Any]) -> Any:
    """Like denominators first, and then in pairs, which keeps the numbers short for as long as can be."""
    numerators: dict[int, int] = defaultdict(int)
    for part in parts:
        if isinstance(part, float):
            return math.nan
        numerators[part.denominator] += part.numerator
    sums = [Fraction(numerator, denominator) for denominator, numerator in numerators.items()] or [Fraction(0)]
    return sum_in_pairs(sums)


def _guarded_sums(parts: Array, known: int, wanted: int) -> Array:
    """The running sums of parts that are known to `known` bits; None where cancellation leaves fewer than `wanted`.

    Exact sums would take quadratic time, as every interval brings new factors to the denominator.
    """
    sums = np.empty(parts.shape, dtype=object)
    for row, out in zip(parts, sums, strict=True):
        short = [part if isinstance(part, float) else _shortened(part, known) for part in row]
        pairs = zip(accumulate(short), accumulate(map(abs, short)), strict=True)
        out[:] = [None if abs(value) * 2 ** (known - wanted) < size else value for value, size in pairs]
    return sums


def _fill_in_exactly(sums: Array, parts: Array) -> None:
    """Replace each None in `sums`, the last columns of the running sums, by the exact sum of the parts."""
    skipped = parts.shape[1] - sums.shape[1]
    for row, out in zip(parts, sums, strict=True):
        done, value = 0, Fraction(0)
        for i in [i for i, known in enumerate(out) if known is None]:
            out[i] = value = value + _exact_sum(row[done : skipped + i + 1])
            done = skipped + i + 1


def _shortened(value: Fraction, bits: int) -> Fraction:
    shift = bits + value.denominator.bit_length() - value.numerator.bit_length()
    return dyadic((value.numerator << max(shift, 0)) // (value.denominator << max(-shift, 0)), -shift)


def running_error(parts: Array) -> Array:
    """The error of each running sum, from what `estimates` gives for each interval. The parts are used up.

    The next two terms add up with their signs, as the truncation errors do. What is left of those, and the noise,
    add up in squares.
    """
    first, second, truncation, noise = parts
    error: Array = np.abs(_running_sum(first), out=first)
    error += np.abs(_running_sum(second), out=second)
    error *= TRUNCATION
    error += _running_root(truncation)
    np.hypot(error, NOISE * _running_root(noise), out=error)
    return error


def _rounding_error(sums: Array) -> Array:
    """What adding up one by one may have cost running sums of floats."""
    error: Array = np.maximum.accumulate(np.abs(sums), axis=1) * (2.0**-53 * math.sqrt(min(sums.shape[1], BLOCK)))
    return error


def _running_root(roots: Array) -> Array:
    """The root of the running sum of the signed squares, in place."""
    size = np.fmax.reduce(np.abs(roots), axis=1, keepdims=True, initial=1e-300)
    roots /= size
    roots *= np.abs(roots)
    np.sqrt(np.abs(_running_sum(roots), out=roots), out=roots)
    roots *= size
    return roots
