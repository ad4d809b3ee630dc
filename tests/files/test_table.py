"""What `read_table` gives is ready to pass on, and what it says is in Python's words."""

import dataclasses
import datetime
import inspect
from fractions import Fraction

import numpy as np
import pytest

import paperlib as pl
from paperlib.cli.tables.options import Flags
from paperlib.files import rows

STACKED = "site,run,t,v,w\nB,1,2,4,0\nA,1,0,1,1\nB,1,0,0,2\nA,2,1,3,3\n"


def test_the_keywords_are_the_commands_options():
    keywords = set(inspect.signature(pl.read_table).parameters) - {"path", "progress"}
    assert keywords <= {field.name for field in dataclasses.fields(Flags)}


@pytest.mark.parametrize(
    ("x", "query", "step"),
    [
        (["1700000000.000001", "1700000000.000003"], "1700000000.000002", 2e-6),
        ([17 * 10**17 + 1, 17 * 10**17 + 3], 17 * 10**17 + 2, 2),
        (["2024-01-01", "2024-01-03"], np.datetime64("2024-01-02"), 172_800),
        (["10:00:00", "10:00:02"], datetime.timedelta(hours=10, seconds=1), 2),
        (["2024-01-01T09:00+09:00", "2024-01-01T02:00Z"], datetime.datetime(2024, 1, 1, 1, tzinfo=datetime.UTC), 7200),
    ],
)
def test_x_keeps_its_origin_and_its_steps(read, x, query, step):
    table = read(f"{x[0]},1\n{x[1]},3\n")
    assert pl.integrate(table.x, table.y) == pytest.approx(2 * step, rel=1e-14)
    assert pl.interpolate(table.x, table.y, query) == pytest.approx(2, rel=1e-14)


def test_times_with_a_zone_warn_of_a_query_with_none(read):
    table = read("2024-01-01T00:00+09:00,1\n2024-01-02T00:00+09:00,3\n")
    with pytest.warns(pl.AccuracyWarning, match="UTC"):
        assert pl.interpolate(table.x, table.y, np.datetime64("2024-01-01T03:00")) == 2


@pytest.mark.parametrize(
    "y",
    [
        [2**60 + i for i in range(5)],
        [f"{10**18 + 100 * i}" for i in range(5)],
        [10**30 + i for i in range(5)],
        [2**53 - 3 + i for i in range(5)],
        [2**60, 2**60 + 1, "", 2**60 + 3, 2**60 + 4],
        [f"{10**17 + i}.5" for i in range(5)],
    ],
)
def test_long_numbers_in_y_keep_their_digits(read, monkeypatch, y):
    monkeypatch.setattr(rows, "BLOCK_ROWS", 2)
    table = read("".join(f"{i},{value}\n" for i, value in enumerate(y)))
    assert pl.differentiate(table.x, table.y, nan_policy="omit") == pytest.approx(
        [float(Fraction(y[1]) - Fraction(y[0]))] * 5
    )
    assert "dps=" in table.notes[-1]


def test_floats_written_in_full_stay_floats(read):
    table = read("".join(f"{i},{value:.18e}\n" for i, value in enumerate([0.1, 0.3, 6.02e17])))
    assert (table.y.dtype, table.notes) == (float, ())


def test_with_dps_decimals_are_exact(read):
    table = read("0,0.1\n0.1,0.3\n", dps=40)
    assert pl.integrate(table.x, table.y) == Fraction(1, 50)


def test_a_list_of_columns_gives_a_row_for_each(read):
    table = read(STACKED, x=3, y=["w", 4], where={"site": "b"}, sort=True, noise="run")
    assert (table.x_name, table.y_names, table.lines.tolist()) == ("t", ("w", "v"), [4, 2])
    assert pl.integrate(table.x, table.y, noise=table.noise).tolist() == [2, 4]
    assert read(STACKED, x="t", y=["v"]).y.shape == (1, 4)


def test_groups(read, monkeypatch):
    monkeypatch.setattr(rows, "BLOCK_ROWS", 3)
    groups = read(STACKED, x="t", y="v", by="site", sort=True).groups
    assert [(name, pl.integrate(part.x, part.y)) for name, part in groups.items()] == [("B", 4), ("A", 2)]
    assert list(read(STACKED, by=["site", "run"]).groups) == [("B", "1"), ("A", "1"), ("A", "2")]
    assert read(STACKED, y="v", by=1, step=0.1).x.tolist() == [0, 0, 0.1, 0.1]


def test_names_of_groups_that_look_or_mean_the_same(read):
    assert list(read("g,t,v\né,0,1\n e\u0301 ,1,2\n", by="g").groups) == ["é"]
    table = read("g,t,v\n1.1,0,1\n1.10,1,2\n", by="g")
    assert list(table.groups) == ["1.1", "1.10"]
    assert "two groups" in table.notes[-1]
    with pytest.raises(pl.InputError, match=r"line 3, column 1.*no group"):
        read("g,t,v\na,0,1\n,1,2\n", by="g")


@pytest.mark.parametrize(
    ("keyword", "value"),
    [
        ("x", 0),
        ("x", 1.5),
        ("y", "nothing"),
        ("y", [True]),
        ("noise", 0.5),
        ("by", "nothing"),
        ("where", 3),
        ("step", "one"),
        ("step", 0),
        ("sort", "no"),
        ("dps", 0),
        ("decimal", "dot"),
        ("delimiter", 9),
        ("encoding", 8),
        ("date_format", 8),
        ("header", -1),
        ("first_line", "2"),
    ],
)
def test_a_bad_keyword_is_named(read, keyword, value):
    with pytest.raises(pl.InputError, match=keyword) as caught:
        read("t,v\n0,1\n1,2\n", **{keyword: value})
    assert caught.value.argument == keyword
    assert "--" not in str(caught.value)


def test_a_bad_cell_has_its_argument_and_index(read, monkeypatch):
    monkeypatch.setattr(rows, "BLOCK_ROWS", 2)
    with pytest.raises(pl.InputError, match="last_line=4") as caught:
        read("t,v\n0,1\n1,2\n2,3\n3,oops\n")
    assert (caught.value.argument, caught.value.index) == ("y", 3)


@pytest.mark.parametrize("path", [None, 0, "no such file.csv", "a\0b"])
def test_a_bad_path(path):
    with pytest.raises(pl.InputError) as caught:
        pl.read_table(path)
    assert caught.value.argument == "path"
