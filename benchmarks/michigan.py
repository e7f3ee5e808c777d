"""A job the size of Michigan's calibration: 66 million simulated trucks at 20 sites, to factors.

python benchmarks/michigan.py [MILLIONS]

The full job needs about 10 GB of temporary disk space, which is freed at the end.
"""

import shutil
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from harness import command, logged, machine

from bridgecal.traffic import Simulation, write_trucks

SITES = 20
ADTT = np.linspace(1000, 8050, SITES)  # 66 million trucks in two years
BYTES_A_TRUCK = 150
STUDY = """
units: US
code: aashto-lrfd
cases:
  use: girders
  type: [composite-steel, prestressed-i]
  span: [20, 50, 80, 100, 200, 300, 400]
  spacing: [4, 8, 12]
  continuity: [simple, continuous]
  effect: [moment, shear]
loads:
  DC: nowak-1999
  DW: nowak-1999
  LL: {use: wim, sites: {%s}, filter: michigan-2016, projection: normal-tail}
resistance: nowak-1999
solver: form
analyses:
  today: {use: reliability}
  needed: {use: required-factor, factor: LL, target: 3.5}
"""


def write(folder: Path, site: int, days: int) -> int:
    simulation = Simulation(adtt=ADTT[site], days=days, weight_scale=0.9 + site % 5 * 0.05)
    return write_trucks(logged(simulation, site), folder / f"{site}.parquet", simulated=True)


def gigabytes(files: Iterable[Path]) -> str:
    return f"{sum(file.stat().st_size for file in files) / 1e9:.1f} GB"


def main(folder: Path, millions: float) -> None:
    if shutil.disk_usage(folder).free < millions * 1e6 * BYTES_A_TRUCK:
        sys.exit(f"too little space in {folder}; set TMPDIR")
    days = round(millions * 1e6 / ADTT.sum())
    with ProcessPoolExecutor() as pool:
        count = sum(pool.map(write, [folder] * SITES, range(SITES), [days] * SITES))
    print(f"{count:,} trucks at {SITES} sites in {gigabytes(folder.iterdir())} of Parquet")
    study = folder / "study.yaml"
    study.write_text(STUDY % ", ".join(f"s{n}: {{files: {n}.parquet}}" for n in range(SITES)))
    run = ("run", study, "--out", folder / "out", "--cache-dir", folder / "cache")
    for title, changes in [
        ("first run", []),
        ("another target", ["--set", "analyses.needed.target=3.0"]),
        ("another projection", ["--set", "loads.LL.projection=gumbel"]),
        ("another code", ["--set", "code=aashto-lfd"]),
    ]:
        cost = command(*run, *changes)
        cache = gigabytes((folder / "cache").iterdir())
        print(f"{title:<20}{cost}; cache {cache}", flush=True)


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), float(sys.argv[1]) if sys.argv[1:] else 66)
