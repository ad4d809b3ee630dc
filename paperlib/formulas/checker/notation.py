"""Formulas as books print them: as text that `check_formula` reads back, and as LaTeX."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from paperlib.core.display.numbers import decimal_places, fixed, fraction_or_decimal, latex, latex_sum, ratio
from paperlib.core.rules.kernel import PeanoKernel, rounded_up
from paperlib.core.rules.quantity import Quantity
from paperlib.formulas.checker.formula import Formula, Order, Remainder, Side


class Notation:
    """Plain text. `Latex` overrides the pieces that it spells differently."""

    XI, MAX = "xi", "max"

    def formula(self, formula: Formula) -> str:
        right = self.side(formula.right)
        if formula.error_term:
            right.append(self.error_term(formula.error_term))
        return f"{latex_sum(self.side(formula.left))} = {latex_sum(right)}"

    def bound(self, kernel: PeanoKernel, power: int, interval: tuple[Fraction, Fraction]) -> str:
        """The sentence that bounds left - right."""
        number = "" if kernel.bound == 1 else self.rounded(short_bound(kernel.bound))
        factors = [number, self.power("h", power), self.largest(kernel.p)]
        span = self.in_prose(f"[{self.point(interval[0])}, {self.point(interval[1])}]")
        return f"the error is at most {self.in_prose(' '.join(filter(None, factors)))} on {span}"

    def side(self, side: Side) -> list[str]:
        """Its signed terms. Those that have the same power of h share a bracket, with whole numbers inside."""
        groups: dict[int, list[tuple[Fraction, str]]] = defaultdict(list)
        for term, weight in side.items():
            if weight:
                groups[term.power].append((weight, self.quantity(term.quantity)))
        return [text for power, group in groups.items() for text in self._group(power, group)]

    def _group(self, power: int, group: Sequence[tuple[Fraction, str]]) -> list[str]:
        if power == 0 or len(group) == 1:
            return [self.term(weight, power, text) for weight, text in group]
        factor = Fraction(math.gcd(*(w.numerator for w, _ in group)), math.lcm(*(w.denominator for w, _ in group)))
        whole, plain = (latex_sum([self.term(w / unit, 0, text) for w, text in group]) for unit in (factor, 1))
        if len(whole) > 2 * len(plain):  # uneven points have a huge common denominator
            return [self.scaled(Fraction(1), power, self.bracket(plain))]
        return [self.scaled(factor, power, self.bracket(whole))]

    def error_term(self, term: Order | Remainder, at: str = "") -> str:
        if isinstance(term, Order):
            return f"O({self.power('h', term.power) or 1})"
        return self.term(term.constant, term.power, f"{self.derivative(term.order)}({at or self.XI})")

    def term(self, weight: Fraction, power: int, text: str) -> str:
        """Such as -1/90 h^5 f(a), or 3f(a)."""
        sign, size = "-" if weight < 0 else "", abs(weight)
        if power < 0:
            return sign + self.scaled(size, power, text)
        number = "" if size == 1 else self.number(size)
        factors = filter(None, [self.power("h", power), text])
        return sign + number + (" " if size.denominator > 1 else "") + " ".join(factors)

    def scaled(self, factor: Fraction, power: int, text: str) -> str:
        """Such as 2h/45 (...), or (...)/(12h^2). The factor is positive."""
        top, bottom = self._above_and_below(factor, power)
        if power > 0:
            return f"{top}/{bottom} {text}" if bottom else f"{top} {text}"
        return f"{top}{text}/{bottom}" if factor.denominator == 1 else f"{top}{text}/({bottom})"

    def _above_and_below(self, factor: Fraction, power: int) -> tuple[str, str]:
        top, bottom = (
            ("" if number == 1 else ratio(Fraction(number))) + self.power("h", max(exponent, 0))
            for number, exponent in [(factor.numerator, power), (factor.denominator, -power)]
        )
        return top, bottom

    def quantity(self, quantity: Quantity) -> str:
        if quantity.end is not None:
            return self.integral(self.point(quantity.at), self.point(quantity.end))
        return f"{self.derivative(quantity.order)}({self.point(quantity.at)})"

    def point(self, steps: Fraction) -> str:
        """Such as a-2h, a+3h/2 or a+0.21h."""
        if not steps:
            return "a"
        sign, places = "-" if steps < 0 else "+", decimal_places(steps)
        if places and steps.denominator >= 10:
            return f"a{sign}{fixed(abs(steps), places)}h"
        top, bottom = self._above_and_below(abs(steps), 1)
        return f"a{sign}{top}/{bottom}" if bottom else f"a{sign}{top}"

    def derivative(self, order: int) -> str:
        return ("f", "f'", "f''", "f'''")[order] if order < 4 else f"f^{self.exponent(f'({order})')}"

    def power(self, base: str, exponent: int) -> str:
        return {0: "", 1: base}.get(exponent, f"{base}^{self.exponent(str(exponent))}")

    def number(self, number: Fraction) -> str:
        return ratio(number)

    def rounded(self, number: Fraction) -> str:
        """As a decimal, if it is a long fraction."""
        return fraction_or_decimal(number)

    def largest(self, order: int) -> str:
        return f"max|{self.derivative(order)}|"

    def exponent(self, text: str) -> str:
        return text

    def bracket(self, text: str) -> str:
        return f"({text})"

    def integral(self, start: str, end: str) -> str:
        return f"int({start}, {end})"

    def in_prose(self, maths: str) -> str:
        return maths


class Latex(Notation):
    XI, MAX = r"\xi", r"\max"

    def scaled(self, factor: Fraction, power: int, text: str) -> str:
        top, bottom = self._above_and_below(factor, power)
        return rf"\frac{{{top or 1}}}{{{bottom}}} {text}" if bottom else f"{top} {text}"

    def number(self, number: Fraction) -> str:
        return latex(number, None)

    def rounded(self, number: Fraction) -> str:
        return latex(number)

    def largest(self, order: int) -> str:
        return rf"\max \lvert {self.derivative(order)} \rvert"

    def exponent(self, text: str) -> str:
        return f"{{{text}}}"

    def bracket(self, text: str) -> str:
        return rf"\bigl({text}\bigr)"

    def integral(self, start: str, end: str) -> str:
        return rf"\int_{{{start}}}^{{{end}}} f(x)\,dx"

    def in_prose(self, maths: str) -> str:
        return f"${maths}$"


class Dotted(Notation):
    """Plain text for a composite rule on [a, b], with dots for the points more than `reach` steps from both ends."""

    def __init__(self, start: Fraction, end: Fraction, reach: int) -> None:
        self.start, self.end, self.reach = start, end, reach

    def formula(self, formula: Formula) -> str:
        return re.sub(r"(?: [-+] [\dh^/ ]*\.\.\.)+", " + ...", super().formula(formula))

    def quantity(self, quantity: Quantity) -> str:
        return "..." if self.start + self.reach < quantity.at < self.end - self.reach else super().quantity(quantity)

    def point(self, steps: Fraction) -> str:
        if steps - self.start <= self.end - steps:
            return super().point(steps - self.start)
        return super().point(steps - self.end).replace("a", "b")

    def error_term(self, term: Order | Remainder, at: str = "") -> str:
        if isinstance(term, Order):
            return super().error_term(term)
        derivative = f"(b-a) {self.derivative(term.order)}({self.XI})"
        return self.term(term.constant / (self.end - self.start), term.power - 1, derivative)


TEXT, LATEX = Notation(), Latex()


def short_bound(bound: Fraction) -> Fraction:
    """The bound itself if it is shown as a fraction, and otherwise rounded up, so that its decimal is a bound too."""
    return bound if fraction_or_decimal(bound) == ratio(bound) else rounded_up(bound, 8)
