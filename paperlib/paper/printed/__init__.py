"""What the paper prints, as text. It is only ever compared with: no computation takes it as input.

The source is a transcription of the paper, so a misprint may be the author's or the transcriber's.
"""

import csv
from importlib import resources


def read(name: str) -> list[dict[str, str]]:
    """The rows of table1 to table9, equations or misprints."""
    text = resources.files(__name__).joinpath(f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))
