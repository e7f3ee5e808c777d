"""The part of a sample that a tail method fits, and the straight line on probability paper."""

from __future__ import annotations

import attrs
import numpy as np

from bridgecal.arrays import Floats
from bridgecal.errors import InputError
from bridgecal.lazy import special
from bridgecal.samples import Exposure, Sample, Tail

FEWEST_POINTS = 10
ENOUGH_POINTS = 30
LEAST_R_SQUARED = 0.95  # nearly every fit of Eamon et al. (2016) reached this


def top_count(sample: Sample, fraction: float, enough: int) -> tuple[int, list[str]]:
    """How many peaks to fit: the top `fraction`, widened with a warning if that is too few."""
    if sample.size < 2 * FEWEST_POINTS:
        raise InputError(
            f"too little data: a tail fit needs {2 * FEWEST_POINTS} values, not {sample.size}"
        )
    count = round(fraction * sample.size)
    if count >= enough:
        return count, []
    widened = max(count, min(ENOUGH_POINTS, sample.size // 2))
    instead = f", so the top {widened} are fitted" if widened > count else ""
    return widened, [
        f"too little data: the top {100 * fraction:g} % of {sample.size:,} values is only "
        f"{count}, and {enough} are wanted{instead}"
    ]


def outside_tail(fraction: float, exposure: Exposure) -> tuple[str, ...]:
    """A warning if the maximum is of so few events that it may lie below the fitted tail."""
    below = (1 - fraction) ** exposure.events
    if below < 0.05 and exposure.events >= FEWEST_POINTS:
        return ()
    return (
        f"too few events for this method: its formulas are for many, and the largest of "
        f"{exposure.events:g} is below the fitted tail {100 * below:.0f} % of the time; use power",
    )


@attrs.frozen(eq=False)
class PaperLine:
    """The normal distribution whose line on probability paper fits a tail by least squares."""

    tail: Tail
    mean: float
    std: float
    r_squared: float
    warnings: tuple[str, ...]

    @classmethod
    def fit(cls, sample: Sample, fraction: float) -> PaperLine:
        count, warnings = top_count(sample, fraction, ENOUGH_POINTS)
        tail = sample.tail(count)
        if tail.values[0] == tail.values[-1]:
            raise InputError(f"the largest {count:,} values are all equal, so no line fits them")
        points = np.array([tail.values, tail.z])
        (xx, xz), (_, zz) = np.cov(points, aweights=tail.weights)
        x, z = np.average(points, axis=1, weights=tail.weights)
        std, r_squared = xx / xz, xz**2 / (xx * zz)  # z is regressed on the value
        if r_squared < LEAST_R_SQUARED:
            warnings.append(
                f"poor tail fit: R² is {r_squared:.3f}, below {LEAST_R_SQUARED}, so the tail is "
                "not normal"
            )
        return cls(tail, float(x - std * z), float(std), float(r_squared), tuple(warnings))

    @property
    def diagnostics(self) -> dict[str, float]:
        return {"r_squared": self.r_squared, "points": self.tail.count}

    @property
    def levels(self) -> dict[str, float]:
        return {
            "threshold": float(self.tail.values[-1]),
            "tail_mean": self.mean,
            "tail_std": self.std,
        }

    def curve(self, events: float) -> tuple[Floats, Floats]:
        """The line, from the foot of the tail to the level of one in `events`."""
        z = self.tail.z
        ends = np.array([z[-1], max(z[0], -special.ndtri(1 / events))])
        return self.mean + self.std * ends, ends

    def error_at(self, z: float) -> float:
        """The standard error of the line's value at `z`."""
        tail = self.tail
        share = tail.weights / tail.count
        centre = share @ tail.z
        dx, dz = tail.values - share @ tail.values, tail.z - centre
        slope_gradient = (2 * dx - self.std * dz) / (share @ (dx * dz))
        return tail.standard_error(share * (1 + (z - centre) * slope_gradient))
