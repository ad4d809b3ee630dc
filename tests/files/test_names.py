"""Names are found by structure and by what the user asks for. A doubt is a warning, and no refusal."""

import numpy as np
import pytest

from paperlib import AccuracyWarning
from paperlib.files import columns

TWO, THREE = "0 1\n1 2\n3 4\n", "0 7 1\n1 7 2\n3 7 4\n"

NAMED = [
    ("# time flux\n# dark frame subtracted\n" + TWO, "flux"),
    ("# time flux\n# Flux corrected twice\n#\n# checked\n" + TWO, "flux"),
    ("# Freq real imag\n" + THREE, "imag"),
    ("# k=0,k=1,k=2\n" + THREE.replace(" ", ","), "k=2"),
    ("k=0 k=1 k=2\n" + THREE, "k=2"),
    ("Load strain stress\n\n" + THREE, "stress"),
    ("~A DEPT GR NPHI\n" + THREE, "NPHI"),
    ("~ASCII DEPT GR\n" + TWO, "GR"),
    ("#! FIELDS time d1 d2\n#! SET min 0\n" + THREE, "d2"),
    ("# Columns: t u v\n" + THREE, "v"),
    ("ITEM: ATOMS t u v\n" + THREE, "v"),
    ('VARIABLES = "t" "v"\n' + TWO, "v"),
    ("* t v\n" + TWO, "v"),
    ("Time/min Mass/%\n" + TWO, "Mass"),
    ("# t/s T/°C\n" + TWO, "T/°C"),
    ('t,"Mass, g"\n' + TWO.replace(" ", ","), "mass"),
    ("Mass,12.5\nTime/min,Mass/%\n" + TWO.replace(" ", ","), "Mass"),
    ("t,m,v\ns,slug,m/s\n0,1,7\n1,2,7\n3,4,7\n", "m"),
    ("# V sweep\n# t V\n" + TWO, "V"),
    ("strain,high\nLoad,strain\n" + TWO.replace(" ", ","), "strain"),
    ("# flux calibrated\n# Freq flux\n" + TWO, "flux"),
    ("t Mass/% Mass(g)\n" + THREE, "Mass"),
    ("t,for,is\n" + THREE.replace(" ", ","), "is"),
]


@pytest.mark.parametrize(("content", "name"), NAMED)
def test_a_name_that_is_given_is_found(read, content, name):
    table = read(content, y=name)
    assert (table.x.tolist(), table.y.tolist()) == ([0, 1, 3], [1, 2, 4])


@pytest.mark.parametrize("remark", ["dark frame subtracted", "dark subtracted", "run 2"])
def test_x_and_y_are_found_above_a_remark(read, remark):
    table = read(f"# y x\n# {remark}\n1 0\n2 2\n3 4\n")
    assert (table.x.tolist(), table.y.tolist()) == ([0, 2, 4], [1, 2, 3])


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Time Flow rate Temp Pres\n0 5 6 7\n1 5 6 8\n", {"header": 1, "y": "Temp"}, "5 names.* 4 cells.*column 4"),
        ("t,flow, rate,v\n0,5,6\n1,5,7\n", {"y": "rate"}, "4 names.* 3 cells.*column 3"),
        ("# Mean snow depth\n# day depth\n" + THREE, {"y": "depth"}, "line 1, which may be the wrong one.*column 3"),
        ("t,m,L\ns,kg,m\n0,5,6\n1,5,7\n", {"y": "m"}, "line 1, which may be the wrong one.*column 2"),
        ("# all the flux\n" + THREE, {"y": "flux"}, "line 1, which may be the wrong one.*column 3"),
    ],
)
def test_a_name_that_may_be_over_another_column_warns(read, content, options, message):
    with pytest.warns(AccuracyWarning, match=message):
        read(content, **options)
    read(content, **options | {"y": 3})


