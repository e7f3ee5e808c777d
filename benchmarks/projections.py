"""Bias and coverage of each projection, on parents whose 75-year maximum is known exactly.

    python benchmarks/projections.py [--records 100] [--replicates 59]

Prints the tables of docs/projections.md. Each record has 1,000 independent events a day.
"""

import argparse
import time

import numpy as np
from scipy import integrate, stats

from bridgecal.context import Context
from bridgecal.errors import BridgecalError
from bridgecal.projecting import interval, project_sample
from bridgecal.samples import DailyValues, Exposure, Sample

A_DAY = 1000
LIFE = Exposure(events=A_DAY * 365 * 75)
METHODS = ["normal-tail", "probability-paper", "power", "gumbel", "gev", "gpd"]
PARENTS = {
    "normal": [(1.0, stats.norm(1200, 300))],
    "lognormal": [(1.0, stats.lognorm(0.25, scale=1200))],
    # Empty, loaded and overloaded trucks.
    "mixture": [
        (0.45, stats.norm(600, 150)),
        (0.54, stats.norm(1500, 180)),
        (0.01, stats.norm(1800, 400)),
    ],
    "bounded": [(1.0, stats.beta(4, 5, scale=2700))],
}


def true_mean(parent):
    """The mean of the maximum, as the integral of 1 − F^N."""

    def exceeded(x):
        above = sum(share * part.sf(x) for share, part in parent)
        return 1.0 if above > 0.5 else -np.expm1(LIFE.events * np.log1p(-above))

    return integrate.quad(exceeded, 0, 12_000, points=np.arange(2000, 8000, 100), limit=500)[0]


def record(parent, days, rng):
    """A dated sample. For speed, the lower 90 % of each day, which no method fits, is one value."""
    counts = rng.multinomial(days * A_DAY, [share for share, _ in parent])
    parts = [part.rvs(n, random_state=rng) for (_, part), n in zip(parent, counts, strict=True)]
    values = np.sort(np.concatenate(parts))
    day = rng.permutation(len(values)) // A_DAY
    cut = int(0.9 * len(values))
    daily = DailyValues(
        day=np.append(np.arange(days), day[cut:]),
        values=np.append(np.full(days, np.median(values)), values[cut:]),
        counts=np.append(np.bincount(day[:cut], minlength=days), np.ones_like(day[cut:])),
    )
    return Sample.from_days(np.datetime64("2024-01-01") + np.arange(days), np.ones(days), daily)


def resampled_means(methods, sample, replicates, rng):
    days = len(sample.days.dates)
    means = np.full((replicates, len(methods)), np.nan)
    for row in means:
        drawn = sample.on_days(rng.integers(days, size=days))
        for column, method in enumerate(methods):
            try:
                row[column] = method.project(drawn, LIFE).mean
            except BridgecalError:
                continue  # stays NaN, which `interval` puts beyond both ends
    return means


def study(name, methods, days, records, replicates):
    """A table row for each method."""
    truth, found = true_mean(PARENTS[name]), []
    for index in range(records):
        rng = Context(seed=1).rng(name, days, index)
        sample = record(PARENTS[name], days, rng)
        results = [project_sample(method, sample, LIFE) for method in methods]
        means, errors = np.array([(result.mean, result.error) for result in results]).T
        low, high = means - 1.645 * errors, means + 1.645 * errors
        if replicates:
            low, high = interval(resampled_means(methods, sample, replicates, rng), 0.9)
        warned = [bool(result.warnings) for result in results]
        found.append([means / truth - 1, (low <= truth) & (truth <= high), warned])
    for method, (error, covered, warned) in zip(METHODS, np.transpose(found), strict=True):
        low, middle, high = 100 * np.quantile(error, [0.05, 0.5, 0.95], method="nearest")
        cells = [f"{middle:+z.0f}", f"{low:+z.0f} to {high:+z.0f}"]
        cells += [f"{100 * covered.mean():.0f}", f"{100 * warned.mean():.0f}"]
        yield f"| {name} | `{method}` | {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--records", type=int, default=100)
    parser.add_argument("--replicates", type=int, default=59)
    arguments = parser.parse_args()
    installed = Context().plugins("projection")
    methods = [installed[name]() for name in METHODS]
    for name, parent in PARENTS.items():
        print(f"{name}: the true mean maximum is {true_mean(parent):,.0f}")
    for days, replicates in [(30, arguments.replicates), (365, 0)]:
        kind = f"bootstrap of {replicates}" if replicates else "±1.645 standard errors"
        print(f"\n{arguments.records} records of {days} days; intervals by {kind}\n")
        print("| Parent | Method | Bias, % | 9 in 10 errors, % | Coverage, % | Warned, % |")
        print("|---|---|--:|--:|--:|--:|")
        for name in PARENTS:
            print(*study(name, methods, days, arguments.records, replicates), sep="\n", flush=True)
    print(f"\n{time.process_time():.0f} s of CPU")


if __name__ == "__main__":
    main()
