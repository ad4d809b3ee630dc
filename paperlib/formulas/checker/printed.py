"""From the tree of a formula in LaTeX to the steps of `vocabulary`."""

import re
from collections.abc import Sequence

from paperlib.core.errors import InputError
from paperlib.formulas import latex
from paperlib.formulas.checker import vocabulary
from paperlib.formulas.checker.vocabulary import FUNCTIONS, INDICES, STEPS, UNKNOWNS, VARIABLES, involves_f
from paperlib.formulas.latex import EMPTY, Node
from paperlib.formulas.syntax import Step, error_at

EQUALS = ("=", r"\equiv", r"\approx")

_LETTERS = {
    "Delta": "Δ",
    "delta": "δ",
    "nabla": "∇",
    "tau": "τ",
    "epsilon": "ε",
    "varepsilon": "ε",
    "pi": "π",
    "xi": "ξ",
    "eta": "η",
    "zeta": "ζ",
    "mu": "μ",
    "phi": "φ",
    "varphi": "φ",
    "psi": "ψ",
} | dict.fromkeys(["partial", "dd", "diff", "dif", "ud", "rd"], "d")  # often macros from another file, as are these
_LETTERS |= dict.fromkeys(["order", "bigO", "bigo", "BigO"], "O")
_CALLED = {*FUNCTIONS, *UNKNOWNS, *"Oo"} - {"c"}
_CALLED |= {"\\" + name for name, letter in _LETTERS.items() if letter in _CALLED}
_ROMAN = {numeral: order for order, numeral in enumerate(["ii", "iii", "iv", "v", "vi", "vii", "viii"], 2)}
_DIFFERENTIAL = re.compile(r"\\(?:dd?|D|diff?|[ru]d)([a-z])")
_ACCENTED = re.compile(r"\\(vec|dot|ddot)\{(.*)\}")
_X_IS_A_FUNCTION = re.compile(r"(?<![a-zA-Z])(?<!elta )x\}?\s*(?:'|\^\{?\\prime|(?:\\left)?\(\s*t)|\\d?dot\W*x")


def parse(text: str) -> tuple[Step, ...]:
    """The steps of the left side, and then those of the right. Words and conditions beside it are passed over."""
    functions = (*FUNCTIONS, "x") if _X_IS_A_FUNCTION.search(text) else FUNCTIONS
    called = {*_CALLED, *functions, *(f"\\{accent}{{{f}}}" for accent in ("vec", "dot", "ddot") for f in functions)}
    try:
        tree = latex.parse(re.sub(r"\$|(?<!\\)\\[][()]", lambda mark: " " * len(mark[0]), text), called)
    except InputError as error:
        error.argument = "formula"
        raise
    translator = _Translator(text, functions)
    equations = [item for item in tree.items() if item.kind == "relation" and item.word in EQUALS]
    equation, *others = [item for item in equations if _has_function(item)] or equations or [tree]
    if others:
        raise translator.error(others[0], "this is a second formula: give one at a time")
    if equation.kind != "relation" or equation.word not in EQUALS or EMPTY in equation.parts:
        raise translator.error(equation, r"a formula has two sides, with = or \approx between them")
    for item in tree.items():
        if item.kind != "relation" and any(part.kind == "call" or _is_value(part) for part in item.walk()):
            raise translator.error(item, "a comma or a wide space parts this from the formula: join it with a sign")
    for call in (node for node in equation.walk() if node.kind == "call"):
        if any(_letter(argument.items("sum")[0]) in ("y", "z") for argument in call.parts[2:]):
            raise translator.error(call, vocabulary.TWO_VARIABLES)
    for side in equation.parts:
        translator.add(side)
    return tuple(translator.steps)


def _letter(node: Node) -> str:
    """The name in plain letters, or "" for any other node."""
    word = _ACCENTED.sub(r"\2", node.word) if node.kind == "name" else ""
    return re.sub(r"\\(\w+) ?", lambda command: _LETTERS.get(command[1], command[0]), word)


def _has_function(node: Node) -> bool:
    return any(_letter(part) in FUNCTIONS for part in node.walk())


def _is_value(node: Node) -> bool:
    return node.kind == "subscript" and _letter(node.parts[0]) in FUNCTIONS


