"""`make reproduce` and the guards of `make test`, on a project of one small notebook."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools import ROOT
from tools.notebooks import commands, files
from tools.notebooks.guards import folder_faults, notebook_faults
from tools.notebooks.settings import require_published_settings

CELLS = [
    "import os, pathlib\nresults = pathlib.Path(os.environ['PAPERLIB_RESULTS'])\nprint(1, flush=True)\nprint(2)",
    "f'{22 / 7:.6f}'",
    "printed = pathlib.Path('../printed.txt').read_text()\n"
    "_ = (results / 'comparison.csv').write_text(f'printed,computed\\n{printed},{22 / 7:.4f}\\n')",
    "_ = (results / 'figure.svg').write_text('<svg><path d=\"M 0 0 L 5 8\"/></svg>')",
]
NOTEBOOK = "notebooks/pi.ipynb"


def notebook_text(*sources):
    return nbformat.writes(new_notebook(cells=[new_markdown_cell("# Title"), *map(new_code_cell, sources)]))


def snapshot(project):
    paths = (path for path in project.rglob("*") if path.is_file())
    return {path.relative_to(project): path.read_bytes() for path in paths}


def replace(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def edit_cell(project, index, **changes):
    notebook = files.read(project / NOTEBOOK)
    notebook.cells[index].update(changes)
    files.write(notebook, project / NOTEBOOK)


@pytest.fixture(scope="module")
def reproduced(tmp_path_factory, write_files):
    layout = {NOTEBOOK: notebook_text(*CELLS), "printed.txt": "3.1429", "results/old.csv": "from an earlier version"}
    project = write_files(tmp_path_factory.mktemp("project"), layout)
    assert commands.reproduce(project) == []
    return project


@pytest.fixture
def project(reproduced, tmp_path):
    return shutil.copytree(reproduced, tmp_path / "a path with spaces")


def test_reproduce_stores_the_outputs_and_replaces_the_results(project):
    assert files.read(project / NOTEBOOK).cells[2].outputs[0].data == {"text/plain": "'3.142857'"}
    assert sorted(path.name for path in (project / "results").iterdir()) == ["comparison.csv", "figure.svg"]
    assert (project / "results/comparison.csv").read_text() == "printed,computed\n3.1429,3.1429\n"


def test_a_rerun_restores_every_byte_whatever_the_users_settings(project, tmp_path, monkeypatch, write_files):
    home = {
        ".ipython/profile_default/startup/spoil.py": "import builtins; builtins.print = lambda *_, **__: None",
        "startup.py": "import builtins; builtins.print = lambda *_, **__: None",
        "kernels/python3/kernel.json": json.dumps({"argv": ["false"], "display_name": "Mine", "language": "python"}),
    }
    home = write_files(tmp_path / "home", home)
    monkeypatch.setenv("IPYTHONDIR", str(home / ".ipython"))
    monkeypatch.setenv("PYTHONSTARTUP", str(home / "startup.py"))
    monkeypatch.setenv("JUPYTER_PATH", str(home))
    before = snapshot(project)
    (project / NOTEBOOK).write_text(notebook_text(*CELLS))  # no outputs, and random cell ids
    assert commands.run([project / NOTEBOOK]) == []
    assert snapshot(project) == before


def test_a_failure_changes_nothing(project):
    edit_cell(project, 2, source="'a new output'")
    (project / "notebooks/wrong.ipynb").write_text(notebook_text(CELLS[0], "1 / 0"))
    before = snapshot(project)
    with pytest.raises(files.NotebookError, match=r"(?s)wrong\.ipynb, cell 3: .*ZeroDivisionError"):
        commands.reproduce(project)
    assert snapshot(project) == before


def test_an_interruption_changes_nothing_and_stops_the_kernel(project, tmp_path):
    pid = tmp_path / "pid"
    edit_cell(
        project, 4, source=f"import time\npathlib.Path({str(pid)!r}).write_text(str(os.getpid()))\ntime.sleep(99)"
    )
    before = snapshot(project)
    # A job started in the background inherits "ignore Ctrl-C".
    start = "import signal, runpy; signal.signal(2, signal.default_int_handler); runpy.run_module('tools.notebooks'"
    start += ", run_name='__main__')"
    with subprocess.Popen([sys.executable, "-c", start, "reproduce", "--project", project], cwd=ROOT) as process:
        while process.poll() is None and not (pid.exists() and pid.read_text()):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    assert snapshot(project) == before
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)


@pytest.mark.parametrize("text", ["", "<<<<<<< HEAD", "[]", "{}", '{"nbformat": 4, "nbformat_minor": 5}'])
def test_a_damaged_notebook_is_named(project, text):
    (project / NOTEBOOK).write_text(text)
    with pytest.raises(files.NotebookError, match=r"pi\.ipynb: cannot be read"):
        commands.check(project)


def test_no_notebook_is_no_pass(tmp_path):
    with pytest.raises(files.NotebookError, match="holds no notebook"):
        commands.check(tmp_path)


def test_check_passes_a_fresh_run_and_changes_nothing(project):
    before = snapshot(project)
    assert commands.check(project) == []
    assert snapshot(project) == before


def test_check_catches_a_wrong_printed_digit_a_changed_figure_and_a_stale_file(project):
    replace(project / "printed.txt", "3.1429", "3.1428")
    replace(project / "results/figure.svg", "L 5 8", "L 5 9")
    (project / "results/stale.csv").write_text("x\n")
    digit, figure, stale = commands.check(project)
    assert digit.endswith(r"comparison.csv: line 2 has '3.1429,3.1429\n' where a fresh run gives '3.1428,3.1429\n'")
    assert "figure.svg: line 1 has" in figure
    assert "stale.csv: is stale" in stale


def test_check_catches_a_wrong_digit_in_an_output_and_a_removed_output(project, capfd):
    replace(project / NOTEBOOK, "3.142857", "3.142858")
    edit_cell(project, 1, outputs=[])
    [fault] = commands.check(project)
    assert fault.startswith("nbval:")
    assert "2 failed, 2 passed" in capfd.readouterr().out


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"outputs": [], "execution_count": None}, "was cleared"),
        ({"execution_count": 7}, "out of order"),
        ({"source": "# NBVAL_IGNORE_OUTPUT\n1"}, "exempt"),
        ({"source": "# NBVAL_SKIP\n1"}, "exempt"),
        ({"metadata": {"tags": ["nbval-ignore-output"]}}, "exempt"),
        ({"metadata": {"tags": ["raises-exception"]}}, "exempt"),
        ({"outputs": [new_output("display_data", {"image/png": "AAAA"})]}, "image/png"),
        ({"outputs": [new_output("stream", name="stderr", text="UserWarning")]}, "a warning"),
    ],
)
def test_check_catches_a_cell_that_nbval_would_not_compare(project, changes, complaint):
    edit_cell(project, 2, **changes)
    [fault] = commands.check(project)
    assert "pi.ipynb, cell 3: " in fault
    assert complaint in fault


@pytest.mark.parametrize(
    ("source", "cause"),
    [("1 + 1;  # quiet", "semicolon"), ("display.clear_output()", "clear_output"), ("%time 1", "%time")],
)
def test_a_cell_that_can_never_pass_is_named(project, source, cause):
    edit_cell(project, 2, source=source)
    [fault] = commands.check(project)
    assert "pi.ipynb, cell 3: can never pass" in fault
    assert cause in fault


def test_reproduce_names_a_cell_that_can_never_pass(project):
    edit_cell(project, 2, source="22 / 7;")
    [fault] = commands.reproduce(project)
    assert "cell 3: can never pass" in fault


@pytest.mark.parametrize("command", [commands.reproduce, commands.check])
@pytest.mark.parametrize(
    ("source", "tag"), [("dps = 20", "parameters"), ("dps =", "parameters"), ("dps = 50", "injected-parameters")]
)
def test_edited_settings_are_refused_with_the_way_back(project, command, source, tag):
    (project / "notebooks/settings.toml").write_text('pi = "dps = 50"')
    edit_cell(project, 2, source=source, metadata={"tags": [tag]})
    before = snapshot(project)
    with pytest.raises(files.NotebookError, match=r"(?s)pi\.ipynb: its settings.*dps = 50.*git restore"):
        command(project)
    assert snapshot(project) == before


def test_settings_must_be_listed_and_may_differ_in_comments(project):
    edit_cell(project, 2, source="dps=50  # digits", metadata={"tags": ["parameters"]})
    with pytest.raises(files.NotebookError, match="does not list"):
        require_published_settings([project / NOTEBOOK])
    (project / "notebooks/settings.toml").write_text('pi = "dps = 50"')
    require_published_settings([project / NOTEBOOK])


def test_an_editors_metadata_is_caught(project):
    replace(project / NOTEBOOK, '"name": "python"\n', '"name": "python",\n   "version": "3.11.7"\n')
    [fault] = notebook_faults(project / NOTEBOOK)
    assert "metadata" in fault


@pytest.mark.parametrize(
    ("stored", "complaint"),
    [
        ({"t/a.csv": "1\n2\n", ".DS_Store": ""}, None),
        ({}, "a.csv: is missing"),
        ({"t/a.csv": "1\n"}, "line 2 has ''"),
        ({"t/a.csv": "1\r\n2\r\n"}, r"line 1 has '1\r\n'"),
        ({"t/a.csv": "1\n2\n", "t/.hidden": ""}, ".hidden: is stale"),
    ],
)
def test_folders_are_compared_byte_for_byte(tmp_path, write_files, stored, complaint):
    fresh = write_files(tmp_path / "fresh", {"t/a.csv": "1\n2\n"})
    faults = list(folder_faults(write_files(tmp_path / "stored", stored), fresh))
    assert [complaint in fault for fault in faults] == ([True] if complaint else [])


def test_a_mistake_stops_a_kernel_with_its_message_alone(project):
    source = "from paperlib import paper, report\nimport paperlib.report.studies\nreport.studies.explain_mistakes()\n"
    edit_cell(project, 2, source=source + "paper.Experiment('x', [1, 2])")
    with pytest.raises(files.NotebookError, match="InputError: the number of nodes") as caught:
        commands.run([project / NOTEBOOK])
    assert "Traceback" not in str(caught.value)
