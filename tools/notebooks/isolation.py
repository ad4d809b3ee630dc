"""The environment variables of a batch run, in which no personal setting can change an output."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from tools import ROOT

PERSONAL = ("COLUMNS", "FORCE_COLOR", "IPY", "JUPYTER", "LINES", "MPLBACKEND", "NO_COLOR", "PYTEST_", "PYTHON")


@contextmanager
def batch_environment(results: Path) -> Iterator[dict[str, str]]:
    """Variables for kernels that write into `results`, and see empty IPython, Jupyter and matplotlib settings."""
    with TemporaryDirectory(prefix="paperlib-") as empty:
        matplotlibrc = Path(empty, "matplotlibrc")
        matplotlibrc.touch()
        yield {name: value for name, value in os.environ.items() if not name.startswith(PERSONAL)} | {
            "PAPERLIB_RESULTS": str(results.resolve()),
            "IPYTHONDIR": empty,
            "JUPYTER_CONFIG_DIR": empty,
            "JUPYTER_DATA_DIR": empty,
            "MATPLOTLIBRC": str(matplotlibrc),
            "PYTHONHASHSEED": "0",
            "PYTHONNOUSERSITE": "1",
            "PYTHONPATH": str(ROOT),  # this checkout, whichever one the environment was made from
            "PYTHONUTF8": "1",
        }


def build_font_cache(environment: dict[str, str]) -> None:
    """Let matplotlib index the fonts now: on a new machine it would say so in the first cell that draws."""
    subprocess.run([sys.executable, "-c", "import matplotlib.font_manager"], env=environment, check=True)
