"""One small table, saved in many ways. Each gives the same samples, or a message with the cause and the remedy."""

import gzip
import io
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from paperlib import InputError
from paperlib.files import read_table, reader, rows, source

X, Y = [0, 0.5, 2, 3.25], [1.5, -2, 1250.25, 4]
BODY = "0,1.5\n0.5,-2\n2,1250.25\n3.25,4\n"
CLEAN = "time,höhe\n" + BODY
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
SPACED = BODY.replace(",", "   ")


def samples(found):
    return found.x.tolist(), found.y.tolist()


SAME = {
    "clean": CLEAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no last newline": CLEAN.rstrip(),
    "dos end of file": CLEAN + "\x1a",
    **{name: CLEAN.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]},
    "decomposed accent": CLEAN.replace("ö", "o\u0308"),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "markdown": "| time | höhe |\n|---|---|\n" + "".join(f"| {x} | {y} |\n" for x, y in zip(X, Y, strict=True)),
    "spaces": "  time höhe\n" + SPACED,
    "aligned by tabs": "time\thöhe\n0\t\t1.5\n0.5\t-2\n2\t\t1250.25\n3.25\t4\n",
    "padded": CLEAN.replace(",", " , "),
    "quoted": "".join('"' + line.replace(",", '" , "') + '"\n' for line in CLEAN.splitlines()),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "leading separator": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "quoted decimal commas": 'time,höhe\n0,"1,5"\n"0,5",-2\n2,"1250,25"\n"3,25",4\n',
    "thousands commas": CLEAN.replace("1250.25", '"1,250.25"'),
    "thousands points": GERMAN.replace("1250", "1.250"),
    "thousands spaces": GERMAN.replace("1250", "1\u202f250"),
    "minus sign": CLEAN.replace("-", "\N{MINUS SIGN}"),
    "exponents and ratios": CLEAN.replace("1250.25", "1.25025D+03").replace("0.5,", "1/2,").replace("1.5", "15E-1"),
    "title": 'Run 5, 3" pipe\n\n' + CLEAN,
    "details": "Operator,Ada\nSamples,4\nDate,2024-01-31\n\n" + CLEAN,
    "group names": "Input,Output\n" + CLEAN,
    "units": "time,höhe\ns,m/s\n" + BODY,
    "title and units": "Run,first\ntime,höhe\n[s],[furlong]\n" + BODY,
    "units in words": "time,höhe\nsecond,metre\n" + BODY,
    "units that start like numbers": "time,höhe\n10^3 s,1/m\n" + BODY,
    "no unit": "time,höhe\ns,1\n" + BODY,
    "dashes": "time,höhe\n-,-\n" + BODY,
    "excel hint": "sep=;\n" + GERMAN,
    "comments": '# a "remark, 1, 2\n' + CLEAN.replace("2,1250", "% pause\n// again\n2,1250") + "# end",
    "many comments": "# remark\n" * 2000 + CLEAN,
    "trailing comment": "time höhe\n" + SPACED.replace("-2", "-2 # 3 repeats"),
    "numpy header": "# made today by hand\n# time höhe\n" + SPACED,
    "empty rows": "\n,\n" + CLEAN.replace("2,1250", "\n , \n2,1250") + ",\n\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "pandas index": ",time,höhe\n" + "".join(f"{i},{line}\n" for i, line in enumerate(BODY.splitlines())),
    "R row names": '"time" "höhe"\n' + "".join(f'"{i}" {line}\n' for i, line in enumerate(SPACED.splitlines())),
    "notes": 'time,höhe,note\n0,1.5,"a, b; c"\n0.5,-2\n2,1250.25,"two\nlines"\n3.25,4,we saw 3 or 4\n',
    "words after spaces": "time höhe note\n" + SPACED.replace("\n", " all is well\n"),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
@pytest.mark.parametrize("columns", [{}, {"x": "TIME", "y": "Höhe"}], ids=["default", "named"])
def test_the_same_table_however_it_is_saved(read, content, columns):
    found = read(content, **columns)
    assert samples(found) == (X, Y)
    assert found.x_name == "time"


@pytest.mark.parametrize(
    "content", [BODY, SPACED, "\ufeff" + BODY, "My first run\n" + SPACED, "Title\n" + BODY, GERMAN.partition("\n")[2]]
)
def test_without_a_header_the_first_row_is_data(read, content):
    assert samples(read(content)) == (X, Y)


@pytest.mark.parametrize("header", [" Time (s) , Flow Rate [l/s]", '"Time\n(s)",flow_rate', "Time (s)  Flow rate"])
def test_names_are_found_in_any_spelling(read, header):
    found = read(f"{header}\n{BODY if ',' in header else SPACED}", x="flow rate", y="time")
    assert samples(found) == (Y, X)


