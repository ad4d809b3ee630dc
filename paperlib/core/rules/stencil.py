"""The weights of a derivative or an integral, and their order of accuracy.

With omega(t) = (t - d_0)...(t - d_n), the weight of node j in any linear functional L is

    L[omega(t) / (t - d_j)] / omega'(d_j).

That is (5.5) for a derivative and Theorem 6.1 for an integral, with no division by the distance to a node.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from typing import Any

from paperlib.core.arithmetic.guarded import Lift, product
from paperlib.core.inputs.samples import integer_grid


@dataclass(frozen=True)
class Stencil:
    """A functional on the integer nodes d_j = (x_j - centre) / unit.

    It is the derivative of this `order` at 0 or, if `order` is None, the integral from -half to half.
    """

    d: tuple[int, ...]
    unit: Fraction
    order: int | None
    half: int = 0

    @classmethod
    def of_derivative(cls, x: Sequence[Fraction], order: int, at: Fraction) -> "Stencil":
        d, unit = integer_grid(x, at)
        return cls(tuple(d), unit, order)

    @classmethod
    def of_integral(cls, x: Sequence[Fraction], a: Fraction, b: Fraction) -> "Stencil":
        (*d, half), unit = integer_grid([*x, b], (a + b) / 2)
        return cls(tuple(d), unit, None, half)

    def exact_weights(self) -> list[Fraction]:
        """All in integers, with one fraction for each weight."""
        scale = self._scale()
        top, bottom = scale.numerator, scale.denominator
        numerators = self._numerators(int) if self.order is None else self._derivative_numerators(self.order)
        pairs = zip(numerators, self._slopes(), strict=True)
        return [Fraction(top * numerator, bottom * slope) for numerator, slope in pairs]

    def lifted_weights(self, lift: Lift) -> list[Any]:
        """The same weights in another number type, for when the integers would be too long."""
        scale, pairs = lift(self._scale()), zip(self._numerators(lift), self.d, strict=True)
        return [scale * numerator / product(lift, self._gaps(node)) for numerator, node in pairs]

    def hermite_weights(self, lift: Lift, doubled: Sequence[int]) -> list[Any]:
        """The weights of the rule that also takes f' at the nodes with these indices: those of f, then those of f'.

        With those nodes twice in omega, the formula above gives the weights v_j of f'. The weight of f at node i
        then loses v_j l_i'(d_j) for each j, where l_i is Lagrange's polynomial.
        """
        weights, slopes = self.lifted_weights(lift), [product(lift, self._gaps(node)) for node in self.d]
        longer = replace(self, d=(*self.d, *(self.d[j] for j in doubled)))
        of_derivatives = longer.lifted_weights(lift)[len(self.d) :] if doubled else []
        for j, v in zip(doubled, of_derivatives, strict=True):
            for i, node in enumerate(self.d):
                if i != j:
                    share = v / lift(self.d[j] - node)
                    weights[i], weights[j] = weights[i] - share * slopes[j] / slopes[i], weights[j] - share
        return [*weights, *(v * lift(self.unit) for v in of_derivatives)]

    def leading_error(self, weights: Sequence[Fraction], slack: Fraction) -> tuple[int, Fraction] | None:
        """(p, C) such that true - rule = C f^(p) + higher terms, or None if the rule is exact for all f.

        For n nodes, p = n + m and C = L[omega q_m] / (p! * the leading coefficient of q_m), with m the least degree
        for which

            |L[omega q_m]| > slack * sum of |w_j omega'(d_j) q_m(d_j)|.

        The rule gives 0 for every omega q, so L[omega q] is its error there, and it gains a degree for each q_m that
        makes that 0 (Jacobi's theorem; see Gautschi, Numerical Analysis). The right side is the most that
        moving each node by `slack` changes the left, to first order, so rounded nodes keep the degree of the true
        ones. `slack` is 0 for exact nodes, and otherwise 8 units in the last place.

        q_m is Chebyshev's polynomial on the limits, or a multiple of t^m for a derivative. Any q of degree m would
        do for exact nodes, but a power of t would hide the error of a long Gauss rule below the right side.
        """
        count, scale = len(self.d), self._scale()
        moments = self._moments(int, 2 * count + 1)
        slopes = self._slopes() if slack else []
        sensitivities = [abs(int(w / scale * slope)) for w, slope in zip(weights, slopes, strict=False)]
        product_before, product_now = [0] * count, _node_polynomial(int, self.d)  # omega q, as coefficients
        q_before, q_now = [0] * count, [1] * count  # q, at the nodes
        for m in range(count + 1):
            error = sum(moment * product_now[k] for k, moment in moments.items() if k <= count + m)
            if abs(error) > slack / self.unit * sum(s * abs(q) for s, q in zip(sensitivities, q_now, strict=False)):
                p = count + m
                return p, scale * Fraction(error, product_now[-1] * math.factorial(p)) * self.unit**p
            a, b = 2 if m else 1, self.half**2
            shifted = zip([0, *product_now], [*product_before, 0, 0], strict=True)
            product_before, product_now = product_now, [a * c - b * before for c, before in shifted]
            q_before, q_now = q_now, [a * t * q - b * p for t, q, p in zip(self.d, q_now, q_before, strict=True)]
        return None

    def _numerators(self, lift: Lift) -> list[Any]:
        """L[omega / (t - d_j)], which is one polynomial in d_j."""
        count = len(self.d)
        omega, moments = _node_polynomial(lift, self.d), self._moments(lift, count).items()
        highest, *lower = [
            sum(moment * omega[m + p + 1] for m, moment in moments if m + p < count)
            for p in reversed(range(count - (self.order or 0)))
        ]
        numerators = []
        for node in self.d:
            total = highest
            for coefficient in lower:
                total = total * node + coefficient
            numerators.append(total)
        return numerators

    def _derivative_numerators(self, order: int) -> list[int]:
        """The same in integers, where division is exact: only the lowest coefficients of omega are then needed.

        The coefficient of t^k in omega / (t - d) is -(omega_0 + ... + omega_k d^k) / d^(k+1), or omega_(k+1) if d = 0.
        """
        omega = [1] + [0] * (order + 1)
        for node in self.d:
            for k in range(order + 1, 0, -1):
                omega[k] = omega[k - 1] - omega[k] * node
            omega[0] *= -node
        numerators = []
        for node in self.d:
            total = 0
            for coefficient in omega[:-1] if node else ():
                total = (total - coefficient) // node
            numerators.append(total if node else omega[-1])
        return numerators

    def _moments(self, lift: Lift, count: int) -> dict[int, Any]:
        """L[t^m] / scale for m < count, where it is not zero. The scale makes each an integer."""
        if self.order is not None:
            return {self.order: 1}
        moments, power, common = {}, lift(self.half), self._common_denominator()
        for m in range(0, count, 2):
            moments[m] = power * (common // (m + 1))
            power = power * self.half**2
        return moments

    def _scale(self) -> Fraction:
        if self.order is not None:
            top, bottom = self.unit.as_integer_ratio()
            return Fraction(math.factorial(self.order) * bottom**self.order, top**self.order)
        return 2 * self.unit / self._common_denominator()

    def _common_denominator(self) -> int:
        return math.lcm(*range(1, 2 * len(self.d) + 2, 2))

    def _slopes(self) -> list[int]:
        """omega'(d_j), which on an even grid is (-1)^(n-j) j! (n-j)! step^n."""
        n, step = len(self.d) - 1, self.d[-1] - self.d[-2] if len(self.d) > 1 else 1
        if self.d == tuple(range(self.d[0], self.d[-1] + step, step)[: n + 2]):
            first = math.factorial(n) * (-step) ** n
            return list(accumulate(range(n), lambda slope, j: slope * (j + 1) // (j - n), initial=first))
        return [math.prod(self._gaps(node)) for node in self.d]

    def _gaps(self, node: int) -> list[int]:
        return [node - other for other in self.d if other != node]


def _node_polynomial(lift: Lift, d: Sequence[int]) -> list[Any]:
    """The coefficients of omega, from the constant up."""
    omega, zero = [lift(1)], lift(0)
    for node in d:
        omega = [lower - c * node for lower, c in zip([zero, *omega], [*omega, zero], strict=True)]
    return omega
