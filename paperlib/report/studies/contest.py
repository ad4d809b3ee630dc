"""Modified against classical and least squares, over a family of functions."""

import math
from functools import cache
from itertools import groupby, product

from matplotlib import colormaps
from matplotlib.patches import Rectangle

from paperlib.core.display.numbers import significant
from paperlib.core.display.text_table import Sheet
from paperlib.paper.experiment.setting import FUNCTION, TITLES
from paperlib.paper.studies import contest as study
from paperlib.paper.studies.contest import ENTRANTS, REGIONS, RIVALS, SPACINGS, STEPS, Entrant, Tally, ratios
from paperlib.report.picture import Picture, canvas

_CONTESTS = list(product(REGIONS, RIVALS))
_REGIONS = {"table": "whole table", "anchors": "between anchors"}
_LABELS = {
    FUNCTION: r"e^x(1+x) + x\,\sin x",
    "exp(-x^2)": "e^{-x^2}",
    "besselj(0, x)": "J_0(x)",
    "1/(x+0.5)": "1/(x+0.5)",
    "1/(1+25*(x-2)^2)": "1/(1+25(x-2)^2)",
    "tanh(4*(x-2.2))": r"\tanh\,4(x-2.2)",
    "sin(3*x)": r"\sin\,3x",
    "sin(10*x)": r"\sin\,10x",
    "sin(x^2)": r"\sin\,x^2",
    "sin(x)": r"\sin\,x",
}


def chart(kind: str) -> Picture:
    with canvas(height=4.5, width=8.4) as figure:
        panels = figure.subplots(1, len(_CONTESTS), sharey=True)
        for axes, letter, (region, rival) in zip(panels, "abcd", _CONTESTS, strict=True):
            for (i, j), results in _results(kind).items():
                shown = significant(results[region, rival], 2 if results[region, rival] < 100 else 3)
                shade = min(max(round(math.log10(float(shown)) / 4, 2), -0.3), 0.3)
                axes.add_patch(
                    Rectangle((j - 0.5, i - 0.5), 1, 1, facecolor=colormaps["RdBu_r"](0.5 + shade), ec="white")
                )
                axes.text(j, i, shown, ha="center", va="center", fontsize=8.5)
            for i in range(1, len(ENTRANTS)):
                if ENTRANTS[i].group != ENTRANTS[i - 1].group:
                    axes.axhline(i - 0.5, color="black", linewidth=0.7)
            axes.set_xticks(range(len(STEPS)), map(str, STEPS))
            axes.set(xlim=(-0.5, len(STEPS) - 0.5), xlabel="step $h$")
            axes.set_title(f"({letter}) {_REGIONS[region]},\nover {rival.replace('_', ' ')}")
            axes.tick_params(length=0)
            axes.grid(False)
            axes.spines[:].set_visible(False)
        panels[0].set_yticks(range(len(ENTRANTS)), [_label(entrant) for entrant in ENTRANTS])
        panels[0].set(ylim=(len(ENTRANTS) - 0.5, -0.5))
        caption = (
            f"{TITLES[kind]}: the modified formula's largest error over a rival's. Below 1, in blue, the modified "
            "formula wins. The groups are entire, singular nearby, oscillating and noisy functions."
        )
        return Picture.of(figure, f"contest_{kind}", caption)


def tally(kind: str) -> Sheet:
    groups = {}
    for group, indices in groupby(range(len(ENTRANTS)), lambda i: ENTRANTS[i].group):
        cases = [_results(kind)[case] for case in product(indices, range(len(STEPS)))]
        groups[group] = {contest: Tally.of([case[contest] for case in cases]) for contest in _CONTESTS}
    return _wins(kind, "Functions", groups)


def by_spacing(kind: str) -> Sheet:
    """The same contest on each way to space the nodes, over all the functions and steps."""
    return _wins(kind, "Spacing", {spacing: study.tally(kind, spacing) for spacing in SPACINGS})


def _wins(kind: str, title: str, groups: dict[str, dict[tuple[str, str], Tally]]) -> Sheet:
    def shown(tally: Tally) -> str:
        return f"{tally.wins} of {tally.cases} ({significant(tally.median_ratio, 2)})"

    rows = [[name.capitalize(), *(shown(row[contest]) for contest in _CONTESTS)] for name, row in groups.items()]
    header = [f"{_REGIONS[region].capitalize()}, over {rival.replace('_', ' ')}" for region, rival in _CONTESTS]
    caption = f"{TITLES[kind]}: the cases that the modified formula wins by over 1%, and the median ratio of errors."
    return Sheet([title, *header], rows, caption)


def _label(entrant: Entrant) -> str:
    noise = rf" \pm 10^{{{round(math.log10(entrant.noise))}}}" if entrant.noise else ""
    return f"${_LABELS[entrant.formula]}{noise}$"


@cache
def _results(kind: str) -> dict[tuple[int, int], dict[tuple[str, str], float]]:
    return {(i, j): ratios(entrant, h, kind) for i, entrant in enumerate(ENTRANTS) for j, h in enumerate(STEPS)}
