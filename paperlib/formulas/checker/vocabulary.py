"""The letters of a formula, and the steps that both of its syntaxes are read into.

Beside the arithmetic of `formulas.syntax`, a step is one of these.

| operation     | word                         | operands                    | printed as          |
| ------------- | ---------------------------- | --------------------------- | ------------------- |
| name          | the letter, with any label   |                             | a, h, Δx, xi_1      |
| index         | a letter of a subscript      |                             | the n of f_{n+1}    |
| indexed point | x or t                       | the subscript               | x_2, t^{(n)}        |
| value         | the function, and its order  | its arguments               | f'(a), f(t_n, y_n)  |
| indexed value | the same                     | the subscript               | f'_1, u^{n+1}       |
| in            | x or t                       | a derivative in that letter | df/dx, u_xx         |
| integral      | f, y' or f(y), if it is said | the limits                  | int(a, b)           |
| O, o          |                              | a power of h                | O(h^2)              |
| sum           | its letter, and any stride   | the limits, and a term      | sum_{i=1}^{n-1} f_i |
| dots          |                              |                             | ...                 |
"""

from collections.abc import Sequence

from paperlib.formulas.syntax import Step

FUNCTIONS = tuple("fFgyYuUvwφψ")
VARIABLES = ("x", "t")
STEPS = ("h", "H", "k", "τ", "ε", "δ", "dx", "dt", "Δx", "Δt", "δx", "δt")
INDICES = tuple("nijkmNM")
UNKNOWNS = {
    "xi": "xi",
    "ξ": "xi",
    "eta": "eta",
    "η": "eta",
    "zeta": "zeta",
    "ζ": "zeta",
    "mu": "mu",
    "μ": "mu",
    "c": "c",
}

IRRATIONAL = "irrational points and weights are out of reach: give such nodes to quadrature_rule"
UNEQUAL_STEPS = "unequal steps are out of reach: write each as a multiple of one h"
TWO_VARIABLES = "a function of two variables is out of reach"
STAGE = "a stage of a Runge-Kutta method is not linear in f"


def involves_f(steps: Sequence[Step]) -> bool:
    return any(step.operation in ("value", "indexed value", "integral", "O", "o", "dots") for step in steps)


def unknown_name(word: str) -> str:
    """Why a formula may not have this name."""
    if word in ("sqrt", "pi", "π"):
        return IRRATIONAL
    if word in ("Δ", "∇"):
        return "write out the differences"
    return f"unknown name {word!r}: a free parameter or another function is out of reach"


def subscripted_step(letter: str) -> str:
    return STAGE if letter == "k" else UNEQUAL_STEPS


def ambiguous_division(divisor: str, factor: str) -> str:
    return f"a product after / is ambiguous: write it as /({divisor}{factor}) or as /{divisor}*{factor}"
