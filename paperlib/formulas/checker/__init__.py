"""Check a difference or quadrature formula, typed as books print it.

`grammar` (plain text) and `printed` (LaTeX) give the steps of `vocabulary`, and `reading` runs them to get a `Formula`.
`conventions` settles what the text leaves unsaid, `composite` writes out sums and dots, and `splitting` parts chains.
`check` judges the formula, with `remarks`, and with `counterexample` and `repair` for one
that fails. `notation` writes formulas back, as text and as LaTeX.
"""
