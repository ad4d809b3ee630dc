"""An experiment's numbers from mpmath's values of f.

On an even grid only those values are rounded, and all that follows is exact. On uneven nodes exact numbers grow with
the square of the degree, so there mpmath goes on in floating point.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from paperlib.core.arithmetic.exact import log2
from paperlib.core.arithmetic.guarded import Lift
from paperlib.core.arithmetic.precision import bits_for, private_context, to_fraction, to_mpf
from paperlib.core.arithmetic.refinement import until_runs_agree
from paperlib.core.polynomials.newton_lagrange import (
    Form,
    anchored_differences,
    least_squares_form,
    newton_form,
    taylor_coefficients,
)
from paperlib.paper.experiment import setting
from paperlib.paper.experiment.curves import Curves
from paperlib.paper.experiment.sampling import Sampler
from paperlib.paper.experiment.setting import INTERPOLANT, LEAST_SQUARES, Formula, MethodName
from paperlib.paper.experiment.uneven import UnevenFormula

_GUARD_BITS = 64
_MAX_CANCELLED_BITS = 4_000


class Key(NamedTuple):
    """The name of one number. Its place is x for a sample or an error, and an index for a coefficient."""

    part: Literal["sample", "terms", "theta", "error"]
    method: MethodName
    place: Any


class Approximation(NamedTuple):
    """One method in one arithmetic: the coefficients of its two parts, and its value as a function of x."""

    terms: Sequence[Any]
    theta: Sequence[Any]
    value: Any


class Computed(NamedTuple):
    """Numbers, and how far they can be trusted."""

    numbers: Mapping[Key, Fraction]
    doubt: str = ""  # why they are not certified
    bounded: frozenset[Key] = frozenset()  # the zeros that are not proved exact...
    depth: int = 0  # ...and are smaller than 10^-depth


NO_METHOD: MethodName = ("", "")


@dataclass(frozen=True)
class Calculation:
    """A function, a grid and a degree."""

    f: Sampler
    nodes: tuple[Fraction, ...]
    degree: int
    n_anchors: int
    dps: int

    @cached_property
    def is_even(self) -> bool:
        return setting.is_even(self.nodes)

    @property
    def wanted_bits(self) -> int:
        return bits_for(self.dps) + 8

    @cached_property
    def spare_bits(self) -> int:
        """Enough, as a rule, to cover what the highest differences of a smooth function cancel."""
        step = min(abs(right - left) for left, right in pairwise(self.nodes))
        size = max(Fraction(1), *map(abs, self.nodes))
        return _GUARD_BITS + min(math.ceil(len(self.nodes) * log2(1 + size / step)), _MAX_CANCELLED_BITS)

    @property
    def first_bits(self) -> int:
        return self.wanted_bits + self.spare_bits

    @cached_property
    def shapes(self) -> dict[MethodName, Formula]:
        """The sixteen formulas on samples of 0: their origins, anchors and factors."""
        return setting.formulas(self.nodes, [0] * len(self.nodes), self.degree, self.n_anchors)

    def keys(self, at: Sequence[Fraction]) -> list[Key]:
        """Every sample, coefficient and error, but for the errors at the nodes that a formula passes through."""
        keys = [Key("sample", NO_METHOD, node) for node in self.nodes]
        for method, shape in self.shapes.items():
            met = {self.nodes[shape.origin + s] for s in setting.positions_met(shape)}
            keys += [Key("terms", method, i) for i in range(len(shape.terms))]
            keys += [Key("theta", method, i) for i in range(self.degree - shape.degree)]
            keys += [Key("error", method, x) for x in dict.fromkeys(at) if x not in met]
        return keys

    def points(self, keys: Sequence[Key]) -> list[Fraction]:
        """Where f is needed for these numbers."""
        return [*self.nodes, *(key.place for key in keys if key.part == "error")]

    def polynomials(self, f: Mapping[Fraction, Fraction]) -> dict[MethodName, Any]:
        """The sixteen formulas and the two baselines, exactly, from the values of f at the nodes."""
        y = [f[node] for node in self.nodes]
        formulas = setting.formulas(self.nodes, y, self.degree, self.n_anchors)
        return {**formulas, **setting.baselines(self.nodes, y, self.degree)}

    def exactly(self, keys: Sequence[Key], f: Mapping[Fraction, Fraction]) -> dict[Key, Fraction]:
        """These numbers, if f had exactly these values."""
        methods = {
            method: Approximation([term.coefficient for term in p.terms], p.theta.coefficients if p.theta else (), p)
            if method in self.shapes
            else Approximation((), (), p)
            for method, p in self.polynomials(f).items()
        }
        return look_up(keys, methods, f)

    def on_uneven_nodes(self, f: Mapping[Fraction, Any], lift: Lift) -> dict[MethodName, Approximation]:
        """All eighteen, from values of f of the type that `lift` gives."""
        x, y = [lift(node) for node in self.nodes], [f[node] for node in self.nodes]
        middle = self.nodes[len(x) // 2]

        def by_horner(form: Form) -> Form:
            *lower, highest = taylor_coefficients(form, lift, middle, Fraction(1), self.degree)
            powers = newton_form([0] * len(lower), lower, lambda _: highest)
            return lambda at: powers(lift(at - middle))

        methods = {}
        for method, shape in self.shapes.items():
            assert isinstance(shape, UnevenFormula)
            terms, theta, form = shape._parts(self.nodes, y, lift)
            tail_degree = self.degree - self.n_anchors
            tail = taylor_coefficients(theta, lift, Fraction(0), Fraction(1), tail_degree) if theta else []
            methods[method] = Approximation([term.coefficient for term in terms], tail, by_horner(form))
        interpolant = newton_form(x, anchored_differences(x, y, len(x))[0], lambda _: lift(0))
        return methods | {
            LEAST_SQUARES: Approximation((), (), by_horner(least_squares_form(lift, x, y, self.degree))),
            INTERPOLANT: Approximation((), (), lambda at: interpolant(lift(at))),
        }

    def by_mpmath(self, keys: Sequence[Key], bits: int) -> dict[Key, Fraction]:
        f = self.f.values(self.points(keys), bits)
        if self.is_even:
            return self.exactly(keys, f)
        return {key: to_fraction(number) for key, number in look_up(keys, *self._in_floating_point(f, bits)).items()}

    def curves_by_mpmath(self, x: Sequence[Fraction], bits: int) -> Curves:
        f = self.f.values([*self.nodes, *x], bits)
        if self.is_even:
            return Curves.of(self.polynomials(f), x, [f[point] for point in x], bits + 4 * len(self.nodes))
        methods, true = self._in_floating_point(f, bits)
        errors = {method: [p.value(point) - true[point] for point in x] for method, p in methods.items()}
        return Curves(tuple(x), errors, {method: to_fraction(max(map(abs, curve))) for method, curve in errors.items()})

    def _in_floating_point(
        self, f: Mapping[Fraction, Fraction], bits: int
    ) -> tuple[dict[MethodName, Approximation], dict[Fraction, Any]]:
        bits += 4 * len(self.nodes)
        lift = partial(to_mpf, bits=bits, context=private_context(bits))
        rounded = {x: lift(value) for x, value in f.items()}
        return self.on_uneven_nodes(rounded, lift), rounded

    def residuals(self, y: Sequence[Fraction]) -> Curves:
        """Each method minus the samples, exactly, at the nodes in ascending order."""
        f = dict(sorted(zip(self.nodes, y, strict=True)))
        errors = {
            method: [Fraction(0)] * len(f) if method == INTERPOLANT else list(p(list(f)) - list(f.values()))
            for method, p in self.polynomials(f).items()
        }
        return Curves(tuple(f), errors, {method: max(map(abs, curve)) for method, curve in errors.items()})

    def agreed_numbers(self, at: Sequence[Fraction], doubt: str) -> Computed:
        """The numbers of the tables, by the heuristic."""
        keys = self.keys(at)
        numbers, _ = until_runs_agree(lambda bits: self.by_mpmath(keys, bits), self.first_bits, self.wanted_bits)
        return Computed(numbers, doubt)

    def agreed_curves(self, x: Sequence[Fraction], doubt: str) -> Curves:
        """The errors at the points x, by the heuristic."""
        runs = {}

        def largest(bits: int) -> Mapping[MethodName, Fraction]:
            runs[bits] = self.curves_by_mpmath(x, bits)
            return runs[bits].sizes

        sizes, bits = until_runs_agree(largest, self.first_bits, self.wanted_bits)
        errors = {method: curve if sizes[method] else [0] * len(x) for method, curve in runs[bits].errors.items()}
        return Curves(tuple(x), errors, sizes, doubt)


def look_up(
    keys: Sequence[Key], methods: Mapping[MethodName, Approximation], f: Mapping[Fraction, Any]
) -> dict[Key, Any]:
    """The numbers that the keys name, in the arithmetic of `methods` and `f`."""

    def number(key: Key) -> Any:
        if key.part == "sample":
            return f[key.place]
        if key.part == "error":
            return methods[key.method].value(key.place) - f[key.place]
        return getattr(methods[key.method], key.part)[key.place]

    return {key: number(key) for key in keys}
