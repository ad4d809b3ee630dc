"""Check a difference or quadrature formula, typed as books print it.

`grammar` and `reading` turn the text into a `Formula`. `check` judges it, with `counterexample` and `repair` for one
that fails. `notation` writes formulas back, as text and as LaTeX.
"""
