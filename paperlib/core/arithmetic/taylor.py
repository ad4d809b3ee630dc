"""Truncated Taylor series. A formula that is run on one yields its own derivatives."""

from dataclasses import dataclass
from itertools import zip_longest
from typing import Any


@dataclass(frozen=True, slots=True)
class TaylorSeries:
    """c_0 + c_1 t + ..., cut after t^order. The coefficients are of any number type, or arrays."""

    coefficients: list[Any]
    order: int

    __array_ufunc__ = None  # so that numpy leaves `array * series` to us

    def __add__(self, other: Any) -> "TaylorSeries":
        pairs = zip_longest(self.coefficients, coefficients_of(other))
        return TaylorSeries([b if a is None else a if b is None else a + b for a, b in pairs], self.order)

    def __sub__(self, other: Any) -> "TaylorSeries":
        return self.__add__(other * -1)

    def __mul__(self, other: Any) -> "TaylorSeries":
        product: list[Any] = []
        for shift, factor in enumerate(coefficients_of(other)):
            for power, c in enumerate(self.coefficients[: self.order + 1 - shift], shift):
                if power < len(product):
                    product[power] = product[power] + c * factor
                else:
                    product.append(c * factor)
        return TaylorSeries(product, self.order)

    __radd__ = __add__
    __rmul__ = __mul__


def coefficients_of(value: Any) -> list[Any]:
    """The coefficients of a series, or of a constant."""
    return value.coefficients if isinstance(value, TaylorSeries) else [value]
