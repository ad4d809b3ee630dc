"""Get the exact answer, rounded once, without paying for exact arithmetic.

An algorithm is written once, as a function of a `Lift` that turns its exact inputs into some number type.
`settle` runs it on fractions, or on balls of growing precision until every digit is certain.
"""

from paperlib.core.guarded.settle import Lift, float64, product, rational, settle

__all__ = ["Lift", "float64", "product", "rational", "settle"]
