"""Settings that make every run of the tests the same, whoever starts it."""

import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

# For `tools` and `benchmarks`. It goes last, so that an installed wheel of paperlib wins over the checkout.
sys.path.append(str(Path(__file__).resolve().parent.parent))

# The first would let tests write into a results folder. The rest make Typer and Rich colour or rewrap their output.
for name in ("PAPERLIB_RESULTS", "COLUMNS", "FORCE_COLOR", "GITHUB_ACTIONS", "PY_COLORS", "TTY_COMPATIBLE"):
    os.environ.pop(name, None)

settings.register_profile("repeatable", derandomize=True, database=None, deadline=None)
settings.load_profile("repeatable")


@pytest.fixture
def misprint(monkeypatch):
    """Change the first cell that reads `right` in one file of the printed data."""
    from paperlib.paper import printed

    def plant(file, right, wrong):
        read, rows = printed.read, printed.read(file)
        row, column = next((row, column) for row in rows for column in row if row[column] == right)
        row[column] = wrong
        monkeypatch.setattr(printed, "read", lambda name: rows if name == file else read(name))

    return plant
