"""The function and nodes that a study runs on, and true values that owe nothing to the rules under study."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import comb
from typing import Any, Self

from paperlib.core.arithmetic.exact import exact
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.arithmetic.precision import bits_for, private_context, to_mpf
from paperlib.core.checks import whole
from paperlib.core.display.numbers import brief
from paperlib.core.errors import InputError
from paperlib.core.inputs.samples import read_nodes, sequence
from paperlib.formulas.expression import Expression
from paperlib.paper.experiment import setting

_MOST_NODES, _MOST_DPS = 30, 200
_LARGEST = 10**100  # the studies round to doubles, and divide by small steps


@dataclass(frozen=True)
class Example:
    """A function, nodes in ascending order, a point of interest, and the digits to work to."""

    f: Expression
    nodes: tuple[Fraction, ...]
    at: Fraction
    dps: int

    @classmethod
    def of(cls, function: str, nodes: Any, at: Any = None, dps: int = 50) -> Self:
        """From a notebook's settings. By default the point is halfway between the outer nodes."""
        f, dps = Expression(function), whole(dps, "dps", 1, _MOST_DPS)
        X = sorted(read_nodes(sequence(nodes, "nodes"), "nodes", Arithmetic.of(dps=dps)))
        whole(len(X), "the number of nodes", 3, _MOST_NODES)
        example = cls(f, tuple(X), (X[0] + X[-1]) / 2 if at is None else exact(at, "at"), dps)
        for x in (*X, example.at):
            if max(abs(x), abs(example.value(x, example.bits))) > _LARGEST:
                raise InputError(f"at x = {brief(x)}, x or the function is above 1e100, which is too large to study")
        return example

    @property
    def bits(self) -> int:
        return bits_for(self.dps)

    @property
    def reference_bits(self) -> int:
        """For true values, so that an error has digits of its own."""
        return self.bits + 100

    @property
    def subject(self) -> str:
        """The function, for a caption."""
        return f"$f(x) = {self.f.latex}$"

    @property
    def is_original(self) -> bool:
        """Whether the function and the nodes are those of Table 5."""
        return (self.f.latex, self.nodes) == (Expression(setting.FUNCTION).latex, setting.NODES)

    def value(self, x: Fraction | float, bits: int) -> Fraction:
        return _value(self.f, Fraction(x), bits)

    def above_noise(self, number: Fraction) -> Fraction:
        """A number that was found with `reference_bits`, or 0 if it is too small to tell from their rounding."""
        largest = max(abs(self.value(x, self.bits)) for x in self.nodes)
        return number if abs(number) > largest / 2 ** (self.bits + 50) else Fraction(0)

    def derivative(self, k: int, bits: int) -> Fraction:
        """At the point, by a central difference whose step is so small that a smooth f gets `bits` bits."""
        h = Fraction(1, 2**bits)
        values = (self.value(self.at + (Fraction(k, 2) - j) * h, (k + 2) * bits) for j in range(k + 1))
        return Fraction(sum((-1) ** j * comb(k, j) * value for j, value in enumerate(values))) / h**k

    def integral(self, a: Fraction, b: Fraction, bits: int, **method: Any) -> tuple[Fraction, Fraction]:
        """By mpmath's `quad`, which takes the `method`, with its estimate of the error."""
        context = private_context(bits)
        size = max(abs(self.value(x, bits)) for x in (a, (2 * a + b) / 3, b)) or 1  # quad's tolerance is absolute

        def scaled(t: Any) -> Any:
            return to_mpf(self.f.evaluate(a + (b - a) * exact(t), bits) / size, bits, context)

        value, error = (exact(part) * size * (b - a) for part in context.quad(scaled, [0, 1], error=True, **method))
        return value, error + size * (b - a) / 2**bits


@lru_cache(maxsize=4096)
def _value(f: Expression, x: Fraction, bits: int) -> Fraction:
    return f.evaluate(x, bits)


TABLE_5 = Example(Expression(setting.FUNCTION), setting.NODES, Fraction(2), 50)
