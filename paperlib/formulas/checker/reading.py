"""From the steps of a formula to its terms and weights, in exact arithmetic."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple, TypeAlias

from paperlib.core.arithmetic.exact import exact
from paperlib.core.errors import InputError
from paperlib.core.rules.quantity import Quantity
from paperlib.formulas.checker import vocabulary
from paperlib.formulas.checker.composite import Addend, left_out
from paperlib.formulas.checker.formula import Formula, Order, Remainder, Summand
from paperlib.formulas.checker.vocabulary import STEPS, UNKNOWNS, VARIABLES
from paperlib.formulas.syntax import Step, error_at, fold

MAX_TERMS = 100  # values, derivatives and integrals
MAX_POWER = 200  # of h; also the largest exponent, factorial and order of a derivative
MAX_DIGITS = 2_000  # above or below the line of any fraction on the way
MAX_POINT_DIGITS = 40_000  # the digits of the points over their common denominator, times the terms squared

_TOO_LONG = 10**MAX_DIGITS
_TOO_MANY = f"this has more terms than the limit of {MAX_TERMS}"
_DOTS = "dots end a Taylor series, or fill a composite rule: here, write out every term"
_ONE_EACH = {
    "function": "a formula has one function, or else a solution y and its slope f: a free parameter is out of reach",
    "variable": vocabulary.TWO_VARIABLES,
    "step": vocabulary.UNEQUAL_STEPS,
    "end": "beside a and b, x could be any point: write it as a, b or (a+b)/2",
    "index": "the subscripts are all numbers, as in f_0 and f_1, or all count from one letter, as in f_n and f_{n+1}"
    ": a free parameter is out of reach",
    "origin": "the points all count from a, as in f(a) and f(a+h), or all from 0, as in f(0) and f(h)",
    "unknown": "a formula has one unknown point",
}


class Setting(NamedTuple):
    """What the text leaves unsaid."""

    first: Fraction = Fraction(0)  # the subscript of a
    span: Fraction = Fraction(1)  # (b - a)/h
    rate: int = 0  # the order of the solution's derivative that f stands for; 0 if there is one function
    stride: int = 0  # between the terms that dots stand for, where the text shows none; 0 in a simple rule


class _AtUnknown(NamedTuple):
    """f^(order)(xi)."""

    order: int
    label: str


# A sum of weight * h^power * symbol, by (symbol, power). The symbol "" is 1; the others are "a", "n", "O", and
# the unknown points.
_Symbol: TypeAlias = str | Quantity | _AtUnknown
_Sum: TypeAlias = dict[tuple[_Symbol, int], Fraction]


class _Part(NamedTuple):
    """The value of a stretch of the text."""

    terms: _Sum
    step: Step
    addends: tuple[_Sum | None, ...] = ()  # of a sum in a composite rule, with None for dots

    @property
    def involves_f(self) -> bool:
        return any(_involves_f(symbol) for symbol, _ in self.terms)

    @property
    def is_factor(self) -> bool:
        """Whether it is made of numbers and h alone."""
        return all(symbol == "" for symbol, _ in self.terms)


def _involves_f(symbol: _Symbol) -> bool:
    return symbol == "O" or not isinstance(symbol, str)


class Reader:
    """Runs the steps of a text. What is not linear in f, or is beyond a limit, is refused with its place."""

    def __init__(self, text: str, steps: Sequence[Step], setting: Setting) -> None:
        self.text, self.steps, self.setting = text, steps, setting
        self.most_terms = MAX_TERMS * (2 if setting.stride else 1)
        self.has_numbers_for_points = not any(
            step.operation.startswith("index") or (step.operation == "name" and not _is_unknown(step.word))
            for step in steps
        )
        self.conventions: dict[str, Hashable] = {}
        self.error_steps: list[Step] = []
        self.quantities: dict[Quantity, Step] = {}
        self.mentions: Counter[Quantity] = Counter()
        self.subscripts: set[Fraction] = set()
        self.origins: set[str] = set()  # what the points are counted from: a, x, 0, or "_" for subscripts
        self.spellings: set[tuple[Quantity, str]] = set()  # as y(t_n), or as y_n

    def error(self, step: Step, message: str) -> InputError:
        return error_at(self.text, step.start, step.end, message, "formula")

    def keep_to(self, topic: str, choice: Hashable, step: Step) -> None:
        """Each notation has one meaning by itself. Mixed with its rival, it may have another."""
        if self.conventions.setdefault(topic, choice) != choice:
            raise self.error(step, _ONE_EACH[topic])

    def limit(self) -> int:
        """The value of steps that are the limit of a sum."""
        (part,) = fold(self.steps, self.apply)
        if ("n", 0) in part.terms:
            raise self.error(part.step, "a sum up to n needs an integral: a free parameter is out of reach")
        return self.whole(part, -MAX_POWER, "the limit of a sum")

    @cached_property
    def formula(self) -> Formula:
        left, right = map(self.filled, fold(self.steps, self.apply))
        for side in (left, right):
            self.require_f(side)
        if not self.quantities:
            raise self.error(left.step, "the formula has no value, derivative or integral of f at a known point")
        self.require_short_points()
        left_terms, right_terms = (
            {Summand(symbol, power): w for (symbol, power), w in side.terms.items() if isinstance(symbol, Quantity)}
            for side in (left, right)
        )
        if self.setting.stride:
            left_terms, right_terms = dict(sorted(left_terms.items())), dict(sorted(right_terms.items()))
        repeated = tuple(quantity for quantity, count in self.mentions.items() if count > 1)
        formula = Formula(left_terms, right_terms, self.error_term(left, right), repeated)
        return formula.with_powers_of_h() if self.has_numbers_for_points and any(formula.interval) else formula

    def error_term(self, left: _Part, right: _Part) -> Order | Remainder | None:
        stated = {key: w for key, w in _added(right.terms, left.terms, -1).items() if not isinstance(key[0], Quantity)}
        if all(symbol == "O" for symbol, _ in stated):
            return Order(min(power for _, power in stated)) if stated else None
        kinds = {(getattr(symbol, "order", None), power, w > 0) for (symbol, power), w in stated.items()}
        (order, power, _), *others = kinds  # by the intermediate value theorem, remainders of one sign are one
        if others or order is None:
            raise self.error(self.error_steps[-1], "a formula has one error term: an order, or a remainder with xi")
        return Remainder(sum(stated.values(), Fraction(0)), power, order)

    def apply(self, step: Step, operands: Sequence[_Part]) -> _Part:
        addends: tuple[_Sum | None, ...] = ()
        if step.operation not in ("+", "-"):
            operands = [self.filled(part) for part in operands]
        elif self.setting.stride:  # a part that starts elsewhere is in brackets, and so is a whole sum
            a, b = operands = [self.filled(p) if p.addends and p.step.start != step.start else p for p in operands]
            last = None if b.step.operation == "dots" else _added({}, b.terms, 1 if step.operation == "+" else -1)
            addends = (*(a.addends or [None if a.step.operation == "dots" else a.terms]), last)
        terms = {key: w for key, w in self.terms(step, operands).items() if w or _involves_f(key[0])}
        if len(terms) > self.most_terms + 1:  # and an error term
            raise self.error(step, _TOO_MANY)
        if any(abs(power) > MAX_POWER for _, power in terms):
            raise self.error(step, f"this power of h is beyond the limit of {MAX_POWER}")
        if any(max(abs(w.numerator), w.denominator) >= _TOO_LONG for w in terms.values()):
            raise self.error(step, f"this number has more digits than the limit of {MAX_DIGITS:,}")
        return _Part(terms, step, addends)

    def filled(self, part: _Part) -> _Part:
        """A whole sum, with the terms that its dots stand for."""
        if part.step.operation == "dots":
            raise self.error(part.step, _DOTS)
        terms = part.terms
        for place in (place for place, addend in enumerate(part.addends) if addend is None):
            before, after = (
                [addend for addend in takewhile(bool, map(_addend, side)) if addend]
                for side in (part.addends[:place][::-1], part.addends[place + 1 :])
            )
            missing = left_out(before[::-1], after, Fraction(self.setting.stride))
            if missing is None or len(missing) > self.most_terms:
                raise self.error(part.step, "the terms beside these dots show no single pattern: write a sum")
            for at, shape in missing:
                terms = _added(terms, {(quantity.moved(at), power): w for quantity, power, w in shape}, 1)
        return _Part(terms, part.step)

    def terms(self, step: Step, operands: Sequence[_Part]) -> _Sum:
        match step.operation, operands:
            case "number", _:
                return {("", 0): self.number(step)}
            case "dots", _:
                return {}
            case "index", _:
                self.keep_to("index", step.word, step)
                return {("n", 0): Fraction(1)}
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
                self.keep_to("variable", step.word, step)
                return {("a", 0): Fraction(1), ("", 1): self.index(a)}
            case "in", [a]:
                self.keep_to("variable", step.word, step)
                return a.terms
            case (("O" | "o"), [a]):
                return self.order(step, a)
            case "integral", [a, b]:
                return self.integral(step, self.point(a), self.point(b))
            case _:
                return self.value(step, operands)

    def number(self, step: Step) -> Fraction:
        try:
            return exact(step.word)
        except InputError:
            raise self.error(step, f"this number has more digits than the limit of {MAX_DIGITS:,}") from None

    def name(self, step: Step) -> _Sum:
        """The name "" is the point of a derivative that is written without one."""
        one = Fraction(1)
        if _is_unknown(step.word):
            self.keep_to("unknown", step.word.partition("_")[0], step)
            return {(step.word, 0): one}
        if step.word in STEPS:
            self.keep_to("step", step.word, step)
            if step.word[-1] in VARIABLES:
                self.keep_to("variable", step.word[-1], step)
            return {("", 1): one}
        if step.word not in ("", "a", "b", *VARIABLES):
            raise self.error(step, vocabulary.unknown_name(step.word))
        if step.word in VARIABLES:
            self.keep_to("variable", step.word, step)
        self.origins.add("a" if step.word == "b" else step.word)
        if step.word != "a":
            self.keep_to("end", step.word == "b", step)
        return {("a", 0): one, ("", 1): self.setting.span} if step.word == "b" else {("a", 0): one}

    def sum(self, step: Step, a: _Part, b: _Part) -> _Sum:
        if "dots" in (a.step.operation, b.step.operation) and not self.setting.stride:
            symbol, power = next(reversed(a.terms), ("", 0))
            if not isinstance(symbol, Quantity) or symbol.order < 1 or power < 0:
                raise self.error(step, _DOTS)
            self.error_steps.append(b.step)
            return a.terms | {("O", power + 1): Fraction(1)}
        if any(last.operation == "dots" and last.end == a.step.end for last in self.error_steps[-1:]):
            raise self.error(step, _DOTS)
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
        if len(factor.terms) * len(other.terms) > self.most_terms + 1:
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
        return {("O", min(power for _, power in size.terms) + (step.operation == "o")): Fraction(1)}

    def value(self, step: Step, places: Sequence[_Part]) -> _Sum:
        digits = step.word[1:].lstrip("0") or "0"
        if len(digits) > 3 or int(digits) > MAX_POWER:
            raise self.error(step, f"the order of this derivative is beyond the limit of {MAX_POWER}")
        order, place = int(digits), places[0]
        if self.setting.rate and step.word[0] in "fF":
            if order:
                raise self.error(step, "a derivative of the slope f has two meanings: write it as one of y")
            step, order = step._replace(word=""), self.setting.rate
        if step.operation == "indexed value":
            return self.quantity(step, Quantity(order, self.index(place)))
        if not step.word:
            return self.quantity(step, Quantity(order, self.time(step, places)))
        if len(places) > 1:
            raise self.error(step, vocabulary.TWO_VARIABLES)
        label = next((symbol for symbol, _ in place.terms if isinstance(symbol, str) and _is_unknown(symbol)), "")
        if not label or place.terms != {(label, 0): 1} or (label[0] == "c" and not order):  # f(c) is often a midpoint
            return self.quantity(step, Quantity(order, self.point(place)))
        self.keep_to("function", step.word[0], step)
        self.error_steps.append(step)
        return {(_AtUnknown(order, label), 0): Fraction(1)}

    def integral(self, step: Step, start: Fraction, end: Fraction) -> _Sum:
        """That of a derivative, or of the slope, is a difference of two values."""
        order = step.word.count("'")
        if self.setting.rate and step.word[:1] in ("f", "F") and not order:
            step, order = step._replace(word=""), self.setting.rate
        if (self.setting.stride and order) or (self.setting.rate and not order):
            raise self.error(step, _ONE_EACH["function"])
        if not order:
            return self.quantity(step, Quantity.integral(start, end))
        return _added(
            self.quantity(step, Quantity(order - 1, end)), self.quantity(step, Quantity(order - 1, start)), -1
        )

    def time(self, step: Step, arguments: Sequence[_Part]) -> Fraction:
        """The point at which f(t_n, y_n) is the slope of the solution."""
        times = {self.point(part) for part in arguments if not part.involves_f}
        for part in (part for part in arguments if part.involves_f):
            (value, _), *_ = part.terms
            if not isinstance(value, Quantity) or value.order or part.terms != {(value, 0): 1}:
                raise self.error(part.step, vocabulary.STAGE)
            self.mentions[value] -= 1
            times.add(value.at)
        if len(times) > 1:
            raise self.error(step, f"its arguments are at different times, and {vocabulary.TWO_VARIABLES}")
        return times.pop()

    def quantity(self, step: Step, quantity: Quantity) -> _Sum:
        if step.word:
            self.keep_to("function", step.word[0], step)
        self.quantities.setdefault(quantity, step)
        self.mentions[quantity] += 1
        if step.operation != "integral" and not quantity.order:
            self.spellings.add((quantity, step.operation))
        if len(self.quantities) > self.most_terms:
            raise self.error(step, f"the formula has more terms than the limit of {MAX_TERMS}")
        return {(quantity, 0): Fraction(1)}

    def point(self, part: _Part) -> Fraction:
        if self.has_numbers_for_points and part.is_factor:
            return part.terms.get(("", 0), Fraction(0))
        origin = part.terms.get(("a", 0), 0)
        if origin not in (0, 1) or part.terms.keys() - {("a", 0), ("", 1)}:
            raise self.error(part.step, "a point is a plus a rational multiple of h, such as a+2h or a-h/2")
        self.keep_to("origin", origin, part.step)
        if not origin:
            self.origins.add("0")
        return part.terms.get(("", 1), Fraction(0))

    def index(self, part: _Part) -> Fraction:
        letters = part.terms.get(("n", 0), 0)
        if letters not in (0, 1) or part.terms.keys() - {("n", 0), ("", 0)}:
            raise self.error(part.step, "a subscript is a number of steps, as in f_2, f_{-1} and f_{n+1/2}")
        if not letters:
            self.keep_to("index", "", part.step)
        self.origins.add("_")
        self.subscripts.add(subscript := part.terms.get(("", 0), Fraction(0)))
        return subscript - self.setting.first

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
        most, common, largest = (
            MAX_POINT_DIGITS // min(len(self.quantities), 50 if self.setting.stride else MAX_TERMS) ** 2,
            1,
            Fraction(1),
        )
        for quantity, step in self.quantities.items():
            for _, point in quantity.signed_points:
                common, largest = math.lcm(common, point.denominator), max(largest, abs(point))
            if common * largest >= 10**most:
                limit = f"with {len(self.quantities)} terms, the limit is {most:,} over their common denominator"
                raise self.error(step, f"the points have too many digits: {limit}")


def _is_unknown(name: str) -> bool:
    return name.partition("_")[0] in UNKNOWNS


def _addend(terms: _Sum | None) -> Addend | None:
    """None for dots, and for what has no place on the grid, as an error term."""
    found = [(symbol, power, w) for (symbol, power), w in (terms or {}).items() if isinstance(symbol, Quantity)]
    if not terms or len(found) < len(terms):
        return None
    at = min(quantity.at for quantity, _, _ in found)
    return Addend(at, frozenset((quantity.moved(-at), power, w) for quantity, power, w in found))


def _added(first: _Sum, second: _Sum, factor: Fraction | int) -> _Sum:
    """first + factor * second."""
    return first | {key: first.get(key, 0) + factor * weight for key, weight in second.items()}
