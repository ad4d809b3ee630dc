"""Change one sign, index or factor at a time inside the coded formulas, and see whether the ledger notices.

`python -m tests.paper.claims.mutation` counts the outcomes, and names any survivor that harmless.txt lacks.
"""

import ast
import inspect
import types
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from unittest.mock import patch

from paperlib.paper import claims
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking import page
from paperlib.paper.claims.checking.cases import Seeded
from paperlib.paper.claims.checking.trial import check_claim
from paperlib.paper.comparison import MIN_DPS

INDICES = set("ijkmnrt") | {"i_1", "i_p", "i_z", "p", "z", "psi", "first", "last"}
SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
HARMLESS = {
    line for line in Path(__file__).with_name("harmless.txt").read_text().splitlines() if line and line[0] != "#"
}


@dataclass
class Mutant:
    function: types.FunctionType
    change: str
    tree: ast.Module
    put: types.FunctionType
    original: ast.AST
    changed: ast.AST

    def __str__(self):
        return f"{self.function.__name__}: {self.change}"

    @contextmanager
    def applied(self):
        self.put(ast.fix_missing_locations(ast.copy_location(self.changed, self.original)))
        module = compile(self.tree, self.function.__code__.co_filename, "exec")
        self.put(self.original)
        code = self.function.__code__
        self._install(next(c for c in module.co_consts if inspect.iscode(c) and c.co_name == code.co_name))
        try:
            yield
        finally:
            self._install(code)

    def _install(self, code):
        self.function.__code__ = code
        for value in self.function.__globals__.values():
            if hasattr(value, "cache_clear") and self.function in reachable(inspect.unwrap(value)):
                value.cache_clear()

    def outcome(self, *ids):
        """The status of the first claim that notices: "fail" for a wrong value, "error" for a crash, or else "pass"."""
        judges = [with_fixed_cases(id) for id in ids or users()[self.function]]
        with self.applied(), patch.object(page, "is_evaluated", lambda id: False):  # the page reads no coded formula
            statuses = (check_claim(claim, MIN_DPS, 0).status for claim in judges)
            return next((status for status in statuses if status != "pass"), "pass")


@cache
def with_fixed_cases(id):
    """The claim with its cases drawn once, before any mutation."""
    claim = all_claims()[id]
    seeded = list(claim.cases(Seeded(MIN_DPS, 0, id)))
    return replace(claim, cases=lambda draw: seeded if isinstance(draw, Seeded) else claim.cases(draw), quote=None)


@cache
def users():
    """Each function that is part of a formula, and the claims that call it, its own first."""
    found = {}
    for claim in all_claims().values():
        if claim.verdict != "definition":
            for function in reachable(claim.formula):
                found.setdefault(function, []).append(claim.id)
    return {f: sorted(ids, key=lambda id: all_claims()[id].formula is not f) for f, ids in found.items()}


@cache
def reachable(function):
    """The function, and those of the claims that it calls, directly or not."""
    seen, waiting = {}, [function]
    while waiting:
        current = waiting.pop()
        if current not in seen:
            seen[current] = None
            scopes = [current.__globals__, *(vars(m) for m in current.__globals__.values() if inspect.ismodule(m))]
            named = (scope.get(name) for name in names_in(current.__code__) for scope in scopes)
            waiting += filter(is_part_of_a_formula, map(inspect.unwrap, named))
    return list(seen)


def is_part_of_a_formula(f):
    in_claims = inspect.isfunction(f) and f.__module__.rpartition(".")[0] == claims.__name__
    return in_claims and not f.__name__.endswith("_as_printed")


def names_in(code):
    inner = (name for constant in code.co_consts if inspect.iscode(constant) for name in names_in(constant))
    return [*code.co_names, *inner]


@cache
def mutants(function):
    """Every one-place change to the body of the function."""
    tree = ast.parse(inspect.getsource(function))
    tree.body[0].decorator_list = []
    found = []
    for node, parent, put in list(places(tree.body[0])):
        for changed in changes(node, parent):
            shown = parent if isinstance(node, ast.Name | ast.Constant) and isinstance(parent, ast.expr) else node
            before = ast.unparse(shown)
            put(changed)
            after = ast.unparse(changed if shown is node else shown)
            put(node)
            found.append(Mutant(function, f"{before} -> {after}", tree, put, node, changed))
    return found


def places(parent):
    """Each node below `parent`, with its own parent and a function that puts another node in its place.

    What only the printed form runs is left out: it is wrong already, and would be wrong still. So is the -1 of a sign
    (-1)^i, which a series would raise to an enormous power once it was -2.
    """
    skipped = {"args", "returns"} if isinstance(parent, ast.FunctionDef) else {"annotation"}
    if isinstance(parent, ast.If | ast.IfExp) and ast.unparse(parent.test).startswith("printed"):
        skipped |= {"test"} if " or " in ast.unparse(parent.test) else {"test", "body"}
    for field, value in ast.iter_fields(parent):
        if field not in skipped:
            holder, keys = (value, range(len(value))) if isinstance(value, list) else (vars(parent), [field])
            for key in keys:
                if isinstance(holder[key], ast.AST):
                    yield holder[key], parent, lambda node, holder=holder, key=key: holder.__setitem__(key, node)
                    if not (is_sign(parent) and field == "left"):
                        yield from places(holder[key])


def is_sign(node):
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow) and ast.unparse(node.left) == "-1"


def changes(node, parent):
    match node:
        case ast.BinOp(_, ast.Add() | ast.Sub(), _) if is_sign(parent):  # the parity would stay
            pass
        case ast.BinOp(_, ast.Mult(), right) if is_sign(right):  # to divide by a sign is to multiply by it
            pass
        case ast.BinOp(left, op, right) if type(op) in SWAPS and not isinstance(left, ast.List):
            yield ast.BinOp(left, SWAPS[type(op)](), right)
        case ast.AugAssign(target, op, value) if type(op) in SWAPS:
            yield ast.AugAssign(target, SWAPS[type(op)](), value)
        case ast.UnaryOp(ast.USub(), operand):
            yield operand
        case ast.Constant(value) if type(value) is int:
            yield ast.Constant(value + 1)
        case ast.Name(name, ast.Load()) if name in INDICES:
            yield ast.BinOp(ast.Name(name, ast.Load()), ast.Add(), ast.Constant(1))
        case ast.Call(ast.Name("sum" | "prod" | "comb" | "factorial" | "f" | "g")):
            yield ast.BinOp(ast.Constant(2), ast.Mult(), node)


def sweep():
    """Every mutant, under its outcome."""
    found = {"fail": [], "error": [], "pass": []}
    for function in users():
        for mutant in mutants(function):
            found[mutant.outcome()].append(str(mutant))
    return found


if __name__ == "__main__":
    wrong, crashed, survived = sweep().values()
    print(*(f"not listed as harmless: {mutant}\n" for mutant in survived if mutant not in HARMLESS), sep="", end="")
    print(
        f"{len(wrong + crashed + survived)} mutants of {len(users())} functions: {len(wrong)} caught by a wrong value, "
        f"{len(crashed)} by an exception, and {len(survived)} survived"
    )
