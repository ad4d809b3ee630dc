"""From the steps of a formula to its terms and weights, in exact arithmetic."""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from paperlib.core.arithmetic.exact import exact
from paperlib.core.errors import InputError
from paperlib.core.rules.quantity import Quantity
from paperlib.formulas.checker.formula import Formula, Order, Remainder, Summand
from paperlib.formulas.checker.grammar import INDICES, UNKNOWNS, parse
from paperlib.formulas.syntax import Step, error_at, fold

MAX_TERMS = 100  # values, derivatives and integrals
MAX_POWER = 200  # of h; also the largest exponent, factorial and order of a derivative
MAX_DIGITS = 2_000  # above or below the line of any fraction on the way
MAX_POINT_DIGITS = 40_000  # the digits of the points over their common denominator, times the terms squared

_TOO_LONG = 10**MAX_DIGITS
_TOO_MANY = f"this has more terms than the limit of {MAX_TERMS}"
_ONE_EACH = {
    "function": "a formula has one function: where a book has y and f = y', write y and y'",
    "step": "b stands for a+h, and only in a formula that has no h, x or subscript: write the point as a+2h",
    "index": "the subscripts are all numbers, as in f_0 and f_1, or all count from one letter, as in f_n and f_{n+1}",
    "origin": "the points all count from a, as in f(a) and f(a+h), or all from 0, as in f(0) and f(h)",
    "unknown": "a formula has one unknown point",
}


class _AtUnknown(NamedTuple):
    """f^(order)(xi)."""

    order: int


# A sum of weight * h^power * symbol, by (symbol, power). The symbol "" is 1; the others are "a", "n", "xi" and "O".
_Symbol: TypeAlias = str | Quantity | _AtUnknown
_Sum: TypeAlias = dict[tuple[_Symbol, int], Fraction]


class _Part(NamedTuple):
    """The value of a stretch of the text."""

    terms: _Sum
    step: Step

    @property
    def involves_f(self) -> bool:
        return any(_involves_f(symbol) for symbol, _ in self.terms)

    @property
    def is_factor(self) -> bool:
        """Whether it is made of numbers and h alone."""
        return all(symbol == "" for symbol, _ in self.terms)


def read_formula(text: str) -> Formula:
    """The formula that the text states. What cannot be read, or is not linear in f, is refused with its place."""
    reader = _Reader(text)
    return reader.formula(*fold(parse(text), reader.apply))


