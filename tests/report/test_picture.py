import matplotlib

from paperlib.report.figures.costs import interpolation_costs


def test_a_figure_has_the_same_bytes_whatever_the_users_settings():
    plain = interpolation_costs().svg
    with matplotlib.rc_context({"font.size": 30, "svg.fonttype": "none", "lines.marker": "*"}):
        assert interpolation_costs().svg == plain
        assert matplotlib.rcParams["font.size"] == 30
    assert "<dc:date>" not in plain
