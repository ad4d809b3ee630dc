"""A mistake in a notebook's settings is the reader's to mend, so it gets a message and no traceback."""

import sys
from types import TracebackType
from typing import Any

from paperlib.core.errors import InputError


def explain_mistakes() -> None:
    """From now on this notebook shows an InputError as its message alone. The run still stops at that cell."""

    def show(shell: Any, kind: type, error: Any, trace: TracebackType, tb_offset: int | None = None) -> None:
        error._render_traceback_ = lambda: [f"InputError: {error}"]  # IPython's protocol for a custom traceback
        shell.showtraceback((kind, error, trace))

    ipython = sys.modules.get("IPython")  # which the package does not need
    if shell := ipython and ipython.get_ipython():
        shell.set_custom_exc((InputError,), show)
