"""The value of a tree in one case, in exact fractions. Only an infinite series is not exact."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import comb, factorial, prod
from typing import Any, TypeAlias

from paperlib.formulas.latex import Node
from paperlib.paper import oracle
from paperlib.paper.oracle import Function, Number
from paperlib.paper.transcript.reader import symbols
from paperlib.paper.transcript.reader.errors import MisfitError, UndefinedError, UnreadableError
from paperlib.paper.transcript.reader.linear import WHOLE_NUMBERS, linear
from paperlib.paper.transcript.reader.notation import FUNCTIONS
from paperlib.paper.transcript.reader.statements import Range, Statement
from paperlib.paper.transcript.reader.symbols import Case, Definitions, signature, whole

Scope: TypeAlias = Mapping[Hashable, Number]  # the bound letters; i_2 has the key ("i", 2)

SERIES_DIGITS = 10
INFINITY = r"\infty"


@cache
def _number(digits: str) -> Number:
    value = Fraction(digits)
    return int(value) if value.denominator == 1 else value


@dataclass
class Evaluator:
    """Evaluates trees in one case.

    Attributes:
        grid: The first and last index of the nodes on an even grid.
        as_printed: Whether a printed term may differ from the general term of its run.
        nudged: The digits of a number to move by half a unit in its last place.
    """

    case: Case
    definitions: Definitions
    grid: tuple[Node, ...]
    as_printed: bool = False
    nudged: str = ""
    _known: dict[Hashable, Any] = field(default_factory=dict)

    def value(self, node: Node, scope: Scope) -> Number:
        if node.kind not in _BY_KIND:
            raise UnreadableError(f"a {node.kind} has no value")
        return _BY_KIND[node.kind](self, node, scope)

    def values(self, items: Iterable[Node], scope: Scope) -> list[Number]:
        """Those of terms, factors or points. A run or a repeat gives several."""
        found = []
        for item in items:
            if item.kind == "run":
                found += self._run(item, scope)
            elif item.kind == "repeated":
                found += [self.value(item.parts[0], scope)] * self.whole(item.parts[1], scope, 0)
            else:
                found.append(self.value(item, scope))
        return found

    def whole(self, node: Node, scope: Scope, least: int | None = None) -> int:
        return whole(self.value(node, scope), least)

    def holds(self, condition: Node, scope: Scope) -> bool:
        match condition.kind, condition.parts:
            case "empty", _:
                return True
            case "unless", [opposite]:
                return not self.holds(opposite, scope)
            case "list", [subject, words] if words.word in ("is even", "is odd"):
                return self.whole(subject, scope) % 2 == (words.word == "is odd")
            case "relation", sides if set(condition.word.split()) <= {"<", r"\leq"}:
                values = self.values(sides, scope)
                pairs = zip(values, condition.word.split(), values[1:], strict=False)
                return all(low < high if sign == "<" else low <= high for low, sign, high in pairs)
        raise UnreadableError("a condition is an inequality, or says that a number is even or odd")

    def span(self, shown: Range, scope: Scope, reach: int = 0) -> range:
        """The values of a range; as far as `reach`, if it goes on for ever."""
        last = reach if shown.last.kind == "empty" else self.whole(shown.last, scope)
        return range(self.whole(shown.first, scope), last + 1, shown.step)

    def centre_and_nodes(self) -> tuple[Number, list[Number]]:
        first, last = (0, 0) if "X" in self.case else (self.whole(end, {}) for end in self.grid)
        return symbols.centre_and_nodes(self.case, range(first, last + 1))

    # Arithmetic

    def _number(self, node: Node, scope: Scope) -> Number:
        if node.word == self.nudged:
            return _number(node.word) + Fraction(5, 10 ** (len(node.word.partition(".")[2]) + 1))
        return _number(node.word)

    def _sum(self, node: Node, scope: Scope) -> Number:
        return sum(self.values(node.parts, scope))

    def _minus(self, node: Node, scope: Scope) -> Number:
        return -self.value(node.parts[0], scope)

    def _product(self, node: Node, scope: Scope) -> Number:
        return _product(self.values(node.parts, scope))

    def _fraction(self, node: Node, scope: Scope) -> Number:
        return Fraction(self.value(node.parts[0], scope), self.value(node.parts[1], scope))

    def _power(self, node: Node, scope: Scope) -> Number:
        base, exponent = self.value(node.parts[0], scope), self.whole(node.parts[1], scope)
        return (base if exponent >= 0 else Fraction(base)) ** exponent

    def _factorial(self, node: Node, scope: Scope) -> Number:
        return factorial(self.whole(node.parts[0], scope, 0))

    def _binomial(self, node: Node, scope: Scope) -> Number:
        return comb(*(self.whole(part, scope, 0) for part in node.parts))

    def _falling(self, node: Node, scope: Scope) -> Number:
        base, count = self.value(node.parts[0], scope), self.whole(node.parts[1], scope)
        return _product([base - j if count > 0 else base + j for j in range(abs(count))])

    def _cases(self, node: Node, scope: Scope) -> Number:
        for at in range(0, len(node.parts), 3):  # a value, a letter, and words about it
            if self.holds(Node("list", node.parts[at + 1 : at + 3]), scope):
                return self.value(node.parts[at], scope)
        raise UndefinedError("none of the cases applies")

    # Runs, sums and products

    def _run(self, node: Node, scope: Scope) -> list[Number]:
        """Its terms. Printed terms for which it is too short drop out."""
        first, last, lengths, general, start = node.parts
        length, *others = lengths.parts
        is_infinite = length.word == INFINITY
        count = len(first.parts) if is_infinite else self.whole(length, scope, 0)
        if not self.as_printed and any(self.value(other, scope) != count for other in others):
            raise MisfitError("indices that disagree on its length")
        offset = self.whole(start, scope)

        def term(place: int) -> Number:
            turn, which = divmod(place, len(general.parts))
            return self.value(general.parts[which], {**scope, node.word: turn + offset})

        terms = []
        for place in range(count):
            printed = first.parts[place : place + 1]
            if count - place <= len(last.parts) and not is_infinite:
                printed += (last.parts[place - count],)
            found = [self.value(part, scope) for part in printed]
            if not (found and self.as_printed):
                found.append(term(place))
            if found.count(found[0]) < len(found):
                raise MisfitError(f"a printed term, number {place + 1} of {count}, that breaks its pattern")
            terms.append(found[0])
        return [self._series(lambda i: term(i - 1), scope)] if is_infinite else terms

    def _big(self, node: Node, scope: Scope) -> Number:
        index, spans, conditions, body = node.parts
        key = (index.word, self.value(index.parts[0], scope)) if index.parts else index.word
        if spans.parts[0].parts[1].word == INFINITY:
            first = self.whole(spans.parts[0].parts[0], scope)
            return self._series(lambda i: self.value(body, {**scope, key: first + i - 1}), scope)
        terms = []
        for first_and_last in spans.parts:
            first, last = (self.whole(end, scope) for end in first_and_last.parts)
            for i in range(first, last + 1):
                inner = {**scope, key: i}
                if all(self._differ(condition, inner) for condition in conditions.parts):
                    terms.append(self.value(body, inner))
        return sum(terms) if node.word == r"\sum" else _product(terms)

    def _differ(self, condition: Node, scope: Scope) -> bool:
        these, that = condition.parts
        return self.value(that, scope) not in self.values(these.parts, scope)

    def _choices(self, node: Node, scope: Scope) -> Number:
        subscripts, first, last, body = node.parts
        keys = [("i", subscript) for subscript in self.values(subscripts.parts, scope)]
        choices = combinations(range(self.whole(first, scope), self.whole(last, scope) + 1), len(keys))
        return sum(self.value(body, {**scope, **dict(zip(keys, choice, strict=True))}) for choice in choices)

    def _abel(self, node: Node, scope: Scope) -> Number:
        return self.value(node.parts[0], {**scope, "z": 1, "abel": True})

    def _series(self, term: Callable[[int], Number], scope: Scope) -> Number:
        if oracle.grows_geometrically(term):
            raise UndefinedError("the terms of a series grow geometrically")
        if "abel" not in scope and oracle.limit_of_terms(term, SERIES_DIGITS) ** 2 * 10**SERIES_DIGITS > 1:
            raise UndefinedError("the terms of a series do not tend to 0")
        f = self.case["f"]
        return oracle.abel_sum(term, SERIES_DIGITS, abs(f.rate * self.case["h"]) if isinstance(f, oracle.Wave) else 0)

    # What the oracle knows of f

    def _function(self, letter: str, index: Node, scope: Scope) -> Function:
        if letter == "f" and index.kind == "empty":
            f: Function = self.case["f"]
            return f
        if letter == "f" and index.word == "I":
            return symbols.on_grid(self.case["f"], symbols.origin(self.case), self.case.get("h", 1))
        if letter == "f" or letter not in FUNCTIONS:
            raise UndefinedError(f"{letter} is no function here")
        if index.kind != "empty":
            return symbols.interpolating(letter, self.whole(index, scope, 0), self.case)
        if letter not in self._known:  # a where-clause defines it, as a polynomial of degree n + 1
            points = range(self.case["n"] + 2)
            values = [self._defined((letter, (False, True, True)), (0, x), scope) for x in points]
            self._known[letter] = oracle.interpolant(points, values)
        polynomial: Function = self._known[letter]
        return polynomial

    def _divided(self, node: Node, scope: Scope) -> Number:
        index, listed = node.parts
        if not (points := self.values(listed.parts, scope)):
            raise UndefinedError("a divided difference has no points")
        return self._function(node.word, index, scope)[[*map(Fraction, points)]]

    def _sample(self, position: Number) -> Number:
        return self.case["f"](symbols.node_at(self.case, position))

    def _difference(self, node: Node, scope: Scope) -> Number:
        order, position = self.whole(node.parts[0], scope, 0), self.value(node.parts[1], scope)
        first = position - order if node.word == r"\nabla" else position
        return sum((-1) ** (order - j) * comb(order, j) * self._sample(first + j) for j in range(order + 1))

    def _integral(self, node: Node, scope: Scope) -> Number:
        """The oracle integrates f, and the integrand of Taylor's remainder."""
        below, above, body, variable = node.parts
        f, lower, upper = self.case["f"], self.value(below, scope), self.value(above, scope)
        match body.items("product"):
            case [Node("symbol", [Node("empty"), Node("number", _, "0"), argument], "f")] if argument == variable:
                return f.integral(lower, upper)
            case [Node("symbol", [Node("empty"), order, argument], "f"), Node("power", [base, exponent])]:
                k = self.whole(exponent, scope, 0)
                root, at_one = (self.value(base, {**scope, variable.word: t}) for t in (0, 1))
                if argument == variable and self.value(order, scope) == k + 1 and at_one == root - 1:
                    ends = [(1, lower), (-1, upper)]
                    return sum(sign * f.remainder_integral(k, end, root) for sign, end in ends if end != root)
        raise UnreadableError("an integrand is f, or f^(k+1)(t) (b - t)^k")

    # Letters

    def _name(self, node: Node, scope: Scope) -> Number:
        if node.word in scope:
            return scope[node.word]
        return self.case[node.word] if node.word in self.case else self._defined(signature(node), (), scope)

    def _symbol(self, node: Node, scope: Scope) -> Number:
        letter, (index, order, argument) = node.word, node.parts
        if letter == "O":
            return 0  # as it is on a polynomial of low degree; `Page` measures the order
        if letter in FUNCTIONS and argument.kind != "empty":
            f, k = self._function(letter, index, scope), self.whole(order, scope, 0)
            if argument.word == r"\xi":
                return symbols.mean_derivative(f, k, *self.centre_and_nodes())
            return f.d(k, self.value(argument, scope))
        given = tuple(self.values(_places(node), scope))
        if order.kind == argument.kind == "empty":
            if (letter, *given) in scope:
                return scope[letter, *given]
            if letter in ("x", "f"):
                return symbols.node_at(self.case, *given) if letter == "x" else self._sample(*given)
        return self._defined(signature(node), given, scope)

    def _defined(self, key: symbols.Signature, given: Sequence[Number], scope: Scope) -> Number:
        """By the first where-clause that applies. Of the bound letters it sees only i_1, i_2 and so on."""
        chosen: Scope = {index: value for index, value in scope.items() if isinstance(index, tuple)}
        known = (key, *given, *chosen.items())
        if known not in self._known:
            self._known[known] = self._first_that_applies(key, given, chosen)
        return self._known[known]

    def _first_that_applies(self, key: symbols.Signature, given: Sequence[Number], chosen: Scope) -> Number:
        for definition in self.definitions.get(key, ()):
            if (bound := self._bound(definition, given)) is not None:
                return self.value(definition.sides[1], {**chosen, **bound})
        if key[0] == r"\rho" and key not in self.definitions and given:
            centre, nodes = self.centre_and_nodes()
            return symbols.power_sum(whole(given[0]), given[1] if given[1:] else centre, nodes)
        raise UndefinedError(f"nothing defines {key[0]}" + (f" at {', '.join(map(str, given))}" if given else ""))

    def _bound(self, definition: Statement, given: Sequence[Number]) -> Scope | None:
        """The letters of its left side, if that fits: A_{-i} fits A_{-2} with i = 2, if 2 is in the range of i."""
        bound: dict[Hashable, Number] = {}
        for place, value in zip(_places(definition.sides[0]), given, strict=True):
            form = linear(place)
            if place.kind == "name" and place.word not in WHOLE_NUMBERS:
                bound[place.word] = value
            elif form and len(form.letters) == 1 and not form.constant:
                [(letter, coefficient)] = form.letters.items()
                bound[letter], rest = divmod(value, int(coefficient))
                if rest or bound[letter] < 0:
                    return None
            elif self.value(place, {}) != value:
                return None
        ranges = [(bound[shown.letter], shown) for shown in definition.ranges if shown.letter in bound]
        within = all(value in self.span(shown, bound, reach=value) for value, shown in ranges)
        return bound if within and self.holds(definition.condition, bound) else None


def _places(symbol: Node) -> list[Node]:
    """Its indices, order and argument, as far as it has them."""
    return [place for part in symbol.parts if part.kind != "empty" for place in part.items()]


def _product(factors: Sequence[Number]) -> Number:
    """One reduction to lowest terms is quicker than one for each factor."""
    above, below = prod([factor.numerator for factor in factors]), prod([factor.denominator for factor in factors])
    return above if below == 1 else Fraction(above, below)


_KINDS = "number sum minus product fraction power factorial binomial falling cases big choices abel divided difference"
_BY_KIND: dict[str, Callable[[Evaluator, Node, Scope], Number]] = {
    kind: getattr(Evaluator, f"_{kind}") for kind in [*_KINDS.split(), "integral", "name", "symbol"]
}
