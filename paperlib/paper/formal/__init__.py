"""The paper's theorems for all sizes, proved in Coq. This module only reads the sources: `make formal` checks them.

Definitions.v has everything that the statements rest on. The theorem for the item eq-3.2 is called `eq_3_2`.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import MappingProxyType

FOLDER = Path(__file__).parent

# A theorem, from the comment just above it, if any, to the start of its proof.
_THEOREM = re.compile(r"^((?:\(\*(?:(?!\*\)).)*\*\)\n)?Theorem (\w+)\b.*?)\s+Proof\.", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Theorem:
    """A theorem in Coq that proves an item of the paper for all sizes, in its corrected form.

    Attributes:
        file: The name of its file in paperlib/paper/formal.
        theorem: Its name there.
        statement: Its text, under a comment that gives the idea of the proof.
    """

    file: str
    theorem: str
    statement: str

    def as_dict(self) -> dict[str, str]:
        """Where it is, as proofs.json has it."""
        return {"file": self.file, "theorem": self.theorem}


def sources() -> list[Path]:
    """The Coq files."""
    return sorted(FOLDER.glob("*.v"))


def read(path: Path) -> dict[str, Theorem]:
    """The theorems in a file, by name."""
    found = _THEOREM.findall(path.read_text(encoding="utf-8"))
    return {name: Theorem(path.name, name, statement) for statement, name in found}


@cache
def theorems() -> Mapping[str, Theorem]:
    """Each theorem that is named for an item, by the id of that item."""
    found = {
        f"eq-{number[1]}.{number[2]}": theorem
        for path in sources()
        for name, theorem in read(path).items()
        if (number := re.fullmatch(r"eq_(\d+)_(\d+)", name))
    }
    return MappingProxyType(found)
