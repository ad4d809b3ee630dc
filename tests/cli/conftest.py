from types import SimpleNamespace

import pytest

from paperlib.cli import main


@pytest.fixture
def cli(capsys):
    """Run `paperlib ARGUMENTS` in this process, and give its status, out and err."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code or 0, out=out, err=err)

    return run
