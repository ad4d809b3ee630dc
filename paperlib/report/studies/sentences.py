"""What an experiment shows, in sentences that are worded from its numbers, and so hold for any settings."""

from collections.abc import Sequence
from dataclasses import dataclass

from paperlib.core.display.numbers import significant
from paperlib.core.polynomials.classical_terms import KINDS
from paperlib.paper.claims.checking.wording import listed
from paperlib.paper.experiment import Experiment
from paperlib.paper.experiment.layout import ON_RESIDUALS
from paperlib.paper.experiment.setting import FAMILIES, INTERPOLANT, LEAST_SQUARES, TITLES, MethodName
from paperlib.report.figures.experiment import alike


@dataclass(frozen=True, repr=False)
class Words:
    """Markdown that a notebook shows."""

    text: str

    def _repr_markdown_(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return "<text>"


LEFT_OUT = Words("*Left out: this is about the paper's own example, and the settings above are different.*")


def distinct_formulas(experiment: Experiment) -> Words:
    """The formulas that are one polynomial, as they have one error curve."""
    lines = [f"- {family.capitalize()}: {_names(kinds)}." for family in FAMILIES for kinds in alike(experiment, family)]
    return Words(f"For {experiment.subject}, the formulas on one line have the same errors.\n\n" + "\n".join(lines))


def findings(experiment: Experiment) -> Words:
    """The modified formulas against the classical ones, and against the two baselines."""
    if not experiment.has_function:
        return Words(ON_RESIDUALS)
    curves = experiment.curves
    if not any(curves.largest((family, kind)) for family in FAMILIES for kind in KINDS):
        return Words(f"For {experiment.subject}, all sixteen formulas are exact, so none is better than another.")
    wins = [kind for kind in KINDS if _is_better(experiment, ("modified", kind), ("classical", kind))]
    losses = [kind for kind in KINDS if _is_better(experiment, ("classical", kind), ("modified", kind))]
    mostly_farther = [kind for kind in KINDS if curves.closer(("classical", kind), ("modified", kind)) > 0.5]
    lines = [
        f"For {experiment.subject}, on these {len(experiment.nodes)} nodes:\n",
        f"- **The largest error.** The modified formula has the smaller one for {_share(wins)}"
        f"{_factors(experiment, wins)}. The classical formula has it for {_share(losses)}.",
        "- **Point by point.** The classical formula is the closer on more than half of the interval for "
        f"{_share(mostly_farther)}.",
        f"- **Least squares** of the same degree, on the same samples, {_against(experiment, LEAST_SQUARES)}.",
        f"- **The interpolant** through all the samples {_against(experiment, INTERPOLANT)}.",
    ]
    return Words("\n".join(lines))


def _is_better(experiment: Experiment, method: MethodName, rival: MethodName) -> bool:
    """By more than the rounding of the last digit."""
    ours, theirs = map(experiment.curves.largest, (method, rival))
    return bool(theirs - ours > theirs * 10 / 10 ** max(experiment.dps, 3))


def _factors(experiment: Experiment, wins: Sequence[str]) -> str:
    largest = experiment.curves.largest
    if not wins or not all(largest(("modified", kind)) for kind in wins):
        return ""
    factors = [largest(("classical", kind)) / largest(("modified", kind)) for kind in wins]
    least, most = significant(min(factors), 3), significant(max(factors), 3)
    return f", by a factor of {least}" + ("" if least == most else f" to {most}")


def _against(experiment: Experiment, baseline: MethodName) -> str:
    beaten = [kind for kind in KINDS if _is_better(experiment, baseline, ("modified", kind))]
    size, best = experiment.curves.largest(baseline), min(experiment.curves.largest(("modified", k)) for k in KINDS)
    return (
        f"has a smaller largest error than the modified formula for {_share(beaten)}. It is {significant(size, 3)}, "
        f"and that of the best modified formula is {significant(best, 3)}"
    )


def _share(kinds: Sequence[str]) -> str:
    others = [kind for kind in KINDS if kind not in kinds]
    if not kinds or not others:
        return "every kind" if kinds else "no kind"
    return f"every kind but {_names(others)}" if len(others) < len(kinds) else _names(kinds)


def _names(kinds: Sequence[str]) -> str:
    return listed([TITLES[kind] for kind in kinds])