def test_default_columns(read):
    assert samples(read("y,note,x\n1,a,2\n3,b,4\n")) == ([2, 4], [1, 3])
    assert samples(read("t,x,y\n1,2,3\n4,5,6\n")) == ([1, 4], [2, 5])
    assert samples(read("a,A\n1,2\n3,4\n", x="A")) == ([2, 4], [1, 3])
    assert samples(read("nm,25,50\n1,2,3\n4,5,6\n", x="nm", y="50")) == ([1, 4], [3, 6])
    assert samples(read("rownames,a,b\n1,2,3\n2,5,6\n")) == ([2, 5], [3, 6])
    assert samples(read("a,b,day\n1,2,2024-01-01\n4,5,2024-01-02\n")) == ([1, 4], [2, 5])
    assert samples(read("% dry,v\n1,2\n4,5\n", x="v", y="% dry")) == ([2, 5], [1, 4])
    for content in "v,day\n7,2024-01-01\n", "id,day,v\n1,2024-01-01,7\n":
        found = read(content)
        assert (found.x_name, found.y_names[0]) == ("day", "v")


SETTLED = [
    ("x\ty\n1\t1,250\n2\t2,500\n", "line 2, column 2 .* 1.250 or 1250.*decimal=", {"decimal": ","}, [1.25, 2.5]),
    ('x,y\n1,"1,250"\n2,"2,500"\n', "decimal=", {"decimal": "."}, [1250, 2500]),
    ("x;y\n1;1.250\n2;2.500\n3;3.750\n4;4,5\n", "decimal=", {"decimal": ","}, [1250, 2500, 3750, 4.5]),
    ("x,y\n1,5\n2,6\nTotal,11\n", "line 4, column 1 .*last_line=3", {"last_line": 3}, [5, 6]),
    ("x;y\n1;950\n2;1.250\n", "line 3, column 2.*decimal=", {"decimal": ","}, [950, 1250]),
    ("x;y\n1;950\n2;1,250\n", "line 3, column 2.*decimal=", {"decimal": ","}, [950, 1.25]),
    ("x,y\nstart,1\n1,5\n2,6\n", "line 2, column 1 .*first_line=3", {"first_line": 3}, [5, 6]),
    ("nm,25\n1,5\n2,6\n", "line 1, column 1.*header=1", {"header": 1}, [5, 6]),
    ("x,y\n01/02/2024,5\n02/02/2024,6\n", "line 2.*'%d/%m/%Y' or .*'%m/%d/%Y'", {"date_format": "%d/%m/%Y"}, [5, 6]),
    ("site,t,v\nA,1,5\nB,2,6\n", "'A' is not a number.*x= and y=", {"x": "t", "y": "v"}, [5, 6]),
    ("a,b,c\n1,p,5\n2,q,6\n", "y=", {"y": "3"}, [5, 6]),
    ("v\n5\n6\n", "step=", {"step": "1"}, [5, 6]),
    ("x,y\n1,1e999\n2,6\n", "dps=", {"dps": 30}, [10**999, 6]),
    ("text\n" * 600 + "1,5\n2,6\n", "first_line=", {"first_line": 601}, [5, 6]),
]


@pytest.mark.parametrize(("content", "message", "option", "y"), SETTLED, ids=range(len(SETTLED)))
def test_a_doubt_is_refused_with_the_option_that_settles_it(read, content, message, option, y):
    with pytest.raises(InputError, match=message):
        read(content)
    assert samples(read(content, **option))[1] == y


def test_one_column_of_decimal_commas(read):
    with pytest.raises(InputError, match="one number or two"):
        read("v\n1,5\n2,5\n", step="0.1")
    assert samples(read("v\n1,5\n2,5\n3\n4\n", step="0.1", decimal=",")) == ([0, 0.1, 0.2, 0.3], [1.5, 2.5, 3, 4])


def test_with_a_step_no_sample_can_go_missing_unseen(read):
    with pytest.raises(InputError, match="line 3 is empty"):
        read("v\n1\n\n3\n", step="1")
    assert read("v\nNA\n1\n3\n\n", step="1").lines.tolist() == [2, 3, 4]


