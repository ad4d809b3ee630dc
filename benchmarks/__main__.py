"""Measure the library, and write the pages of docs/measurements."""

import argparse
import warnings
from importlib import import_module
from inspect import getdoc
from pathlib import Path

import paperlib as pl

FOLDER = Path(__file__).parent.parent / "docs/measurements"
PAGES = "speed", "accuracy"  # each a module with a docstring, and its `SECTIONS`


def opening(thing, level):
    """A docstring as Markdown: its first line is the heading, and the rest is the method."""
    title, _, method = getdoc(thing).partition("\n")
    return [f"{'#' * level} {title.removesuffix('.')}", *method.splitlines(), ""]


def lines(page, sections):
    """Each section is a function that gives the lines of its table."""
    yield from opening(page, 1)
    for section in sections:
        yield from opening(section, 2)
        yield from section()
        yield ""


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("page", nargs="?", choices=PAGES, help="by default, both")
    parser.add_argument("--only", nargs="+", metavar="SECTION", help="print these sections of the page, and write none")
    arguments = parser.parse_args()
    if arguments.only and not arguments.page:
        parser.error("--only needs a page")
    warnings.simplefilter("ignore", pl.AccuracyWarning)
    for name in [arguments.page] if arguments.page else PAGES:
        page, text = import_module(f"benchmarks.{name}"), ""
        sections = {section.__name__: section for section in page.SECTIONS}
        if not set(arguments.only or ()) <= set(sections):
            parser.error(f"the sections of {name} are {', '.join(sections)}")
        for line in lines(page, map(sections.get, arguments.only or sections)):
            print(line, flush=True)
            text += f"{line}\n"
        if not arguments.only:
            (FOLDER / f"{name}.md").write_text(text.rstrip() + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
