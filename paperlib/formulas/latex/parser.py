r"""From tokens to a tree, by recursive descent.

list     = relation {"," relation}                   text is an item, and needs no comma
relation = [sum] {("=" | "<" | ...) sum}
sum      = [sign] product {sign product}
product  = factor {factor | "*" [sign] factor | "/" [sign] factor}
factor   = atom scripts [arguments scripts] ["!"]
atom     = number | name | bracket | "{" list "}" | \frac ... | \sum ... product | \prod ... factor | \int ... product

Authors often leave out the sign or comma beside dots. Dots are an item after a comma or <, a term beside a sign, and
otherwise a factor.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from paperlib.core.errors import InputError
from paperlib.formulas.latex.tokens import BRACKETS, RELATIONS, SIGNS, STARTS_A_FACTOR, tokenise
from paperlib.formulas.latex.tree import EMPTY, Node
from paperlib.formulas.syntax import MAX_NESTING, Cursor, Token, error_at

MAX_LENGTH = 20_000

_CLOSING = (*BRACKETS.values(), "}", r"\end{cases}")
_ENDS_A_LIST = ("end", r"\over", r"\choose", *_CLOSING)


def parse(text: str, functions: Collection[str] = ()) -> Node:
    r"""The tree of a formula, given without its dollars. `tree.py` lists the kinds of node.

    Args:
        text: At most 20,000 characters, nested at most 50 deep.
        functions: The names that take arguments. `f(x+h)` is a call if `f` is among them, and otherwise a product.

    Raises:
        InputError: If the text is no formula. The message marks the place.
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula has {len(text):,} characters, and the limit is {MAX_LENGTH:,}")
    return _Parser(text, functions).formula()


