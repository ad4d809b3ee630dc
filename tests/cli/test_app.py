import os
import subprocess
import sys

import pytest

import paperlib as pl
from paperlib.cli import app as module
from paperlib.cli.app import app

WEIGHTS = "weights --nodes=0,1,2 --order 1"
posix_only = pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs a POSIX shell and /dev/full")


@pytest.mark.parametrize("command", [command.callback.__name__ for command in app.registered_commands])
def test_help_shows_an_example_and_no_value_after_a_flag(cli, command):
    text = cli(command, "--help").out
    assert f"paperlib {command} " in text.partition("Example")[2]
    assert "<bool>" not in text


def test_the_library_starts_without_matplotlib_and_the_command_without_numpy():
    code = """
import sys, paperlib.cli.app
assert "numpy" not in sys.modules
from paperlib import *
import paperlib.paper
assert "matplotlib" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_windows_is_told_to_leave_wildcards_alone(monkeypatch):
    calls = []
    monkeypatch.setattr(module, "app", lambda *_, **keywords: calls.append(keywords))
    module.main([])
    assert calls[0]["windows_expand_args"] is False


@posix_only
@pytest.mark.parametrize(
    ("line", "status", "err"),
    [
        (f"{WEIGHTS} >/dev/full", 2, "error: the output cannot be written: No space left on device\n"),
        ("--help >/dev/full", 2, "error: the output cannot be written: No space left on device\n"),
        ("integrate >&-", 2, "error: the output cannot be written: standard output is closed\n"),
        ("integrate --time-unit h 2>/dev/full", 0, ""),
        ("integrate --y 9 2>&-", 2, ""),
    ],
)
def test_output_that_cannot_be_written(line, status, err):
    command = f'"{sys.executable}" -m paperlib {line}'
    result = subprocess.run(command, shell=True, input="0,1\n1,2\n", capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (status, err)
    assert result.stdout == ("y_integral\n1.5\n" if status == 0 else "")


@posix_only
def test_a_reader_that_has_left():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "paperlib", *WEIGHTS.split()]
    result = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (result.returncode, result.stderr) == (1, b"")


def test_ctrl_c_ends_a_command_quietly(cli, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(pl, "integrate", interrupted)
    result = cli("integrate", "-")
    assert (result.status, result.err) == (130, "")


def test_too_little_memory(cli, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(pl, "integrate", exhausted)
    result = cli("integrate", "-")
    assert result.status == 2
    assert "not enough memory" in result.err
