"""An experiment's numbers from mpmath's values of f. Only those values are rounded: all that follows is exact."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from paperlib.core.arithmetic.exact import log2
from paperlib.core.arithmetic.precision import bits_for
from paperlib.core.arithmetic.refinement import until_runs_agree
from paperlib.core.polynomials.classical import DifferenceFormula
from paperlib.paper.experiment import setting
from paperlib.paper.experiment.curves import Curves
from paperlib.paper.experiment.sampling import Sampler
from paperlib.paper.experiment.setting import MethodName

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

    @property
    def wanted_bits(self) -> int:
        return bits_for(self.dps) + 8

    @cached_property
    def spare_bits(self) -> int:
        """Enough, as a rule, to cover what the highest differences of a smooth function cancel."""
        step, size = abs(self.nodes[1] - self.nodes[0]), max(Fraction(1), *map(abs, self.nodes))
        return _GUARD_BITS + min(math.ceil(len(self.nodes) * log2(1 + size / step)), _MAX_CANCELLED_BITS)

    @property
    def first_bits(self) -> int:
        return self.wanted_bits + self.spare_bits

    @cached_property
    def shapes(self) -> dict[MethodName, DifferenceFormula]:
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

    def by_mpmath(self, keys: Sequence[Key], bits: int) -> dict[Key, Fraction]:
        return self.exactly(keys, self.f.values(self.points(keys), bits))

    def curves_by_mpmath(self, x: Sequence[Fraction], bits: int) -> Curves:
        f = self.f.values([*self.nodes, *x], bits)
        return Curves.of(self.polynomials(f), x, [f[point] for point in x], bits + 4 * len(self.nodes))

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
