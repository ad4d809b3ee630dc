"""Classical against modified formulas on one function and grid: Tables 5-7 and (3.21)-(3.36) are one instance."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, lru_cache
from types import MappingProxyType
from typing import Any, ClassVar, TypeVar

import mpmath

from paperlib.core.arithmetic.exact import log2
from paperlib.core.arithmetic.kinds import Arithmetic
from paperlib.core.arithmetic.refinement import TooWide
from paperlib.core.checks import MAX_SAMPLES, whole
from paperlib.core.display.numbers import brief
from paperlib.core.errors import InputError, Item
from paperlib.core.inputs.function import warn_of_doubles
from paperlib.core.inputs.given import Given, Numbers
from paperlib.core.inputs.samples import even_step, read_nodes, read_values, scale_of, sequence
from paperlib.core.inputs.scale import read_positions
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.formulas.expression import Expression
from paperlib.paper.computed_table import EqualAsRounded, Table
from paperlib.paper.experiment import layout, setting
from paperlib.paper.experiment.calculation import NO_METHOD, Calculation, Computed, Key
from paperlib.paper.experiment.curves import CURVE_BITS, Curves, fine_grid
from paperlib.paper.experiment.equation import Equation
from paperlib.paper.experiment.sampling import Progress, Sampler

MAX_DEGREE, MAX_POINTS, MAX_DPS = 30, 1_000, 2_000
_SUMMARY_DEPTH = 1_000  # digits below the least coefficient; the tables' depth would be slow at so many points
_NOT_TEXT = "the function is Python code, which Arb cannot enclose"
_T = TypeVar("_T")


class _computed_once(cached_property[_T]):
    """A cached property without the lock of Python 3.11's, which all instances share, and f would run under."""

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        return self if instance is None else vars(instance).setdefault(self.attrname, self.func(instance))


