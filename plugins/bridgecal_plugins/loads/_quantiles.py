"""Projected distributions of any family as one batch, by tabulating their quantiles."""

from __future__ import annotations

from collections.abc import Callable

import attrs
import numpy as np

from bridgecal.arrays import Floats, Ints, floats
from bridgecal.distributions import Distribution
from bridgecal.lazy import special

_STEP = 0.05
Z = floats(_STEP * np.arange(-170, 281))
"""The standard normal values at which quantiles are tabulated."""


def quantiles_of(distribution: Distribution) -> Floats:
    """The quantiles at `Z` of a batch of one."""
    return distribution.from_normal(Z[:, None])[:, 0]


def grown_quantiles(distribution: Distribution, scales: Floats, shares: Floats) -> Floats:
    """The quantiles of a maximum when the share `shares[i]` of its events is `scales[i]` as heavy.

    If F is the distribution without growth, that with growth is Π F(x / scale)^share.
    """

    def to_normal(x: Floats) -> Floats:
        z = distribution.to_normal((x[:, None] / scales)[..., None])[..., 0]
        return floats(special.ndtri_exp(special.log_ndtr(z) @ shares))

    bounds = quantiles_of(distribution)[:, None] * scales
    return _solve(to_normal, Z, bounds.min(axis=1), bounds.max(axis=1), halvings=32)


def moments(quantiles: Floats) -> tuple[float, float]:
    """The mean and standard deviation of one row of quantiles."""
    weights = np.exp(-(Z**2) / 2)
    mean = np.average(quantiles, weights=weights)
    return float(mean), float(np.sqrt(np.average((quantiles - mean) ** 2, weights=weights)))


@attrs.frozen(kw_only=True, eq=False)
class Quantiles:
    """Case `i` is `scale[i]` times the distribution tabulated in row `row[i]`.

    It is a rising cubic spline in z, and a straight line beyond the table.
    """

    mean: Floats
    std: Floats
    table: Floats
    slopes: Floats
    row: Ints
    scale: Floats

    @classmethod
    def of(cls, table: Floats, row: Ints, scale: Floats, mean: Floats, std: Floats) -> Quantiles:
        from scipy.interpolate import CubicSpline

        rises = np.pad(np.diff(table), [(0, 0), (1, 1)], mode="edge")
        # Hyman's limit keeps the spline rising where a distribution has steps.
        limit = 3 * np.minimum(rises[:, :-1], rises[:, 1:])
        slopes = np.clip(CubicSpline(Z, table, axis=1)(Z, 1) * _STEP, 0.0, limit)
        return cls(mean=mean, std=std, table=table, slopes=slopes, row=row, scale=scale)

    def from_normal(self, z: Floats) -> Floats:
        place = (z - Z[0]) / _STEP
        left = np.clip(np.nan_to_num(place), 0, len(Z) - 2).astype(np.int64)
        t = np.clip(place - left, 0.0, 1.0)
        beyond = place - left - t
        start, end = self.slopes[self.row, left], self.slopes[self.row, left + 1]
        low = self.table[self.row, left]
        rise = self.table[self.row, left + 1] - low
        cubic = t * (start + t * (3 * rise - 2 * start - end + t * (start + end - 2 * rise)))
        return floats(self.scale * (low + cubic + beyond * np.where(beyond > 0, end, start)))

    def to_normal(self, x: Floats) -> Floats:
        far = np.full(np.broadcast_shapes(x.shape, self.row.shape), 40.0)
        return _solve(self.from_normal, x, -far, far, halvings=56)

    def take(self, rows: Ints) -> Quantiles:
        mean, std = self.mean[rows], self.std[rows]
        return attrs.evolve(self, mean=mean, std=std, row=self.row[rows], scale=self.scale[rows])


def _solve(
    rising: Callable[[Floats], Floats], target: Floats, low: Floats, high: Floats, halvings: int
) -> Floats:
    """Bisection, which also finds the step at which a function jumps past the target."""
    for _ in range(halvings):
        middle = (low + high) / 2
        short = rising(middle) < target
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high
