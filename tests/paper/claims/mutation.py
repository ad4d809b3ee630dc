"""Change one sign, index or factor at a time inside the coded formulas, and see whether the ledger notices.

`python -m tests.paper.claims.mutation` tries every mutant, lists those that survive, and prints the share caught.
"""

import ast
import inspect
import types
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache

from paperlib.paper import claims
from paperlib.paper.claims import all_claims
from paperlib.paper.claims.checking.draws import Seeded
from paperlib.paper.claims.checking.trial import run
from paperlib.paper.ledger import MIN_DPS

INDICES = set("ijkmnrt") | {"i_1", "i_p", "i_z", "p", "z", "psi", "first", "last"}
SWAPS = {ast.Add: ("sign", ast.Sub), ast.Sub: ("sign", ast.Add), ast.Mult: ("factor", ast.Div), ast.Div: ("factor", ast.Mult)}


@dataclass
class Mutant:
    function: types.FunctionType
    kind: str
    line: int
    before: str
    after: str
    code: types.CodeType

    def __str__(self):
        return f"{self.function.__module__.rpartition('.')[2]}:{self.line} {self.function.__name__}: {self.before} -> {self.after}"

    @contextmanager
    def applied(self):
        original, self.function.__code__ = self.function.__code__, self.code
        try:
            yield
        finally:
            self.function.__code__ = original

    def outcome(self):
        """The status of the first claim that notices: "fail" for a wrong value, "error" for a crash, or else "pass"."""
        judges = [with_fixed_cases(id) for id in users()[self.function]]
        with self.applied():
            statuses = (run(claim, MIN_DPS, 0).status for claim in judges)
            return next((status for status in statuses if status != "pass"), "pass")


@cache
def with_fixed_cases(id):
    """The claim with its cases drawn once, before any mutation."""
    claim = all_claims()[id]
    seeded = list(claim.cases(Seeded(MIN_DPS, 0, id)))
    return replace(claim, cases=lambda draw: seeded if isinstance(draw, Seeded) else claim.cases(draw))


@cache
def users():
    """Each function that is part of a formula, and the claims that call it, its own first."""
    found = {}
    for claim in all_claims().values():
        if claim.verdict != "definition":
            for function in reachable(claim.formula):
                found.setdefault(function, []).append(claim.id)
    return {f: sorted(ids, key=lambda id: all_claims()[id].formula is not f) for f, ids in found.items()}


def reachable(function):
    seen, waiting = {}, [function]
    while waiting:
        current = waiting.pop()
        if current not in seen:
            seen[current] = None
            scopes = [current.__globals__, *(vars(m) for m in current.__globals__.values() if inspect.ismodule(m))]
            named = (scope.get(name) for name in names_in(current.__code__) for scope in scopes)
            waiting += [f for f in named if inspect.isfunction(f) and f.__module__.rpartition(".")[0] == claims.__name__]
    return list(seen)


def names_in(code):
    inner = (name for constant in code.co_consts if inspect.iscode(constant) for name in names_in(constant))
    return [*code.co_names, *inner]


def mutants(function):
    """Every one-place change to the body of the function."""
    lines, first = inspect.getsourcelines(function)
    tree = ast.increment_lineno(ast.parse("".join(lines)), first - 1)
    definition = tree.body[0]
    definition.decorator_list = []
    for node, put in list(places(definition)):
        for kind, changed in changes(node):
            put(ast.fix_missing_locations(ast.copy_location(changed, node)))
            module = compile(tree, function.__code__.co_filename, "exec")
            put(node)
            code = next(constant for constant in module.co_consts if inspect.iscode(constant))
            yield Mutant(function, kind, node.lineno, ast.unparse(node), ast.unparse(changed), code)


def places(parent):
    """Each node below `parent`, with a function that puts another in its place.

    What only the printed form runs is left out: it is wrong already, and would be wrong still.
    """
    skipped = {"args", "returns"} if isinstance(parent, ast.FunctionDef) else {"annotation"}
    if isinstance(parent, ast.If | ast.IfExp) and ast.unparse(parent.test).startswith("printed"):
        skipped |= {"test"} if " or " in ast.unparse(parent.test) else {"test", "body"}
    for field, value in ast.iter_fields(parent):
        if field not in skipped:
            holder, keys = (value, range(len(value))) if isinstance(value, list) else (vars(parent), [field])
            for key in keys:
                if isinstance(holder[key], ast.AST):
                    yield holder[key], lambda node, holder=holder, key=key: holder.__setitem__(key, node)
                    yield from places(holder[key])


def changes(node):
    match node:
        case ast.BinOp(left, op, right) if type(op) in SWAPS and not isinstance(left, ast.List):
            kind, other = SWAPS[type(op)]
            yield kind, ast.BinOp(left, other(), right)
        case ast.AugAssign(target, op, value) if type(op) in SWAPS:
            kind, other = SWAPS[type(op)]
            yield kind, ast.AugAssign(target, other(), value)
        case ast.UnaryOp(ast.USub(), operand):
            yield "sign", operand
        case ast.Constant(value) if type(value) is int:
            yield "factor", ast.Constant(value + 1)
        case ast.Name(name, ast.Load()) if name in INDICES:
            yield "index", ast.BinOp(ast.Name(name, ast.Load()), ast.Add(), ast.Constant(1))
        case ast.Call(ast.Name("sum" | "prod" | "comb" | "factorial")) | ast.Call(ast.Name("f" | "g")):
            yield "factor", ast.BinOp(ast.Constant(2), ast.Mult(), node)


def main():
    tally = Counter()
    for function in users():
        for mutant in mutants(function):
            outcome = mutant.outcome()
            tally[outcome] += 1
            if outcome == "pass":
                print(mutant)
    caught = tally["fail"] + tally["error"]
    print(
        f"{caught} of {tally.total()} mutants of {len(users())} functions caught ({caught / tally.total():.1%}): "
        f"{tally['fail']} by a wrong value, {tally['error']} by an exception"
    )


if __name__ == "__main__":
    main()
