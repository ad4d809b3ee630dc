"""The three things done to notebooks: run some, reproduce all, check all."""

import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from nbformat import NotebookNode

from tools.notebooks.execution import execute_all
from tools.notebooks.files import NotebookError, write
from tools.notebooks.guards import folder_faults, notebook_faults
from tools.notebooks.isolation import batch_environment, build_font_cache
from tools.notebooks.settings import require_published_settings


def run(paths: Sequence[Path]) -> list[str]:
    """Execute notebooks in place, and discard the files that they publish. Returns what `check` would object to."""
    with TemporaryDirectory() as staging:
        executed = _execute(paths, Path(staging))
    return _save(executed)


def reproduce(project: Path) -> list[str]:
    """Execute all the notebooks, then save them and replace results/. Unless all succeed, nothing changes."""
    from paperlib.report.folder import replace_folder, uninterrupted

    paths = _notebooks(project)
    require_published_settings(paths)
    with _staging_folder(project) as staging:
        executed = _execute(paths, staging)
        with uninterrupted():  # so that the notebooks and results/ change together
            replace_folder(staging, project / "results")
            return _save(executed)


def check(project: Path) -> list[str]:
    """Every way in which the stored notebooks and results/ differ from a fresh run. Changes neither."""
    paths = _notebooks(project)
    require_published_settings(paths)
    if faults := [fault for path in paths for fault in notebook_faults(path)]:
        return faults
    with _staging_folder(project) as staging:
        if not _nbval_passes(paths, staging):
            return ["nbval: a cell failed, or its output differs from the stored one (see above)"]
        return list(folder_faults(project / "results", staging))


def _notebooks(project: Path) -> list[Path]:
    folder = project / "notebooks"
    if paths := sorted(folder.glob("[!.]*.ipynb")):
        return paths
    raise NotebookError(f"{folder}: holds no notebook")


def _execute(paths: Sequence[Path], staging: Path) -> dict[Path, NotebookNode]:
    with batch_environment(staging) as environment:
        build_font_cache(environment)
        return execute_all(paths, environment)


def _save(executed: dict[Path, NotebookNode]) -> list[str]:
    for path, notebook in executed.items():
        write(notebook, path)
    return [fault for path in executed for fault in notebook_faults(path)]


def _nbval_passes(paths: Sequence[Path], staging: Path) -> bool:
    pytest = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "--nbval", "--nbval-current-env"]
    if len(paths) > 1:  # a notebook's cells must stay on one worker
        pytest += ["--numprocesses=auto", f"--maxprocesses={len(paths)}", "--dist=loadscope"]
    with batch_environment(staging) as environment:
        build_font_cache(environment)
        return subprocess.run([*pytest, *paths], env=environment, check=False).returncode == 0


@contextmanager
def _staging_folder(project: Path) -> Iterator[Path]:
    """An empty folder on the same disk as results/, so that it can be renamed into place."""
    build = project / "build"
    build.mkdir(exist_ok=True)
    with TemporaryDirectory(prefix="staging-", dir=build) as parent:
        staging = Path(parent, "results")
        staging.mkdir()
        yield staging
