"""An enclosure of one step of a formula, by Arb: the exact Fraction, or a ball that is sure to hold the true value.

Importing this module loads python-flint. Everything here runs inside `arb_precision`.
"""

import itertools
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from flint import acb, arb, fmpq

from paperlib.core.arithmetic.guarded import midpoint
from paperlib.core.arithmetic.refinement import TooWide
from paperlib.formulas.expression.functions import FUNCTIONS
from paperlib.formulas.expression.values import (
    LARGEST,
    PERIODIC,
    NoValue,
    at_quarter_turns,
    is_short,
    length,
    name_of,
    rational_value,
    value_of,
)
from paperlib.formulas.syntax import Step

Enclosure: TypeAlias = Fraction | arb


class TimesPi(NamedTuple):
    """An exact multiple of pi, so that sin(pi*x) can vanish, and tan(pi*x) fail, where they should."""

    factor: Fraction


Operand: TypeAlias = Enclosure | TimesPi

_LARGEST = arb(LARGEST)
_NARROW_BITS, _SPARE_BITS = 32, 128


def as_ball(value: Operand | int) -> arb:
    if isinstance(value, TimesPi):
        return as_ball(value.factor) * arb.pi()
    return value if isinstance(value, arb) else arb(fmpq(value.numerator, value.denominator))


def enclosure_of(step: Step, operands: Sequence[Operand], x: Fraction, bits: int) -> Operand:
    """The step's value, from those of its operands.

    Raises:
        NoValue: If it has none.
        TooWide: If these balls cannot tell.
    """
    name = name_of(step)
    if (known := _with_pi(name, operands)) is not None:
        return known
    fractions = [operand for operand in operands if isinstance(operand, Fraction)]
    if len(fractions) == len(operands) and (value := rational_value(step, fractions, x)) is not None:
        return value if is_short(value, bits) else as_ball(value)
    if name in ("min", "max") and not (first := as_ball(operands[0])).overlaps(second := as_ball(operands[1])):
        return operands[(first < second) == (name == "max")]
    if (ball := _by_arb(step, operands)) is None:
        raise _why_not(step, operands, x)
    return midpoint(ball) if ball.is_exact() else ball


def _by_arb(step: Step, operands: Sequence[Operand]) -> arb | None:
    """The step's ball, if it is finite and within the limits."""
    name, balls = name_of(step), [as_ball(operand) for operand in operands]
    if step.operation == "call" and not _within_limits(name, balls):
        return None
    ball: arb = _hyp2f1(*operands) if name == "hyp2f1" else _ARB[name](*balls)
    return ball if _within_range(ball) else None


def _with_pi(name: str, operands: Sequence[Operand]) -> Operand | None:
    match name, operands:
        case "pi", _:
            return TimesPi(Fraction(1))
        case "negate", [TimesPi(a)]:
            factor = -a
        case (("+" | "-"), [TimesPi(a), TimesPi(b)]):
            factor = a + b if name == "+" else a - b
        case (("+" | "-"), [TimesPi(a), Fraction(numerator=0)]):
            factor = a
        case (("+" | "-"), [Fraction(numerator=0), TimesPi(b)]):
            factor = b if name == "+" else -b
        case ("*", [TimesPi(a), Fraction() as b]) | ("*", [Fraction() as a, TimesPi(b)]):
            factor = a * b
        case "/", [TimesPi(a), Fraction() as b] if b:
            factor = a / b
        case "/", [TimesPi(a), TimesPi(b)]:
            return a / b
        case _, [TimesPi(a)] if name in PERIODIC and (2 * a).denominator == 1:
            return at_quarter_turns(name, int(2 * a))
        case _:
            return None
    if not is_short(factor, 0):
        return None
    return TimesPi(factor) if factor else factor


def _within_limits(name: str, arguments: Sequence[arb]) -> bool:
    """A ball that only overlaps a limit passes, unless it is so wide that Arb might take long over it."""
    function = FUNCTIONS[name][len(arguments)]
    return all(
        not 0 < abs(ball) < as_ball(function.smallest)
        and (not largest or (abs(ball) < 2 * largest and not abs(ball) > largest))
        for ball, largest in zip(arguments, function.largest, strict=True)
    )


def _within_range(ball: arb) -> bool:
    size = abs(ball)
    return bool(size < 2 * _LARGEST and not size > _LARGEST and not 0 < size * _LARGEST < 1)


def _why_not(step: Step, operands: Sequence[Operand], x: Fraction) -> Exception:
    """mpmath's reason, if there is no value at any end of narrow operands. A pole or an edge inside one is in doubt."""
    ends: list[list[Enclosure]] = []
    for operand in operands:
        if isinstance(operand, Fraction):
            ends.append([operand])
        elif (ball := as_ball(operand)).rel_accuracy_bits() >= _NARROW_BITS:
            ends.append([ball.lower(), ball.upper()])
        else:
            return TooWide()
    corners = list(itertools.product(*ends))
    if len(corners) > 1 and any(_by_arb(step, corner) is not None for corner in corners):
        return TooWide()
    for corner in corners:
        fractions = [end if isinstance(end, Fraction) else midpoint(end) for end in corner]
        try:
            value_of(step, fractions, x, _SPARE_BITS + max(map(length, fractions)))  # so that it sees every bit
        except NoValue as error:
            reason = error
        else:
            return TooWide()
    return reason


def _power(base: arb, exponent: arb) -> arb:
    if base < 0 and exponent.is_integer():
        return (-base) ** exponent * exponent.cos_pi()
    return base**exponent


