"""`paperlib check`: is this difference or quadrature formula true?"""

import json
from typing import Annotated

import typer


def check(
    formula: Annotated[str, typer.Argument(metavar="FORMULA", help="The formula, in double quotes.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the findings as JSON.")] = False,
) -> None:
    """Check a difference or quadrature formula from any book, in exact arithmetic.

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
