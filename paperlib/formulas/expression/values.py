"""The value of one step of a formula, by mpmath.

Every value is a Fraction, so that + - * / and whole powers are exact. Only constants and functions are rounded,
and results whose fractions have grown long.
"""

import math
import operator
import threading
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from paperlib.core.arithmetic.exact import log2
from paperlib.core.arithmetic.precision import private_context, to_fraction, to_mpf
from paperlib.core.checks import MAX_EXPONENT
from paperlib.formulas.expression.functions import CONSTANTS, FUNCTIONS, VARIABLE
from paperlib.formulas.syntax import Step

EXACT_BITS = 4096  # a fraction stays exact up to this length, or up to four times the precision

LARGEST = 10**MAX_EXPONENT
_MAX_BITS = LARGEST.bit_length()
_TOO_LARGE = f"is larger than the limit of 1e{MAX_EXPONENT}"
_TOO_SMALL = f"is not 0, and smaller than the limit of 1e-{MAX_EXPONENT}"

_EXACT: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negate": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "floor": math.floor,
    "ceil": math.ceil,
    "sign": lambda value: (value > 0) - (value < 0),
}
# Each as sign * base^exponent.
_POWERS: dict[str, Callable[..., tuple[int, Fraction, Fraction]]] = {
    "^": lambda base, exponent: (1, base, exponent),
    "pow": lambda base, exponent: (1, base, exponent),
    "sqrt": lambda value: (1, value, Fraction(1, 2)),
    "cbrt": lambda value: _POWERS["root"](value, Fraction(3)),
    "root": lambda value, n: (-1, -value, 1 / n) if value < 0 and n % 2 == 1 else (1, value, 1 / n),
}
_BASES = {"log": (), "log2": (Fraction(2),), "log10": (Fraction(10),)}
PERIODIC: dict[str, Callable[[int, int], Fraction]] = {
    "sin": lambda sine, cosine: Fraction(sine),
    "cos": lambda sine, cosine: Fraction(cosine),
    "tan": lambda sine, cosine: Fraction(sine, cosine),
    "cot": lambda sine, cosine: Fraction(cosine, sine),
    "sec": lambda sine, cosine: Fraction(1, cosine),
    "csc": lambda sine, cosine: Fraction(1, sine),
}

# At an exact root, as in chebyu(2, 1/2), mpmath adds bits until it gives up. A sum that cancels by so many bits more
# than the precision is 0: within the limits on the arguments, no term is nearly that large.
_SERIES = {"legendre", "chebyt", "chebyu", "hermite", "laguerre", "hyp0f1", "hyp1f1", "hyp2f1"}
_SERIES_BITS = 2500

# One private context, for one thread at a time: mpmath's caches of constants are not safe between threads.
_context = private_context(53)
_lock = threading.Lock()


class NoValue(Exception):
    """A step has no usable value. The message completes a sentence about the step, such as "is not real"."""


def name_of(step: Step) -> str:
    """Its operator, function or constant."""
    return step.word if step.operation in ("call", "name") else step.operation


def value_of(step: Step, operands: Sequence[Fraction], x: Fraction, prec: int) -> Fraction:
    """The step's value, with anything irrational rounded to `prec` bits."""
    value = rational_value(step, operands, x)
    if value is not None and is_short(value, prec):
        return value
    with _lock:
        _context.prec = prec
        if value is not None:
            return _fraction(to_mpf(value, prec, _context))
        return _within_range(_rounded(name_of(step), operands))


def rational_value(step: Step, operands: Sequence[Fraction], x: Fraction) -> Fraction | None:
    """The step's exact value, if arithmetic on fractions can find it."""
    name = name_of(step)
    if step.operation == "call":
        _check_limits(name, operands)
        if _diverges(name, operands):
            raise NoValue("is not finite")
    try:
        if name == "number":
            return literal(step.word)
        if name == VARIABLE:
            value: Fraction | None = x
        elif name in _EXACT:
            value = Fraction(_EXACT[name](*operands))
        elif name in _POWERS:
            sign, base, exponent = _POWERS[name](*operands)
            value = _rational_power(base, exponent)
            value = value and sign * value
        elif name in _BASES:
            value = _whole_logarithm(*operands, *_BASES[name])
        else:
            value = None
    except ZeroDivisionError:
        raise NoValue("divides by zero" if step.operation in "/^" else "is undefined") from None
    return value and _within_range(value)


def is_short(value: Fraction, prec: int) -> bool:
    """Whether the fraction is still worth keeping exact."""
    return length(value) <= max(EXACT_BITS, 4 * prec)


def at_quarter_turns(name: str, quarters: int) -> Fraction:
    """A circular function at this multiple of pi/2."""
    try:
        return PERIODIC[name](*[(0, 1), (1, 0), (0, -1), (-1, 0)][quarters % 4])
    except ZeroDivisionError:
        raise NoValue("is undefined") from None


def literal(word: str) -> Fraction:
    """A number as it was typed, exactly."""
    digits, _, exponent = word.lower().partition("e")
    mantissa, power = Fraction(digits), int(exponent or 0)
    if mantissa and abs(power) > MAX_EXPONENT + len(digits):
        raise NoValue(_TOO_LARGE if power > 0 else _TOO_SMALL)
    return _within_range(mantissa and mantissa * Fraction(10) ** power)