def _is_level(above: Node) -> bool:
    """Whether a superscript counts steps, as in u^{n+1}."""
    return any(_letter(part) in INDICES for part in above.walk())


def _order(node: Node) -> int:
    """How many primes and dots a function has, under its arguments and scripts."""
    if node.kind in ("call", "power", "primes", "subscript"):
        return _order(node.parts[0]) + (len(node.word) if node.kind == "primes" else 0)
    return node.word.startswith(r"\dot{") + 2 * node.word.startswith(r"\ddot{")


def _peeled(node: Node) -> tuple[str, dict[str, Node]]:
    """The letter under a node's arguments and scripts, and the nodes that add each of these, by kind."""
    layers: dict[str, Node] = {}
    for kind in ("call", "power", "primes", "subscript"):
        if node.kind == kind:
            layers[kind], node = node, node.parts[0]
    return _letter(node), layers


def _leibniz(node: Node) -> tuple[int, Sequence[Node], Node] | None:
    """For d^2 f / dx^2, the order, what follows the upper d, and the x."""
    if node.kind != "fraction":
        return None
    (upper, *function), below = (side.items("product") for side in node.parts)
    if len(below) != 2 or len(function) > 1 or not _peeled(upper)[0] == _letter(below[0]) == "d":
        return None
    (_, order), (variable, power) = (
        part.parts if part.kind == "power" else (part, Node("number", word="1")) for part in (upper, below[1])
    )
    is_plain = order == power and order.word.isdigit() and _letter(variable) in VARIABLES
    return (int(order.word[:4]), function, variable) if is_plain else None


def _is_tag(factor: Node, text: str) -> bool:
    """Whether it is a number in brackets that ends the text, with no sign before it."""
    is_number = factor.word == "(" and [part.kind for part in factor.parts] == ["number"]
    is_last = is_number and not text[factor.end :].strip(" .,$")
    return is_last and not text[: factor.start].rstrip().endswith(("*", "cdot", "times"))


