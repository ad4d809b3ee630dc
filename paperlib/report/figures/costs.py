"""Operation counts against n, r and k."""

from collections.abc import Iterable
from typing import Any

from paperlib.report.costs import LABELS, total
from paperlib.report.picture import BLUE, GREEN, GREY, PURPLE, VERMILION, Picture, canvas

_LOOKS = {
    "lagrange": (BLUE, "o", "-"),
    "newton": (GREEN, "s", "-"),
    "reference_13": (GREEN, "s", "-"),
    "new": (VERMILION, "D", "-"),
    "stored": (PURPLE, "v", "--"),
    "horner": (GREY, "^", "--"),
    "fornberg": (GREY, "^", "--"),
}


def interpolation_costs() -> Picture:
    sizes, n = range(2, 17), 10
    with canvas() as figure:
        left, right = figure.subplots(1, 2)
        for name in (name for table, name in LABELS if table == 8):
            _draw(left, 8, name, sizes, [min(total(8, name, size, r) for r in _choices(name, size)) for size in sizes])
            _draw(right, 8, name, range(1, n), [total(8, name, n, r) for r in range(1, n)])
        left.set(xlabel="degree $n$", ylabel="operations", title="(a) Theorem 3.1 at its best $r$")
        right.set(xlabel="anchors $r$", title=f"(b) $n = {n}$", ylim=(0, None))
        figure.legend(handles=left.lines, loc="outside lower center", ncols=4)
        caption = "Operations to interpolate at one point (Table 8). The dashed rival is not in the paper."
        return Picture.of(figure, "costs_interpolation", caption)


def derivative_costs() -> Picture:
    sizes, n, k = range(4, 17), 12, 4
    with canvas() as figure:
        left, right = figure.subplots(1, 2, sharey=True)
        for name in (name for table, name in LABELS if table == 9):
            _draw(left, 9, name, sizes, [total(9, name, size, k) for size in sizes])
            _draw(right, 9, name, range(1, n + 1), [total(9, name, n, order) for order in range(1, n + 1)])
        left.set(xlabel="degree $n$", ylabel="operations", title=f"(a) $k = {k}$", yscale="log")
        right.set(xlabel="order of the derivative $k$", title=f"(b) $n = {n}$")
        figure.legend(handles=left.lines, loc="outside lower center", ncols=5, columnspacing=1.2)
        caption = "Operations to find one derivative (Table 9). The dashed rivals are not in the paper."
        return Picture.of(figure, "costs_derivative", caption)


def _choices(name: str, n: int) -> Iterable[int]:
    return range(1, n) if name == "new" else [n]


def _draw(axes: Any, table: int, name: str, x: range, y: list[int]) -> None:
    from matplotlib.ticker import MaxNLocator  # slow to load

    colour, marker, line = _LOOKS[name]
    axes.plot(x, y, color=colour, marker=marker, linestyle=line, markersize=3.2, label=LABELS[table, name])
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