@pytest.mark.parametrize("separator", ";\t| ")
@pytest.mark.parametrize("day", ["2024-03-0{}", "0{}.03.2024", "2024-03-0{} 12:00"])
def test_a_date_does_not_swallow_the_cells_after_it(read, separator, day):
    rows = [["date", "station", "level"], *([day.format(i), "Mill", f"{i},5"] for i in (1, 2))]
    assert read("".join(separator.join(row) + "\n" for row in rows), y="level").y.tolist() == [1.5, 2.5]


def test_a_zone_after_a_space_is_part_of_its_time(read):
    assert read("2024-03-01 12:00:00 -0100,5\n2024-03-02 12:00:00 -0100,6\n").y.tolist() == [5, 6]


@pytest.mark.parametrize(
    ("rows", "mark"),
    [
        ('0,1.5\n1,"-9,999"\n2,-9.999\n', "-9,999"),
        ("0,1.5\n1,-9999\n2,-9.999\n", "-9,999"),
        ("0;1,5\n1;-9.999\n2;-9,5\n", "-9.999"),
        ("0;1,5\n1;-9,9990\n2;-9999\n", "-9,999"),
        ("0,1.5\n1,-99.9\n2,-999\n", "-99,9"),
        ("0;1,5\n1;-9 999\n2;3\n", "-9 999"),
    ],
)
@pytest.mark.parametrize("dps", [None, 20])
def test_a_mark_is_read_as_the_cells_are(read, rows, mark, dps):
    y = read(rows, missing=mark, dps=dps).y
    assert (y != y).tolist() == [False, True, False]


@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("groups", [("#1", "#2"), ("%RH", "T"), ("T", "%RH")])
def test_a_group_may_start_as_a_comment_does(read, separator, groups):
    rows = "".join(f"{group} {x} {x + i}\n" for i, group in enumerate(groups) for x in (0, 1))
    content = "# logged\n" + ("g t v\n" + rows).replace(" ", separator) + "#checked 3 times\n"
    found = read(content, by="g").groups
    assert {name: table.y.tolist() for name, table in found.items()} == {groups[0]: [0, 1], groups[1]: [1, 2]}
    assert read(content, where={"g": groups[1]}).y.tolist() == [1, 2]


@pytest.mark.parametrize("content", ["g,t,v\n#A,0,9\nA,0,1\nA,1,2\n#A,2,9\n", "id,g,t,v\np,A,0,1\nq,A,1,2\n#r,A,2,9\n"])
def test_a_row_that_is_struck_out_stays_a_comment(read, content):
    assert {name: table.y.tolist() for name, table in read(content, by="g", x="t", y="v").groups.items()} == {
        "A": [1, 2]
    }


def test_each_name_is_spelled_out_a_fixed_number_of_times(read, monkeypatch):
    calls, printable = [], columns.printable
    monkeypatch.setattr(columns, "printable", lambda name: calls.append(name) or printable(name))
    counts = []
    for width in 100, 200:
        names = [f"c{i}" for i in range(width)]
        table = read(
            ",".join(["t", *names]) + "\n" + ",".join(map(str, range(width + 1))), y=list(map(str.upper, names))
        )
        assert np.array_equal(table.y[:, 0], np.arange(1, width + 1))
        counts.append(len(calls) - sum(counts))
    assert counts[1] < 2.1 * counts[0]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("site,x,y\nT01,0,1\nT02,1,2\nT03,3,3\n", {}),
        ("site t v\n@a 0 1\n@b 1 2\n@c 3 3\n", {"x": "t", "y": "v"}),
        ("t,Sample,site\n0,1,A\n1,2,A\n3,3,B\n", {}),
        ("t,Sample,share\n0,1,5%\n1,2,6%\n3,3,7%\n", {}),
    ],
)
def test_a_column_of_labels_does_not_disturb_the_numbers(read, content, options):
    table = read(content, **options)
    assert (table.x.tolist(), table.y.tolist()) == ([0, 1, 3], [1, 2, 3])
