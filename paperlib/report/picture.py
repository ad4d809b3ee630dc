"""Figures in one style, as SVG that is the same on every run."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which readers with a colour deficiency can tell apart.
BLUE, VERMILION, GREEN, PURPLE, SKY, GREY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#56B4E9", "#555555"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, "#E69F00", SKY, GREY)

_STYLE: dict[Any, Any] = {
    "font.family": "STIXGeneral",  # ships with matplotlib, so it is the same everywhere
    "mathtext.fontset": "stix",
    "font.size": 10.5,
    "axes.titlesize": 10.5,
    "axes.prop_cycle": f"cycler(color={COLOURS})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "figure.constrained_layout.h_pad": 0.07,
    "svg.hashsalt": "paperlib",
}


@contextmanager
def canvas(height: float = 3.2, width: float = 7.2) -> Iterator["Figure"]:
    """A blank figure, sized in inches. Draw and save it inside the block, where the user's own settings are off."""
    import matplotlib.style  # slow to load
    from matplotlib.figure import Figure

    with matplotlib.style.context(["default", _STYLE]):
        yield Figure(figsize=(width, height), layout="constrained")


@dataclass(frozen=True, repr=False)
class Picture:
    """A finished figure, which goes to figures/NAME.svg."""

    name: str
    caption: str
    svg: str

    @classmethod
    def of(cls, figure: "Figure", name: str, caption: str) -> "Picture":
        """Finish a figure. Call it inside the block of its `canvas`."""
        _freeze_layout(figure)
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
        return cls(name, caption, text.getvalue())

    @property
    def path(self) -> str:
        return f"figures/{self.name}.svg"

    @property
    def legend(self) -> str:
        return f"{self.caption} *The figure is this project's; the paper has none.*"

    def files(self) -> dict[str, str]:
        """Its SVG, by path in a results folder."""
        return {self.path: self.svg}

    def markdown(self) -> str:
        """The image and its caption, for a page at the top of a results folder."""
        return f"![{self.name.replace('_', ' ')}]({self.path})\n\n{self.legend}"

    def _ipython_display_(self) -> None:
        from IPython.display import display  # only IPython calls this

        for kind, content in [("image/svg+xml", self.svg), ("text/markdown", self.legend)]:
            display({kind: content, "text/plain": repr(self)}, raw=True)

    def __repr__(self) -> str:
        return f"<figure {self.name}>"


def _freeze_layout(figure: "Figure") -> None:
    """Lay the axes out, then round their places. The solver's last bits vary, and SVG ids are hashed from them."""
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for axes in figure.axes:
        left, bottom, width, height = (round(float(side), 4) for side in axes.get_position(original=True).bounds)
        axes.set_position((left, bottom, width, height))