def _involves_f(symbol: _Symbol) -> bool:
    return symbol == "O" or not isinstance(symbol, str)


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.conventions: dict[str, Hashable] = {}
        self.error_steps: list[Step] = []
        self.quantities: dict[Quantity, Step] = {}

    def error(self, step: Step, message: str) -> InputError:
        return error_at(self.text, step.start, step.end, message, "formula")

    def keep_to(self, topic: str, choice: Hashable, step: Step) -> None:
        """Each notation has one meaning by itself. Mixed with its rival, it may have another."""
        if self.conventions.setdefault(topic, choice) != choice:
            raise self.error(step, _ONE_EACH[topic])

    def formula(self, left: _Part, right: _Part) -> Formula:
        for side in (left, right):
            self.require_f(side)
        if not self.quantities:
            raise self.error(left.step, "the formula has no value, derivative or integral of f at a known point")
        self.require_short_points()
        left_terms, right_terms = (
            {Summand(symbol, power): w for (symbol, power), w in side.terms.items() if isinstance(symbol, Quantity)}
            for side in (left, right)
        )
        return Formula(left_terms, right_terms, self.error_term(left, right))

    def error_term(self, left: _Part, right: _Part) -> Order | Remainder | None:
        stated = {key: w for key, w in _added(right.terms, left.terms, -1).items() if not isinstance(key[0], Quantity)}
        if all(symbol == "O" for symbol, _ in stated):
            return Order(min(power for _, power in stated)) if stated else None
        ((symbol, power), constant), *others = stated.items()
        if others or not isinstance(symbol, _AtUnknown):
            raise self.error(self.error_steps[-1], "a formula has one error term: an order, or a remainder with xi")
        return Remainder(constant, power, symbol.order)

    def apply(self, step: Step, operands: Sequence[_Part]) -> _Part:
        terms = {key: w for key, w in self.terms(step, operands).items() if w or _involves_f(key[0])}
        if len(terms) > MAX_TERMS + 1:  # and an error term
            raise self.error(step, _TOO_MANY)
        if any(abs(power) > MAX_POWER for _, power in terms):
            raise self.error(step, f"this power of h is beyond the limit of {MAX_POWER}")
        if any(max(abs(w.numerator), w.denominator) >= _TOO_LONG for w in terms.values()):
            raise self.error(step, f"this number has more digits than the limit of {MAX_DIGITS:,}")
        return _Part(terms, step)

    def terms(self, step: Step, operands: Sequence[_Part]) -> _Sum:
        match step.operation, operands:
            case "number", _:
                return {("", 0): self.number(step)}
            case "name", _:
                return self.name(step)
            case "negate", [a]:
                return _added({}, a.terms, -1)
            case (("+" | "-"), [a, b]):
                return self.sum(step, a, b)
            case "*", [a, b]:
                return self.product(step, a, b)
            case "/", [a, b]:
                return self.product(step, a, _Part(self.power(b, -1), b.step))
            case "^", [a, b]:
                return self.power(a, self.whole(b, -MAX_POWER, "an exponent"))
            case "call", [a]:
                return {("", 0): Fraction(math.factorial(self.whole(a, 0, "the number before !")))}
            case "indexed point", [a]:
                return {("a", 0): Fraction(1), ("", 1): self.index(a)}
            case "O", [a]:
                return self.order(step, a)
            case "integral", [a, b]:
                return self.quantity(step, Quantity.integral(self.point(a), self.point(b)))
            case _:
                return self.value(step, *operands)

    def number(self, step: Step) -> Fraction:
        try:
            return exact(step.word)
        except InputError:
            raise self.error(step, f"this number has more digits than the limit of {MAX_DIGITS:,}") from None

    def name(self, step: Step) -> _Sum:
        one = Fraction(1)
        if step.word in UNKNOWNS:
            self.keep_to("unknown", UNKNOWNS[step.word], step)
            return {("xi", 0): one}
        if step.word in INDICES:
            self.keep_to("index", step.word, step)
            return {("n", 0): one}
        if step.word != "a":
            self.keep_to("step", step.word == "b", step)
        if step.word == "h":
            return {("", 1): one}
        return {("a", 0): one, ("", 1): one} if step.word == "b" else {("a", 0): one}

    def sum(self, step: Step, a: _Part, b: _Part) -> _Sum:
        if a.involves_f or b.involves_f:
            self.require_f(a)
            self.require_f(b)
        if step.operation == "-" and a.terms == b.terms and ("a", 0) in a.terms:
            raise self.error(step, "x, x_0 and a are one point, so this is 0: write another point as a+h")
        return _added(a.terms, b.terms, -1 if step.operation == "-" else 1)

    def product(self, step: Step, a: _Part, b: _Part) -> _Sum:
        factor, other = (a, b) if a.is_factor else (b, a)
        if a.involves_f and b.involves_f:
            raise self.error(step, "a product of two terms with f is not linear in f")
        if not factor.is_factor:
            raise self.error((b if a.involves_f else a).step, "a factor is made of numbers and h alone")
        if len(factor.terms) * len(other.terms) > MAX_TERMS + 1:
            raise self.error(step, _TOO_MANY)
        total: _Sum = {}
        for (_, shift), weight in (factor.terms or {("", 0): Fraction(0)}).items():
            total = _added(total, {(symbol, power + shift): w for (symbol, power), w in other.terms.items()}, weight)
        return total

    def power(self, base: _Part, exponent: int) -> _Sum:
        if exponent == 1:
            return base.terms
        if base.involves_f:
            raise self.error(base.step, "dividing by f, or raising it to a power, is not linear in f")
        if not base.terms and exponent <= 0:
            raise self.error(base.step, "this is 0, and cannot be divided by or raised to this power")
        if len(base.terms) > 1 or not base.is_factor:
            raise self.error(base.step, "only a number times a power of h can be divided by or raised to a power")
        return {("", power * exponent): weight**exponent for (_, power), weight in base.terms.items()}

    def order(self, step: Step, size: _Part) -> _Sum:
        if not size.terms or not size.is_factor:
            raise self.error(size.step, "an order is a power of h, as in O(h^2)")
        self.error_steps.append(step)
        return {("O", min(power for _, power in size.terms)): Fraction(1)}

    def value(self, step: Step, place: _Part) -> _Sum:
        digits = step.word[1:].lstrip("0") or "0"
        if len(digits) > 3 or int(digits) > MAX_POWER:
            raise self.error(step, f"the order of this derivative is beyond the limit of {MAX_POWER}")
        if step.operation == "indexed value":
            self.keep_to("origin", 1, step)
            return self.quantity(step, Quantity(int(digits), self.index(place)))
        if place.terms != {("xi", 0): 1}:
            return self.quantity(step, Quantity(int(digits), self.point(place)))
        self.keep_to("function", step.word[0], step)
        self.error_steps.append(step)
        return {(_AtUnknown(int(digits)), 0): Fraction(1)}

    def quantity(self, step: Step, quantity: Quantity) -> _Sum:
        if step.word:
            self.keep_to("function", step.word[0], step)
        self.quantities.setdefault(quantity, step)
        if len(self.quantities) > MAX_TERMS:
            raise self.error(step, f"the formula has more terms than the limit of {MAX_TERMS}")
        return {(quantity, 0): Fraction(1)}

    def point(self, part: _Part) -> Fraction:
        origin = part.terms.get(("a", 0), 0)
        if origin not in (0, 1) or part.terms.keys() - {("a", 0), ("", 1)}:
            raise self.error(part.step, "a point is a plus a rational multiple of h, such as a+2h or a-h/2")
        self.keep_to("origin", origin, part.step)
        return part.terms.get(("", 1), Fraction(0))

    def index(self, part: _Part) -> Fraction:
        letters = part.terms.get(("n", 0), 0)
        if letters not in (0, 1) or part.terms.keys() - {("n", 0), ("", 0)}:
            raise self.error(part.step, "a subscript is a number of steps, as in f_2, f_{-1} and f_{n+1/2}")
        if not letters:
            self.keep_to("index", "", part.step)
        self.keep_to("step", False, part.step)
        return part.terms.get(("", 0), Fraction(0))

    def whole(self, part: _Part, least: int, what: str) -> int:
        number = part.terms.get(("", 0), Fraction(0))
        if part.involves_f:
            raise self.error(part.step, f"f as {what} is not linear in f")
        if part.terms.keys() - {("", 0)} or number.denominator > 1 or not least <= number <= MAX_POWER:
            raise self.error(part.step, f"{what} must be a whole number from {least} to {MAX_POWER}")
        return int(number)

    def require_f(self, part: _Part) -> None:
        if part.terms and not part.involves_f:
            raise self.error(part.step, "a term without f is not linear in f")

    def require_short_points(self) -> None:
        most, common, largest = MAX_POINT_DIGITS // len(self.quantities) ** 2, 1, Fraction(1)
        for quantity, step in self.quantities.items():
            for _, point in quantity.signed_points:
                common, largest = math.lcm(common, point.denominator), max(largest, abs(point))
            if common * largest >= 10**most:
                limit = f"with {len(self.quantities)} terms, the limit is {most:,} over their common denominator"
                raise self.error(step, f"the points have too many digits: {limit}")


def _added(first: _Sum, second: _Sum, factor: Fraction | int) -> _Sum:
    """first + factor * second."""
    return first | {key: first.get(key, 0) + factor * weight for key, weight in second.items()}
