"""A row of axles, as a code or a user states it."""

from __future__ import annotations

import functools
import math

import attrs
import numpy as np

from bridgecal.arrays import Floats
from bridgecal.beams import InfluenceLine
from bridgecal.errors import InputError
from bridgecal.options import Force, Length, option
from bridgecal.units import FORCE, LENGTH, UnitSystem
from bridgecal.vehicles.lines import largest_effects, turning_points


@attrs.frozen(kw_only=True)
class Range:
    """A gap that takes whichever length is worst."""

    from_: Length = option("The shortest length.", above=0)
    to: Length | None = option("The longest length; without it there is no limit.", None)

    def __attrs_post_init__(self) -> None:
        if self.to is not None and self.to < self.from_:
            raise InputError("must not be below 'from'", key="to")


@attrs.frozen(kw_only=True, cache_hash=True)
class Vehicle:
    """Axle loads, and the gaps between them."""

    axles: tuple[Force, ...] = option("Axle loads, front to rear.", at_least=0, nonempty=True)
    gaps: tuple[Length | Range, ...] = option(
        "Gaps between the axles. One may be a range, {from: 4.3, to: 9}.", (), above=0
    )

    def __attrs_post_init__(self) -> None:
        if len(self.gaps) != len(self.axles) - 1:
            raise InputError(
                f"{len(self.axles)} axles need {len(self.axles) - 1} gaps, got {len(self.gaps)}",
                key="gaps",
            )
        if sum(isinstance(gap, Range) for gap in self.gaps) > 1:
            raise InputError("only one gap may be a range", key="gaps")
        if self.weight == 0:
            raise InputError("the vehicle weighs nothing", key="axles")

    @property
    def weight(self) -> float:
        return math.fsum(self.axles)

    def largest_effect(self, line: InfluenceLine) -> float:
        """The exact largest effect over every place, both directions and the range of a gap."""
        return _largest_effect(self, line)

    def describe(self, units: UnitSystem) -> str:
        """The axles and gaps in words."""

        def length(gap: float | Range) -> str:
            if not isinstance(gap, Range):
                return f"{gap / LENGTH.scale(units):.4g}"
            end = "or more" if gap.to is None else f"to {length(gap.to)}"
            return f"{length(gap.from_)} {end}"

        axles = ", ".join(f"{axle / FORCE.scale(units):.4g}" for axle in self.axles)
        gaps = f" at {', '.join(map(length, self.gaps))} {LENGTH.unit(units)}" if self.gaps else ""
        return f"{axles} {FORCE.unit(units)}{gaps}"


@functools.lru_cache(maxsize=16384)
def _largest_effect(vehicle: Vehicle, line: InfluenceLine) -> float:
    axles = np.array(vehicle.axles, dtype=float)
    # A gap longer than the line keeps its two groups apart as well as any longer one does.
    limits = [
        (gap.from_, gap.to or gap.from_ + line.length) if isinstance(gap, Range) else (gap, gap)
        for gap in vehicle.gaps
    ]
    gaps = np.array(limits, dtype=float).reshape(-1, 2).T
    if (gaps[0] == gaps[1]).all():
        return float(largest_effects(line, axles, gaps[0])[0])
    at_limits = largest_effects(line, [axles, axles], gaps).max()
    within = (_with_free_gap(line, axles[::way], gaps[:, ::way]) for way in (1, -1))
    return float(max(at_limits, *within))


def _with_free_gap(line: InfluenceLine, axles: Floats, gaps: Floats) -> float:
    """Where the gap is at neither limit, the axles before it and after it each sit at a peak."""
    shortest, longest = gaps
    free = int(np.argmax(longest > shortest))
    (front_at,), (front,) = turning_points(line, axles[None, : free + 1], shortest[None, :free])
    (rear_at,), (rear,) = turning_points(line, axles[None, free + 1 :], shortest[None, free + 1 :])
    order = np.argsort(rear_at)
    last_axle = front_at - shortest[:free].sum()
    first = np.searchsorted(rear_at[order], last_axle - longest[free], side="left")
    beyond = np.searchsorted(rear_at[order], last_axle - shortest[free], side="right")
    windows = np.column_stack([first, beyond]).ravel()
    best_rear = np.maximum.reduceat(np.append(rear[order], 0.0), windows)[::2]
    return float((front + best_rear)[first < beyond].max(initial=0.0))
