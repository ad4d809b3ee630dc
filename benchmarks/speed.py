"""Measured speed.

`make bench ARGS=speed` writes this page, in about five minutes. Use an idle machine.

Each time is the median of at least five calls. Every repeat draws new [inputs](../../benchmarks/inputs.py), so that no
cache is timed, and the two sides take turns to go first. Our times include all checks of the input and the search for
a warning. Both answers of every repeat are checked against the truth, and a wrong one stops the benchmark. The errors
are the largest absolute ones.

"Peer / ours" is a ratio of wall times: above 1 we are the faster. It moves by about a tenth from run to run. "CPU" is
the time of all threads.
"""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

import mpmath

from benchmarks import costs, races
from benchmarks.timing import markdown

PACKAGES = "numpy", "scipy", "mpmath", "sympy", "findiff", "finitediff", "python-flint"


def hardware():
    """Hardware."""
    cpuinfo = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    rows = {
        "processor": f"{named[1] if named else platform.processor()}, {platform.machine()}, {os.cpu_count()} cores",
        "Python": f"{platform.python_version()} on {platform.system()}, mpmath's backend: {mpmath.libmp.BACKEND}",
        "packages": ", ".join(f"{name} {version(name)}" for name in PACKAGES),
    }
    return markdown(["part", "what was used"], rows.items(), text_columns=2)


def everyday():
    """Everyday tables.

    A sine at about 600 samples to the period, with steps that vary threefold unless the row says otherwise. Our slopes
    use five points and our integrals four, where the peers use three.
    """
    return races.table(races.EVERYDAY)


def peers():
    """Long tables, weights and many digits.

    The interpolants have Chebyshev nodes. The weights are on consecutive integers, at a fractional point. At many
    digits we work at more than were asked for, so that our last digit is right; the peers work at just those.
    """
    return races.table(races.RACES)


SECTIONS = (
    *(hardware, everyday, peers),
    *(costs.options, costs.small, costs.fits, costs.threads, costs.growth, costs.memory, costs.start),
)
