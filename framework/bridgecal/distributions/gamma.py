"""The gamma distribution, worked in t = ln(x / mean) so that neither tail underflows."""

from __future__ import annotations

import functools
import math

import numpy as np

from bridgecal.arrays import Floats
from bridgecal.distributions.base import ByMoments, Expansion, log_or_lowest
from bridgecal.lazy import special

_LARGE_SHAPE = 1e5  # beyond it SciPy's series stop short, and the saddlepoint form is exact
_DEEPEST = 37.0  # the z at which probabilities underflow
_CLOSE = 1e-5  # a miss in z after which one third-order step leaves only rounding
_MOST_STEPS = 50


class Gamma(ByMoments):
    """`Gamma(mean, std)`, both above 0. `from_moments` also takes constants."""

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        self._require(self.mean > 0, "a mean above 0", self.mean)
        self._require(self.std > 0, "a standard deviation above 0", self.std)

    @functools.cached_property
    def shape(self) -> Floats:
        return (self.mean / self.std) ** 2

    @functools.cached_property
    def _stirling(self) -> Floats:
        """What Stirling's formula lacks of ln Γ(shape)."""
        a = self.shape
        lack = (1 / 12 - (1 / 360 - 1 / 1260 / a**2) / a**2) / a
        small = a[a < 30]
        formula = (small - 0.5) * np.log(small) - small + math.log(2 * math.pi) / 2
        lack[a < 30] = special.gammaln(small) - formula
        return lack

    def from_normal(self, z: Floats) -> Floats:
        return self.mean * np.exp(_quantile(*np.broadcast_arrays(z, self.shape, self._stirling)))

    def to_normal(self, x: Floats) -> Floats:
        t = log_or_lowest(x / self.mean)
        return _normal(*np.broadcast_arrays(t, self.shape, self._stirling))

    def expand(self, z: Floats, near: Expansion | None = None) -> Expansion:
        shape, stirling = self.shape, self._stirling
        if near is None:
            t = _quantile(z, shape, stirling)
        else:
            # The quantile is the costly direction, so step in x and find the z that was reached.
            t = _extrapolate(near, z, self.mean)
            reached = _normal(t, shape, stirling)
            astray = ~(np.abs(reached - z) <= 0.1 * np.abs(z - near.z) + 1e-12)
            if astray.any():
                t[astray] = _quantile(z[astray], shape[astray], stirling[astray])
            z = np.where(astray, z, reached)
        rate, growth = _rates(t, z, shape, stirling)
        x = self.mean * np.exp(t)
        return Expansion(z, x, x * rate, x * rate * (growth + rate))


def _extrapolate(near: Expansion, z: Floats, mean: Floats) -> Floats:
    """t by a second-order step in the cube root of x, which is nearly normal."""
    with np.errstate(divide="ignore", invalid="ignore"):
        step, rate = z - near.z, near.slope / (3 * near.x)
        change = step * (rate + step * (near.bend / (6 * near.x) - rate**2))
        return np.log(near.x / mean) + 3 * np.log1p(change)


def _rates(t: Floats, z: Floats, shape: Floats, stirling: Floats) -> tuple[Floats, Floats]:
    """dt/dz, and its relative growth with z."""
    excess = np.expm1(t)
    rate = np.exp(shape * (excess - t) - z**2 / 2 + stirling) / np.sqrt(shape)
    return rate, shape * excess * rate - z


def _quantile(z: Floats, shape: Floats, stirling: Floats) -> Floats:
    """t at `z`, by third-order steps from Wilson and Hilferty's approximation."""
    result = np.array(z, dtype=float).ravel()
    rows = np.flatnonzero(np.isfinite(result))
    wanted, a, lack = result[rows], shape.ravel()[rows], stirling.ravel()[rows]
    t = 3 * np.log1p(np.maximum(wanted / np.sqrt(9 * a) - 1 / (9 * a), -0.999))
    low = t < -2  # where F is nearly x^a / Γ(a + 1)
    power_law = special.log_ndtr(wanted[low]) + special.gammaln(a[low] + 1)
    t[low] = power_law / a[low] - np.log(a[low])
    for _ in range(_MOST_STEPS):
        reached = _normal(t, a, lack)
        rate, growth = _rates(t, reached, a, lack)
        miss = wanted - reached
        t = t + rate * miss * (1 + np.clip(growth * miss / 2, -0.5, 0.5))
        result[rows] = t
        going = np.abs(miss) > _CLOSE
        rows, wanted, a, lack, t = rows[going], wanted[going], a[going], lack[going], t[going]
        if not len(rows):
            break
    result[rows] = np.nan
    return result.reshape(z.shape)


def _normal(t: Floats, shape: Floats, stirling: Floats) -> Floats:
    """z at `t`, from the tail on that side of the mean."""
    x, upper = shape * np.exp(t), t > 0
    if upper.all():
        z = -special.ndtri(special.gammaincc(shape, x))
    else:
        z = np.empty(t.shape)
        z[upper] = -special.ndtri(special.gammaincc(shape[upper], x[upper]))
        z[~upper] = special.ndtri(special.gammainc(shape[~upper], x[~upper]))
    if (tiny := (t < -600) & np.isfinite(t)).any():  # x itself underflows
        a = shape[tiny]
        z[tiny] = special.ndtri_exp(a * (t[tiny] + np.log(a)) - special.gammaln(a + 1))
    if (beyond := ((np.abs(z) > _DEEPEST) | (shape > _LARGE_SHAPE)) & np.isfinite(t)).any():
        z[beyond] = _saddlepoint(t[beyond], shape[beyond], stirling[beyond])
    return z


def _saddlepoint(t: Floats, shape: Floats, stirling: Floats) -> Floats:
    """Barndorff-Nielsen's r + ln(q / r) / r."""
    central, root = np.abs(t) < 1e-4, np.sqrt(shape)
    series = root * t * (1 + t / 6 + t**2 / 36) + (1 / 3 - t / 36) / root
    t = np.where(central, 1.0, t)
    r = np.sign(t) * root * np.sqrt(2 * (np.expm1(t) - t))
    correction = np.log(root * np.expm1(t) / r) + np.where(shape > _LARGE_SHAPE, 0.0, stirling)
    return np.where(central, series, r + correction / r)
