"""Time and memory of a study against the number of trucks in one file, in order or not.

python benchmarks/scaling.py [MILLIONS ...]
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from harness import Cost, command, logged, machine

from bridgecal.traffic import Simulation, Trucks, write_trucks

ADTT = 5000
STUDY = """
code: aashto-lrfd
cases:
  use: girders
  type: composite-steel
  span: [15, 30, 60]
  spacing: 2.4
  effect: [moment, shear]
loads:
  DC: nowak-1999
  DW: nowak-1999
  LL: {use: wim, sites: {one: {files: trucks.*}}, filter: michigan-2016}
resistance: nowak-1999
solver: form
analyses:
  needed: {use: required-factor, factor: LL, target: 3.5}
"""


def write(path: Path, millions: float, shuffled: bool) -> int:
    simulation = Simulation(adtt=ADTT, days=round(millions * 1e6 / ADTT))
    chunks = logged(simulation, 1)
    if shuffled:
        trucks = Trucks.concatenate(list(chunks))
        order = np.random.default_rng(1).permutation(len(trucks))
        chunks = map(trucks.take, np.array_split(order, 100))
    return write_trucks(chunks, path)


def measure(millions: float, suffix: str, shuffled: bool) -> tuple[int, Cost]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        # In another process, since a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as pool:
            count = pool.submit(write, folder / f"trucks.{suffix}", millions, shuffled).result()
        study = folder / "study.yaml"
        study.write_text(STUDY)
        return count, command("run", study, "--out", folder / "out", "--cache-dir", folder / "c")


if __name__ == "__main__":
    print(machine())
    measure(0.1, "csv", False)  # compiles the kernels
    for suffix, shuffled in (("parquet", False), ("csv", False), ("parquet", True)):
        for millions in map(float, sys.argv[1:] or (1, 3, 10)):
            count, cost = measure(millions, suffix, shuffled)
            kind = f"{suffix}, {'shuffled' if shuffled else 'in order'}"
            print(f"{kind:<18}{count:>12,} trucks {cost}", flush=True)
