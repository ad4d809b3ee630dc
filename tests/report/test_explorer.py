from types import SimpleNamespace

import pytest

from paperlib.report.picture import Picture
from paperlib.report.studies import explorer

pytest.importorskip("ipywidgets")


@pytest.fixture
def live(monkeypatch):
    """The controls by name, and the outputs that a saved notebook would hold."""
    shown = []

    def display(thing, **options):
        index = len(shown)
        shown.append(thing)
        return SimpleNamespace(update=lambda fresh, raw: shown.__setitem__(index, fresh))

    monkeypatch.setattr("IPython.display.display", display)
    monkeypatch.setattr(explorer, "_is_live", lambda: True)
    monkeypatch.setattr(explorer, "classical_against_modified", lambda e: Picture("name", "", f"<svg {e.subject}>"))
    explorer.explore(function="x^2", nodes="", samples="", start="0", step="1", count=7, dps=20)
    controls = {control.description: control for control in shown[0].children}
    return controls, lambda: "\n".join(text for output in shown[1:] for text in output.values())


def test_a_control_replaces_every_result_and_they_are_not_in_a_widget(live):
    controls, saved = live
    assert "$f(x) = x^{2}$, to 20 digits" in saved()
    controls["function"].value = "x^5"
    assert "x^{2}" not in saved()
    assert "243.000000" in saved()  # the formula starts from f(3)
    assert "Errors of the modified formulas" in saved()


def test_a_mistake_leaves_only_its_message(live):
    controls, saved = live
    controls["function"].value = "sine(x)"
    assert "sine" in saved()
    assert "svg" not in saved()
    assert "formula" not in saved().replace("sine", "")


def test_the_controls_take_uneven_nodes_and_samples(live):
    controls, saved = live
    controls["nodes"].value = "0, 1, 2, 4, 5, 7"
    assert "6 unevenly spaced nodes from 0 to 7" in saved()
    controls["samples"].value = "1.0 2.1 3.9 8.2 9.9 14.3"
    assert "Residuals of the modified formulas" in saved()
    assert "The largest error" not in saved()