@pytest.mark.parametrize("bad", ["oops", "1..2", "1_0", "12 kg", "#DIV/0!", "inf", "5%", "10²", "0x1F", "1/0"])
@pytest.mark.parametrize("header", ["x,y\n", ""])
def test_a_bad_cell_is_named_wherever_it_stands(read, header, bad):
    for row in range(4):
        for column in range(2):
            cells = [line.split(",") for line in BODY.splitlines()]
            cells[row][column] = bad
            with pytest.raises(InputError, match=f"line {row + 1 + bool(header)}, column {column + 1}"):
                read(header + "".join(",".join(line) + "\n" for line in cells))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("x,y\n", "no rows of numbers"),
        ("x,y\n0,5,1,5\n1,5,2,5\n", "line 2, column 3.* 4 cells"),
        (CLEAN.replace("1250", "1,250"), "line 4, column 3"),
        ("a b c\n1 2 3\n2 4\n3 4 5\n", "line 3.*write NaN"),
        (CLEAN + CLEAN, "line 6, column 1"),
        ("1,2\nlost,row\n3,4\n5,6\n", "line 2, column 1"),
        ('x,y,note\n0,1,a\n1,2,"open\n2,3,b\n', "line 3: a quote"),
        (GERMAN.replace("3,25", "3.25"), "line 5, column 1.*decimal comma"),
        ("x,y\n1,2\n,3\n4,5\n", "line 3, column 1.*x is missing"),
        ("x,y\nNaN,NaN\n1,2\n4,5\n", "line 2, column 1.*x is missing"),
        ("x,y\nN/A,1\n2,2\n4,5\n", "line 2, column 1.*x is missing"),
        ("t,y\n13/01/2024,1\n14/01/2024,1\n01/15/2024,2\n", "line 4, column 1.*%d/%m/%Y"),
        ("t,y\n2024-02-28,1\n2024-02-30,2\n", "line 3, column 1.*not a valid date"),
        ("t,y\n2024-01-01T00:00Z,1\n2024-01-01T01:00,2\n", "line 3.*no time zone"),
        ("t,y\n2024-01-01T00:00:00.000000001,1\n2500-01-01,2\n", "line 3.*2261"),
        (gzip.compress(CLEAN.encode(), mtime=0), "compressed"),
        (b"PK\x03\x04" + bytes(50), "workbook"),
        (bytes(range(8)) * 100, "not text"),
        (CLEAN.encode("utf-16")[:-1], "damaged"),
    ],
    ids=lambda case: str(case)[:25],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        read(content)


def test_a_column_that_is_not_there(read):
    with pytest.raises(InputError, match=r"Did you mean 'time'.*2 'höhe'"):
        read(CLEAN, x="tmie")
    with pytest.raises(InputError, match="columns 2 and 3"):
        read("x,v,v\n1,2,3\n", y="v")


def test_whatever_is_left_out_or_guessed_is_noted(read):
    found = read('Title\nx,y,z\n1,"1,000","a\nb"\n#2,9\n3.5\n4.5,1\n')
    assert found.lines.tolist() == [3, 6, 7]
    expected = ["line 1: skipped", "names are taken from line 2", "y is column 2", "read as 1000"]
    expected += ["line 5: skipped", "line 6: fewer", "line 4: part"]
    assert all(part in note for part, note in zip(expected, found.notes, strict=True))
    assert "%Y%m%d" in read("20240131,1\n20240201,2\n").notes[0]
    assert "spreadsheet's date" in read("Date,v\n45352,1\n45353.5,2\n").notes[0]
    assert "%M:%S" in read("01:30,1\n02:00,2\n").notes[0]
    assert "decimal='comma'" in read("1;1.250\n2;9.500\n").notes[0]
    assert "%d.%m.%Y" in read("01.02.2024,1\n02.02.2024,2\n").notes[0]
    assert "names are taken from line 2" in read("time,speed\nfortnight,furlong\n" + BODY).notes[1]
    assert not read(CLEAN).notes


@pytest.mark.parametrize("mark", ["", "NaN", "n/a", "NA", "#N/A", "null", "-"])
def test_a_missing_y_is_kept_as_nan(read, mark):
    assert np.isnan(read(f"x,y\n0,{mark}\n1,2\n2,{mark}\n").y).tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("first", "second", "apart", "written"),
    [
        ("2024-02-28", "2024-03-01", (2, "D"), "2024-03-01"),
        ("2024-01", "2024-02", (31, "D"), "2024-02-01"),
        ("2024/1/31 9:30", "2024-01-31T10:00:01", (1801, "s"), "2024-01-31T10:00:01"),
        ("2024-03-31T01:30+01:00", "2024-03-31T03:30+0200", (1, "h"), "2024-03-31T01:30:00Z"),
        ("2024-01-01T00:00Z", "2023-12-31T23:45-00:30", (15, "m"), "2024-01-01T00:15:00Z"),
        ("2024-01-01 23:00", "2024-01-01 24:00", (1, "h"), "2024-01-02T00:00:00"),
        ("2024-01-01T00:00:00", "2024-01-01T00:00:00.000000001", (1, "ns"), "2024-01-01T00:00:00.000000001"),
        ("20240131T2300Z", "20240201T003000+0100", (30, "m"), "2024-01-31T23:30:00Z"),
        ("2020-W53-7", "2021-W01-1", (1, "D"), "2021-01-04"),
        ("01.02.2024", "01.03.2024", (29, "D"), "2024-03-01"),
        ("12/01/2024 9:00", "13/01/2024 9:00", (1, "D"), "2024-01-13T09:00:00"),
        ("1/12/2024", "1/13/2024", (1, "D"), "2024-01-13"),
        ("31-May-2024", "1-Jun-2024", (1, "D"), "2024-06-01"),
        ("-00:00:00.5", "25:00:00.25", (90_000_750, "ms"), "25:00:00.250"),
    ],
)
@pytest.mark.parametrize("delimiter", ", ")
def test_times(read, first, second, apart, written, delimiter):
    found = read(f"{first}{delimiter}1\n{second}{delimiter}2\n")
    assert np.diff(found.x_column.values)[0] == np.timedelta64(*apart)
    assert found.abscissa.text(found.x_column.values)[1] == written


