"""Get the exact answer, rounded once, without paying for exact arithmetic.

An algorithm is written once, as a function of a `Lift` that turns its exact inputs into some number type.
`certain_results` runs it on fractions, or on Arb's balls until every digit is certain. Only balls load python-flint.

No ball can tell a true zero from a small number, but arithmetic modulo a prime can. A zero is 0 modulo every prime. Any
other result is 0 only modulo the primes in its numerator, and a numerator of B bits holds under B / 126 of the 2^119
primes of 127 bits. Every fixed prime is wrong for some data, so ours is drawn at random, once in a process, as for
Rabin's fingerprints. Then, whatever the data, a numerator of up to 2^32 bits passes for a zero with odds below 2^-90.
Exact arithmetic would leave no odds at all, but is many times slower already on 80 float nodes.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from secrets import randbits
from typing import Any, TypeAlias

import numpy as np

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.arithmetic.exact import dyadic
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.arithmetic.precision import arb_precision
from paperlib.core.arithmetic.refinement import until_certain

Lift: TypeAlias = Callable[[Any], Any]

_SPARE_BITS = 12  # known beyond the last place, so the one rounding errs by half a unit and a hair
_RUN_BITS = 2400  # of an exact product, past which rounding it is quicker than letting it grow


def _by_parts(lift: Lift) -> Lift:
    return lambda value: Complex(lift(value.real), lift(value.imag)) if type(value) is Complex else lift(value)


rational = _by_parts(lambda value: value if type(value) is Fraction else Fraction(value))


@cache
def balls(bits: int) -> Lift:
    """For use inside `arb_precision(bits)`. There is one function for each precision, as lifts are keys of caches."""
    from flint import arb

    def lift(value: Fraction | int) -> arb:
        top, bottom = value.numerator, value.denominator
        return arb(top) / bottom if bottom & (bottom - 1) else arb((top, 1 - bottom.bit_length()))

    return _by_parts(lift)


@cache
def residues() -> Lift:
    """Modulo the random prime. No seed of the user's repeats it, and drawing it leaves the user's sequence alone."""
    from flint import fmpz, fmpz_mod_ctx

    candidates = iter(lambda: fmpz(1 << 126 | randbits(126)), None)
    field = fmpz_mod_ctx(next(filter(fmpz.is_prime, candidates)))
    return _by_parts(lambda value: field(value.numerator) / value.denominator)


def float64(value: Any) -> Any:
    """numpy's scalars, which obey `np.errstate`."""
    return np.complex128(complex(value.real, value.imag)) if type(value) is Complex else np.float64(float(value))


def perturbed(value: Any) -> Any:
    """As `float64`, but moved by up to two units in the last place, in a way that follows no pattern in the data."""
    rounded = float64(value)
    return rounded * (1 + (hash((rounded,)) % 1021 % 5 - 2) * 2.0**-52)


FLOATS = (float64, perturbed)


def product(lift: Lift, factors: Sequence[int]) -> Any:
    """The product of many integers. Short runs are multiplied exactly, which is quicker than lifting each."""
    run = max(2, _RUN_BITS // (64 + max(map(int.bit_length, factors), default=0)))
    first, *rest = (lift(math.prod(factors[i : i + run])) for i in range(0, len(factors) or 1, run))
    return math.prod(rest, start=first)


def certain_results(compute: Callable[[Lift], Sequence[Any]], arithmetic: Arithmetic, degree: int) -> list[Any]:
    """The results of `compute` as fractions that are right beyond the last digit of `arithmetic`.

    `degree` is that of the polynomial behind it. It only sets the first guess at the precision.
    """
    if arithmetic.kind == "exact":
        return list(compute(rational))
    wanted = arithmetic.bits + _SPARE_BITS
    modular = cache(lambda: _parts(compute(residues())))  # which raises if a divisor is truly zero

    def attempt(bits: int) -> list[Any] | None:
        with arb_precision(bits):
            results = compute(balls(bits))
            for i, ball in enumerate(_parts(results)):
                if ball.rel_accuracy_bits() < wanted and not (ball.contains(0) and modular()[i] == 0):
                    return None
            return list(map(_certain_value, results))

    return until_certain(attempt, wanted + 3 * degree + 20)


def is_ball(value: Any) -> bool:
    return hasattr(value, "rad")


def midpoint(ball: Any) -> Fraction:
    mantissa, exponent = ball.mid().man_exp()
    return dyadic(int(mantissa), int(exponent))


_certain_value = _by_parts(lambda ball: Fraction(0) if ball.contains(0) else midpoint(ball))


def _parts(values: Sequence[Any]) -> list[Any]:
    return [part for value in values for part in ((value.real, value.imag) if type(value) is Complex else (value,))]
