"""A program written for a release gives the same output."""

import io
import json
from types import SimpleNamespace

import pytest

from paperlib import report
from paperlib.cli import main
from tests.promises import programs
from tests.promises.programs import HERE, plain, run

RELEASED = {commit: json.loads((HERE / f"{commit}.json").read_text()) for commit in programs.RELEASES}


def each(part):
    """Parametrise a test by what the releases recorded in this part: each key once, as it was first recorded."""
    recorded = {key: value for record in reversed(RELEASED.values()) for key, value in record.get(part, {}).items()}
    return pytest.mark.parametrize(("key", "expected"), recorded.items(), ids=list(recorded))


def roughly(expected):
    if isinstance(expected, list):
        return [roughly(item) for item in expected]
    return pytest.approx(expected, rel=1e-12, abs=1e-14) if isinstance(expected, float) else expected


@each("calls")
def test_a_call_gives_the_same(key, expected):
    assert plain(run(key)) == roughly(expected)


@each("stored")
def test_a_rule_polynomial_or_table_does_the_same(key, expected):
    thing = run(key)
    assert plain(run(programs.USES[key], thing)) == roughly(expected)
    for record in RELEASED.values():
        assert set(record["members"].get(type(thing).__name__, [])) <= set(dir(thing))


@each("refusals")
def test_bad_input_gets_the_same_message(key, expected):
    assert programs.refusal(key) == expected


@each("commands")
def test_a_command_prints_the_same(key, expected, capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(programs.TABLE.encode())))
    with pytest.raises(SystemExit) as stop:
        main(key.split())
    assert (stop.value.code, capsys.readouterr().out) == (0, expected)


@pytest.mark.parametrize("commit", RELEASED)
def test_every_public_name_takes_the_arguments_that_it_took(commit):
    today = programs.public_names()
    for name, parameters in RELEASED[commit]["names"].items():
        named = [parameter for parameter in parameters if parameter[1] != "VAR_KEYWORD"]
        assert all(parameter in today[name] for parameter in named), name
        positional = [parameter for parameter in named if parameter[1] != "KEYWORD_ONLY"]
        assert today[name][: len(positional)] == positional, name


def test_the_results_lose_no_file_column_or_key():
    today = programs.formats(HERE.parent.parent / "results")
    for path, parts in RELEASED[programs.SECOND]["formats"].items():
        assert set(parts) <= set(today[path]), path


@pytest.mark.parametrize("commit", RELEASED)
@pytest.mark.parametrize("kind", ["experiment", "reproduction"])
def test_its_results_folders_are_recognised(commit, kind, tmp_path):
    (tmp_path / "README.md").write_text(RELEASED[commit]["titles"][kind] + "\n")
    if kind == "experiment":
        page = programs.small_report().files()["README.md"]
    else:
        page = (HERE.parent.parent / "results/README.md").read_text(encoding="utf-8")
    report.save(SimpleNamespace(files=lambda: {"README.md": page}), tmp_path)
    assert (tmp_path / "README.md").read_text(encoding="utf-8") == page
