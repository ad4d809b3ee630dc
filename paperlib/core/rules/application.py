"""Apply a rule to values or to a function, and warn when the result has fewer digits than it shows.

With mpmath, the function is called at b = 2 * (the bits asked for) + (the bits that the weights cancel) + 64 bits, and
then `until_runs_agree`. At max(4b, 8192) bits, a result that is 0 or still shrinking is taken for 0, and any other gets
a warning.

In floats, the result is uncertain by

    noise = sum of |w_j| (eps |f_j| + dx_j max|f| / L),    L = span * max|f| / (the range of f),

where eps is the spacing of the values' type, dx_j is how far that type moves the node that a function is called at, and
L is the length over which f changes by its own size (1 for a constant). The warning comes when

    noise > 1e-3 max(|result|, usual),    usual = max|f| / max(L, 1)^order, or max|f| |b - a| for an integral.

`usual` is the size that such a result has when it is not near 0, so that a true 0 on an ordinary step gets no warning.
It counts as 1 at most, so that a large constant in f hides nothing, and as 0 for a function that gives one rounded
float at three nodes or more, as rounding has then hidden all its change. It is this project's heuristic; `noise` is
the first-order bound on the error of a sum.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from paperlib.core.arithmetic.exact import Exact, exact, log2, magnitude
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.arithmetic.refinement import NoAgreement, until_runs_agree
from paperlib.core.display.numbers import significant
from paperlib.core.errors import AccuracyWarning, Option, warn_inaccurate
from paperlib.core.inputs.function import (
    FloatType,
    Function,
    any_rounded,
    call_with_mpmath,
    float_type,
    warn_of_doubles,
)
from paperlib.core.inputs.given import Given
from paperlib.core.polynomials.conditioning import MAX_TRUSTED_GAIN, Frame, untrusted_gaps, warn_of_gain

_MAX_NOISE_SHARE = Fraction(1, 1000)
_GUARD_BITS = 64
_LAST_BITS = 8192


@dataclass(frozen=True)
class Application:
    """A rule, and the arithmetic that one result of it is wanted in."""

    x: Sequence[Fraction]
    where: Sequence[Fraction]  # the point of a derivative, or the limits of an integral
    order: int | None  # None for an integral
    weights: Sequence[Fraction]
    arithmetic: Arithmetic
    weighted_sum: Callable[[Sequence[Exact]], Exact]

    def to_values(self, values: Sequence[Exact], given: Given) -> Exact:
        """The result for these values. They are the answers of a function if they were `given` as "f"."""
        result = self.weighted_sum(values)
        if self.arithmetic.kind != "float" or not any(self.weights):
            return result
        if (log10_gain := self._untrusted_gain()) is not None:
            warn_of_gain(log10_gain)
        elif (kind := float_type(given)) is not None:
            is_function = given.name == "f"
            is_flattened = is_function and len(values) > 2 and len(set(values)) == 1 and any_rounded(given)
            noise = self._noise(values, kind, moves_nodes=is_function)
            if noise > _MAX_NOISE_SHARE * max(magnitude(result), 0 if is_flattened else self._usual(values)):
                cause = f"rounding in the {kind} values swamps the result, and may move it by {significant(noise, 2)}"
                advice = "spread the nodes further apart, or give ", Option("dps"), " and a function of mpmath's"
                warn_inaccurate(AccuracyWarning(cause, argument=given.name, advice=advice))
        return result

    def to_function(self, f: Function) -> Exact:
        """The result for a function that is called with mpmath's numbers."""
        runs: dict[int, Exact] = {}
        in_floats: dict[str, Exact] = {}  # more precision cannot change such a result

        def run(bits: int) -> dict[str, Exact]:
            if in_floats:
                return in_floats
            values, answers = call_with_mpmath(f, self.x, bits)
            runs[bits] = result = self.weighted_sum(values)
            if (kind := float_type(answers)) is not None and (answers.kind == "float" or any_rounded(answers)):
                if self._is_spoilt(result, values, kind, any_rounded(answers)):
                    warn_of_doubles(kind)
                in_floats["sum"] = result
            return {"sum": result}

        first = 2 * self.arithmetic.bits + self._cancelled_bits() + _GUARD_BITS
        try:
            agreed: dict[str, Exact] = until_runs_agree(run, first, self.arithmetic.bits, max(4 * first, _LAST_BITS))[0]
        except NoAgreement:
            bits, result = runs.popitem()
        else:
            return agreed["sum"]
        cause = f"the result does not settle: it was still changing when the function was called with {bits} bits"
        advice = "check that the function is defined at every node, and is not random"
        warn_inaccurate(AccuracyWarning(cause, argument="f", advice=advice))
        return result

    def _is_spoilt(self, result: Exact, values: Sequence[Exact], kind: FloatType, look_rounded: bool) -> bool:
        """Whether answers in hardware floats cost more than the last digit. Short ones, such as 1.0, may be exact."""
        noise, wanted = self._noise(values, kind, moves_nodes=True), 10 * self.arithmetic.epsilon
        size, usual = magnitude(result), self._usual(values)
        if not look_rounded:
            return noise > max(size, wanted * usual)
        return self.arithmetic.bits > np.finfo(kind).nmant + 1 or noise > wanted * max(size, usual)

    def _cancelled_bits(self) -> int:
        """Cancellation comes from large weights, or from nodes that are close together for their size."""
        largest, size, span = max(map(abs, self.weights)), max(map(abs, self.x)), self._span()
        return math.ceil(log2(1 + largest + largest / span) + log2(1 + size / span) * (self.order or 1))

    def _untrusted_gain(self) -> float | None:
        """log10 of how much the nodes magnify errors in the data, if that is too much."""
        if self.order:  # its gain has units, so it is judged as the polynomial behind it is
            frame = Frame.around([*self.x, *self.where])
            at, gaps = float(frame.place(self.where[0])), untrusted_gaps([frame.place(node) for node in self.x])
            return max((gain for left, right, gain in gaps if left <= at <= right), default=None)
        gain = sum(map(abs, self.weights)) / self._extent()
        return log2(gain) * math.log10(2) if gain > MAX_TRUSTED_GAIN else None

    def _noise(self, values: Sequence[Exact], kind: FloatType, moves_nodes: bool) -> Fraction:
        errors = [exact(np.finfo(kind).eps) * magnitude(value) for value in values]
        if moves_nodes:
            slope = max(map(magnitude, values)) / self._length(values)
            errors = [error + slope * _rounding(node, kind) for error, node in zip(errors, self.x, strict=True)]
        return sum((abs(w) * error for w, error in zip(self.weights, errors, strict=True)), Fraction(0))

    def _usual(self, values: Sequence[Exact]) -> Fraction:
        length = max(self._length(values), Fraction(1))
        return min(max(map(magnitude, values)) * self._extent() / length ** (self.order or 0), Fraction(1))

    def _length(self, values: Sequence[Exact]) -> Fraction:
        change = max(magnitude(value - values[0]) for value in values)
        return self._span() * max(map(magnitude, values)) / change if change else Fraction(1)

    def _span(self) -> Fraction:
        return max(self.x) - min(self.x) or Fraction(1)

    def _extent(self) -> Fraction:
        return abs(self.where[1] - self.where[0]) if self.order is None else Fraction(1)


def _rounding(node: Fraction, kind: FloatType) -> Fraction:
    """How far the node is from the nearest number with that type's length of significand."""
    unit = Fraction(2) ** (math.floor(log2(abs(node))) - np.finfo(kind).nmant) if node else Fraction(1)
    return abs(node - round(node / unit) * unit)
