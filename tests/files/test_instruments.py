"""Files as instruments write them. Each holds y = 1, 2, 4 at x = 0, 1, 3, unless it says otherwise."""

import csv

import numpy as np
import pytest

from paperlib import InputError

X, Y = [0, 1, 3], [1, 2, 4]
SPACED, TABBED, COMMAS = (f"0{gap}1\n1{gap}2\n3{gap}4\n" for gap in " \t,")
THREE = "0 1 7\n1 2 7\n3 4 7\n"

# The content, and the name that y gets.
FOUND = {
    "a sentence of as many words": ("# Checked every morning.\n" + THREE, "y"),
    "a sentence that is no comment": ("Depth of snow\n" + THREE, "y"),
    "a sentence with a comma": ("# Measured twice, then averaged.\n" + COMMAS, "y"),
    "names in sentence case": ("# Load strain stress\n" + THREE, "strain"),
    "such names over a remark": ("# Load strain stress\n# It was read by two people\n" + THREE, "strain"),
    "such names set apart": ("Load strain stress\n\n" + THREE, "strain"),
    "names that look like settings": ("# k=0,k=1\n" + COMMAS, "k=1"),
    "names after a marker": ("~A DEPT GR\n" + SPACED, "GR"),
    "names after a keyword": ("#! FIELDS time d1\n" + SPACED, "d1"),
    "remarks after !": ("t, v, w\n" + THREE.replace(" ", ", ").replace("\n", " ! checked\n"), "v"),
    "a remark under the names": ("# t v\n# Calibrated today\n" + SPACED, "v"),
    "names that start with a capital": ("Time flow flag\n\n" + THREE, "flow"),
    "names that read like a title": ("Pos force speed\n" + THREE, "force"),
    "two words that may be either": ("Strain stress\n" + SPACED, "stress"),
    "two such words under a title": ("Run 4\nDose response\n" + SPACED, "response"),
    "two names over an empty line": ("Conc Abs\n\n" + SPACED, "Abs"),
    "a setting under the names": ("# t v\n# Operator: Smith\n" + SPACED, "v"),
    "a setting of as many words": ("# gain = 2\n*END*\n" + THREE, "y"),
    "settings and no names": ("FIRST\t0\nCOUNT\t3\nDATA\n" + TABBED, "y"),
    "a name that is a number": ("x-axis,1\nsecond,Volt\n" + COMMAS, "1"),
    "comments after !": ("! Made 2024\n! freq gain phase\n" + THREE.replace("\n", " ! checked\n", 1), "gain"),
    "comments after ;": ("; remark\n; t v\n" + SPACED, "v"),
    "names under a title": ("# Mean snow depth\n#\n# day depth flag\n# --------\n" + THREE, "depth"),
    "a name that is also a word": ("# t by bz\n" + THREE, "by"),
    "names like units under a title": ("# My data\n# t V\n" + SPACED, "V"),
    "names over a remark": ("# day depth\n# written by the logger\n" + SPACED, "depth"),
    "names with a capital over a remark": ("# Day depth\n# written by the logger\n" + SPACED, "depth"),
    "names over units in comments": ("# day depth\n# (d) (cm)\n" + SPACED, "depth"),
    "names after many comments": ("# a remark on it\n" * 700 + "# day depth\n" + SPACED, "depth"),
    "plotting commands": ('@ title "A"\n@ world 0 0 3 4\n@TYPE xy\n' + SPACED, "y"),
    "legends of as many words": ('@ s0 legend "P"\n@s1 legend "T"\n' + THREE, "y"),
    "a name that starts with @": ("@t,v\n" + COMMAS, "v"),
    "codes and units": ("STAMP,RECORD,Depth\nST,RN,mm\n,,Max\n0,5,1\n1,6,2\n3,7,4\n", "Depth"),
    "a code for the time": ("Time,Record,Acidity\nUT,N,pH\n0,5,1\n1,6,2\n3,7,4\n", "Acidity"),
    "a counter": ("t,Scan No,v\n0,11,1\n1,12,2\n3,13,4\n", "v"),
    "samples that are no counter": ("t,sample,v\n0,1,9\n1,2,9\n3,4,9\n", "sample"),
    "settings above": (
        "Maker\tAcme\nRange\t5\t5\nGain\t2\t2\nStart\t0.0\t0.0\n**end**\nt\tA\tB\n" + THREE.replace(" ", "\t"),
        "A",
    ),
    "many settings above": ("".join(f"key{i},{i}\n" for i in range(30)) + "t,v\n" + COMMAS, "v"),
    "counts above": ("12,1001,2\nA site\n2024,5,1,2024\nt,v\n" + COMMAS, "v"),
    "padding": ("Unit 7" + "\0" * 300 + "\r\nt,v\n" + COMMAS + "\0" * 500, "v"),
    "padded rows": ("t v\n" + SPACED.replace("\n", "\0" * 30 + "\n"), "v"),
    "vectors": ("0 ((1 5) (2 2))\n1 ((2 5) (2 2))\n3 ((4 5) (2 2))\n", "y"),
    "vectors and words": ("0\t(1 5) ok\n1\t(2 5) ok\n3\t(4 5) ok\n", "y"),
    "pairs": ("(0, 1)\n(1, 2)\n(3, 4)\n", "y"),
    "a vector that is one cell": ("t\tv\tw\n0\t1\t[1 2]\n1\t2\t[1 2]\n3\t4\t[1 2]\n", "v"),
    "field widths": ("t\tv\tcode\n4n\t8n\t2s\n" + TABBED.replace("\n", "\tA\n"), "v"),
    "a name that goes on with %": ('t,"humidity\n% of full"\n' + COMMAS, "humidity % of full"),
    "a name that goes on with #": ('t,"sensor\n# 2"\n' + COMMAS, "sensor # 2"),
    "a very long cell": ('t,v,note\n0,1,"' + "a, " * 50_000 + '"\n1,2,b\n3,4,c\n', "v"),
}


