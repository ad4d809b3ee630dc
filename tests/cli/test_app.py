import subprocess
import sys

import pytest

from paperlib.cli.app import app


@pytest.mark.parametrize("command", [command.callback.__name__ for command in app.registered_commands])
def test_help_shows_an_example(cli, command):
    assert f"paperlib {command} " in cli(command, "--help").out.partition("Example")[2]


def test_the_library_and_the_commands_start_without_matplotlib():
    code = "import sys, paperlib, paperlib.paper, paperlib.cli; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
