"""Typed maths: its syntax, the checker of difference and quadrature formulas, and functions of x."""
