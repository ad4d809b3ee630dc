"""When an environment is built, and which one is used. Nothing is really installed here."""

import shutil

import pytest

from tools import environments as module
from tools.environments import active_conda, environments

PROJECT = {
    "pyproject.toml": '[project]\nversion = "1"\n',
    "requirements/main.txt": "mpmath==1.4.1\n",
    "environment.yml": "channels:\n  - conda-forge\ndependencies:\n  - python>=3.11\n  - mpmath==1.4.1\n"
    "  - pip:\n      - import-linter\n      - --editable .\n",
}
CONDA = [
    "conda-meta/python-3.12.1-h1_0.json",
    "conda-meta/mpmath-1.4.1-pyhd8_0.json",
    "lib/python3.12/site-packages/import_linter-2.18.dist-info/METADATA",
    "lib/python3.12/site-packages/paperlib-0.1.0.dist-info/METADATA",
]


@pytest.fixture
def root(tmp_path, write_files):
    return write_files(tmp_path / "checkout", PROJECT)


@pytest.fixture
def builds(monkeypatch, write_files):
    """The folders that have been built."""
    folders = []

    def run(*command):
        if "venv" in command:
            folders.append(write_files(command[-1], {"bin/python": ""}))

    monkeypatch.setattr(module, "_run", run)
    return folders


def ensure(root):
    environments(root)["main"].ensure()


def test_an_environment_is_built_once(root, builds):
    ensure(root)
    (root / "pyproject.toml").write_text(PROJECT["pyproject.toml"] + "[tool.ruff]\n")
    ensure(root)
    assert builds == [root / ".venv"]


@pytest.mark.parametrize(
    "change",
    [
        lambda root: (root / "requirements/main.txt").write_text("mpmath==1.4.2\n"),
        lambda root: (root / "pyproject.toml").write_text('[project]\nversion = "2"\n'),
        lambda root: (root / ".venv/bin/python").unlink(),
    ],
)
def test_a_stale_environment_is_built_again(root, builds, change):
    ensure(root)
    change(root)
    ensure(root)
    assert len(builds) == 2


def test_a_copied_checkout_builds_its_own(root, builds, tmp_path):
    ensure(root)
    ensure(shutil.copytree(root, tmp_path / "copy"))
    assert builds == [root / ".venv", tmp_path / "copy/.venv"]


def test_an_interrupted_build_is_stale(root, builds, monkeypatch):
    def interrupt(*command):
        if "pip" in command:
            raise KeyboardInterrupt

    ensure(root)
    monkeypatch.setattr(module, "_run", interrupt)
    with pytest.raises(KeyboardInterrupt):
        environments(root)["main"].build()
    assert not environments(root)["main"].is_current()


@pytest.mark.parametrize(
    ("installed", "used", "message"),
    [
        (CONDA, True, ""),
        (CONDA[:-1], False, ""),
        ([name.replace("1.4.1", "1.3.0") for name in CONDA], False, "differs from environment.yml in mpmath."),
        (CONDA[:2] + CONDA[3:], False, "differs from environment.yml in import-linter."),
    ],
)
def test_only_our_conda_environment_is_used(root, tmp_path, write_files, monkeypatch, capsys, installed, used, message):
    prefix = write_files(tmp_path / "conda", dict.fromkeys(installed, ""))
    monkeypatch.setenv("CONDA_PREFIX", str(prefix))
    assert active_conda(root) == (prefix if used else None)
    assert capsys.readouterr().err.partition(f"{prefix} ")[2].strip() == message


def test_no_conda_environment_is_used_unless_activated(root, monkeypatch):
    monkeypatch.delenv("CONDA_PREFIX", raising=False)
    assert active_conda(root) is None
