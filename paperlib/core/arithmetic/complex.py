"""Complex values over any real number type."""

from dataclasses import dataclass
from typing import Any

from paperlib.core.arithmetic.taylor import TaylorSeries
from paperlib.core.pickling import pickled_by_name


@pickled_by_name
@dataclass(frozen=True, slots=True)
class Complex:
    """A complex value of y. Every formula is linear in y, so it is only ever scaled by reals."""

    real: Any
    imag: Any

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Complex):
            return Complex(self.real + other.real, self.imag + other.imag)
        return other + self if isinstance(other, TaylorSeries) else Complex(self.real + other, self.imag)

    def __mul__(self, factor: Any) -> Any:
        return factor * self if isinstance(factor, TaylorSeries) else Complex(self.real * factor, self.imag * factor)

    def __truediv__(self, divisor: Any) -> "Complex":
        return Complex(self.real / divisor, self.imag / divisor)

    def __neg__(self) -> "Complex":
        return Complex(-self.real, -self.imag)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__
