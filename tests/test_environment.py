"""pyproject.toml, the locks, environment.yml and the running environment agree."""

import re
import tomllib
from importlib.metadata import version

import mpmath
import pytest
import yaml
from packaging.requirements import Requirement

from tools import ROOT
from tools.environments import conda_requirements

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
DECIDE_THE_RESULTS = ["mpmath", "numpy", "matplotlib", "nbval"]


def lock_lines(name):
    lines = (ROOT / "requirements" / f"{name}.txt").read_text().splitlines()
    return [line for line in lines if not line.lstrip().startswith("#")]


def locked(name):
    requirements = map(Requirement, lock_lines(name))
    return {r.name: str(r.specifier).removeprefix("==") for r in requirements if not r.marker or r.marker.evaluate()}


def group(name):
    for entry in PYPROJECT["dependency-groups"][name]:
        yield from [entry] if isinstance(entry, str) else group(entry["include-group"])


def conda_pins():
    return {name.removesuffix("-base"): pin for name, pin in conda_requirements(ROOT).items() if pin}


@pytest.mark.parametrize("name", ["main", "compat"])
def test_a_lock_holds_exact_versions_and_no_address(name):
    assert [line for line in lock_lines(name) if not re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]+)?", line)] == []


@pytest.mark.parametrize("name", ["main", "compat"])
def test_a_lock_meets_pyproject(name):
    versions = locked(name)
    wanted = map(Requirement, [*PYPROJECT["project"]["dependencies"], *group(name)])
    assert [str(r) for r in wanted if r.name not in versions or versions[r.name] not in r.specifier] == []


def test_environment_yml_pins_as_the_lock_does():
    assert conda_pins().keys() >= set(DECIDE_THE_RESULTS)
    assert conda_pins() == {name: locked("main")[name] for name in conda_pins()}


def test_environment_yml_has_all_that_the_main_group_has():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = {Requirement(entry).name for entry in conda + pip["pip"] if not entry.startswith("-")}
    assert listed == conda_requirements(ROOT).keys()
    wanted = {Requirement(entry).name for entry in [*PYPROJECT["project"]["dependencies"], *group("main")]}
    assert wanted - {name.removesuffix("-base") for name in listed} == {"editables", "hatchling"}  # pip fetches these


@pytest.mark.parametrize("name", DECIDE_THE_RESULTS)
def test_this_environment_has_the_locked_version(name):
    assert version(name) == locked("main")[name]


def test_the_two_environments_cover_mpmath_with_and_without_gmpy2():
    assert mpmath.libmp.BACKEND == "gmpy"
    assert locked("main")["mpmath"].startswith("1.4.")
    assert locked("compat")["mpmath"].startswith("1.3.")
    assert "gmpy2" not in locked("compat")


def test_the_citation_is_of_this_version_and_credits_the_paper():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    assert citation["version"] == PYPROJECT["project"]["version"]
    assert citation["preferred-citation"]["title"].startswith("New Formulas and Methods for Interpolation")
