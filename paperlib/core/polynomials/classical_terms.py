"""The terms of the eight classical difference formulas, (3.11)-(3.18), for any number type."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import factorial
from typing import Any, NamedTuple, TypeAlias

from paperlib.core.display.numbers import brief, latex, latex_exponent, times
from paperlib.core.pickling import pickled_by_name

Delta: TypeAlias = Callable[[int, int], Any]  # delta(k, j) is the k-th forward difference at x_j


@pickled_by_name
class Term(NamedTuple):
    """One term of a difference formula: `coefficient * (v - roots[0]) * (v - roots[1]) * ...`.

    Attributes:
        coefficient: A difference of y over a factorial, in the formula's arithmetic.
        roots: The values of v at which the term vanishes.
        variable: The name of v: "s" for (x - x_0) / h or, in Everett's formula, "t" for 1 - s. On uneven nodes it
            is "x".
    """

    coefficient: Any
    roots: tuple[int | Fraction, ...]
    variable: str = "s"

    @property
    def factors(self) -> str:
        """The product in LaTeX, grouped as the paper groups it.

        >>> Term(1, (0, 1, -1, 2)).factors, Term(1, (1, 0, Fraction(-5, 2)), "x").factors
        ('s(s^2-1)(s-2)', 'x(x-1)(x+2.5)')
        """
        v, zeros = self.variable, self.roots.count(0)
        power = {0: "", 1: v}.get(zeros, f"{v}^{zeros}" if zeros < 10 else f"{v}^{{{zeros}}}")
        if v == "x":
            return power + "".join(f"(x{'+-'[a > 0]}{latex_exponent(brief(abs(a)))})" for a in self.roots if a)
        paired = [root for root in self.roots if root > 0 and -root in self.roots]
        single = sorted((root for root in self.roots if root and -root not in self.roots), key=lambda a: a * a)
        return "".join(
            [
                power,
                *(f"({v}^2-{root * root})" for root in sorted(paired)),
                *(f"({v}{-float(root):+g})" for root in single),
            ]
        )

    def _latex(self) -> str:
        return times(latex(self.coefficient), self.factors)


def zigzag(count: int, first: int = 1) -> tuple[int, ...]:
    """0, 1, -1, 2, -2, ...: the order in which Gauss's forward formula takes the nodes. first=-1 goes backward."""
    return tuple(first * (k + 1) // 2 if k % 2 else -first * k // 2 for k in range(count))


def newton_forward(delta: Delta, degree: int) -> list[Term]:
    return [Term(delta(k, 0) / factorial(k), tuple(range(k))) for k in range(degree + 1)]


def newton_backward(delta: Delta, degree: int) -> list[Term]:
    return [Term(delta(k, -k) / factorial(k), tuple(range(0, -k, -1))) for k in range(degree + 1)]


def gauss_forward(delta: Delta, degree: int) -> list[Term]:
    return [_gauss_term(delta, k) for k in range(degree + 1)]


def gauss_backward(delta: Delta, degree: int) -> list[Term]:
    return [Term(delta(k, -((k + 1) // 2)) / factorial(k), zigzag(k, -1)) for k in range(degree + 1)]


def stirling(delta: Delta, degree: int) -> list[Term]:
    return [
        Term(_mean(delta, k, -(k // 2) - 1) / factorial(k), zigzag(k))
        if k % 2
        else Term(delta(k, -(k // 2)) / factorial(k), (0, *zigzag(k - 1))[:k])
        for k in range(degree + 1)
    ]


def bessel(delta: Delta, degree: int) -> list[Term]:
    return [
        Term(delta(k, -(k // 2)) / factorial(k), (*zigzag(k - 1), Fraction(1, 2)))
        if k % 2
        else Term(_mean(delta, k, -(k // 2)) / factorial(k), zigzag(k))
        for k in range(degree + 1)
    ]


def everett(delta: Delta, degree: int) -> list[Term]:
    terms = [
        Term(delta(k - 1, start - k // 2) / factorial(k), zigzag(k), variable)
        for start, variable in [(0, "t"), (1, "s")]
        for k in range(1, degree + 1, 2)
    ]
    return terms if degree % 2 else [*terms, _gauss_term(delta, degree)]


def steffensen(delta: Delta, degree: int) -> list[Term]:
    terms = [_gauss_term(delta, 0)]
    for k in range(2, degree + 1, 2):
        terms.append(Term(delta(k - 1, 1 - k // 2) / factorial(k), zigzag(k, -1)))
        terms.append(Term(-delta(k - 1, -k // 2) / factorial(k), zigzag(k)))
    return [*terms, _gauss_term(delta, degree)] if degree % 2 else terms


def bessel_with_tail(delta: Delta, degree: int) -> list[Term]:
    """(3.16). Its last term cancels the extra node that Bessel's mean has read, so that the anchors are met."""
    cancelling = Term(-delta(degree + 1, -degree // 2) / (2 * factorial(degree)), zigzag(degree))
    return [*bessel(delta, degree), cancelling]


def bessel_merged(delta: Delta, degree: int) -> list[Term]:
    """(3.16) when that node does not exist: its last two terms add up to Gauss's."""
    return [*bessel(delta, degree - 1), _gauss_term(delta, degree)]


KINDS = {
    formula.__name__: formula
    for formula in (
        newton_forward,
        newton_backward,
        gauss_forward,
        gauss_backward,
        stirling,
        bessel,
        everett,
        steffensen,
    )
}


def forward_differences(values: Iterable[Any], origin: int) -> Delta:
    """The table of plain differences, with x_0 at the index `origin`."""
    columns = [list(values)]
    while len(column := columns[-1]) > 1:
        columns.append([column[j + 1] - column[j] for j in range(len(column) - 1)])
    return lambda k, j: columns[k][origin + j]


def reach(formula: Callable[[Delta, int], list[Term]], degree: int) -> tuple[int, int]:
    """The positions of the first and last node that a formula reads."""
    ends: list[int] = []

    def record(k: int, j: int) -> Fraction:
        ends.extend((j, j + k))
        return Fraction(0)

    formula(record, degree)
    return min(ends), max(ends)


def _gauss_term(delta: Delta, k: int) -> Term:
    return Term(delta(k, -(k // 2)) / factorial(k), zigzag(k))


def _mean(delta: Delta, k: int, j: int) -> Any:
    return (delta(k, j) + delta(k, j + 1)) / 2
