"""An invented flood, logged the way real ones are, so that results from a messy file can be held against the truth."""

import datetime
import random
import shutil
import tempfile
import weakref
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from paperlib.core.arithmetic.exact import exact
from paperlib.core.arithmetic.precision import private_context, to_mpf
from paperlib.core.display.numbers import fixed

_START = datetime.datetime(2024, 3, 30, 21, tzinfo=datetime.UTC)
_CLOCKS_CHANGE = datetime.datetime(2024, 3, 31, 1, tzinfo=datetime.UTC)
_BASE, _RISE, _PEAK_HOUR, _HOURS = 12, 110, 6, 30

# What notebook 10 says of the flood alone.
REMARKS = {
    "file": (
        "These data are invented, so that the bands can be held against the truth. A flood passes a river gauge with "
        r"the discharge $12 + 110 s^4 e^{4-4s}$ m³/s, where $s$ is the time over 6 hours. It is read at uneven times, "
        "with noise of 0.5 m³/s. How fast did the river rise, and how much water passed?\n\n"
        "The file is as a data logger might leave it: in Windows-1252, with semicolons and decimal commas, a title, a "
        "row of units and an empty row. Further down the clocks change, and one reading is lost."
    ),
    "derivatives": (
        "On the flood, no window that passes through the readings escapes their noise, and smoothing cuts the error "
        "several times."
    ),
    "integrals": (
        "On the flood the noise decides, and neither a wider window nor smoothing has much to offer an integral. "
        "1 m³/s for an hour is 3,600 m³."
    ),
}


@dataclass(frozen=True)
class Flood:
    """Discharge 12 + 110 s^4 exp(4 - 4s) in m³/s, where s is the time over 6 hours. `noise` is that of the gauge."""

    noise: float = 0.5
    seed: int = 0

    def logger_file(self) -> bytes:
        """Uneven readings in local time and Windows-1252, with a title, units, decimal commas and a lost value."""
        chance, minute = random.Random(self.seed), 0
        rows = []
        while minute <= 60 * _HOURS:
            reading = self._at(Fraction(minute, 60), 0) + chance.gauss(0, self.noise)
            rows.append(f"{_local_time(minute)};{fixed(reading, 2).replace('.', ',')};ok")
            minute += chance.randint(6, 14) if minute < 60 * 14 else chance.randint(12, 24)
        rows[len(rows) // 2] = rows[len(rows) // 2].partition(";")[0] + ";n/a;sensor fouled"
        rows.insert(sum("+01:00" in row for row in rows), "# clocks go forward")
        rows.insert(3, ";;")
        lines = ["Gauge at the old mill (invented data);;", "", " Time ; Discharge ; Status", ";m³/s;", *rows]
        return "".join(f"{line}\r\n" for line in lines).encode("cp1252")

    def saved(self) -> Path:
        """The logger's file, in a new temporary folder that lasts as long as this flood."""
        path = Path(tempfile.mkdtemp(), "gauge.csv")
        weakref.finalize(self, shutil.rmtree, path.parent, ignore_errors=True)
        path.write_bytes(self.logger_file())
        return path

    def rate(self, times: NDArray[Any]) -> NDArray[np.float64]:
        """The true rate of change of the discharge, in m³/s an hour."""
        return np.array([self._at(hours, 1) for hours in _hours(times)])

    def volume(self, times: NDArray[Any]) -> NDArray[np.float64]:
        """The true volume that has passed since the first reading, in m³."""
        return np.array([3600 * self._at(hours, -1) for hours in _hours(times)])

    def _at(self, hours: Fraction, order: int) -> float:
        """The discharge, its derivative or its integral in closed form, in mpmath so that no CPU changes a digit."""
        context = private_context(100)
        s = to_mpf(hours / _PEAK_HOUR, 100, context)
        if order < 0:
            return float(_PEAK_HOUR * (_BASE * s + _RISE * context.exp(4) * context.gammainc(5, 0, 4 * s) / 4**5))
        wave = _RISE * s**3 * context.exp(4 - 4 * s)
        return float(wave * 4 * (1 - s) / _PEAK_HOUR if order else _BASE + wave * s)


def _hours(times: NDArray[Any]) -> list[Fraction]:
    return [(exact(time) - exact(_START)) / 3600 for time in times]


def _local_time(minute: int) -> str:
    moment = _START + datetime.timedelta(minutes=minute)
    zone = datetime.timezone(datetime.timedelta(hours=1 + (moment >= _CLOCKS_CHANGE)))
    return moment.astimezone(zone).isoformat(timespec="minutes")
