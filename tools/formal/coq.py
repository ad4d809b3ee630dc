"""Running Coq: the compiler, and the separate checker of what it compiled."""

import os
import re
import shutil
import subprocess
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from paperlib.paper.formal import Theorem

JOBS = min(os.cpu_count() or 1, 4)  # each takes about half a gigabyte
LOAD_PATH = ("-Q", ".", "")
HOW_TO_GET_IT = (
    "This needs Coq and its library Coquelicot. On Debian or Ubuntu: apt install coq libcoq-coquelicot\n"
    "Elsewhere, see https://rocq-prover.org/install. The proofs were run on Coq 8.16.1."
)
CLASSICAL_AXIOMS = {  # the standard library's real numbers rest on these
    "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep",
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
}


class FormalError(Exception):
    """A check failed, or could not be run."""


class Answer(NamedTuple):
    """What one of our tactics prints after an @: a word, and perhaps a term."""

    kind: str
    term: str = ""


def name_of(theorem: Theorem) -> str:
    """Its full name in Coq."""
    return f"{Path(theorem.file).stem}.{theorem.theorem}"


def variables(theorem: Theorem) -> list[str]:
    """The names between that of the theorem and its colon."""
    head = theorem.statement.rpartition(f"Theorem {theorem.theorem}")[2]
    return re.sub(r"\(([\w ]+) : [^)]*\)", r"\1", head).partition(":")[0].split()


def prepare(folder: Path, sources: Iterable[Path]) -> str:
    """Make a folder that holds only the sources, and return Coq's version."""
    if not all(map(shutil.which, ("coqc", "coqdep", "coqchk"))):
        raise FormalError(HOW_TO_GET_IT)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    try:
        _run_script(folder, "Installed", "Require Coquelicot.Rcomplements.")
    except FormalError as error:
        raise FormalError(f"{error}\n{HOW_TO_GET_IT}") from None
    for source in sources:
        shutil.copy(source, folder)
    return _run(folder, "coqc", "--print-version").stdout.split()[0]


def compile_all(folder: Path) -> None:
    """Compile every file, each after those that it requires."""
    names = sorted(path.name for path in folder.glob("*.v"))
    rules = _run(folder, "coqdep", *LOAD_PATH, *names).stdout + '%.vo: %.v\n\tcoqc -Q . "" $<\n'
    (folder / "Makefile").write_text(rules, encoding="utf-8")
    _run(folder, "make", "--silent", f"--jobs={JOBS}", *(f"{name}o" for name in names))


def ask(folder: Path, preamble: str, about: Iterable[Theorem], questions: Sequence[str]) -> list[Answer]:
    """Compile pieces of script that each print one answer."""
    head = [_require(about), preamble, "Set Printing Depth 100000.", "Set Printing Width 100000."]

    def share(job: int) -> list[str]:
        output = _run_script(folder, f"Questions{job}", "\n".join([*head, *questions[job::JOBS], ""]))
        return re.split(r"^@", output, flags=re.MULTILINE)[1:]

    printed = [""] * len(questions)
    with ThreadPoolExecutor(JOBS) as pool:
        for job, texts in enumerate(pool.map(share, range(min(JOBS, len(questions))))):
            printed[job::JOBS] = texts
    return [Answer(*text.strip().split(maxsplit=1)) for text in printed]


def recheck(folder: Path, modules: Collection[str]) -> set[str]:
    """Run coqchk on the modules, but not on the libraries that they load. Return what in them has no checked proof."""
    each = [argument for module in modules for argument in ("-norec", module)]
    summary = _run(folder, "coqchk", "-silent", "--output-context", *LOAD_PATH, *each).stderr
    return {name for name in re.findall(r"^ +(\S+)$", summary, re.MULTILINE) if name.split(".")[0] in modules}


def axioms(folder: Path, theorems: Collection[Theorem]) -> set[str]:
    """All that these theorems rest on, here or in a library."""
    script = f"{_require(theorems)}\nDefinition all := ({', '.join(map(name_of, theorems))}).\nPrint Assumptions all.\n"
    listing = _run_script(folder, "Audit", script).partition("Axioms:")[2]
    return set(re.findall(r"^\S+", listing, re.MULTILINE))


def _require(theorems: Iterable[Theorem]) -> str:
    """The line that loads their files, and brings no name or notation into scope."""
    return f"Require {' '.join(sorted({Path(theorem.file).stem for theorem in theorems}))}."


def _run_script(folder: Path, name: str, script: str) -> str:
    (folder / f"{name}.v").write_text(script, encoding="utf-8")
    return _run(folder, "coqc", "-noglob", *LOAD_PATH, f"{name}.v").stdout


def _run(folder: Path, *command: str) -> subprocess.CompletedProcess[str]:
    run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    if run.returncode:
        raise FormalError(f"{command[0]} failed in {folder}:\n{run.stderr[-3000:]}")
    return run
