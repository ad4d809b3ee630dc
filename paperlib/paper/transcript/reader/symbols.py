"""What the letters stand for: the numbers of a case, what the oracle knows of f, and the page's own definitions."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from paperlib.formulas.latex import Node
from paperlib.paper.oracle import Function, Number, Polynomial, hermite, interpolant
from paperlib.paper.transcript.reader.errors import UndefinedError
from paperlib.paper.transcript.reader.statements import Statement

Case: TypeAlias = Mapping[str, Any]
Signature: TypeAlias = tuple[str, tuple[bool, ...]]
Definitions: TypeAlias = Mapping[Signature, Sequence[Statement]]


def signature(node: Node) -> Signature:
    """A letter, and which of an index, an order and an argument it has. So a is not a_k."""
    return node.word, tuple(part.kind != "empty" for part in node.parts)


def definitions(statements: Iterable[Statement]) -> dict[Signature, list[Statement]]:
    """The equations that have one symbol on the left, by its signature."""
    found: dict[Signature, list[Statement]] = {}
    for statement in statements:
        if statement.sides[0].kind in ("name", "symbol") and not statement.is_membership:
            found.setdefault(signature(statement.sides[0]), []).append(statement)
    return found


def whole(value: Number, least: int | None = None) -> int:
    if value.denominator != 1 or (least is not None and value < least):
        raise UndefinedError(f"{value} stands where a whole number is needed")
    return int(value)


def origin(case: Case) -> Number:
    """That of an even grid. Without one, the nodes are the whole numbers."""
    return case.get("x_0", case.get("a", 0))


def node_at(case: Case, index: Number) -> Number:
    """x_i."""
    if "X" not in case:
        return origin(case) + index * case.get("h", 1)
    if not 0 <= index < len(case["X"]):
        raise UndefinedError(f"there is no node x_{index}")
    return case["X"][whole(index)]


def centre_and_nodes(case: Case, grid: range) -> tuple[Number, list[Number]]:
    """The point at which a formula is applied, and the nodes besides it. `grid` has their indices on an even grid."""
    if "X" in case:
        return case["x"], list(case["X"])
    position = case.get("s", 0)
    return node_at(case, position), [node_at(case, i) for i in grid if i or "s" in case]


def mean_derivative(f: Function, order: int, centre: Number, nodes: Sequence[Number]) -> Number:
    """The derivative at xi: a mean over the nodes, and the centre as often as the order needs."""
    if isinstance(f, Polynomial) and f.degree <= order:
        return f.d(order, 0)
    if order + 1 < len(nodes):
        raise UndefinedError(f"no xi gives a derivative of order {order} as a mean over {len(nodes)} nodes")
    return f.at_xi(order, [*[centre] * (order + 1 - len(nodes)), *nodes])


def power_sum(power: int, centre: Number, nodes: Sequence[Number]) -> Number:
    """rho_m: the value at the centre of the polynomial that interpolates 1/(x - centre)^m."""
    return interpolant(nodes, [Fraction(x - centre) ** -power for x in nodes])(centre)


def interpolating(letter: str, degree: int, case: Case) -> Polynomial:
    """P_n; or, with a tilde, its quotient by x - x_0, x - x_1 and so on, down to this degree."""
    X = case["X"]
    if degree >= len(X):
        raise UndefinedError(f"{len(X)} nodes give no polynomial of degree {degree}")
    return hermite(case["f"], *X[: degree + 1]) if letter == "P" else _quotient(case["f"], degree, *X)


@lru_cache(maxsize=4)
def _quotient(f: Function, degree: int, *X: Number) -> Polynomial:
    return hermite(f, *X) // Polynomial.with_roots(X[: len(X) - 1 - degree])


@lru_cache(maxsize=4)
def on_grid(f: Function, a: Number, h: Number) -> Function:
    """f_I."""
    return f.on_grid(a, h)
