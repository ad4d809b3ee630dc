"""Measured accuracy.

`make bench ARGS=accuracy` writes this page, in about six minutes, from [seeded tables](../../benchmarks/families.py)
whose true values, derivatives and integrals are known. The library's constants were set on the tables that are not
marked as held out, on one kink, one titration and one set of real drug concentrations. Those held out are not wholly
unseen: they showed which rules can be dropped, and one constant for very uneven steps was set after a look at them.
"""

from benchmarks import alternatives, smoothing, study

SECTIONS = (
    *(study.uneven, study.estimates, study.auto),
    *(smoothing.beside_the_spline, smoothing.beside_interpolation, smoothing.fit_estimates, alternatives.other_tools),
)
