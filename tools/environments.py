"""Run a command in one of the two environments, building it first if it is missing or stale.

    python3 tools/environments.py main|compat COMMAND [ARGUMENT ...]

This runs before anything is installed, so it uses the standard library alone.
"""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Environment:
    """A virtual environment of the checkout `root` that holds exactly one lock."""

    root: Path
    folder: Path
    lock: Path
    editable: bool  # whether the checkout is installed in it

    @property
    def python(self) -> Path:
        return self.folder / "bin" / "python"

    @property
    def stamp(self) -> Path:
        return self.folder / "built-from"

    def fingerprint(self) -> str:
        """All that a build depends on. An environment holds absolute paths, so it is stale once it has moved."""
        project = tomllib.loads((self.root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        inputs = (self.root, self.lock.read_bytes(), project["version"], project.get("scripts"))
        return hashlib.sha256(repr(inputs).encode()).hexdigest()

    def is_current(self) -> bool:
        return self.python.exists() and self.stamp.exists() and self.stamp.read_text() == self.fingerprint()

    def ensure(self) -> None:
        with self.lock.open() as turn:
            fcntl.flock(turn, fcntl.LOCK_EX)  # a second `make` waits for the first one's build
            if not self.is_current():
                self.build()

    def build(self) -> None:
        """Start from nothing, and write the stamp last, so that an interrupted build counts as stale."""
        print(f"Building {self.folder.name} from requirements/{self.lock.name}, which takes a minute or two.")
        sys.stdout.flush()
        self.stamp.unlink(missing_ok=True)
        # sys.executable may lie in the very folder that is cleared.
        _run(Path(sys.executable).resolve(), "-m", "venv", "--clear", self.folder)
        install = (self.python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps")
        _run(*install, "--requirement", self.lock)
        if self.editable:
            _run(*install, "--no-build-isolation", "--editable", self.root)
        self.stamp.write_text(self.fingerprint())


def environments(root: Path) -> dict[str, Environment]:
    return {
        "main": Environment(root, root / ".venv", root / "requirements" / "main.txt", editable=True),
        "compat": Environment(root, root / ".venv-compat", root / "requirements" / "compat.txt", editable=False),
    }


def conda_requirements(root: Path) -> dict[str, str]:
    """The packages of environment.yml, each with the version that it is pinned to, or ""."""
    dependencies = (root / "environment.yml").read_text(encoding="utf-8").partition("\ndependencies:")[2]
    return dict(re.findall(r"^ +- (?!pip:)(\w[\w-]*)(?:==([\w.]+))?", dependencies, re.MULTILINE))


def conda_packages(prefix: Path) -> dict[str, str]:
    """The version of each package that conda or pip has installed under `prefix`."""
    by_conda = [path.stem.rsplit("-", 2) for path in prefix.glob("conda-meta/*-*-*.json")]
    by_pip = [path.stem.rsplit("-", 1) for path in prefix.glob("lib/python*/site-packages/*-*.dist-info")]
    return {name.lower().replace("_", "-"): version for name, version, *_ in by_pip + by_conda}


def active_conda(root: Path) -> Path | None:
    """The activated conda environment, if it is the one that environment.yml describes."""
    if not (prefix := os.environ.get("CONDA_PREFIX")):
        return None
    installed = conda_packages(Path(prefix))
    if "paperlib" not in installed:
        return None
    required = conda_requirements(root)
    if unmet := [name for name, pin in required.items() if name not in installed or pin not in ("", installed[name])]:
        print(f"Using .venv: {prefix} differs from environment.yml in {', '.join(unmet)}.", file=sys.stderr)
        return None
    return Path(prefix)


def _run(*command: str | Path) -> None:
    if subprocess.run(command, check=False).returncode:
        sys.exit(f"The environment was not built, because this failed: {' '.join(map(str, command))}")


def main(root: Path, arguments: list[str]) -> None:
    if len(arguments) < 2 or arguments[0] not in environments(root):
        sys.exit(__doc__)
    name, *command = arguments
    for variable in ("PYTHONHOME", "PYTHONPATH"):
        os.environ.pop(variable, None)
    if name == "main" and (folder := active_conda(root)):
        os.environ["PYTHONPATH"] = str(root)  # the environment may have been made from another clone
    else:
        environment = environments(root)[name]
        environment.ensure()
        folder = environment.folder
    os.environ.update(PATH=f"{folder / 'bin'}{os.pathsep}{os.environ.get('PATH', os.defpath)}", PYTHONNOUSERSITE="1")
    if not shutil.which(command[0]):
        sys.exit(f"{folder} has no command {command[0]}.")
    os.execvp(command[0], command)


if __name__ == "__main__":
    try:
        main(Path(__file__).resolve().parent.parent, sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
