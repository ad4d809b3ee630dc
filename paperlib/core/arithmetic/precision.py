"""The only code that touches the global precisions of mpmath and Arb, which all threads share.

A user's function reads its precision from `mpmath.mp`, and may wait for another thread that needs a different one. So
no lock can be held while it runs, and one shared precision will not do either, as mpmath's own functions save and
restore it as they work. Instead, while any such function is running, `mpmath.mp` keeps a precision for each thread.

mpmath has no public way to do that, so `_ByThread` replaces private parts of it, and puts them back. If a version of
mpmath lacks those parts, threads take turns under a lock instead.
"""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from fractions import Fraction
from functools import cache
from typing import Any

import mpmath
from mpmath import libmp


class _Precision:
    """The three attributes in which an mpmath context keeps its precision."""

    def __init__(self, bits: int) -> None:
        self._prec, self._dps, self._prec_rounding = bits, libmp.prec_to_dps(bits), [bits, libmp.round_nearest]


class _Thread(threading.local):
    precision: _Precision | None = None


class _ByThread:
    """Keeps the precision of `mpmath.mp` by thread, for as long as any thread has asked for one.

    A thread that has not asked may be a worker of one that has, so it gets the highest precision that was asked for.
    """

    def __init__(self) -> None:
        self.thread = _Thread()
        self.others = _Precision(53)
        self._callers = 0
        self._lock = threading.Lock()

    def current(self) -> _Precision:
        return self.thread.precision or self.others

    def ambient(self, name: str) -> int:
        return int(vars(self.thread.precision or mpmath.mp)[f"_{name}"])

    @contextmanager
    def raised(self, bits: int) -> Iterator[None]:
        outer = self.thread.precision
        with self._lock:
            if not self._callers or bits > self.others._prec:
                self.others = _Precision(max(bits, vars(mpmath.mp)["_prec"]))
            if not self._callers:
                self._install(_ThreadedContext, self)
            self._callers += 1
        try:
            self.thread.precision = _Precision(bits)
            yield
        finally:
            self.thread.precision = outer
            with self._lock:
                self._callers -= 1
                if not self._callers:
                    self._install(mpmath.MPContext, vars(mpmath.mp)["_prec_rounding"])

    @staticmethod
    def _install(kind: type, precision_and_rounding: Any) -> None:
        mpmath.mp.__class__ = kind
        for number in (mpmath.mp.mpf, mpmath.mp.mpc, mpmath.mp.constant):
            number._ctxdata[2] = precision_and_rounding

    # The operators of mpf and mpc read this object in place of the list [precision, rounding].
    def __iter__(self) -> Iterator[Any]:
        return iter(self.current()._prec_rounding)

    def __getitem__(self, index: int) -> Any:
        return self.current()._prec_rounding[index]


class _InTurn:
    """The same by mpmath's public interface. A function that waits for another thread in here would never return."""

    def __init__(self) -> None:
        self._lock = threading.RLock()

    def ambient(self, name: str) -> int:
        with self._lock:
            return int(getattr(mpmath.mp, name))

    @contextmanager
    def raised(self, bits: int) -> Iterator[None]:
        with self._lock, mpmath.mp.workprec(bits):
            yield


def _has_known_parts(context: Any) -> bool:
    """Whether the context keeps its precision where `_ByThread` looks for it."""
    try:
        stored = vars(context)
        numbers = (context.mpf, context.mpc, context.constant)
        shared = all(number._ctxdata[2] is stored["_prec_rounding"] for number in numbers)
        return shared and type(context) is mpmath.MPContext and {"_prec", "_dps"} <= stored.keys()
    except (AttributeError, LookupError, TypeError):
        return False


_BY_THREAD = _ByThread()
_KEEPER = _BY_THREAD if _has_known_parts(mpmath.mp) else _InTurn()
_ARB_LOCK = threading.RLock()


def _of_this_thread(name: str) -> property:
    return property(
        lambda _: getattr(_BY_THREAD.current(), name), lambda _, value: setattr(_BY_THREAD.current(), name, value)
    )


class _ThreadedContext(mpmath.MPContext):  # type: ignore[misc]
    """Its properties hide the user's own setting, which waits unchanged in `vars(mpmath.mp)`."""

    _prec, _dps, _prec_rounding = map(_of_this_thread, ("_prec", "_dps", "_prec_rounding"))

    def __new__(cls) -> Any:
        return mpmath.MPContext()  # what `mp.clone()` makes


def raised_precision(bits: int) -> AbstractContextManager[None]:
    """Set `mp.prec` for this thread, around calls of the user's own function."""
    return _KEEPER.raised(bits)


def ambient_dps() -> int:
    """`mp.dps` as the user set it, and not as another thread has raised it for a moment."""
    return _KEEPER.ambient("dps")


def ambient_bits() -> int:
    """`mp.prec`, likewise."""
    return _KEEPER.ambient("prec")


@contextmanager
def arb_precision(bits: int) -> Iterator[None]:
    """Set the precision of python-flint, for one thread at a time.

    Nothing inside may wait for a thread that wants it too. So call no user's function there, and read no cached
    property that uses Arb, as Python 3.11 holds a lock while it computes one.
    """
    import flint

    with _ARB_LOCK:
        outer, flint.ctx.prec = flint.ctx.prec, bits
        try:
            yield
        finally:
            flint.ctx.prec = outer


def private_context(bits: int) -> Any:
    """A new mpmath context. Its functions change its precision as they work, so threads must not share it."""
    context = mpmath.MPContext()
    context.prec = bits
    return context


@cache
def bits_for(dps: int) -> int:
    """The precision in bits that mpmath gives to `dps` digits."""
    return int(libmp.dps_to_prec(dps))


def to_mpf(value: Fraction | int, bits: int, context: Any = mpmath.mp) -> Any:
    """The nearest mpf of `bits` bits, whatever the precision of the context."""
    top, bottom = value.numerator, value.denominator
    if bottom & (bottom - 1):
        return context.make_mpf(libmp.from_rational(top, bottom, bits, libmp.round_nearest))
    return context.make_mpf(libmp.from_man_exp(top, 1 - bottom.bit_length(), bits, libmp.round_nearest))


def to_fraction(number: Any) -> Fraction:
    """A finite mpf of any context, exactly. Unlike `exact`, this sets no limit on its size."""
    return Fraction(*map(int, libmp.to_rational(number._mpf_)))
