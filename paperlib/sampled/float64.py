"""Keeping within the range of float64: scaling into it, and refusing what leaves it."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from paperlib.core.errors import InputError, Option, Text
from paperlib.core.inputs.given import Array


class WithinFloat64(np.errstate):
    """A context in which a float64 computation that overflows is refused."""

    advice: Text = "rescale x or y, or give ", Option("dps")

    def __init__(self) -> None:
        super().__init__(all="raise", under="ignore")

    def __exit__(self, kind: Any, error: Any, traceback: Any) -> None:
        super().__exit__(kind, error, traceback)
        if kind in (FloatingPointError, OverflowError):
            raise InputError("the working is too large for float64", advice=self.advice) from None
        if isinstance(error, MemoryError):
            raise InputError("the table needs more memory than is free", advice="give it in parts") from None


def binary_exponent(value: Fraction) -> int:
    """As `math.frexp` gives, at any size: 2^(e-1) <= |value| < 2^e."""
    exponent = value.numerator.bit_length() - value.denominator.bit_length()
    return exponent + (abs(value) >= Fraction(2) ** exponent) if value else 0


def rescale(array: Array, factor: Fraction, exponent: int = 0, out: Array | None = None) -> Array:
    """array * factor * 2^exponent, even where the factor alone would be out of float64's range."""
    shift = factor.numerator.bit_length() - factor.denominator.bit_length()
    mantissa = (factor.numerator << max(-shift, 0)) / (factor.denominator << max(shift, 0))
    result: Array
    if abs(shift + exponent) < 1000:
        result = np.multiply(array, math.ldexp(mantissa, shift + exponent), out=out)
    else:
        result = np.ldexp(array * mantissa, shift + exponent, out=out)
    return result


def as_floats(values: Array) -> Array:
    """With those beyond float64's range made infinite."""
    return np.vectorize(_float, otypes=[float])(values) if values.dtype == object else values


def _float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
