"""The graph of the paper's theorems, corollaries and algorithms."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from paperlib.paper import transcript
from paperlib.paper.claims.checking.wording import listed
from paperlib.report.catalogue.standing import (
    AT_FIXED_SIZES,
    CORRECTED,
    FOR_ALL_SIZES,
    ON_CASES,
    TRUE,
    UNSETTLED,
    Result,
)
from paperlib.report.picture import GREY, Picture, canvas

_FILLS = {TRUE: "#D6EAF8", CORRECTED: "#FAD7A0", UNSETTLED: "#F1948A"}
_MARKS = {TRUE: "", CORRECTED: " †", UNSETTLED: " ?"}  # for a print in black and white
_BORDERS: dict[str, dict[str, Any]] = {
    FOR_ALL_SIZES: {"linewidth": 1.8},
    AT_FIXED_SIZES: {"linewidth": 0.6},
    ON_CASES: {"linewidth": 0.8, "linestyle": ":"},
}
_WIDTH, _HEIGHT = 0.75, 0.74  # of a box, in columns and in rows


def sources(results: Sequence[Result]) -> dict[str, list[str]]:
    """For each result, the nearest results that the paper derives it from, through any steps between."""
    owners = {record.id: result.name for result in results for record in result.records}

    def behind(id: str, own: str) -> set[str]:
        if owners.get(id, own) != own:
            return {owners[id]}
        return {source for used in transcript.uses(id) for source in behind(used, own)}

    found = {r.name: {source for record in r.records for source in behind(record.id, r.name)} for r in results}
    return {name: [other for other in found if other in names] for name, names in found.items()}


def graph(results: Sequence[Result]) -> Picture:
    from matplotlib.patches import Patch, Rectangle  # slow to load

    derived_from = sources(results)
    places = _places(derived_from)
    columns, rows = (max(place[i] for place in places.values()) + 1 for i in (0, 1))
    with canvas(height=0.27 * rows + 0.6) as figure:
        axes = figure.subplots()
        for result in results:
            x, y = places[result.name]
            style = {"facecolor": _FILLS[result.verdict], "edgecolor": "black", **_BORDERS[result.level]}
            axes.add_patch(Rectangle((x, y - _HEIGHT / 2), _WIDTH, _HEIGHT, zorder=3, **style))
            label = _short(result.name) + _MARKS[result.verdict]
            weight = "bold" if result.name.startswith("Theorem") else "normal"
            axes.text(x + _WIDTH / 2, y, label, ha="center", va="center_baseline", size=8.5, weight=weight, zorder=4)
            if main := _main(result.name, derived_from):
                _draw_arrow(axes, places[main], (x, y))
            if others := [source for source in derived_from[result.name] if source != main]:
                axes.text(x + _WIDTH + 0.04, y, f"also uses {_short(listed(others))}", va="center_baseline", size=8)
        axes.set(xlim=(-0.02, columns + 0.6), ylim=(rows - 0.4, -0.6))
        axes.set_axis_off()
        verdicts = dict.fromkeys(result.verdict for result in results)
        keys = [Patch(facecolor=_FILLS[verdict], label=verdict + _MARKS[verdict]) for verdict in verdicts]
        levels = [level for level in _BORDERS if any(result.level == level for result in results)]
        keys += [Patch(facecolor="white", edgecolor="black", label=level, **_BORDERS[level]) for level in levels]
        figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), columnspacing=1.2, fontsize=9)
        caption = "An arrow from A to B means that the paper derives B from A."
        return Picture.of(figure, "theorems", caption)


def _short(name: str) -> str:
    return name.replace("Corollary", "Cor.").replace("Algorithm", "Alg.")


def _draw_arrow(axes: Any, source: tuple[int, int], target: tuple[int, int]) -> None:
    """The arrows from one source share a trunk."""
    start, trunk = source[0] + _WIDTH, source[0] + _WIDTH + 0.1
    axes.plot([start, trunk, trunk], [source[1], source[1], target[1]], color=GREY, linewidth=0.7)
    style = {"arrowstyle": "-|>", "color": GREY, "linewidth": 0.7, "shrinkA": 0, "shrinkB": 1}
    axes.annotate("", target, (trunk, target[1]), arrowprops=style)


def _depth(name: str, derived_from: Mapping[str, Sequence[str]]) -> int:
    return max((_depth(source, derived_from) + 1 for source in derived_from[name]), default=0)


def _main(name: str, derived_from: Mapping[str, Sequence[str]]) -> str | None:
    """Its deepest source, beside which it is drawn."""
    return max(derived_from[name], key=lambda source: _depth(source, derived_from), default=None)


def _places(derived_from: Mapping[str, Sequence[str]]) -> dict[str, tuple[int, int]]:
    """The column and row of each result, in a tree that grows to the right. A result is level with its first child."""
    places, free_rows = {}, count()

    def place(name: str) -> int:
        rows = [place(child) for child in derived_from if _main(child, derived_from) == name] or [next(free_rows)]
        places[name] = _depth(name, derived_from), rows[0]
        return rows[0]

    for name, names in derived_from.items():
        if not names:
            place(name)
    return places
