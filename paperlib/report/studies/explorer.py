"""An experiment with controls, for a notebook. Jupyter is imported on use, as the package does not need it."""

import os
from typing import Any

from paperlib.core.display.numbers import brief, scientific
from paperlib.core.errors import InputError
from paperlib.paper.experiment import Experiment
from paperlib.paper.experiment.setting import even_grid
from paperlib.report.figures.experiment import classical_against_modified
from paperlib.report.studies.sentences import findings

Output = dict[str, str]  # by media type
_LONG = ("function", "nodes", "samples")


def explore(**settings: str | int) -> None:
    """Show an experiment. Where a person is at the keyboard, each of the settings of `_outputs` gets a control.

    The results are ordinary outputs, which the controls replace. So they are saved with the notebook, as no widget is.
    """
    from IPython.display import display

    outputs = _outputs(**settings)
    if not _is_live():
        display(*outputs, raw=True)
        return
    import ipywidgets

    controls = {
        name: (ipywidgets.Text if isinstance(value, str) else ipywidgets.IntText)(
            value, description=name, continuous_update=False, layout={"width": "44em" if name in _LONG else "14em"}
        )
        for name, value in settings.items()
    }
    display(ipywidgets.HBox(list(controls.values()), layout={"flex_flow": "row wrap"}))
    places = [display(output, raw=True, display_id=True) for output in outputs]

    def redraw(change: object) -> None:
        try:
            fresh = _outputs(**{name: control.value for name, control in controls.items()})
        except InputError as error:  # no old result may stay beneath it
            fresh = [{"text/plain": text} for text in (f"InputError: {error}", "", "")]
        for place, output in zip(places, fresh, strict=True):
            place.update(output, raw=True)

    for control in controls.values():
        control.observe(redraw, "value")


def _outputs(
    function: Any,
    start: Any,
    step: Any,
    count: Any,
    nodes: Any = "",
    samples: Any = "",
    degree: Any = 4,
    anchors: Any = 3,
    dps: Any = 50,
) -> list[Output]:
    """Text, a figure and more text. Any `nodes` take the place of the grid, and any `samples` that of the function."""
    grid = _numbers(nodes) or even_grid(start, step, count)
    experiment = Experiment(_numbers(samples) or function, grid, degree=degree, n_anchors=anchors, dps=dps)
    picture = classical_against_modified(experiment)
    above = [_description(experiment), experiment._repr_markdown_()]
    below = [picture.legend, findings(experiment).text] if experiment.has_function else [picture.legend]
    below += [experiment.modified["stirling"]._repr_markdown_(), experiment.errors_modified.sheet.markdown()]
    if experiment.has_function and experiment.at:
        error = scientific(experiment.errors_modified.column("stirling")[0], experiment.dps)
        below.append(f"To {experiment.dps} digits, Stirling's error at {brief(experiment.at[0])} is `{error}`.")
    return [_text(above), {"image/svg+xml": picture.svg, "text/plain": repr(picture)}, _text(below)]


def _numbers(given: Any) -> Any:
    """A control holds them as text, with commas or spaces between."""
    return given.replace(",", " ").split() if isinstance(given, str) else list(given)


def _text(paragraphs: list[str]) -> Output:
    return {"text/markdown": "\n\n".join(paragraphs), "text/plain": "<text>"}


def _description(experiment: Experiment) -> str:
    nodes, spacing = experiment.nodes, "evenly" if experiment.is_even else "unevenly"
    return (
        f"These results are for {experiment.subject}, to {experiment.dps} digits, on {len(nodes)} {spacing} spaced "
        f"nodes from {brief(nodes[0])} to {brief(nodes[-1])}. The formulas have degree {experiment.degree}, and the "
        f"modified ones are exact at {experiment.n_anchors} of the nodes."
    )


def _is_live() -> bool:
    """Batch runs, such as nbval's, forbid input. They get no widget, as its id would differ on every run."""
    from IPython.core.getipython import get_ipython

    kernel = getattr(get_ipython(), "kernel", None)
    may_ask = kernel is not None and kernel.get_parent().get("content", {}).get("allow_stdin", False)
    return bool(may_ask) and not os.environ.get("PAPERLIB_RESULTS")