class _Parser(Cursor):
    def __init__(self, text: str, functions: Collection[str]) -> None:
        self.text = text
        self.functions = functions
        self.tokens = tokenise(text)
        self.depth = 0
        self.awaited = ""  # "d" in an integrand and "|" between bars: there it ends a product

    @property
    def after_next(self) -> Token:
        return self.tokens[min(self.position + 1, len(self.tokens) - 1)]

    def node(self, kind: str, first: Token | Node, *parts: Node, word: str = "") -> Node:
        """A node that reaches from `first` to the last token taken."""
        return Node(kind, parts, word, first.start, self.last.end)

    def joined(self, kind: str, parts: Sequence[Node]) -> Node:
        if len(parts) < 2:
            return parts[0] if parts else EMPTY
        return Node(kind, tuple(parts), "", parts[0].start, parts[-1].end)

    def error(self, token: Token, message: str) -> InputError:
        return error_at(self.text, token.start, token.end, message)

    def unexpected(self, wanted: str) -> InputError:
        if self.next.kind == "unknown":
            return self.error(self.next, f"{self.next.word} has no meaning in a formula")
        return self.error(self.next, f"expected {wanted}, and found {self.next.word or 'the end'}")

    def nested(self, rule: Callable[[], Node], awaited: str = "") -> Node:
        if self.depth == MAX_NESTING:
            raise self.error(self.next, f"the formula is nested more than {MAX_NESTING} deep")
        outer, self.awaited = self.awaited, awaited
        self.depth += 1
        node = rule()
        self.depth -= 1
        self.awaited = outer
        return node

    def formula(self) -> Node:
        tree = self.group()
        if self.next.kind in _CLOSING:
            raise self.error(self.next, "this bracket was never opened")
        if self.next.kind != "end" or tree == EMPTY:
            raise self.unexpected("a formula" if tree == EMPTY else "the end")
        return tree

    def enclosed(self, opening: Token, closing: str) -> Node:
        inside = self.nested(self.group)
        half_open = inside.kind == "list" and opening.kind in "(["  # an interval, as [a, b)
        if not self.take(*((")", "]") if half_open else (closing,))):
            raise self.error(opening, "this bracket is never closed")
        return inside

    def group(self) -> Node:
        first = self.next
        above = self.listing()
        if bar := self.take(r"\over", r"\choose"):
            return self.node("fraction" if bar.kind == r"\over" else "binomial", first, above, self.listing())
        return above

    def listing(self) -> Node:
        items: list[Node] = []
        while self.next.kind not in _ENDS_A_LIST:
            if self.take(",") or (self.after_next.kind != "digit" and self.take(".")):
                continue
            if self.next.kind in SIGNS and self.after_next.kind in (",", "}"):  # a label, as in D_{+,h}
                items.append(self.argument())
            elif self.next.kind == "text" and self.after_next.kind not in (*RELATIONS, *SIGNS, "_", "^"):
                items.append(self.atom())
            elif not items or self.last.kind in (",", ".", "text") or self.beside_dots():
                items.append(self.relation(listed=bool(items)))
            else:
                raise self.unexpected("an operator")
        return self.joined("list", items)

    def relation(self, listed: bool) -> Node:
        first = self.next
        sides, signs = [EMPTY if first.kind in RELATIONS else self.sum(listed)], list[str]()
        while True:
            if sign := self.take(*RELATIONS):
                signs.append(sign.kind)
            elif signs[-1:] == ["<"] and self.beside_dots():
                signs.append("<")
            else:
                return self.node("relation", first, *sides, word=" ".join(signs)) if signs else sides[0]
            sides.append(self.sum(listed=signs[-1] == "<"))

    def sum(self, listed: bool = False) -> Node:
        """With `listed`, dots that follow no sign are left to be the next item."""
        if listed and self.next.kind == "dots":
            return self.atom()
        terms = [self.signed(lambda: self.term(listed))]
        while self.next.kind in SIGNS or (not listed and self.beside_dots()):
            terms.append(self.signed(lambda: self.term(listed)))
        return self.joined("sum", terms)

    def beside_dots(self) -> bool:
        return "dots" in (self.last.kind, self.next.kind) and self.starts_factor()

    def signed(self, operand: Callable[[], Node]) -> Node:
        first, negative = self.next, False
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        either = self.take(r"\pm", r"\mp")
        node = operand()
        if either:
            node = self.node("plus-minus", either, node, word=either.kind)
        return self.node("minus", first, node) if negative else node

    def term(self, listed: bool) -> Node:
        return self.atom() if self.next.kind == "dots" else self.product(listed)

    def product(self, listed: bool = False) -> Node:
        factors = [self.factor()]
        while True:
            if slash := self.take("/"):
                factors.append(self.node("divisor", slash, self.signed(self.factor)))
            elif self.take("*") or self.take_full_stop() or (factors[-1].kind == "dots" and self.next.kind == "-"):
                factors.append(self.signed(self.factor))
            elif not self.starts_factor() or (self.next.kind == "dots" and (listed or self.after_next.kind in SIGNS)):
                return self.joined("product", factors)
            elif self.next.kind == "digit" and factors[-1].kind == "number":
                raise self.unexpected("an operator between two numbers")
            else:
                factors.append(self.factor())

    def take_full_stop(self) -> Token | None:
        """One that multiplies, as in m.n!, and so has a factor hard against it."""
        multiplies = self.after_next.kind in STARTS_A_FACTOR and self.after_next.start == self.next.end
        is_decimal = self.after_next.kind == "digit" and self.last.kind == ")"  # f(a).5 is no product with 5
        return self.take(".") if multiplies and not is_decimal else None

    def starts_factor(self) -> bool:
        if self.next.kind == "|":
            return self.awaited != "|"
        return self.next.kind in STARTS_A_FACTOR and not (self.awaited == "d" and self.at_differential())

    def at_differential(self) -> bool:
        return self.next.word == "d" and self.after_next.kind == "name"

    def factor(self) -> Node:
        first = self.next
        atom = self.atom()
        node = self.scripted(atom, first)
        if atom.kind == "name" and atom.word in self.functions and (opening := self.take("(", "[")):
            arguments = self.bracket(opening).parts
            node = self.scripted(self.node("call", first, node, *arguments, word=opening.kind), first)
        if self.take("!"):
            node = self.scripted(self.node("factorial", first, node), first)
        if self.next.kind == "|" and self.after_next.kind == "_" and self.awaited != "|":
            self.position += 2
            node = self.node("at", first, node, self.argument())
        return node

    def scripts(self) -> tuple[Node, str, Node]:
        """The subscript, the primes and the superscript that come next, in any order."""
        found, primes = {"_": EMPTY, "^": EMPTY}, ""
        while mark := self.take("_", "^", "'"):
            if mark.kind == "'":
                primes += "'"
            elif mark.kind == "^" and (raised := self.raised_primes()):
                primes += raised
            elif found[mark.kind] is not EMPTY:
                raise self.error(mark, f"a second {mark.kind} needs braces to show what it belongs to")
            else:
                found[mark.kind] = self.argument()
        return found["_"], primes, found["^"]

    def raised_primes(self) -> str:
        r"""Those of f^\prime or f^{\prime\prime}."""
        if self.take("'"):
            return "'"
        primes = ""
        if self.after_next.kind == "'" and (opening := self.take("{")):
            while self.take("'"):
                primes += "'"
            if not self.take("}"):
                raise self.error(opening, "these braces must hold primes and nothing else")
        return primes

    def scripted(self, node: Node, first: Token) -> Node:
        below, primes, above = self.scripts()
        if below is not EMPTY:
            node = self.node("subscript", first, node, below)
        if primes:
            node = self.node("primes", first, node, word=primes)
        return node if above is EMPTY else self.node("power", first, node, above)

    def argument(self) -> Node:
        """What TeX takes for a script or a command's argument: a group, or else one token."""
        if token := self.take("digit", "name", "*", *SIGNS):  # a lone sign is a name, as in \xi_+
            return self.node("number" if token.kind == "digit" else "name", token, word=token.word)
        if not (opening := self.take("{")):
            return self.nested(self.atom)
        if self.next.kind in ("*", *SIGNS) and self.after_next.kind == "}":
            self.position += 2
            return self.node("name", opening, word=self.tokens[self.position - 2].word)
        return self.enclosed(opening, "}")

    def atom(self) -> Node:
        if self.next.kind == "digit" or (self.next.kind == "." and self.after_next.kind == "digit"):
            return self.number()
        token = self.take(*STARTS_A_FACTOR, "text", "|")
        if token is None:
            raise self.unexpected("a number, a name or a bracket")
        match token.kind:
            case "name":
                return self.name(token)
            case "text":
                return self.node("text", token, word=token.word)
            case "dots":
                return self.node("dots", token)
            case "{":
                return self.braced(token)
            case "|":
                inside = self.nested(self.sum, awaited="|")
                if not self.take("|"):
                    raise self.error(token, "this bar is never closed")
                return self.node("bracket", token, inside, word="|")
            case r"\frac" | r"\binom":
                kind = "fraction" if token.kind == r"\frac" else "binomial"
                return self.node(kind, token, self.argument(), self.argument())
            case r"\sqrt":
                degree = self.enclosed(opening, "]") if (opening := self.take("[")) else EMPTY
                return self.node("root", token, self.argument(), degree)
            case r"\underbrace":
                return self.node("brace", token, self.argument(), self.argument() if self.take("_", "^") else EMPTY)
            case r"\begin{cases}":
                return self.node("cases", token, *self.enclosed(token, r"\end{cases}").items())
            case r"\sum" | r"\prod" | r"\lim":
                below, _, above = self.scripts()
                body = self.nested(self.factor if token.kind == r"\prod" else self.product, self.awaited)
                return self.node("big", token, below, above, body, word=token.kind)
            case r"\int":
                return self.integral(token)
        return self.bracket(token)

    def number(self) -> Node:
        first, word = self.next, ""
        while not word or self.next.start == self.last.end:
            point = self.next.kind == "." and "." not in word and self.after_next.kind == "digit"
            if not self.take("." if point else "digit"):
                break
            word += self.last.word
        return self.node("number", first, word=word)

    def name(self, token: Token) -> Node:
        r"""An increment, as \Delta x, is one name. A difference of a function, as \Delta f, is two."""
        word = token.word
        if word in (r"\Delta", r"\delta") and self.next.word not in self.functions and self.take("name"):
            word += f" {self.last.word}"
        return self.node("name", token, word=word)

    def bracket(self, opening: Token) -> Node:
        inside = self.enclosed(opening, BRACKETS[opening.kind])
        if inside is EMPTY:
            raise self.error(opening, "these brackets hold nothing")
        return self.node("bracket", opening, *inside.items(), word=opening.kind)

    def braced(self, opening: Token) -> Node:
        """A group, which TeX shows without brackets. An empty one carries the n of {}^nC_k."""
        inside = self.enclosed(opening, "}")
        if inside is not EMPTY:
            return replace(inside, start=opening.start, end=self.last.end)
        _, _, above = self.scripts()
        if self.next.word != "C" or self.after_next.kind != "_":
            raise self.error(opening, "these braces hold nothing")
        self.position += 2
        return self.node("binomial", opening, above, self.argument())

    def integral(self, sign: Token) -> Node:
        below, _, above = self.scripts()
        body, variable = self.nested(self.product, awaited="d"), EMPTY
        if self.at_differential():
            self.position += 1
            variable = self.argument()
        return self.node("integral", sign, below, above, body, variable)
