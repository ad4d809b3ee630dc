"""`paperlib weights`, `check` and `proofread`: make the rule for a derivative or an integral, or check printed ones."""

import json
import math
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any

import typer

from paperlib.cli.console import say
from paperlib.core.errors import InputError

if TYPE_CHECKING:
    from paperlib.core.rules.kernel import PeanoKernel
    from paperlib.core.rules.rule import Rule


class Format(StrEnum):
    text = "text"
    json = "json"
    latex = "latex"
    formula = "formula"
    formula_latex = "formula-latex"


def weights(
    nodes: Annotated[str, typer.Option(metavar="X,X,...", help="Distinct nodes. Decimals and fractions are exact.")],
    order: Annotated[int | None, typer.Option(metavar="K", help="The order of the derivative; 0 interpolates.")] = None,
    at: Annotated[str | None, typer.Option(metavar="X", help="Where to take the derivative. By default, 0.")] = None,
    integral: Annotated[tuple[str, str] | None, typer.Option(metavar="A B", help="The limits of an integral.")] = None,
    dps: Annotated[int | None, typer.Option(metavar="N", help="Give N digits, rather than exact fractions.")] = None,
    format: Annotated[
        Format,
        typer.Option(
            metavar="NAME", help="text, json or latex; or formula or formula-latex, with h and an error term."
        ),
    ] = Format.text,
    bound: Annotated[bool, typer.Option("--bound", help="Add the least B with |error| <= B max|f^(P)|.")] = False,
    p: Annotated[
        int | None, typer.Option("--p", metavar="P", help="The derivative in the bound. By default, degree + 1.")
    ] = None,
) -> None:
    """Print the weights for a derivative or an integral, with the rule's degree and error constant.

    Example: paperlib weights --nodes=-2,-1,0,1,2 --order 2
    """
    from paperlib.core.display.numbers import ratio, significant
    from paperlib.core.rules.rule import derivative_rule, quadrature_rule

    if (order is None) == (integral is None):
        raise InputError("give either --order K, for a derivative, or --integral A B")
    if integral and at is not None:
        raise InputError("--at goes with --order; an integral has its limits")
    bound, is_formula = bound or p is not None, format in (Format.formula, Format.formula_latex)
    if bound and format not in (Format.text, Format.json):
        raise InputError("--bound and --p go with --format text or json")
    if is_formula and dps is not None:
        raise InputError(f"--format {format} is exact, as rounded weights would make it false: leave out --dps")
    if order is None:
        rule = quadrature_rule(nodes.split(","), *integral or (), dps=dps)
    else:
        rule = derivative_rule(nodes.split(","), order, at=0 if at is None else at, dps=dps)

    if is_formula:
        _print_formula(rule, as_latex=format is Format.formula_latex)
        return

    def text(number: Any) -> str:
        return significant(number, dps) if dps else ratio(number)

    fields: dict[str, Any] = {
        "nodes": [text(node) for node in rule.nodes],
        "weights": [text(weight) for weight in rule.weights],
        "degree": None if rule.degree == math.inf else rule.degree,
        "error_constant": text(rule.error_constant),
        "gain": text(rule.gain),
    }
    if bound:
        fields["error_bound"] = _bound_fields(rule.peano_kernel(p), dps)
    if format is Format.latex:
        print(rule.latex(dps))
    else:
        print(json.dumps(fields, indent=2) if format is Format.json else _as_text(**fields))


