"""The `paperlib` command."""

from paperlib.cli.app import main

__all__ = ["main"]