def _root(value: arb, degree: arb) -> arb:
    is_odd = degree.is_integer() and degree.cos_pi() < 0
    return -((-value) ** (1 / degree)) if is_odd and value < 0 else _power(value, 1 / degree)


def _binomial(n: arb, k: arb) -> arb:
    for whole in (k, n - k):
        if whole.is_integer() and whole >= 0:
            return n.bin(int(midpoint(whole)))
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _beta(a: arb, b: arb) -> arb:
    for whole, other in [(a, b), (b, a)]:
        if whole.is_integer() and whole > 0:  # the poles of the other two gammas may cancel
            return whole.gamma() / other.rising(whole)
    return a.gamma() * b.gamma() * (a + b).rgamma()


def _hyp1f1(a: arb, b: arb, x: arb) -> arb:
    if a.is_integer() and b.is_integer() and b <= a <= 0:  # the series ends before its pole; Arb may read it otherwise
        terms = (a.rising(k) / b.rising(k) * x**k / arb.fac_ui(k) for k in range(1, 1 - int(midpoint(a))))
        return sum(terms, start=arb(1))
    return x.hypgeom_1f1(a, b)


def _hyp2f1(*operands: Operand) -> arb:
    """Arb must be told which differences of the parameters are whole, as it cannot see that in 4/3 - 1/3."""
    a, b, c, x = operands
    whole = {}
    if isinstance(a, Fraction) and isinstance(b, Fraction) and isinstance(c, Fraction):
        differences = {"ab": a - b, "ac": a - c, "bc": b - c, "abc": a + b - c}
        whole = {flag: difference.denominator == 1 for flag, difference in differences.items()}
    return as_ball(x).hypgeom_2f1(as_ball(a), as_ball(b), as_ball(c), **whole)


def _struveh(n: arb, x: arb) -> arb:
    """DLMF 11.2.1, as a hypergeometric series."""
    return _power(x / 2, n + 1) * (-x * x / 4).hypgeom([1], [1.5, n + 1.5], regularized=True)


def _real(value: acb) -> arb:
    return value.real if value.imag.is_zero() else arb.nan()


def _method(name: str) -> Callable[..., arb]:
    """Arb's functions are methods of the argument that mpmath puts last."""
    return lambda *arguments: getattr(arguments[-1], name)(*arguments[:-1])


def _step_function(name: str) -> Callable[[arb], arb]:
    return lambda x: level if (level := getattr(x, name)()).is_exact() else arb.nan()


_SAME_NAME = (
    "sqrt exp expm1 log1p sin cos tan cot sec csc sinc sinh cosh tanh coth sech csch asin acos atan asinh acosh atanh "
    "gamma rgamma digamma zeta lambertw erf erfc erfi erfinv ei si ci shi chi li expint"
)
_OTHER_NAME = {
    "sinpi": "sin_pi",
    "cospi": "cos_pi",
    "loggamma": "lgamma",
    "gammainc": "gamma_upper",
    "airyai": "airy_ai",
    "airybi": "airy_bi",
    "fresnels": "fresnel_s",
    "fresnelc": "fresnel_c",
    "legendre": "legendre_p",
    "chebyt": "chebyshev_t",
    "chebyu": "chebyshev_u",
    "hermite": "hermite_h",
    "laguerre": "laguerre_l",
    "hyp0f1": "hypgeom_0f1",
    **{f"bessel{kind}": f"bessel_{kind}" for kind in "jyik"},
}
_ARB: dict[str, Callable[..., Any]] = {
    **{name: _method(name) for name in _SAME_NAME.split()},
    **{name: _method(method) for name, method in _OTHER_NAME.items()},
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "negate": operator.neg,
    "e": arb.const_e,
    "euler": arb.const_euler,
    "catalan": arb.const_catalan,
    "phi": lambda: (1 + arb(5).sqrt()) / 2,
    "abs": abs,
    "min": arb.min,
    "max": arb.max,
    "floor": _step_function("floor"),
    "ceil": _step_function("ceil"),
    "sign": _step_function("sgn"),
    "pow": _power,
    "root": _root,
    "cbrt": lambda x: _root(x, arb(3)),
    "hypot": lambda a, b: abs(acb(a, b)),
    "log": lambda x, base=None: x.log() if base is None else x.log() / base.log(),
    "log2": lambda x: x.log_base(2),
    "log10": lambda x: x.log_base(10),
    "atan2": arb.atan2,
    "acot": lambda x: arb.pi() / 2 if x.is_zero() else (1 / x).atan(),
    "asec": lambda x: (1 / x).acos(),
    "acsc": lambda x: (1 / x).asin(),
    "acoth": lambda x: (1 / x).atanh(),
    "asech": lambda x: (1 / x).acosh(),
    "acsch": lambda x: (1 / x).asinh(),
    "factorial": lambda x: (x + 1).gamma(),
    "binomial": _binomial,
    "beta": _beta,
    "npdf": lambda x: (-x * x / 2).exp() / (2 * arb.pi()).sqrt(),
    "ncdf": lambda x: (-x / arb(2).sqrt()).erfc() / 2,
    "e1": lambda x: x.expint(1),
    "j0": lambda x: x.bessel_j(0),
    "j1": lambda x: x.bessel_j(1),
    "ellipk": lambda m: _real(acb(m).elliptic_k()),
    "ellipe": lambda m: _real(acb(m).elliptic_e()),
    "hyp1f1": _hyp1f1,
    "struveh": _struveh,
}
