"""Write results into a folder, all at once or not at all."""

import os
import shutil
import signal
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol, TypeVar

from paperlib.core.errors import InputError

PAGE = "README.md"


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


def save(result: Result, folder: str | os.PathLike[str]) -> None:
    """Write a result's files into a folder. Other files there are left alone, and a failure changes nothing.

    A file is replaced only if it is ours: the folder's README.md must begin with the same line as the result's own.
    """
    files, folder = result.files(), Path(folder)
    try:
        _require_ours(files, folder)
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".paperlib-", dir=folder) as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            _write(files, new)
            for name in files:
                (folder / name).parent.mkdir(exist_ok=True)
                if (folder / name).exists():
                    (old / name).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy2(folder / name, old / name)
            _swap_in(sorted(files, key=lambda name: name != PAGE), new, old, folder)
    except OSError as error:
        raise InputError(f"cannot write the results into {folder}: {error.strerror} ({error.filename})") from error


def replace_folder(staging: Path, target: Path) -> None:
    """Put the folder `staging` in the place of `target`, which is on the same file system."""
    with TemporaryDirectory(dir=staging.parent) as scratch, uninterrupted():
        old = Path(scratch, "old")
        if target.exists():
            target.rename(old)
        try:
            staging.rename(target)
        except OSError:
            if old.exists():
                old.rename(target)
            raise


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and the signal to terminate until the block ends."""
    held: list[int] = []
    numbers = [signal.SIGINT, signal.SIGTERM] if threading.current_thread() is threading.main_thread() else []
    handlers = {number: signal.signal(number, lambda number, _: held.append(number)) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for arrived in held:
            signal.raise_signal(arrived)


def _require_ours(files: Mapping[str, str], folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, and the results need a folder")
    page, mark = folder / PAGE, files.get(PAGE, "").partition("\n")[0].encode()
    if mark and page.is_file() and page.read_bytes().splitlines()[:1] == [mark]:
        return
    for name, text in files.items():
        path = folder / name
        if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == text.encode()):
            raise InputError(
                f"{path} is not from an earlier run of this kind, and would be lost: choose another folder"
            )


def _swap_in(names: Sequence[str], new: Path, old: Path, folder: Path) -> None:
    done = []
    with uninterrupted():
        try:
            for name in names:
                (new / name).replace(folder / name)
                done.append(name)
        except BaseException:
            for name in done:
                (folder / name).unlink()
                if (old / name).exists():
                    (old / name).rename(folder / name)
            raise


def _write(files: Mapping[str, str], folder: Path) -> None:
    for name, text in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")
