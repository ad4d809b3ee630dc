import re

import numpy as np
import pytest
from matplotlib.figure import Figure

import paperlib as pl
from paperlib.report.figures.samples import Curve, Panels, draw_panels
from paperlib.report.studies.flood import Flood
from tests.report.notebook import run

START = np.datetime64("2024-03-30T21:00:00")


def discharge(times):
    s = (times - START) / np.timedelta64(6, "h")
    return 12 + 110 * s**4 * np.exp(4 - 4 * s)


def test_the_logger_file_holds_the_stated_discharge():
    flood = Flood(noise=0)
    table = pl.read_table(flood.saved())
    misfit = abs(table.y - discharge(table.x_column.values))
    assert np.isnan(misfit).sum() == 1
    assert np.nanmax(misfit) <= 0.005


def test_the_true_rate_and_volume_belong_to_that_discharge():
    times = START + np.arange(36_001).astype("m8[s]")
    flow = discharge(times)
    assert Flood().rate(times[[9000]]) == pytest.approx((flow[9001] - flow[8999]) * 1800)
    assert Flood().volume(times[[0, -1]]) == pytest.approx([0, flow.sum() - (flow[0] + flow[-1]) / 2])


@pytest.mark.parametrize("direction", [1, -1])
def test_a_long_table_is_thinned_and_keeps_its_spike(direction):
    x, y = np.arange(100_000.0)[::direction], np.zeros(100_000)
    y[54_321] = 7
    figure = Figure()
    draw_panels(figure, [Panels(Curve("y", x, y), Curve("result", x, y, y + 1))], "x")
    drawn = figure.axes[0].lines[0].get_ydata()
    assert len(drawn) < 4000
    assert drawn.max() == 7


def test_the_notebook_on_a_readers_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    depth = np.linspace(0, 3, 60)
    salinity = 7 + depth / 6 + np.random.default_rng(1).normal(0, 0.01, 60)  # whose integral is 21.75
    content = "depth,salinity\n" + "".join(f"{a:.5f},{b:.4f}\n" for a, b in zip(depth, salinity, strict=True))
    path = tmp_path / "mine.csv"
    path.write_text(content)
    before = path.stat().st_mtime_ns
    text = run(10, path=str(path)).everything
    assert (path.read_text(), path.stat().st_mtime_ns, list(tmp_path.iterdir())) == (content, before, [path])
    assert "salinity against depth" in text
    assert "<!-- salinity -->" in text
    assert re.search(r"21\.7[45]\d+ ± 0\.0\d+", text)
    assert not re.search("true|gauge|river|the flood|discharge|m³|UTC", text, re.IGNORECASE)


def test_a_newest_first_file_gets_a_note_and_keeps_its_units(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("Time (s),Speed [km/h]\n" + "".join(f"{t},{2 * t}\n" for t in range(6, -1, -1)))
    shown = run(10, path=str(path)).outputs
    [integrals] = [text for text in shown if "| integral (km/h · s) |" in text]
    assert "x descends" in integrals
    assert "| -36 " in integrals
    assert any("<!-- derivative (km/h per s) -->" in text for text in shown)


def test_the_advice_of_an_error_can_be_followed_in_the_settings(tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("x,y\n" + "".join(f"{x},{y}\n" for start, y in [(0, 1), (8, 3)] for x in range(start, start + 9)))
    with pytest.raises(pl.InputError, match="breaks='repeats'"):
        run(10, path=str(path))
    shown = run(10, path=str(path), options={"breaks": "repeats"}, units={"y": "V"}).everything
    assert "| points=2 | 32 " in shown
    assert "integral (V · x)" in shown


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"path": "absent.csv"}, r"there is no file /.*absent\.csv\. A relative path starts"),
        ({"reading": {"breaks": 1}}, "reading must be a dictionary with keys from .*sort"),
        ({"options": {"sort": True}}, "options must be a dictionary with keys from .*breaks"),
        ({"units": "m"}, "units must be"),
        ({"y": "Level"}, "Level"),
        ({"time_unit": "hours"}, "time_unit"),
    ],
)
def test_a_mistake_in_the_settings_is_named(settings, message):
    with pytest.raises(pl.InputError, match=message):
        run(10, **settings)
