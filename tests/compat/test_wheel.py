"""The built wheel is whole, stands alone, and works on mpmath 1.3 without gmpy2."""

import csv
import json
import subprocess
import sys
from importlib.metadata import distribution
from importlib.util import find_spec
from pathlib import Path

import mpmath
import pytest
from packaging.requirements import Requirement

import paperlib
from tools import ROOT

INSTALLED = Path(paperlib.__file__).parent


def files_in(folder):
    paths = (path for path in folder.rglob("[!.]*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@pytest.fixture
def command(tmp_path):
    """Run the installed script, far from the checkout, and give its output."""

    def run(*arguments):
        script = Path(sys.executable).with_name("paperlib")
        done = subprocess.run([script, *arguments], cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_these_tests_import_the_wheel_on_mpmath_1_3_without_gmpy2():
    assert INSTALLED.is_relative_to(sys.prefix)
    assert (mpmath.__version__, mpmath.libmp.BACKEND) == ("1.3.0", "python")


def test_the_wheel_holds_the_whole_package_and_nothing_else():
    installed = files_in(INSTALLED)
    assert installed == files_in(ROOT / "paperlib")
    assert "py.typed" in installed
    assert any(name.startswith("paper/printed/") for name in installed)
    folders = {path.parts[0] for path in distribution("paperlib").files if not path.parts[0].endswith(".dist-info")}
    assert folders == {"paperlib", ".."}  # the script lies outside site-packages


def test_the_wheel_needs_no_jupyter():
    requirements = [Requirement(line) for line in distribution("paperlib").requires]
    always = {r.name for r in requirements if not r.marker}
    assert always == {"filelock", "matplotlib", "mpmath", "numpy", "python-flint", "rich", "typer"}
    assert {r.name: str(r.marker) for r in requirements if r.marker} == {"scipy": 'extra == "sparse"'}
    assert [name for name in ("IPython", "ipywidgets", "jupyter_core", "nbformat") if find_spec(name)] == []


def test_importing_the_package_loads_no_slow_or_optional_library(tmp_path):
    program = "import sys, paperlib; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True).split())
    assert "paperlib" in loaded
    assert loaded & {"flint", "matplotlib", "scipy"} == set()


def test_reproduce_writes_the_committed_results(command, tmp_path):
    (checkout := tmp_path / "checkout").mkdir()
    for name in "docs", "notebooks", "paperlib":  # the pages link to these only where they exist
        (checkout / name).symlink_to(ROOT / name)
    command("reproduce", "--out", "checkout/results")
    written, committed = files_in(checkout / "results"), files_in(ROOT / "results")
    assert {"README.md", "comparison.csv", "ledger.json", "tables/table9.tex"} <= written.keys()
    del written["README.md"]  # it names the version of mpmath
    assert [name for name in written if written[name] != committed.get(name)] == []


def test_verify_runs(command):
    [claim] = json.loads(command("verify", "5.3", "--json"))["claims"]
    assert (claim["id"], claim["status"]) == ("eq-5.3", "pass")


def test_experiment_runs(command, tmp_path):
    command("experiment", "--function=x^3 - x", "--start=0", "--step=0.1", "--count=9", "--at=0.45", "--out=out")
    [row] = csv.DictReader((tmp_path / "out/tables/errors_classical.csv").read_text().splitlines())
    assert list(row.values())[1:] == ["0"] * 8  # degree 4 is exact on a cubic
