"""(3.20): a polynomial that is exact at some nodes, and fitted to the rest."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from paperlib.core.arithmetic.guarded import Lift
from paperlib.core.checks import MAX_NODES, MAX_SAMPLES, whole
from paperlib.core.errors import InputError, Item, Option
from paperlib.core.inputs.given import Numbers, Positions
from paperlib.core.inputs.samples import Samples
from paperlib.core.polynomials.newton_lagrange import Form, anchored_differences, least_squares_form, newton_form
from paperlib.core.polynomials.polynomial import BasePolynomial


class AnchoredFit(BasePolynomial):
    """What `anchored_fit` builds.

    Attributes:
        anchors: The indices of the samples that it passes through, each from 0.
    """

    anchors: tuple[int, ...]

    def __init__(self, samples: Samples, anchors: tuple[int, ...], degree: int) -> None:
        self._set(_samples=samples, _degree=degree, anchors=anchors)

    def _build(self, lift: Lift) -> Form:
        anchored = set(self.anchors)
        order = [*self.anchors, *(i for i in range(len(self._places)) if i not in anchored)]
        u, y = [lift(self._places[i]) for i in order], [lift(self._samples.y[i]) for i in order]
        r = len(self.anchors)
        head, rest = anchored_differences(u, y, r)
        if self._degree < r:
            return newton_form(u, head[:-1], lambda t: head[-1])
        return newton_form(u, head, least_squares_form(lift, u[r:], rest, self._degree - r))

    @property
    def _interpolated(self) -> Sequence[Fraction]:
        everything = self._degree == len(self._places) - 1
        return self._places if everything else [self._places[i] for i in self.anchors]


def anchored_fit(
    x: Positions, y: Numbers, *, anchors: Iterable[int], degree: int, dps: int | None = None
) -> AnchoredFit:
    """The polynomial of total `degree` that is exact at the indices `anchors`, and fitted to the other points.

    This is (3.20), with the unweighted least-squares fit to the divided differences f[anchors, x_i] as its tail.
    With no anchors it is the ordinary least-squares polynomial.

    Args:
        x: Up to 100,000 distinct nodes, in any order.
        y: The value at each, real or complex.
        anchors: Indices into x. They may count from the end, and there may be none.
        degree: At least one less than the number of anchors, and less than the number of nodes.
        dps: Give results in mpmath, to so many digits. Otherwise the input chooses the arithmetic.

    Returns:
        The polynomial.

    Raises:
        InputError: A node or an anchor is repeated, a number is masked or not finite, or the degree is out of range.

    See Also:
        `Interpolant`: the polynomial through all the points.
        `difference_formula`: the same fit as the tail of a classical formula.

    References:
        M. Ramesh Kumar, "New Formulas and Methods for Interpolation, Numerical Differentiation and Numerical
        Integration", equation (3.20).

    Example:
        >>> p = anchored_fit([0, 1, 2, 3], [0, 1, 4, 9], anchors=[0], degree=1)
        >>> p(0), p(1)
        (Fraction(0, 1), Fraction(2, 1))
    """
    samples = Samples.read(x, y, dps, MAX_SAMPLES)
    count = len(samples.x)
    if not isinstance(anchors, Iterable):
        problem = f" must be a sequence of indices into x, such as [0, 1, 2], not {anchors!r:.60}"
        raise InputError((Option("anchors"), problem), argument="anchors")
    indices: dict[int, int] = {}
    for i, anchor in enumerate(anchors):
        index = whole(anchor, Item("anchors", (i,)), -count, count - 1, "an index into x") % count
        if indices.setdefault(index, i) != i:
            places = Item("anchors", (indices[index],)), " and ", Item("anchors", (i,))
            raise InputError((f"index {index} is repeated, at ", *places), argument="anchors", index=i)
    why = f"for {len(indices)} anchors among {count} nodes"
    degree = whole(degree, "degree", max(len(indices) - 1, 0), min(count, MAX_NODES) - 1, why)
    return AnchoredFit(samples, tuple(indices), degree)
