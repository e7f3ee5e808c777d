"""Made-up trucks, files of them, and a brute-force check, for the tests of records and effects."""

import numpy as np

from bridgecal.context import Context, Settings
from bridgecal.traffic import Filter, Site, Trucks, open_record

MONDAY = np.datetime64("2024-01-01", "s").astype(np.int64)
DAY = 86_400


def random_trucks(seconds, seed=0, lanes=(1, 1, 2), two_way=False):
    """Trucks of two to six axles, at these seconds after a Monday's midnight."""
    rng = np.random.default_rng(seed)
    axles = rng.integers(2, 7, len(seconds))
    lane = rng.choice(lanes, len(seconds))
    return Trucks.from_lists(
        [rng.uniform(20, 130, n).round(1) for n in axles],
        [rng.uniform(1.1, 6, n - 1).round(2) for n in axles],
        seconds=MONDAY + np.round(seconds, 3),
        speed=rng.integers(50, 100, len(seconds)) / 3.6,
        lane=lane,
        direction=np.where(two_way & (lane == 2), -1, 1),
    )


def busy_midnights(days=6, seed=0):
    """Traffic by day, and a convoy across each midnight."""
    rng = np.random.default_rng(seed)
    midnights = np.arange(1, days)[:, None] * DAY + np.linspace(-4, 4, 12)
    platoons = rng.uniform(0, days * DAY, (days * 60, 1)) + rng.uniform(0, 6, (days * 60, 3))
    return random_trucks(np.sort(np.append(midnights, platoons)), seed)


def write_csv(path, trucks, unit="ms"):
    most = trucks.axles.max()
    names = [f"w{n + 1}" for n in range(most)] + [f"s{n + 1}" for n in range(most - 1)]
    lines = [",".join(["time", "lane", "direction", "speed", *names])]
    times = trucks.time.astype("datetime64[us]").astype(f"datetime64[{unit}]")
    for row, time in enumerate(times.astype("datetime64[ms]")):
        axles = slice(*trucks.offsets[row : row + 2])
        blank = [""] * (most - (axles.stop - axles.start))
        speed = "" if np.isnan(trucks.speed[row]) else round(trucks.speed[row] * 3.6, 6)
        cells = [time, trucks.lane[row], trucks.direction[row], speed]
        cells += [*trucks.weights[axles], *blank, *trucks.gaps[axles][1:], *blank]
        lines.append(",".join(map(str, cells)))
    path.write_text("\n".join(lines) + "\n")
    return path


def context_in(folder, **settings):
    return Context(settings=Settings(cache=folder / "cache", **settings))


def record_of(*paths, context=None, filter=None, **options):
    site = Site(files=tuple(map(str, paths)), **options)
    return open_record(site, filter or Filter(), context or context_in(paths[0].parent))


def stepped(trucks, lines, weights=None):
    """The largest and least effect by steps of 1 ms. `lines` and `weights` are by truck.

    Two jumps may fall within one step, so there are also steps just beside each knot.
    """
    entry = (trucks.time - trucks.time[0]) / 1e6
    length = max(line.length for line in lines)
    leave = entry + (length + trucks.totals(trucks.gaps)) / trucks.speed
    each = [trucks.between(row, row + 1) for row in range(len(trucks))]
    times = [np.arange(0, leave.max(), 1e-3)]
    for truck, line, start in zip(each, lines, entry, strict=True):
        knots = line.knots if truck.direction[0] > 0 else length - line.knots
        crossings = start + (knots[:, None] + np.cumsum(truck.gaps)).ravel() / truck.speed
        times += [crossings - 1e-8, crossings + 1e-8]
    time = np.sort(np.concatenate(times))
    effect = np.zeros(len(time))
    for row, (truck, line) in enumerate(zip(each, lines, strict=True)):
        on = slice(*np.searchsorted(time, [entry[row], leave[row]]))
        x = (time[on] - entry[row])[:, None] * truck.speed - np.cumsum(truck.gaps)
        ordinates = line(x if truck.direction[0] > 0 else length - x)
        effect[on] += ordinates @ truck.weights * (1 if weights is None else weights[row])
    return max(effect.max(), 0), min(effect.min(), 0)


def assert_same_samples(found, expected):
    for a, b in zip(found, expected, strict=True):
        np.testing.assert_array_equal(a.values, b.values)
        np.testing.assert_array_equal(a.counts, b.counts)
        np.testing.assert_array_equal(a.days.events, b.days.events)
        np.testing.assert_array_equal(a.days.maxima, b.days.maxima)
        if b.by_day:
            for name in ("day", "values", "counts"):
                np.testing.assert_array_equal(getattr(a.by_day, name), getattr(b.by_day, name))
