"""What the benchmarks share: simulated traffic in files, and measuring time and memory."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import attrs
import numpy as np

from bridgecal.traffic import Simulation, Trucks


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.processor()
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def fastest(work: Callable[[], object], repeats: int = 3) -> float:
    """The least wall time of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.wall:6.1f} s wall {self.cpu:6.1f} s CPU {self.megabytes:5.0f} MB"


def command(*arguments: object) -> Cost:
    """Run bridgecal in a new process, with its bytecode kept as in an ordinary installation."""
    words = [sys.executable, "-c", "from bridgecal._cli import main; main()", *map(str, arguments)]
    settings = {name: x for name, x in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    process = subprocess.Popen(
        words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, env=settings
    )
    messages = process.stderr.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(messages)
    memory = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, memory)


def logged(
    simulation: Simulation, seed: int, days: Iterable[int] | None = None
) -> Iterator[Trucks]:
    """Simulated days, rounded as a logger would: to 1 ms, 1 km/h, 0.1 kN and 1 cm."""
    for day in range(simulation.days) if days is None else days:
        trucks = simulation.day(int(day), seed)
        weights = trucks.weights.round(1)
        yield attrs.evolve(
            trucks,
            time=trucks.time // 1000 * 1000,
            speed=np.rint(trucks.speed * 3.6) / 3.6,
            weights=weights,
            gvw=trucks.totals(weights).round(1),
            gaps=trucks.gaps.round(2),
        )


def write_mon(trucks: Trucks, path: Path) -> None:
    """Two-way traffic in the MON format of BTLS, with real dates."""
    moment = trucks.time.astype("datetime64[us]")
    year, month, day = (moment.astype(f"datetime64[{unit}]") for unit in "YMD")
    milliseconds = (moment - day).astype(np.int64) // 1000
    owner = np.repeat(np.arange(len(trucks)), trucks.axles)
    position = np.arange(len(owner)) - trucks.offsets[owner]
    weights, spacings = np.zeros((2, 11, len(trucks)), dtype=np.int64)
    weights[position, owner] = np.rint(trucks.weights / 9.80665 * 1000)
    spacings[position - 1, owner] = np.rint(trucks.gaps * 1000)
    fields = [
        (np.arange(len(trucks)), 9),
        ((day - month).astype(np.int64) + 1, 2),
        ((month - year).astype(np.int64) + 1, 2),
        (year.astype(np.int64) + 1970, 4),
        (milliseconds // 3_600_000, 2),
        (milliseconds // 60_000 % 60, 2),
        (milliseconds % 60_000, 5),
        (trucks.axles, 2),
        (0, 2),
        (weights.sum(axis=0), 6),
        (np.rint(trucks.speed * 3.6).astype(np.int64), 3),
        (spacings.sum(axis=0), 5),
        (1, 1),
        (trucks.direction < 0, 1),
        (1800, 4),
        *((column, 5) for pair in zip(weights, spacings, strict=True) for column in pair),
    ]
    digits = [(value, 10**n) for value, width in fields for n in reversed(range(width))]
    text = np.full((len(digits) + 1, len(trucks)), ord("\n"), dtype=np.uint8)
    for row, (value, power) in enumerate(digits):
        text[row] = ord("0") + value // power % 10
    with path.open("ab") as file:
        file.write(text.T.tobytes())
