"""The three kinds of arithmetic: which one the input asks for, and the single rounding into it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import mpmath
import numpy as np
from numpy.typing import NDArray

from paperlib.core.arithmetic.complex import Complex
from paperlib.core.arithmetic.exact import PLAIN_REALS, TIMES, Exact, Name, exact, exact_value
from paperlib.core.arithmetic.precision import ambient_dps, bits_for, to_mpf
from paperlib.core.checks import MAX_DPS, whole
from paperlib.core.errors import InputError, Option
from paperlib.core.pickling import pickled_by_name

Kind = Literal["exact", "float", "mp"]
_KINDS: tuple[Kind, ...] = ("exact", "float", "mp")  # each overrules those before it
CONSTANT_BITS = 106  # the fewest to which a constant such as pi is evaluated


class OfKnownKind:
    """An input that has been read already, and knows which kind of arithmetic it asks for."""

    kind: Kind


@pickled_by_name
@dataclass(frozen=True)
class Arithmetic:
    """Exact rationals, float64, or mpmath at `dps` digits.

    >>> Arithmetic.of([1, "1/3"]).kind, Arithmetic.of([1, 0.5]).kind, Arithmetic.of([1, 0.5], dps=30).kind
    ('exact', 'float', 'mp')
    """

    kind: Kind
    dps: int | None = None

    @classmethod
    def of(cls, *inputs: Any, dps: int | None = None) -> "Arithmetic":
        """The arithmetic that these numbers, or sequences of them, ask for. None is passed over."""
        if dps is not None:
            return cls("mp", whole(dps, "dps", 1, MAX_DPS))
        kind = kind_of(inputs)
        if kind == "mp":
            return cls(kind, whole(ambient_dps(), "mp.dps", 1, MAX_DPS))
        return FLOAT if kind == "float" else EXACT

    def including(self, *inputs: Any) -> "Arithmetic":
        """The arithmetic once further inputs, such as a query, have joined in."""
        if self.kind == "mp":
            return self
        return max(self, Arithmetic.of(*inputs), key=lambda arithmetic: _KINDS.index(arithmetic.kind))

    @property
    def bits(self) -> int:
        """The length of the significand, for the two kinds that round."""
        return bits_for(self.dps) if self.dps else 53

    @property
    def epsilon(self) -> Fraction:
        """The relative spacing of its numbers."""
        return Fraction(0) if self.kind == "exact" else Fraction(2, 1 << self.bits)

    def read(self, value: Any, name: Name) -> Fraction:
        """A real input, exactly. A constant such as `mpmath.pi` is taken at this precision, not the global one."""
        return exact(self._evaluated(value), name)

    def read_value(self, value: Any, name: Name) -> Exact:
        """As `read`, for a value of y, which may be complex."""
        return exact_value(self._evaluated(value), name)

    def _evaluated(self, value: Any) -> Any:
        if type(value) in PLAIN_REALS or not is_constant(value):
            return value
        bits = max(2 * self.bits, CONSTANT_BITS)
        with suppress(ValueError, TypeError):  # what has no value is refused by name when it is read
            return value(prec=bits) if callable(value) else value._to_mpmath(bits)
        return value

    def round(self, value: Exact | int) -> Any:
        """The nearest Fraction, float, complex, mpf or mpc."""
        if self.kind == "exact":
            return Fraction(value) if isinstance(value, int) else value
        if isinstance(value, Complex):
            real, imag = self.round(value.real), self.round(value.imag)
            return complex(real, imag) if self.kind == "float" else mpmath.mp.make_mpc((real._mpf_, imag._mpf_))
        if self.kind == "mp":
            return to_mpf(value, self.bits)
        try:
            return float(value)
        except OverflowError:
            raise InputError(("a number is too large for float64: rescale the data, or give ", Option("dps"))) from None

    def array(self, values: Iterable[Exact | int]) -> NDArray[Any]:
        """The rounded values, as an array of float64, of complex128 or of objects."""
        return np.array([self.round(value) for value in values], dtype=None if self.kind == "float" else object)

    def __str__(self) -> str:
        return {"exact": "exact", "float": "float64", "mp": f"{self.dps} digits"}[self.kind]


EXACT, FLOAT = Arithmetic("exact"), Arithmetic("float")


def is_constant(value: Any) -> bool:
    """Whether it is a number that can be had to any precision, such as `mpmath.pi` or `sympy.sqrt(2)`."""
    if hasattr(value, "_mpf_"):
        return callable(value)
    return hasattr(value, "_to_mpmath") and value.is_number and not value.is_Rational


def kind_of(values: Iterable[Any]) -> Kind:
    """The kind that these numbers, or sequences of them, ask for."""
    kinds = set(map(_kind, values))
    return "mp" if "mp" in kinds else "float" if "float" in kinds else "exact"


def _kind(value: Any) -> Kind:
    if type(value) is mpmath.mpf:
        return "mp"
    if isinstance(value, OfKnownKind):
        return value.kind
    if value is None or type(value) in (int, Fraction, str):
        return "exact"
    if isinstance(value, (float, complex, np.inexact, *TIMES)):
        return "float"
    if hasattr(value, "_mpf_") or hasattr(value, "_mpc_") or is_constant(value):
        return "mp"
    if isinstance(value, np.ndarray):
        return kind_of(value.flat) if value.dtype == object else "float"
    return kind_of(value) if isinstance(value, list | tuple) else "exact"
