"""Run the examples of a Markdown page, in order, in the current folder.

A `pycon` block is a doctest, a `python` block must run, and each `$ command` of a `console` block must print what
stands under it. Other blocks are not run.
"""

import doctest
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt

LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
_COMMAND = re.compile(r"^\$ (?P<command>(?:.*\\\n)*.*)\n(?P<shown>(?:(?!\$ ).*\n)*)", re.MULTILINE)


def example_faults(page: Path) -> Iterator[str]:
    namespace: dict[str, Any] = {"__name__": "__main__"}
    for token in MarkdownIt().parse(page.read_text(encoding="utf-8")):
        if token.type != "fence" or token.map is None:
            continue
        language, line = token.info.strip(), token.map[0] + 1
        if language == "console":
            yield from (f"{page}, block at line {line}: {fault}" for fault in _console_faults(token.content))
        elif language == "pycon" or token.content.startswith(">>> "):
            yield from _doctest_faults(token.content, namespace, page, line)
        elif language == "python":
            exec(compile("\n" * line + token.content, page, "exec"), namespace)


def _doctest_faults(text: str, namespace: dict[str, Any], page: Path, line: int) -> Iterator[str]:
    test = doctest.DocTestParser().get_doctest(text, namespace, page.name, str(page), line)
    report: list[str] = []
    doctest.DocTestRunner(verbose=False, optionflags=LOOSE).run(test, out=report.append, clear_globs=False)
    namespace.update(test.globs)
    yield from report


def _console_faults(text: str) -> Iterator[str]:
    for command, shown in _COMMAND.findall(text):
        if (listing := re.fullmatch(r"cat (\S+)", command)) and not Path(listing[1]).exists():
            Path(listing[1]).write_text(shown, encoding="utf-8")  # the page is showing its input
            continue
        status, printed = _shell(command)
        if status and not re.search(r"error:|fails:", shown, re.IGNORECASE):
            yield f"`{command}` exits with {status}:\n{printed}"
        elif shown.strip() and not doctest.OutputChecker().check_output(shown, printed, LOOSE):
            yield f"`{command}` prints:\n{printed}"


def _shell(command: str) -> tuple[int, str]:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-c", command],
        env=os.environ | {"PATH": path, "PYTHONUNBUFFERED": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    return done.returncode, done.stdout