@pytest.mark.parametrize(("content", "name"), FOUND.values(), ids=FOUND)
def test_the_table_and_its_names_are_found(read, content, name):
    limit = csv.field_size_limit()
    table = read(content)
    assert (table.x.tolist(), table.y.tolist(), table.y_names) == (X, Y, (name,))
    assert csv.field_size_limit() == limit


def test_names_that_read_like_a_title_are_taken_if_the_first_is_asked_for(read):
    assert read("# Strain stress flag\n" + THREE, x="strain", y="stress").y.tolist() == Y


def test_the_names_of_a_table_in_the_preamble_are_not_put_over_the_data(read):
    with pytest.raises(InputError, match="'gain' is not a column"):
        read("channel,gain,offset\n1,2,0\nt,v\n" + COMMAS, y="gain")


def test_a_mistyped_name_gets_the_blame(read):
    with pytest.raises(InputError, match=r"y='Dpeth' is not a column. Did you mean 'Depth'") as caught:
        read("Stamp,Depth,Flag\nfirst,second,third\n0,1,1\n1,2,1\n", x="Stamp", y="Dpeth")
    assert caught.value.argument == "y"


def test_notes_tell_what_was_skipped_and_where_the_names_are(read):
    skipped, names = read("Range,5\nGain,2\nt,v\n" + COMMAS).notes
    assert skipped.startswith("lines 1, 2: skipped")
    assert "from line 3" in names
    assert "from line 1" in read("# t v\n" + SPACED).notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t,v\n0s,1m\n1,2\n3,4\n", "line 2, column 1"),
        (SPACED + ">> End of data <<\n", "line 4.*last_line=3"),
        ("3 2\n" + THREE, "line 1.*first_line=2"),
        ("t v\n0 (1)\n1 2\n", "line 2, column 2.*write -1"),
        ("t,v\n" + COMMAS + "least,most,mean\n1,4,2\n", "line 5"),
        ("site,t,v\nA,0,1\nA,1,2\nA,3,4\nn,mean\n3,2\n", "line 2, column 1"),
    ],
)
def test_data_are_not_passed_over_as_a_preamble(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_spoilt_first_value_of_a_lone_column_is_not_its_name(read):
    with pytest.raises(InputError, match="line 2, column 1"):
        read("v\n#DIV/0!\n1\n2\n", step=1)


def test_no_advice_to_skip_a_row_that_is_like_the_rest(read):
    with pytest.raises(InputError, match=r"is not a number$"):
        read("0,1kg\n1,2kg\n3,4kg\n")


@pytest.mark.parametrize(
    "fill", ["-99.99", "-999", "-9", "9999", "-999.25", "-32768", "65535", "9.96921e36", "-1e30", "-9.99e-29"]
)
@pytest.mark.parametrize("dps", [None, 20])
def test_a_fill_value_is_noted_until_it_is_named(read, fill, dps):
    content = f"t,v\n0,400\n1,{fill}\n2,402\n3,{fill}\n"
    (note,) = read(content, dps=dps).notes
    assert "lines 3, 5" in note
    assert float(note.rpartition("missing=")[2]) == float(fill)
    table = read(content, dps=dps, missing=float(fill))
    assert (table.y != table.y).tolist() == [False, True, False, True]
    assert not table.notes


@pytest.mark.parametrize("values", ["97 98 99", "0 -1 -9", "999.2 1001 1013", "1e21 2e21 3e21", "99 99 99", "1 5 900"])
def test_ordinary_values_get_no_note(read, values):
    assert not read("".join(f"{i},{value}\n" for i, value in enumerate(values.split()))).notes


def test_marks_in_words_and_in_any_notation(read):
    table = read("t;v\n-1;OVER\n0;-1,00\n1;2,5\n2;inf\n", missing=["over", -1, "inf", "-7"])
    assert table.x.tolist() == [-1, 0, 1, 2]
    assert np.isnan(table.y).tolist() == [True, True, False, True]
    assert table.notes == ("missing='-7' matches no cell",)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("20240131T0930.5", "2024-01-31T09:30:30"),
        ("2024-01-31T09:30.25", "2024-01-31T09:30:15"),
        ("2024-01-31T09.5+01", "2024-01-31T08:30:00Z"),
        ("20240131T093000.123456789Z", "2024-01-31T09:30:00.123456789Z"),
        ("20240131T0930-0030", "2024-01-31T10:00:00Z"),
        ("2024-031", "2024-01-31"),
        ("2024366T12", "2024-12-31T12:00:00"),
        ("2024-060 06:00", "2024-02-29T06:00:00"),
        ("2024-W05-3T09:30", "2024-01-31T09:30:00"),
        ("2024W05", "2024-01-29"),
        ("2024-01-31T24:00:00.0", "2024-02-01"),
        ("24:00:00.0", "24:00:00"),
        ("09:30:00Z", "09:30:00Z"),
        ("09:30+01:00", "08:30:00Z"),
        ("T0930", "09:30:00"),
        ("PT1S", "00:00:01"),
        ("P1DT1.5H", "25:30:00"),
        ("-PT0.25S", "-00:00:00.250"),
        ("P0Y0M2W", "336:00:00"),
    ],
)
def test_iso_8601(read, text, written):
    table = read(f"t,v\n{text},1\n")
    assert table.abscissa.text(table.x_column.values) == [written]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2016-12-31T23:59:60Z", "leap second"),
        ("20161231T235960", "leap second"),
        ("23:59:60", "leap second"),
        ("P1M", "no fixed length"),
        ("2023-366", "not a valid date"),
        ("2024-01-31T24:00:01", "not a valid date"),
        ("2024-01-31T09:30:00.0000000001", "finer than a nanosecond"),
        ("09:30.5", "%M:%S.%f"),
    ],
)
def test_a_time_that_cannot_be_held_is_refused_by_its_cause(read, text, cause):
    with pytest.raises(InputError, match=f"line 2, column 1.*{cause}"):
        read(f"t,v\n{text},1\n")