def _check_limits(name: str, arguments: Sequence[Fraction]) -> None:
    function = FUNCTIONS[name][len(arguments)]
    for argument, largest in zip(arguments, function.largest, strict=True):
        if 0 < abs(argument) < function.smallest:
            raise NoValue(f"has an argument that is not 0, and smaller than its limit of {float(function.smallest):g}")
        if largest and abs(argument) > largest:
            raise NoValue(f"has an argument larger than its limit of {largest:g}")


def _diverges(name: str, arguments: Sequence[Fraction]) -> bool:
    """Two singularities at which mpmath may give a number."""
    match name, arguments:
        case "gammainc", [a, 0]:
            return a <= 0
        case "hyp2f1", [a, b, c, 1]:
            return c <= a + b and not any(p <= 0 and p.denominator == 1 for p in (a, b))
    return False


def _rational_power(base: Fraction, exponent: Fraction) -> Fraction | None:
    if base < 0 and exponent.denominator > 1:
        advice = "; root(x, n) gives the real odd root" if exponent.denominator % 2 else ""
        raise NoValue(f"is not real{advice}")
    if not base:
        return base ** ((exponent > 0) - (exponent < 0))
    if abs(base) == 1:
        return base ** (exponent.numerator % 2)
    if length(base) * abs(exponent) > _MAX_BITS:
        return None
    if exponent.denominator == 1:
        return base**exponent.numerator
    if not exponent.denominator <= length(base) <= EXACT_BITS:
        return None
    root = Fraction(*(_whole_root(part, exponent.denominator) for part in base.as_integer_ratio()))
    return root**exponent.numerator if root**exponent.denominator == base else None


def _whole_root(n: int, degree: int) -> int:
    """The root of n, rounded down, by Newton's method from above."""
    root = 1 << -(-n.bit_length() // degree)
    while (better := ((degree - 1) * root + n // root ** (degree - 1)) // degree) < root:
        root = better
    return root


def _whole_logarithm(value: Fraction, base: Fraction | None = None) -> Fraction | None:
    if base == 0:  # mpmath divides by log(0), and gives 0
        raise NoValue("is undefined")
    if base is None or min(value, base) <= 0 or not log2(base):
        return None
    power = Fraction(round(log2(value) / log2(base)))
    return power if _rational_power(base, power) == value else None


def _rounded(name: str, arguments: Sequence[Fraction]) -> Fraction:
    if name in CONSTANTS:
        return _fraction(+getattr(_context, name))
    if name in _POWERS:
        sign, base, exponent = _POWERS[name](*arguments)
        return sign * _power(base, exponent)
    if name in PERIODIC and (quarters := 2 * arguments[0] / _fraction(+_context.pi)).denominator == 1:
        return at_quarter_turns(name, quarters.numerator)  # pi*x is an exact multiple of the rounded pi
    if name == "log2":  # not in mpmath 1.3
        name, arguments = "log", [*arguments, Fraction(2)]
    if name == "besseli" and arguments[0].denominator == 1:  # mpmath 1.3 takes seconds over a negative whole order
        arguments = [abs(arguments[0]), arguments[1]]
    zero_bits = _SERIES_BITS + _context.prec
    options = {"zeroprec": zero_bits, "maxprec": 4 * zero_bits} if name in _SERIES else {}
    try:
        return _fraction(getattr(_context, name)(*map(_argument, arguments), **options))
    except ZeroDivisionError:
        raise NoValue("is undefined") from None
    except (_context.NoConvergence, OverflowError, NotImplementedError, RecursionError):
        raise NoValue("is beyond what mpmath can compute") from None
    except ValueError as error:
        raise NoValue("is beyond what mpmath can compute" if "converge" in str(error) else "is undefined") from None


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    bits = _context.log(_argument(abs(base)), 2) * _argument(exponent)
    if abs(bits) > _MAX_BITS:
        raise NoValue(_TOO_LARGE if bits > 0 else _TOO_SMALL)
    sign = -1 if base < 0 and exponent.numerator % 2 else 1
    if exponent == Fraction(1, 2):
        return _fraction(_context.sqrt(_argument(base)))
    with _context.extraprec(_MAX_BITS.bit_length()):
        return sign * _fraction(_context.exp(_context.log(_argument(abs(base))) * _argument(exponent)))


def length(value: Fraction) -> int:
    """The bits that it takes to write the fraction."""
    return value.numerator.bit_length() + value.denominator.bit_length()


def _within_range(value: Fraction) -> Fraction:
    if length(value) >= _MAX_BITS and value and not Fraction(1, LARGEST) <= abs(value) <= LARGEST:
        raise NoValue(_TOO_LARGE if abs(value) > 1 else _TOO_SMALL)
    return value


def _argument(value: Fraction) -> Any:
    """The value with bits to spare, which keep log(1 + 1e-100) and sin(1e50/3) right."""
    return to_mpf(value, _context.prec + length(value), _context)


def _fraction(number: Any) -> Fraction:
    number = _context.convert(number)
    if not _context.isfinite(number):
        raise NoValue("is undefined" if _context.isnan(number) else "is not finite")
    if number.imag:
        raise NoValue("is not real")
    if number and abs(bits := _context.mag(number)) > _MAX_BITS + 2:
        raise NoValue(_TOO_LARGE if bits > 0 else _TOO_SMALL)
    return to_fraction(number.real)
