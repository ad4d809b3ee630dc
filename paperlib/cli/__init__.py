"""The `paperlib` command.

`app` lists the commands. Each imports the library only when it runs, so that `--help` is quick and none loads what only
another needs.
"""

from paperlib.cli.app import main

__all__ = ["main"]
