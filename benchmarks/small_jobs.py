"""The time of short commands and studies, once the kernels are compiled.

python benchmarks/small_jobs.py
"""

import tempfile
from pathlib import Path

from harness import command, fastest, machine

import bridgecal

EXAMPLES = Path(__file__).parents[1] / "examples"
QUICK_START = EXAMPLES / "quick-start" / "study.yaml"
KIM = [EXAMPLES / "kim-2018" / f"{model}-model.yaml" for model in ("current", "new")]

if __name__ == "__main__":
    print(machine())
    with tempfile.TemporaryDirectory() as out:
        for title, work in {
            "bridgecal --help": lambda: command("--help"),
            "bridgecal check, quick start": lambda: command("check", QUICK_START),
            "bridgecal run, quick start": lambda: command(
                "run", QUICK_START, "--no-cache", "--out", out
            ),
            "Kim's optimisations, in Python": lambda: [bridgecal.run(study) for study in KIM],
        }.items():
            print(f"{title:<34}{fastest(work):5.2f} s", flush=True)
