"""The time of short commands and studies, once the kernels are compiled: the best of three.

python benchmarks/small_jobs.py
"""

import tempfile
import time
from pathlib import Path

from harness import command, machine

import bridgecal

EXAMPLES = Path(__file__).parents[1] / "examples"
QUICK_START = EXAMPLES / "quick-start" / "study.yaml"
KIM = [EXAMPLES / "kim-2018" / f"{model}-model.yaml" for model in ("current", "new")]


def optimise() -> tuple[float, float]:
    wall, cpu = time.perf_counter(), time.process_time()
    for study in KIM:
        bridgecal.run(study)
    return time.perf_counter() - wall, time.process_time() - cpu


if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as out:
        for title, work in {
            "bridgecal --help": lambda: command("--help"),
            "bridgecal check, quick start": lambda: command("check", QUICK_START),
            "bridgecal run, quick start": lambda: command(
                "run", QUICK_START, "--no-cache", "--out", out
            ),
            "Kim's optimisations, in Python": optimise,
        }.items():
            wall, cpu, *_ = min(work() for _ in range(3))
            print(f"{title:<34}{wall:5.2f} s wall {cpu:5.2f} s CPU", flush=True)
