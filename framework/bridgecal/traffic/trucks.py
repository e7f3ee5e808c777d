"""Vehicle records as arrays."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np
from numpy.typing import ArrayLike

from bridgecal.arrays import Bools, Column, Floats, Ints

PER_AXLE = ("weights", "gaps")
UNKNOWN_CLASS = -1
TICKS_PER_SECOND = 1_000_000
TICKS_PER_HOUR = 3600 * TICKS_PER_SECOND
TICKS_PER_DAY = 24 * TICKS_PER_HOUR


@attrs.frozen(kw_only=True, eq=False)
class Trucks:
    """Records in kN, m and s. Truck `i` has the axles `offsets[i]` to `offsets[i + 1]`.

    - `time` counts microseconds since 1970 on the site's clock, to the first axle's entry.
    - `direction` is +1 from the left end, and −1 from the right.
    - `speed` and `gvw`, the gross weight as recorded, are NaN where the file gives none.
    - `vehicle_class` is UNKNOWN_CLASS where the file gives none; `flags` are the logger's warnings.
    - `gaps` holds each axle's distance behind the one before, so 0 for a first axle.
    """

    time: Ints
    lane: Ints
    direction: Ints
    speed: Floats
    gvw: Floats
    vehicle_class: Ints
    flags: Ints
    offsets: Ints
    weights: Floats
    gaps: Floats

    @classmethod
    def from_lists(
        cls,
        weights: Sequence[Sequence[float]],
        spacings: Sequence[Sequence[float]],
        *,
        seconds: ArrayLike,
        speed: ArrayLike,
        lane: ArrayLike = 1,
        direction: ArrayLike = 1,
    ) -> Trucks:
        """Trucks from a list of axle weights and a list of spacings for each."""
        count = len(weights)
        return cls(
            time=np.rint(np.full(count, seconds, dtype=np.float64) * 1e6).astype(np.int64),
            lane=np.full(count, lane, dtype=np.int64),
            direction=np.full(count, direction, dtype=np.int64),
            speed=np.full(count, speed, dtype=np.float64),
            gvw=np.full(count, np.nan),
            vehicle_class=np.full(count, UNKNOWN_CLASS),
            flags=np.zeros(count, dtype=np.int64),
            offsets=np.cumsum([0, *map(len, weights)]),
            weights=np.array([w for truck in weights for w in truck], dtype=np.float64),
            gaps=np.array([gap for truck in spacings for gap in (0.0, *truck)], dtype=np.float64),
        )

    @classmethod
    def concatenate(cls, chunks: Sequence[Trucks]) -> Trucks:
        chunks = [chunk for chunk in chunks if len(chunk)]
        if len(chunks) < 2:
            return chunks[0] if chunks else cls.from_lists([], [], seconds=0, speed=0)
        names = [field.name for field in attrs.fields(cls) if field.name != "offsets"]
        columns = {name: np.concatenate([getattr(c, name) for c in chunks]) for name in names}
        axles = np.concatenate([[0], *(chunk.axles for chunk in chunks)])
        return cls(offsets=np.cumsum(axles), **columns)

    def __len__(self) -> int:
        return len(self.time)

    @property
    def axles(self) -> Ints:
        """The number of axles of each truck."""
        return np.diff(self.offsets)

    @property
    def path(self) -> Ints:
        """A number for each lane and direction; odd for trucks that enter from the right."""
        return 2 * self.lane + (self.direction < 0)

    def totals(self, per_axle: Floats) -> Floats:
        """Each truck's sum of `weights`, its gross weight, or of `gaps`, its wheelbase."""
        return np.add.reduceat(per_axle, self.offsets[:-1])

    def describe(self, row: int) -> str:
        """One truck's lane and time, by which the user can find its record."""
        time = np.datetime64(int(self.time[row]), "us").astype("datetime64[ms]")
        return f"lane {self.lane[row]} at {time}"

    def take(self, which: Ints | Bools) -> Trucks:
        """The trucks at these indices, or where this mask is true."""
        chosen: Column = np.asarray(which)
        masked = chosen.dtype == bool
        if masked and chosen.all():
            return self
        rows = np.flatnonzero(chosen) if masked else chosen
        axles = self.axles[rows]
        offsets = np.concatenate([[0], np.cumsum(axles)])
        if masked:
            return self._pick(rows, np.repeat(chosen, self.axles), offsets)
        shift = np.repeat(self.offsets[:-1][rows] - offsets[:-1], axles)
        return self._pick(rows, shift + np.arange(offsets[-1]), offsets)

    def between(self, start: int, stop: int) -> Trucks:
        """The trucks from index `start` up to `stop`, without copying them."""
        offsets = self.offsets[start : stop + 1]
        return self._pick(slice(start, stop), slice(offsets[0], offsets[-1]), offsets - offsets[0])

    def in_time_order(self) -> Trucks:
        """These trucks by time. Those with equal times keep their order."""
        if (self.time[1:] >= self.time[:-1]).all():
            return self
        return self.take(np.argsort(self.time, kind="stable"))

    def _pick(self, rows: Ints | slice, axles: Ints | Bools | slice, offsets: Ints) -> Trucks:
        columns = {
            name: column[axles if name in PER_AXLE else rows]
            for name, column in attrs.asdict(self, recurse=False).items()
            if name != "offsets"
        }
        return Trucks(offsets=offsets, **columns)
