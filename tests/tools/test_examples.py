import pytest

from tools.examples import example_faults


@pytest.fixture
def faults(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def of(*blocks):
        page = tmp_path / "page.md"
        page.write_text("\n".join(f"```{language}\n{text}\n```\n" for language, text in blocks))
        return list(example_faults(page))

    return of


def test_the_blocks_of_a_page_share_names_and_files(faults):
    assert not faults(
        ("python", "a = 2"),
        ("pycon", ">>> b = a / 3"),
        ("pycon", ">>> b\n0.666..."),
        ("console", "$ cat table.csv\nx,y\n1,2\n$ tail -n 1 \\\n    table.csv\n1,2"),
        ("console", "$ echo 'error: no such column' >&2; exit 2\nerror: no such column"),
        ("sh", "false"),
    )


@pytest.mark.parametrize(
    ("language", "text", "complaint"),
    [
        ("pycon", ">>> 6 * 7\n43", "42"),
        ("python", ">>> 6 * 7\n43", "42"),
        ("console", "$ echo $((6 * 7))\n43", "42"),
        ("console", "$ echo 1\n1\n$ exit 3", "exits with 3"),
        ("console", "$ echo x,error; exit 1\nx,error", "exits with 1"),
        ("console", "$ echo 42 > written\n$ cat written\n43", "42"),
    ],
)
def test_a_wrong_example_is_reported(faults, language, text, complaint):
    [fault] = faults((language, text))
    assert complaint in fault


def test_a_script_that_fails_raises(faults):
    with pytest.raises(ZeroDivisionError):
        faults(("python", "1 / 0"))
