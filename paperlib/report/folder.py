"""Write results into a folder, all at once or not at all."""

import os
import posixpath
import re
import shutil
import signal
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol, TypeVar

from filelock import FileLock, Timeout

from paperlib.core.errors import InputError

PAGE = "README.md"
LOCK = ".paperlib.lock"
# An earlier release may not have written these, and then they are the user's. They are ours if the page links to them.
NEWER = ("assessment.md", "catalogue", "errata.md", "errata.tex", "notation.md", "proofs.json", "reproduction.md")
LOCK_WAIT = 60  # seconds to wait for another run, which needs less than one
_LINK = re.compile(r"\[(?P<words>[^][]*)\]\((?P<path>\.\./[^)#]*)[^)]*\)")


class Result(Protocol):
    """Anything that belongs in a results folder."""

    def files(self) -> Mapping[str, str]:
        """The text of each of its files, by path within the folder."""


R = TypeVar("R", bound=Result)


def first_line_of(command: str) -> str:
    """The first line of a folder's README.md. It marks the folder as ours, and must never change."""
    return f"<!-- Written by `paperlib {command}`, which replaces this page and the files that it shows. -->"


def publish(result: R) -> R:
    """Write a result into the folder that the variable PAPERLIB_RESULTS names, if it is set.

    `make reproduce` sets it, so a notebook that calls this writes nothing when a reader runs it.

    Args:
        result: Anything with a `files()` method, such as a table, a figure or a `Reproduction`.

    Returns:
        The same result, for the notebook to show.

    Example:
        >>> from paperlib import paper
        >>> publish(paper.table(5)).name
        'table5'
    """
    if folder := os.environ.get("PAPERLIB_RESULTS"):
        _write(result.files(), Path(folder))
    return result


def save(result: Result, folder: str | os.PathLike[str]) -> None:
    """Write a result's files into a folder. Other files there are left alone, and a failure changes nothing.

    A file is replaced only if it is ours: the folder's README.md must begin with the same line as the result's own.
    Runs that save into one folder take turns, so it ends with all the files of the last. A link to the source or the
    notebooks becomes plain text where they are not beside the folder.

    Args:
        result: Anything with a `files()` method, such as a table, a figure or a `Reproduction`.
        folder: Where to write. It is made if it is missing.

    Raises:
        InputError: If a file that is not ours would be replaced, the folder cannot be written, or another run keeps it
            locked for a minute.

    Example:
        >>> import os, tempfile
        >>> from paperlib import paper
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     save(paper.table(5), folder)
        ...     sorted(os.listdir(f"{folder}/tables"))
        ['table5.csv', 'table5.md', 'table5.tex']
    """
    folder = Path(folder)
    files = {name: _without_dead_links(text, name, folder) for name, text in result.files().items()}
    try:
        if folder.exists() and not folder.is_dir():
            raise _refusal(f"{folder} is a file, and the results need a folder")
        folder.mkdir(parents=True, exist_ok=True)
        with _locked(folder):
            _require_ours(files, folder)
            _replace_files(files, folder)
    except Timeout:
        raise _refusal(f"another run has been saving into {folder} for {LOCK_WAIT} s, and still holds {LOCK}") from None
    except OSError as error:
        where = f" ({error.filename})" if error.filename else ""  # a full disk names no file
        raise _refusal(f"cannot write the results into {folder}: {error.strerror or error}{where}") from error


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


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system frees the lock if its holder dies. A waiter sees that the file was deleted, and locks a new one."""
    with FileLock(folder / LOCK, timeout=LOCK_WAIT):
        try:
            yield
        finally:
            with suppress(OSError):  # on Windows an open file stays, and filelock deletes it
                (folder / LOCK).unlink()


def _without_dead_links(text: str, name: str, folder: Path) -> str:
    def kept(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), link["path"]))
        is_dead = target.startswith("../") and not Path(os.path.normpath(folder.absolute() / target)).exists()
        return link["words"] if is_dead else link[0]

    return _LINK.sub(kept, text) if name.endswith(".md") else text


def _refusal(message: str) -> InputError:
    return InputError(message, argument="folder")


def _require_ours(files: Mapping[str, str], folder: Path) -> None:
    page = folder / PAGE
    old = page.read_text("utf-8", errors="replace") if page.is_file() else ""
    first_line = files.get(PAGE, "").partition("\n")[0]
    same_kind = bool(first_line) and old.partition("\n")[0] == first_line
    for name, text in files.items():
        top = name.partition("/")[0]
        ours = same_kind and (top not in NEWER or f"]({top}" in old)
        path = folder / name
        if not ours and os.path.lexists(path) and not (path.is_file() and path.read_bytes() == text.encode()):
            raise _refusal(f"{path} is not from an earlier run of this kind, and would be lost: choose another folder")


def _replace_files(files: Mapping[str, str], folder: Path) -> None:
    with TemporaryDirectory(prefix=".paperlib-", dir=folder) as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        _write(files, new)
        for name in files:
            (folder / name).parent.mkdir(exist_ok=True)
            if (folder / name).exists():
                (old / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(folder / name, old / name)
        _swap_in(sorted(files, key=lambda name: name != PAGE), new, old, folder)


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
