"""Write results into a folder, all at once or not at all."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Protocol, TypeVar


class Result(Protocol):
    """Anything that belongs in a results folder."""

    def files(self) -> Mapping[str, str]:
        """The text of each of its files, by path within the folder."""


R = TypeVar("R", bound=Result)


def publish(result: R) -> R:
    """Write a result into the folder that PAPERLIB_RESULTS names, if it is set, and hand it back for display."""
    if folder := os.environ.get("PAPERLIB_RESULTS"):
        _write(result.files(), Path(folder))
    return result


def _write(files: Mapping[str, str], folder: Path) -> None:
    for name, text in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")
