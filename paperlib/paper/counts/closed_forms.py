"""Closed forms for the counts, found by fitting them exactly. They owe nothing to the printed expressions."""

import ast
import math
import operator
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from paperlib.paper.counts.tally import CASES, Count, count
from paperlib.paper.oracle import solve

_IN_N = ["n^2", "n", "1"]
_SHAPES = {  # the terms that a count may have
    (8, "newton"): _IN_N,
    (8, "lagrange"): _IN_N,
    (8, "new"): ["n^2", "n*r", "r^2", "n", "r", "1"],
    (9, "lagrange"): [*(f"{factor}C(n,k)" for factor in ("n*", "k*", "")), *_IN_N],
    (9, "reference_13"): [*(f"{factor}C(n,k-1)" for factor in ("n*", "k*", "")), *_IN_N],
    (9, "new"): ["n*k^2", "n^2", "n*k", "k^2", "n", "k", "1"],
}
_OPERATORS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: Fraction,
    ast.Pow: pow,
}


def evaluate(expression: str, n: int, r_or_k: int) -> Any:
    """The value of a count's expression in n and in r or k. C(a,b) is the binomial coefficient.

    >>> evaluate("(n+1)*C(n,k)-1", 4, 2)
    29
    """

    def value(node: ast.expr) -> Any:
        match node:
            case ast.BinOp(left, operation, right):
                return _OPERATORS[type(operation)](value(left), value(right))
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.Call(ast.Name("C"), [top, bottom]):
                return math.comb(value(top), value(bottom))
            case ast.Name("n" | "r" | "k" as name):
                return n if name == "n" else r_or_k
        return ast.literal_eval(node)

    return value(_parsed(expression))


def as_latex(expression: str) -> str:
    return re.sub(r"C\((.+?),(.+?)\)", r"\\binom{\1}{\2}", expression).replace("*", "")


@cache
def closed_forms(table: int, formula: str) -> dict[str, str]:
    """For each operation, an expression that gives its count in every case of `CASES`.

    >>> closed_forms(8, "lagrange")["multiplications"]
    '(n+1)*(2*n-1)'
    """
    cases, shapes = CASES[table][formula], _SHAPES[table, formula]
    basis = [[evaluate(shape, *case) for shape in shapes] for case in cases]
    forms = {}
    for operation in Count._fields:
        counts = [getattr(count(table, formula, *case), operation) for case in cases]
        per_node = _exact_fit(basis, [Fraction(total, n + 1) for total, (n, _) in zip(counts, cases, strict=True)])
        coefficients = per_node or _exact_fit(basis, counts)
        if coefficients is None:
            raise ArithmeticError(f"the {operation} of {formula!r} in Table {table} fit no expression in {shapes}")
        forms[operation] = _written(coefficients, shapes, factored=per_node is not None)
    return forms


@cache
def _parsed(expression: str) -> ast.expr:
    return ast.parse(expression.replace("^", "**"), mode="eval").body


def _exact_fit(matrix: Sequence[Sequence[int]], right: Sequence[Fraction]) -> list[Fraction] | None:
    """The exact solution of an overdetermined system, or None if there is none."""
    columns = [*zip(*matrix, strict=True)]
    best = solve([[_dot(u, v) for v in columns] for u in columns], [_dot(u, right) for u in columns])  # least squares
    return best if [_dot(row, best) for row in matrix] == [*right] else None


def _dot(u: Sequence[Any], v: Sequence[Any]) -> Any:
    return sum(map(operator.mul, u, v))


def _written(coefficients: Sequence[Fraction], shapes: Sequence[str], factored: bool) -> str:
    denominator = math.lcm(*(c.denominator for c in coefficients))
    terms = [(int(c * denominator), shape) for c, shape in zip(coefficients, shapes, strict=True) if c]
    if len(binomials := [(c, shape) for c, shape in terms if "C" in shape]) > 1:
        factor = _sum([(c, shape.partition("C")[0].rstrip("*") or "1") for c, shape in binomials])
        terms[: len(binomials)] = [(1, f"({factor})*C{binomials[0][1].partition('C')[2]}")]
    text = _sum(terms)
    if len(terms) > 1 and (factored or denominator > 1):
        text = f"({text})"
    if factored:
        text = "n+1" if text == "1" else f"(n+1)*{text}" if len(terms) > 1 else f"{text}*(n+1)"
    return text + (f"/{denominator}" if denominator > 1 else "")


def _sum(terms: Sequence[tuple[int, str]]) -> str:
    """Multiples of shapes, without a needless 1."""
    return re.sub(r"\*1$|(?<=[+-])1\*(?!1)", "", "".join(f"{c:+d}*{shape}" for c, shape in terms)).lstrip("+")