def check(
    formula: Annotated[str, typer.Argument(metavar="FORMULA", help="The formula, in quotes: single ones for LaTeX.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Check a difference or quadrature formula in LaTeX or plain text, in exact arithmetic.

    Either side may have values, as f(a+2h) or f_2; derivatives, as f'(a) or f^(4)(a-h); and integrals, as int(a, a+2h).

    It may end with an order, as + O(h^4), or a remainder, as - 1/90 h^5 f^(4)(xi).

    The exit status is 1 if the formula fails, and 2 if it cannot be read.

    Example: paperlib check "f'(a) = (f(a+h) - f(a-h))/(2h) + O(h^2)"
    """
    from paperlib.formulas.checker.check import check_formula

    found = check_formula(formula)
    print(json.dumps(found.as_dict(), indent=2) if as_json else found)
    if found.holds is False:
        raise typer.Exit(1)


def proofread(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="LaTeX, Markdown or notebook files.")],
    everything: Annotated[bool, typer.Option("--all", help="List every equation, checked or skipped.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print every formula that was checked as JSON.")] = False,
) -> None:
    """Check the difference and quadrature formulas in documents.

    An equation of another kind is skipped, and so is the one after a comment `paperlib: ignore`.

    The exit status is 1 if a formula fails, and 2 if a file cannot be read.

    Example: paperlib proofread notes.tex lecture.ipynb
    """
    from paperlib.formulas import documents

    results = []
    for file in files:
        try:
            results.append(documents.proofread(file))
        except InputError as error:
            say(f"error: {error}")
    if as_json:
        print(json.dumps({"schema_version": 1, "files": [result.as_dict() for result in results]}, indent=2))
    elif results:
        lines = [line for result in results for line in documents.findings(result, everything=everything)]
        print(*lines, documents.summary(results), sep="\n")
    if len(results) < len(files):
        raise typer.Exit(2)
    if any(check.holds is False for result in results for check in result.formulas):
        raise typer.Exit(1)


def _print_formula(rule: "Rule", as_latex: bool) -> None:
    from paperlib.formulas.checker.conventions import readings
    from paperlib.formulas.checker.formula import Formula
    from paperlib.formulas.checker.notation import LATEX, TEXT

    print(text := (LATEX if as_latex else TEXT).formula(Formula.of_rule(rule)))
    try:
        next(readings(text))
    except InputError as error:
        say(f"note: this is too large for `paperlib check`: {str(error).splitlines()[0]}")


def _bound_fields(kernel: "PeanoKernel", dps: int | None) -> dict[str, Any]:
    """A decimal is rounded upwards, so that it is still a bound."""
    from paperlib.core.arithmetic.exact import exact
    from paperlib.core.display.numbers import ratio, significant
    from paperlib.core.rules.kernel import BOUND_DIGITS, rounded_up

    digits = dps or BOUND_DIGITS
    is_decimal = dps or not kernel.bound_is_exact
    return {
        "p": kernel.p,
        "bound": significant(rounded_up(exact(kernel.bound), digits), digits) if is_decimal else ratio(kernel.bound),
        "residual": significant(rounded_up(exact(kernel.residual), 2), 2) if kernel.residual else "0",
        "interval": [significant(end, dps) if dps else ratio(end) for end in kernel.interval],
    }


def _as_text(
    nodes: list[str],
    weights: list[str],
    degree: int | None,
    error_constant: str,
    gain: str,
    error_bound: dict[str, Any] | None = None,
) -> str:
    columns = [["node", *nodes], ["weight", *weights]]
    left, right = (max(map(len, column)) for column in columns)
    lines = [f"{node:>{left}}  {weight:>{right}}" for node, weight in zip(*columns, strict=True)]
    error = "none" if degree is None else f"true - rule = {error_constant} * f^({degree + 1}) + higher terms"
    lines += ["", f"degree: {'all' if degree is None else degree}", f"error:  {error}", f"gain:   {gain}"]
    if error_bound:
        terms = [(error_bound["bound"], error_bound["p"])]
        if error_bound["residual"] != "0":
            terms.append((error_bound["residual"], len(nodes)))
        total = " + ".join(f"{size} * max|f^({order})|" for size, order in terms)
        lines.append(f"bound:  |true - rule| <= {total} on [{', '.join(error_bound['interval'])}]")
    return "\n".join(lines)