class Experiment(EqualAsRounded):
    """Approximate f from its samples at `nodes`, by eight classical and eight modified formulas.

    A function given as text has its digits certified: see `certificate`. On uneven nodes each formula reads the same
    nodes, by index, as on an even grid, and is written with divided differences in x.

    Args:
        f: Maths as text, such as "exp(x)*(1+x)"; a function of an mpf; or the sample at each node. With
            samples, the errors are residuals: formula minus sample, at the nodes.
        nodes: At least `degree` + 2 points that ascend or descend.
        at: Where to tabulate the errors. By default they lie as the paper's do, less any where f is undefined.
            With samples it is refused.
        degree: The degree of all sixteen formulas.
        n_anchors: The odd number of nodes at which a modified formula is exact. It fits the rest.
        dps: The significant digits of every result.
        progress: Called before each value of f, with the name of the stage, the values done and those in all.

    Attributes:
        nodes: The grid, as exact fractions.
        at: The points of the error tables, likewise.
        degree: As given.
        n_anchors: As given.
        dps: As given.
        samples: x and y, as in Table 5.
        equations: All sixteen formulas, in the order of (3.21)-(3.36).
        errors_classical: Approximation minus f, as in Table 6.
        errors_modified: The same, as in Table 7.

    Raises:
        InputError: If an argument is bad, or f is undefined at a node or at a given point.

    >>> experiment = Experiment("x^5", range(7), at=["2.5"], dps=20)
    >>> experiment.errors_classical.column("stirling")
    (mpf('1.40625'),)
    >>> experiment.certified
    True
    """

    nodes: tuple[Fraction, ...]
    at: tuple[Fraction, ...]
    degree: int
    n_anchors: int
    dps: int
    samples: Table
    equations: tuple[Equation, ...]
    errors_classical: Table
    errors_modified: Table
    _f: Sampler
    # The defaults are for a pickle that lacks these.
    _doubt: str = "these numbers were stored without a certificate"
    _depth: int = 0
    _stored_as: ClassVar = {"_f": "f", "_doubt": "doubt", "_depth": "depth"}

    def __init__(
        self,
        f: str | Callable[[Any], Any] | Numbers,
        nodes: Any,
        *,
        at: Any = None,
        degree: int = 4,
        n_anchors: int = 3,
        dps: int = 50,
        progress: Progress | None = None,
    ) -> None:
        self._set(dps=whole(dps, "dps", 1, MAX_DPS))
        self._set(_f=Sampler(f if isinstance(f, str) or callable(f) else self._read_samples(f), progress))
        self._set(degree=whole(degree, "degree", 1, MAX_DEGREE))
        self._set(n_anchors=_read_anchors(n_anchors, self.degree))
        grid = sequence(nodes, "nodes", MAX_SAMPLES)
        self._set(nodes=self._read_grid(grid))
        self._set(at=self._read_points(at, grid))
        self._tabulate(self._find_numbers())
        if self._f.answered_in_doubles and self.dps > 15:
            warn_of_doubles()

    @property
    def f(self) -> Any:
        """The function, with text parsed; or the samples, as a tuple of exact fractions."""
        return self._f.f

    @property
    def subject(self) -> str:
        """The function in words, or as LaTeX between dollar signs, as the captions name it."""
        return self._f.name

    @property
    def has_function(self) -> bool:
        """False if samples were given in its place."""
        return not self._f.is_samples

    @property
    def is_even(self) -> bool:
        """Whether the nodes are evenly spaced."""
        return setting.is_even(self.nodes)

    @property
    def is_original(self) -> bool:
        """Whether it is the paper's own, at any `dps`. Only then do the paper's numbers and findings apply to it."""
        ours = self.nodes, self.at, self.degree, self.n_anchors
        theirs = setting.NODES, setting.POINTS, setting.DEGREE, setting.N_ANCHORS
        return ours == theirs and self.subject == Sampler(setting.FUNCTION).name

    @property
    def classical(self) -> Mapping[str, Equation]:
        """The classical formulas, by kind."""
        return MappingProxyType({e.kind: e for e in self.equations if e.family == "classical"})

    @property
    def modified(self) -> Mapping[str, Equation]:
        """The modified formulas, by kind."""
        return MappingProxyType({e.kind: e for e in self.equations if e.family == "modified"})

    @_computed_once
    def summary(self) -> Table:
        """Each method's largest error across the nodes and points, beside two baselines that use the same samples."""
        return layout.summary(self._f, self.curves, self.degree, len(self.nodes), self.dps)

    @_computed_once
    def curves(self) -> Curves:
        """Every method's errors at the 461 evenly spaced points of `summary`; with samples, at the nodes."""
        if not self.has_function:
            return self._calculation.residuals(self.f)
        everywhere = fine_grid(min(*self.nodes, *self.at), max(*self.nodes, *self.at))
        if not isinstance(self.f, Expression):
            return self._calculation.agreed_curves(self._defined(everywhere), _NOT_TEXT)
        from paperlib.paper.experiment.certified import certified_curves

        x = self._defined(everywhere, CURVE_BITS + self._calculation.spare_bits)
        sizes = [abs(value) for equation in self.equations for *_, value in equation.coefficients() if value]
        least = math.ceil(-log2(min([Fraction(1), *sizes])) * math.log10(2))
        try:
            return certified_curves(self._calculation, x, min(round(least, -3) + _SUMMARY_DEPTH, self.f.depth))
        except TooWide as doubt:
            return self._calculation.agreed_curves(x, str(doubt))

    @property
    def certified(self) -> bool:
        """Whether every digit of the tables, the equations and the summary is exact, or backed by an enclosure."""
        return not (self._doubt or self.curves.doubt)

    @property
    def zero_bound(self) -> Any:
        """An mpf that no number given as 0 exceeds in size: 0 if every one is exact, and None if not `certified`.

        A 0 is exact at a node that the formula passes through, and where the samples are exact fractions. Any other 0
        in the tables is below 1e-10000; or 1e-2000 with zeta, digamma or hyp2f1, which are slow that far down. One in
        the summary is below 1e-1000 at most.
        """
        if not self.certified:
            return None
        return mpmath.mpf(f"1e-{self._least_depth}" if self._least_depth else 0, prec=53, rounding="c")

    @property
    def certificate(self) -> str:
        """What is certified and how far, or why nothing is, in plain sentences."""
        if not self.has_function:
            return layout.EXACT
        doubt = self._doubt or self.curves.doubt
        return layout.certificate(self.dps, doubt, 0 if doubt else self._least_depth)

    @property
    def _least_depth(self) -> int:
        return min(filter(None, (self._depth, self.curves.depth)), default=0)

    @cached_property
    def _calculation(self) -> Calculation:
        return Calculation(self._f, self.nodes, self.degree, self.n_anchors, self.dps)

    def _read_samples(self, f: Any) -> tuple[Fraction, ...]:
        if not isinstance(f, Iterable):
            kinds = "a function, an expression such as 'exp(x)', or a sequence of samples"
            raise InputError(f"f must be {kinds}, not {f!r:.60}", argument="f")
        given = sequence(f, "f", MAX_SAMPLES)
        values = read_values(given, "f", Arithmetic.of(dps=self.dps))
        for i, value in enumerate(values):
            if value.imag:
                raise given.refusal(i, " is complex, and an experiment takes real samples")
        return tuple(Fraction(value.real) for value in values)

    def _read_grid(self, grid: Given) -> tuple[Fraction, ...]:
        why = f"Bessel's or Stirling's formula of degree {self.degree} reads {self.degree + 2}"
        count = _count(len(grid), "nodes", self.degree + 2, setting.MAX_COUNT, why)
        x = read_nodes(grid, "nodes", Arithmetic.of(dps=self.dps))
        with suppress(InputError):
            step = even_step(x, Arithmetic.of(grid), grid)  # a grid of floats need only be even to their rounding
            return tuple(x[0] + i * step for i in range(count))
        for i in range(2, count):
            if (x[i] > x[i - 1]) != (x[1] > x[0]):
                problem = " is out of order: the nodes must ascend or descend"
                raise grid.refusal(i, problem, shown=brief(x[i]))
        return x

    def _read_points(self, at: Any, grid: Given) -> tuple[Fraction, ...]:
        if not self.has_function:
            if at is not None:
                raise InputError.about(Item("at"), " needs a function: samples are known only at the nodes")
            if len(self.f) != len(self.nodes):
                raise InputError(f"there are {len(self.f)} samples for {len(self.nodes)} nodes", argument="f")
            return self.nodes
        self._require_defined(self.nodes, "nodes")
        if at is None:
            return self._defined(setting.points_like_the_papers(self.nodes))
        given = sequence(at, "at", MAX_POINTS)
        scale_of(grid).admit(given, "nodes", seconds=True)
        points = tuple(read_positions(given, Arithmetic.of(dps=self.dps)))
        self._require_defined(points, "at")
        return points

    def _defined(self, points: Sequence[Fraction], bits: int | None = None) -> tuple[Fraction, ...]:
        faults = dict(self._f.faults(points, bits or self._calculation.first_bits))
        return tuple(x for x in points if x not in faults)

    def _require_defined(self, points: Sequence[Fraction], argument: str) -> None:
        for x, fault in self._f.faults(points, self._calculation.first_bits):
            error = InputError(fault.cause, argument=argument, index=points.index(x), advice=fault.advice)
            raise error from fault.__cause__

    def _find_numbers(self) -> Computed:
        if not self.has_function:
            samples = dict(zip(self.nodes, self.f, strict=True))
            return Computed(self._calculation.exactly(self._calculation.keys(self.at), samples))
        if not isinstance(self.f, Expression):
            return self._calculation.agreed_numbers(self.at, _NOT_TEXT)
        from paperlib.paper.experiment.certified import certified_numbers

        try:
            return certified_numbers(self._calculation, self._calculation.keys(self.at), self.f.depth)
        except TooWide as doubt:
            return self._calculation.agreed_numbers(self.at, str(doubt))

    def _tabulate(self, found: Computed) -> None:
        def depth(part: str, family: str) -> int:
            return found.depth if any(key.part == part and key.method[0] == family for key in found.bounded) else 0

        def listed(part: str, method: setting.MethodName) -> list[Fraction]:
            return [value for key, value in found.numbers.items() if key[:2] == (part, method)]

        y = listed("sample", NO_METHOD)
        built = setting.formulas(self.nodes, y, self.degree, self.n_anchors, self.dps).items()
        equations = (Equation(m[0], p, listed("terms", m), listed("theta", m), self.subject) for m, p in built)
        self._set(equations=tuple(equations))
        self._set(samples=layout.samples(self._f, self.nodes, y, self.dps, depth("sample", "")))
        for family in setting.FAMILIES:
            errors = [[found.numbers.get(Key("error", (family, k), x), Fraction(0)) for k in KINDS] for x in self.at]
            table = layout.errors(self._f, family, self.at, errors, self.dps, depth("error", family))
            self._set(**{table.name: table})
        self._set(_doubt=found.doubt, _depth=found.depth)

    def _content(self) -> Hashable:
        return self._f, self.samples, self.equations, self.errors_classical, self.errors_modified

    def _repr_markdown_(self) -> str:
        return f"{self.summary.sheet.markdown()}\n\n{self.certificate}"

    def __repr__(self) -> str:
        return f"<Experiment of degree {self.degree} on {len(self.nodes)} nodes, {self.dps} digits>"


def _count(value: int, things: str, low: int, high: int, why: str) -> int:
    try:
        return whole(value, f"the number of {things}", low, high, why)
    except InputError as error:
        raise InputError(error.cause, argument={"anchors": "n_anchors"}.get(things, things)) from None


def _read_anchors(n_anchors: int, degree: int) -> int:
    count = _count(n_anchors, "anchors", 1, degree, "at most the degree")
    if count % 2 == 0:
        message = f"the number of anchors must be odd, so that it has a centre, not {count}"
        raise InputError(message, argument="n_anchors")
    return count


def original(dps: int = 50) -> Experiment:
    """The paper's own experiment."""
    return _original(whole(dps, "dps", 1, MAX_DPS))


@lru_cache(maxsize=8)
def _original(dps: int) -> Experiment:
    return Experiment(setting.FUNCTION, setting.NODES, degree=setting.DEGREE, n_anchors=setting.N_ANCHORS, dps=dps)
