"""Importing is quiet, and a name loads only what it needs."""

import subprocess
import sys

import pytest

import paperlib

HEAVY = {"flint", "matplotlib", "scipy", "paperlib.cli", "paperlib.paper", "paperlib.report"}


def loaded_by(program):
    script = f"import sys; {program}; assert sys.excepthook is sys.__excepthook__; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-P", "-c", script, "paperlib"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


@pytest.mark.parametrize(
    ("program", "needless"),
    [
        ("import paperlib", {"numpy", "mpmath"}),
        ("from paperlib import InputError", {"numpy", "mpmath"}),
        ("from paperlib import differentiate as d; d(1.0, [0.0, 1, 4])", {"paperlib.files", "paperlib.formulas"}),
        ("from paperlib import derivative_rule as d; d([0, 1])", {"paperlib.sampled", "paperlib.formulas"}),
        ("from paperlib import read_table", {"paperlib.sampled", "paperlib.formulas"}),
        ("from paperlib import *", set()),
    ],
)
def test_a_name_loads_only_what_it_needs(program, needless):
    assert not loaded_by(program) & (HEAVY | needless)


def test_the_packages_of_the_public_names_are_attributes():
    assert "paperlib.files" in loaded_by("import paperlib; paperlib.sampled.Estimate, paperlib.files.FileTable")


def test_an_unknown_name_is_refused():
    with pytest.raises(AttributeError, match="no attribute 'diferentiate'"):
        paperlib.diferentiate  # noqa: B018
