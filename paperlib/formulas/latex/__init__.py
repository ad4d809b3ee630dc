r"""Maths in LaTeX, read into a tree that says what is printed and leaves its meaning to the caller.

>>> print(parse(r"f'(x) \approx \frac{f(x+h) - f(x)}{h}.", functions={"f"}).parts[1])
fraction(sum(call(f, sum(x, h)), minus(call(f, x))), h)
"""

from paperlib.formulas.latex.parser import parse
from paperlib.formulas.latex.tree import EMPTY, Node

__all__ = ["EMPTY", "Node", "parse"]