class _Translator:
    def __init__(self, text: str, functions: Sequence[str]) -> None:
        self.text, self.functions = text, functions
        self.steps: list[Step] = []
        self.in_index = False

    def error(self, node: Node, message: str) -> InputError:
        return error_at(self.text, node.start, node.end, message, "formula")

    def source(self, node: Node) -> str:
        return self.text[node.start : node.end]

    def emit(self, operation: str, node: Node, *operands: Node, word: str = "", indices: int = 0) -> None:
        """Add the operands, of which the first `indices` are subscripts, and then the step."""
        for place, operand in enumerate(operands):
            outer, self.in_index = self.in_index, self.in_index or place < indices
            self.add(operand)
            self.in_index = outer
        self.steps.append(Step(operation, word, len(operands), node.start, node.end))

    def add(self, node: Node) -> None:
        letter, layers = _peeled(node)
        if letter in self.functions:
            return self.value(node, letter, layers)
        if _order(node):
            raise self.error(node, vocabulary.unknown_name(self.source(node)))
        if letter in UNKNOWNS and "power" not in layers:
            return self.emit("name", node, word=f"{UNKNOWNS[letter]}_{node}" if layers else UNKNOWNS[letter])
        if self.derivative(node):
            return None
        match node.kind, node.parts:
            case (("number" | "dots"), _):
                self.emit(node.kind, node, word=node.word)
            case "name", _:
                self.emit("index" if self.in_index and letter in INDICES else "name", node, word=letter)
            case "subscript", [_, index] if letter in VARIABLES:
                self.emit("indexed point", node, index, word=letter, indices=1)
            case "power", [base, level] if _letter(base) in VARIABLES and (_is_level(level) or level.word == "("):
                self.emit("indexed point", node, level, word=letter, indices=1)
            case "subscript", _:
                raise self.error(node, self.refusal(node, letter))
            case "call", [function, size] if _letter(function) in ("O", "o"):
                self.emit(letter, node, size)
            case "sum", [first, *others]:
                self.add(first)
                for term in others:
                    self.add(term.parts[0] if term.kind == "minus" else term)
                    self.steps.append(Step("-" if term.kind == "minus" else "+", "", 2, node.start, term.end))
            case "product", factors:
                self.product(node, list(factors))
            case (("minus" | "fraction" | "power" | "factorial"), operands):
                operation = {"minus": "negate", "fraction": "/", "power": "^", "factorial": "call"}[node.kind]
                self.emit(operation, node, *operands)
            case ("brace", [inside, _]) | ("bracket", [inside]) if node.word != "|":
                self.add(inside)
            case "integral", [start, end, body, variable] if EMPTY not in (start, end):
                self.emit("integral", node, start, end, word=self.integrand(body, variable))
            case "big", [below, last, term] if node.word == r"\sum":
                first, word = self.running_index(node, below)
                self.emit("sum", node, first, last, term, word=word, indices=2)
            case _:
                raise self.error(node, self.refusal(node, letter))
        return None

    def refusal(self, node: Node, letter: str) -> str:
        if node.kind == "root":
            return vocabulary.IRRATIONAL
        if letter:
            name = self.source(node)
            return vocabulary.subscripted_step(letter) if letter in STEPS else vocabulary.unknown_name(name)
        return "this is no value, derivative or definite integral of f, and no factor made of numbers and h"

    def running_index(self, node: Node, below: Node) -> tuple[Node, str]:
        """From i = 1, or i = 1, 3, ..., or i = 1, i odd: the first value, and the letter with its stride."""
        start, *more = below.items()
        if start.word == "=" and node.parts[1] != EMPTY and len(letter := _letter(start.parts[0])) == 1:
            first = start.parts[1]
            if not more:
                return first, letter
            if first.word.isdigit() and more[0].word.isdigit() and 0 < int(more[0].word[:9]) - int(first.word[:9]) < 9:
                return first, f"{letter}{int(more[0].word[:9]) - int(first.word[:9])}"
            if first.word.isdigit() and ("even", "odd")[int(first.word[-1]) % 2] in self.source(below):
                return first, f"{letter}2"
        raise self.error(node, r"write the limits of a sum as in \sum_{i=1}^{n-1} or \sum_{i=1,3,\ldots}^{n-1}")

    def product(self, node: Node, factors: list[Node]) -> None:
        first, before = len(self.steps), EMPTY
        while factors:
            factor, count = factors.pop(0), len(self.steps)
            if factors and self.pair(factor, factors[0]):
                factors.pop(0)
            else:
                self.add(factor.parts[0] if factor.kind == "divisor" else factor)
            if _is_tag(factor, self.text) and involves_f(self.steps[first:count]):
                raise self.error(factor, r"this may be the equation's number: put \quad before it, or else \cdot")
            if before.kind == "divisor" != factor.kind and not involves_f(self.steps[count:]):
                gap = self.text[before.end : factor.start]
                if not gap or (gap.isspace() and involves_f(self.steps[first:count])):
                    advice = vocabulary.ambiguous_division(self.source(before.parts[0]), self.source(factor))
                    raise self.error(factor, advice)
            if before is not EMPTY:
                self.steps.append(Step("/" if factor.kind == "divisor" else "*", "", 2, node.start, factor.end))
            before = factor

    def pair(self, first: Node, second: Node) -> bool:
        """Add two factors if they are one thing: x0, O{h}, the step dx, or a derivative and what it applies to."""
        if second.kind == "number" and first.end == second.start and re.match(r"[\w)]", self.source(first)[-1]):
            if _letter(first) not in (*VARIABLES, *FUNCTIONS):
                raise self.error(second, "this may be a subscript or an exponent: write its _ or ^, and its braces")
            self.add(Node("subscript", (first, second), "", first.start, second.end))
            return True
        if _letter(first) == "O" and self.source(second).startswith("{"):
            self.emit("O", Node("call", (), "", first.start, second.end), second)
            return True
        (variable, layers), start = _peeled(second), first.parts[0] if first.kind == "divisor" else first
        if _letter(start) != "d" or variable not in VARIABLES or layers.keys() - {"power"}:
            return self.derivative(first, second)
        step = Node("name", (), f"d{variable}", start.start, second.end)
        self.add(Node("power", (step, second.parts[1]), "", step.start, step.end) if layers else step)
        return True

    def derivative(self, node: Node, following: Node = EMPTY) -> bool:
        """Add a derivative in Leibniz's notation, if this is one. One with no point is at x."""
        fraction, point = node.parts if node.kind in ("at", "subscript") else (node, EMPTY)
        fraction = fraction.parts[0] if fraction.kind == "bracket" else fraction
        primed = (0, [fraction], Node("name")) if point is not EMPTY and _order(fraction) else None  # f'(x)|_{x=a}
        if not (found := _leibniz(fraction) or primed):
            return False
        order, above, variable = found
        if above and following is not EMPTY:
            if following.kind != "bracket" or point is not EMPTY or _has_function(following):
                return False
            point = following
        letter, layers = _peeled(function := above[0] if above else following)
        if letter not in self.functions or "power" in layers or (point is not EMPTY and "subscript" in layers):
            return False
        word = f"{letter}{order + _order(function)}"
        if "subscript" in layers:
            self.value(function, letter, layers, order)
        elif _is_level(point) and not any(_letter(part) in (*VARIABLES, *STEPS) for part in point.walk()):
            self.emit("indexed value", node, point, word=word, indices=1)
        else:
            arguments = layers["call"].parts[1:] if "call" in layers else (variable,)
            if point is not EMPTY and len(arguments) == 1:
                arguments = point.parts[-1:] if point.kind == "relation" and point.word == "=" else (point,)
            self.emit("value", node, *arguments, word=word)
        if order:
            self.steps.append(Step("in", _letter(variable), 1, node.start, node.end))
        return True

    def value(self, node: Node, letter: str, layers: dict[str, Node], order: int = 0) -> None:
        order += _order(node)
        index = layers["subscript"].parts[1] if "subscript" in layers else EMPTY
        if "power" in layers:
            above = layers["power"].parts[1]
            words = "".join(part.word for part in above.walk() if not part.parts)
            if not order and above.kind == "bracket" and above.parts[0].word.isdigit():
                order = int(words[:4])
            elif not order and words.lower() in _ROMAN:
                order = _ROMAN[words.lower()]
            elif not _is_level(above):
                raise self.error(node, "a power of f is not linear in f: write a derivative as f^{(4)}")
            elif "call" in layers:
                raise self.error(above, "an order must be a whole number: a free parameter is out of reach")
            elif index is not EMPTY:
                raise self.error(node, vocabulary.TWO_VARIABLES)
            else:
                index = above
        variable = "t" if re.match(r"\\d?dot", self.source(node)) else ""
        if not order and all(_letter(part) == "x" for part in index.items("product")):  # u_xx
            order, index, variable = len(index.items("product")), EMPTY, "x"
        word = f"{letter}{order}"
        has_two_letters = index.kind == "product" and all(map(_letter, index.parts))
        if index.kind == "list" or has_two_letters or _letter(index) in VARIABLES:
            raise self.error(node, vocabulary.TWO_VARIABLES)
        if index is not EMPTY and "call" not in layers:
            self.emit("indexed value", node, index, word=word, indices=1)
        elif index is EMPTY and "call" in layers and node.word == "(":
            self.emit("value", node, *node.parts[1:], word=word)
        elif order and "call" not in layers:
            self.emit("value", node, Node("name", (), "", node.start, node.end), word=word)
        else:
            raise self.error(node, f"write a value as {letter}(a+h) or {letter}_1")
        if variable:
            self.steps.append(Step("in", variable, 1, node.start, node.end))

    def integrand(self, body: Node, variable: Node) -> str:
        """The word of an integral of f(x), of y'(t), or of the slope f(t, y(t))."""
        function, *rest = body.items("product")
        letter, layers = _peeled(function)
        differential = _DIFFERENTIAL.fullmatch("".join(map(str, rest)))
        running = variable.word or (differential[1] if differential else "")
        arguments = ", ".join(map(str, function.parts[1:])) if "call" in layers else None
        solution = rf"(?:{re.escape(running)}, )?(?:call\(([yuwx]), {re.escape(running)}\)|([yuw]))"
        if letter in self.functions and layers.keys() <= {"call", "primes"} and (differential or not rest):
            if arguments in ((None, running) if running else (None, *VARIABLES)):
                return letter + "'" * _order(function)
            if letter in "fF" and not _order(function) and (found := re.fullmatch(solution, arguments or "")):
                return f"{letter}({found[1] or found[2]})"
        raise self.error(body, "only the integral of f itself, with no weight, is within reach")
