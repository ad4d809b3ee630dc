r"""From a parsed formula to what it means in the paper's notation.

Brackets go, dots become runs, and these kinds of node come in:

    symbol(index, order, argument)           a_k, U^{(m)}, f''(x); the word is its letter
    divided(index, points)                   f[x, x_0], f_I[0, 1], P_n[x]; likewise
    repeated(point, times)                   a point under a brace
    difference(order, position)              \Delta^k f_j; the word is its operator
    falling(base, count)                     s^{(i)}
    big(index, spans, conditions, body)      a sum or product; a condition is unlike(these, that)
    choices(subscripts, first, last, body)   a sum over i_1 < i_2 < ... < i_k
    abel(series)                             a series under the limit z -> 1
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, count

from paperlib.core.errors import InputError
from paperlib.formulas.latex import EMPTY, Node, parse
from paperlib.paper.transcript.hints import Run
from paperlib.paper.transcript.reader.dots import ONE, Rule, at_each_place, is_dots, with_runs
from paperlib.paper.transcript.reader.errors import UnreadableError
from paperlib.paper.transcript.reader.linear import linear, name, number

FUNCTIONS = ("f", "P", r"\tilde{P}")  # these have derivatives and divided differences
APPLIED = (*FUNCTIONS, *"ELMNO", r"\hat{M}", r"\lambda", r"\phi", r"\rho", r"\theta", r"\Theta")
LABELLED = (*FUNCTIONS, *"UVWw")  # a superscript on these is an order or a label, and no power
DIFFERENCES = (r"\Delta", r"\delta", r"\nabla")

_BARE_FACTORIAL = re.compile(r"\{(\d*[a-z](?:[+-]\d+)*)!")  # the paper's k-1! and 2r!, at the head of a denominator
_ABEL_LIMIT = parse(r"z \to 1^-")


def parsed(latex: str) -> Node:
    try:
        return parse(_BARE_FACTORIAL.sub(r"{(\1)!", latex), APPLIED)
    except InputError as error:
        raise UnreadableError(" ".join(str(error).rstrip("^").split())) from None


def expression(latex: str) -> Node:
    """The meaning of a piece that needs no hint."""
    notation = Notation()
    return notation.meaning(notation.parse(latex))


class Notation:
    """Reads the formulas of one display in turn, and gives each hint to its dots."""

    def __init__(self, runs: Sequence[Run] = ()) -> None:
        self._runs = {run.dots: run for run in runs}
        self._numbers = count(1)
        self._hints: dict[int, Run | None] = {}  # by the place of the dots in the formula last parsed

    def parse(self, latex: str) -> Node:
        tree = parsed(latex)
        places = sorted(node.start for node in tree.walk() if node.kind == "dots")
        self._hints = {place: self._runs.get(next(self._numbers)) for place in places}
        return tree

    def meaning(self, node: Node) -> Node:
        match node.kind, node.parts:
            case (("number" | "name" | "dots" | "empty" | "text"), _):
                return node
            case "bracket", [inside]:
                return self.meaning(inside)
            case (("bracket" | "list"), items):
                return self._joined("list", [*map(self.meaning, items)])
            case "sum", terms:
                return self._joined("sum", [*map(self.meaning, terms)])
            case "product", factors:
                return self._joined("product", [*self._factors(factors)])
            case "divisor", [divisor]:
                return Node("fraction", (ONE, self.meaning(divisor)))
            case "power", [base, exponent] if _letter(base) not in LABELLED:
                kind = "falling" if exponent.kind == "bracket" else "power"
                return Node(kind, (self.meaning(base), self.meaning(exponent)))
            case (("subscript" | "primes" | "power" | "call"), _):
                return self._symbol(node)
            case "big", _:
                return self._limit(node) if node.word == r"\lim" else self._big(node)
            case (("minus" | "fraction" | "factorial" | "binomial" | "integral" | "cases" | "relation"), parts):
                return Node(node.kind, tuple(map(self.meaning, parts)), node.word)
        raise UnreadableError(f"the paper has no {node.kind} in such a place")

    def _joined(self, kind: str, items: Sequence[Node]) -> Node:
        dots = {at: item.items("minus")[0] for at, item in enumerate(items) if is_dots(item)}
        rules = {at: _rule(run, items[at + 1 :]) for at in dots if (run := self._hints.get(dots[at].start))}
        return Node(kind, with_runs(items, kind, rules))

    def _factors(self, factors: Sequence[Node]) -> Iterator[Node]:
        """A difference operator and the f after it are one factor."""
        rest = iter(factors)
        for factor in rest:
            operator, order = factor.parts if factor.kind == "power" else (factor, ONE)
            if operator.word not in DIFFERENCES:
                yield self.meaning(factor)
                continue
            sample = next(rest, EMPTY)
            if len(sample.parts) != 2 or sample.parts[0] != name("f"):
                raise UnreadableError(f"{operator.word} needs a sample of f after it")
            yield Node("difference", (self.meaning(order), self.meaning(sample.parts[1])), operator.word)

    def _symbol(self, node: Node) -> Node:
        call = node if node.kind == "call" else None
        letter, index, order = call.parts[0] if call else node, EMPTY, EMPTY
        if letter.kind == "power":
            letter, order = letter.parts
        elif letter.kind == "primes":
            letter, order = letter.parts[0], number(len(letter.word))
        if letter.kind == "subscript":
            letter, index = letter.parts
        if letter.kind != "name" or (call and call.word == "(" and len(call.parts) > 2):
            raise UnreadableError("only a letter takes a subscript, an order or one argument")
        if call and call.word == "[" and order == EMPTY:
            return Node("divided", (self.meaning(index), self._points(call.parts[1:])), letter.word)
        if call and order == EMPTY and letter.word in FUNCTIONS:
            order = number(0)
        return Node("symbol", tuple(map(self.meaning, (index, order, call.parts[1] if call else EMPTY))), letter.word)

    def _points(self, items: Sequence[Node]) -> Node:
        """The arguments of a divided difference. Both x, x and an x under a brace are repeats."""
        points: list[Node] = []
        for item in chain.from_iterable(map(_apart, items)):
            if item.kind == "brace":
                point, *others = (part for part in item.parts[0].items() if part.kind != "dots")
                others = [self.meaning(other) for other in others if other != point]
                times = Node("sum", (self.meaning(item.parts[1].items()[0]), number(-len(others))))
                points += [Node("repeated", (self.meaning(point), times)), *others]
            elif item.kind == "name" and not linear(item):
                again = bool(points) and points[-1].kind == "repeated" and points[-1].parts[0] == item
                points.append(Node("repeated", (item, Node("sum", (points.pop().parts[1], ONE)) if again else ONE)))
            else:
                points.append(self.meaning(item))
        return self._joined("list", points)

    def _limit(self, node: Node) -> Node:
        below, _, series = node.parts
        if below != _ABEL_LIMIT or parsed("z^i") not in series.walk():
            raise UnreadableError("the only limit is Abel's, of a series in z^i as z rises to 1")
        return Node("abel", (self.meaning(series),))

    def _big(self, node: Node) -> Node:
        below, above, body = node.parts
        start, *conditions = below.items()
        if not start.word.endswith("="):
            raise UnreadableError(f"{node.word} needs an index and its first value")
        *indices, first = start.parts
        if len(indices) > 1:
            return self._choices(indices, first, above, body)
        if body.kind == "big" and any(map(is_dots, body.parts[-1].items("product")[:1])):
            return self._nested_sums(node)
        spans = (
            [(self.meaning(first), self.meaning(above))] if first.kind != "plus-minus" else self._wings(first, above)
        )
        parts = Node("list", tuple(Node("span", span) for span in spans)), self._conditions(conditions)
        return Node("big", (self.meaning(indices[0]), *parts, self.meaning(body)), node.word)

    def _wings(self, first: Node, above: Node) -> list[tuple[Node, Node]]:
        """From i = +-k to -m, n: the two spans from -m to -k, and from k to n."""
        if len(above.items()) != 2:
            raise UnreadableError("an index that starts on both sides needs two ends")
        inner, lowest, highest = map(self.meaning, (first.parts[0], *above.items()))
        return [(lowest, Node("minus", (inner,))), (inner, highest)]

    def _conditions(self, items: Sequence[Node]) -> Node:
        r"""In i, j \neq 0 and in i_1 < i_2 \neq j, all that stand before the sign differ from what follows it."""
        conditions: list[Node] = []
        these: list[Node] = []
        for item in items:
            these += map(self.meaning, item.items("relation"))
            if item.kind == "relation" and item.word.lstrip("< ") == r"\neq":
                conditions.append(Node("unlike", (self._joined("list", these[:-1]), these[-1])))
                these = []
        if these:
            raise UnreadableError(r"a condition on an index needs the sign \neq")
        return Node("list", tuple(conditions))

    def _choices(self, indices: Sequence[Node], first: Node, last: Node, body: Node) -> Node:
        if not all(is_dots(index) or index.items("subscript")[:-1] == (name("i"),) for index in indices):
            raise UnreadableError("the indices of a choice are i_1, i_2 and so on")
        subscripts = self._joined("list", [self.meaning(index.items("subscript")[-1]) for index in indices])
        return Node("choices", (subscripts, *map(self.meaning, (first, last, body))))

    def _nested_sums(self, outer: Node) -> Node:
        """Two sums, dots and a last sum, under which the indices are said to ascend."""
        second = outer.parts[-1]
        dots, last = second.parts[-1].parts[0], second.parts[-1].parts[-1]
        sums = [node.parts for node in (outer, second, last) if node.word == r"\sum"]
        starts = [below.items()[0].items("relation") for below, _, _ in sums]
        limits = {(start[-1], above) for start, (_, above, _) in zip(starts, sums, strict=True)}
        if len(sums) < 3 or len(second.parts[-1].parts) > 2 or len(limits) > 1:
            raise UnreadableError("nested sums need the same limits")
        indices = (starts[0][0], starts[1][0], dots, starts[2][0])
        orders = {(order.word, order.parts) for below, _, _ in sums for order in below.items()[1:]}
        if orders != {("<", indices[:2]), ("< < <", indices)}:
            raise UnreadableError("the indices of nested sums must ascend")
        return self._choices(indices, *limits.pop(), last.parts[-1])


def _rule(run: Run, following: Sequence[Node]) -> Rule:
    if run.terms:
        return Rule(run.before, run.after, (expression(run.count),), tuple(map(expression, run.terms)))
    terms = tuple(at_each_place(term, run.over) for term in following[: run.after])
    return Rule(run.before, run.after, (Node("product", (number(run.after), name(run.over))),), terms)


def _letter(node: Node) -> str:
    return node.items("subscript")[0].word


def _apart(item: Node) -> tuple[Node, ...]:
    """A brace that takes in the comma after it has been parsed as a factor."""
    return item.parts if item.kind == "product" and item.parts[0].kind == "brace" else (item,)