@pytest.mark.parametrize(
    ("first", "second", "hours"),
    [("11:30 AM", "1:30 PM", 2), ("31 May 2024", "1 June 2024", 24), ('"Jan 5, 2024"', '"Jan 6, 2024"', 24)],
)
def test_times_in_words(read, first, second, hours):
    assert np.diff(read(f"t,y\n{first},1\n{second},2\n").x)[0] == np.timedelta64(hours, "h")


def test_x_from_several_columns(read):
    found = read("day,clock,v\n2024-01-01,23:00,1\n2024-01-02,01:00,2\n", x=["day", "clock"])
    assert found.abscissa.text(found.x_column.values) == ["2024-01-01T23:00:00", "2024-01-02T01:00:00"]
    assert samples(found)[1] == [1, 2]
    parts, columns = "2024,2,28,1\n2024,3,1,2\n", {"x": [1, 2, 3], "y": 4}
    with pytest.raises(InputError, match="date_format="):
        read(parts, **columns)
    assert np.diff(read(parts, date_format="%Y %m %d", **columns).x)[0] == np.timedelta64(2, "D")


def test_exact_cells_keep_every_digit(read):
    long = "0." + "123456789" * 6
    assert samples(read(f"x;y\n0,1;{long.replace('.', ',')}\n1/3;1e-400\n", dps=30)) == (
        [Decimal("0.1"), Fraction(1, 3)],
        [Decimal(long), Decimal("1e-400")],
    )
    with pytest.raises(InputError, match=r"line 2, column 2.*limit"):
        read("1,1\n2,1e999999999\n", dps=30)


def test_blocks_join_up(read, monkeypatch):
    monkeypatch.setattr(rows, "BLOCK_ROWS", 2)
    assert samples(read("0;1\n1;2\n2,5;3\n4;4,5\n5;6\n")) == ([0, 1, 2.5, 4, 5], [1, 2, 3, 4.5, 6])
    with pytest.raises(InputError, match="line 5, column 2"):
        read("0;1\n1;2\n2,5;3\n4;4,5\n5;6.5\n")


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_the_fast_cut_equals_the_plain_one(read, monkeypatch, content):
    monkeypatch.setattr(rows, "BLOCK_ROWS", 1)
    fast = read(content)
    monkeypatch.setattr(rows.RowReader, "_cut_at_once", lambda *_: None)
    plain = read(content)
    assert samples(fast) == samples(plain) == (X, Y)
    assert (fast.lines.tolist(), fast.notes) == (plain.lines.tolist(), plain.notes)


def test_another_encoding(read):
    assert read(("время,y\n" + BODY).encode("cp1251"), encoding="cp1251").x_name == "время"
    with pytest.raises(InputError, match="unknown"):
        read(CLEAN, encoding="klingon")


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GERMAN.encode("utf-16"))))
    assert samples(read_table("-")) == (X, Y)


@pytest.mark.parametrize(
    ("module", "limit"),
    [(source, "MAX_BYTES"), (source, "MAX_LINES"), (source, "MAX_LINE_LENGTH"), (reader, "MAX_EXACT_VALUES")],
)
def test_limits(read, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 3)
    with pytest.raises(InputError, match=r"limit (of|is) 3 "):
        read(CLEAN, dps=30)


PIECES = [*'019,,;\t  \n\n\n."#-e:x', "1,2\n", "3 4\n", "2024-01-01", "nan", "1,234", "\xa0", "\0"]


@settings(
    derandomize=True, max_examples=300, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(st.lists(st.sampled_from(PIECES), max_size=25), st.sampled_from([{}, {"step": "1"}, {"dps": 30}, {"header": 1}]))
def test_any_text_gives_a_table_or_an_input_error(read, pieces, request_):
    try:
        found = read("".join(pieces), **request_)
    except InputError as error:
        assert "table.csv" in str(error)
    else:
        assert len(found.x_column.values) == len(found.y) == len(found.lines)
