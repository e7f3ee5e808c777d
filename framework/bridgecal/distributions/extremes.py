"""Extreme-value distributions, all maps of the Gumbel variate y = −ln(−ln F).

Probabilities are kept as logarithms, so both tails stay exact at any depth.
"""

from __future__ import annotations

import functools
import math

import attrs
import numpy as np

from bridgecal.arrays import Floats, floats
from bridgecal.distributions.base import ByMoments, Expansion, Family, log_or_lowest, scaled
from bridgecal.lazy import special

_GUMBEL_STD = math.pi / math.sqrt(6)
_LOG_ROOT_2PI = math.log(2 * math.pi) / 2
_FAR = 30.0  # beyond this z or y, −ln F and 1 − F are the same number


class Gumbel(ByMoments):
    """`Gumbel(mean, std)`: the largest-value distribution of type I."""

    @property
    def scale(self) -> Floats:
        return self.std / _GUMBEL_STD

    def from_normal(self, z: Floats) -> Floats:
        return self.mean + self.scale * (_variate(z) - np.euler_gamma)

    def to_normal(self, x: Floats) -> Floats:
        return _normal(scaled(x - self.mean, self.scale) + np.euler_gamma)

    def expand(self, z: Floats) -> Expansion:
        y, slope, bend = _expand_variate(z)
        scale = self.scale
        return Expansion(self.mean + scale * (y - np.euler_gamma), scale * slope, scale * bend)


@attrs.frozen(eq=False, slots=False)
class Gev(Family):
    """`Gev(location, scale, shape)`: F = exp(−(1 + shape × (x − location) / scale)^(−1/shape)).

    A positive shape is a heavy tail; SciPy's `genextreme` takes the opposite sign. The standard
    deviation is infinite from a shape of 0.5, and the mean from 1.
    """

    location: Floats = attrs.field(converter=floats)
    scale: Floats = attrs.field(converter=floats)
    shape: Floats = attrs.field(converter=floats)

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        self._require(self.scale > 0, "a scale above 0", self.scale)

    @functools.cached_property
    def mean(self) -> Floats:
        finite = self.shape < 1
        shape = np.where(finite, self.shape, 0.0)
        rate = np.euler_gamma + shape * _log_gamma_rest(shape)
        standard = rate * special.exprel(shape * rate)
        return np.where(finite, self.location + self.scale * standard, np.inf)

    @functools.cached_property
    def std(self) -> Floats:
        finite = self.shape < 0.5
        shape = np.where(finite, self.shape, 0.0)
        standard = special.gamma(1 - shape) * _spread(shape)
        return np.where(finite, self.scale * standard, np.inf)

    def from_normal(self, z: Floats) -> Floats:
        return self._value(_variate(z))

    def to_normal(self, x: Floats) -> Floats:
        standard = (x - self.location) / self.scale
        with np.errstate(divide="ignore", invalid="ignore"):
            y = np.log1p(np.maximum(self.shape * standard, -1.0)) / self.shape
        return _normal(np.where(self.shape == 0, standard, y))

    def expand(self, z: Floats) -> Expansion:
        y, slope, bend = _expand_variate(z)
        rate = self.scale * np.exp(self.shape * y)
        return Expansion(self._value(y), rate * slope, rate * (bend + self.shape * slope**2))

    def _value(self, y: Floats) -> Floats:
        with np.errstate(invalid="ignore"):
            standard = np.expm1(self.shape * y) / self.shape
        return self.location + self.scale * np.where(self.shape == 0, y, standard)


class Weibull(ByMoments):
    """`Weibull(mean, std)`: the two-parameter smallest-value distribution, bounded by 0."""

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        self._require(self.mean > 0, "a mean above 0", self.mean)

    @functools.cached_property
    def power(self) -> Floats:
        """The reciprocal of the shape, by Newton's method on COV = power × spread(−power)."""
        cov = self.std / self.mean
        power = np.log1p(cov / _GUMBEL_STD)
        for _ in range(8):
            spread = _spread(-power)
            rate = special.digamma(1 + 2 * power) - special.digamma(1 + power)
            squared = (power * spread) ** 2
            # d ln COV / d ln power, which tends to 1 as the power vanishes.
            elasticity = np.where(power > 1e-6, scaled(power * rate * (1 + squared), squared), 1.0)
            power = power * scaled(cov, power * spread) ** (1 / elasticity)
        return power

    @functools.cached_property
    def scale(self) -> Floats:
        return floats(self.mean / special.gamma(1 + self.power))

    def from_normal(self, z: Floats) -> Floats:
        return self.scale * np.exp(-self.power * _variate(-z))

    def to_normal(self, x: Floats) -> Floats:
        return -_normal(-scaled(log_or_lowest(x / self.scale), self.power))

    def expand(self, z: Floats) -> Expansion:
        y, slope, bend = _expand_variate(-z)
        x = self.scale * np.exp(-self.power * y)
        rate = self.power * x
        return Expansion(x, rate * slope, rate * (self.power * slope**2 - bend))


def _variate(z: Floats, log_cdf: Floats | None = None) -> Floats:
    y = -log_or_lowest(-(special.log_ndtr(z) if log_cdf is None else log_cdf))
    return np.where(z > _FAR, -special.log_ndtr(-z), y) if np.any(z > _FAR) else y


def _expand_variate(z: Floats) -> Expansion:
    log_cdf = special.log_ndtr(z)
    y = _variate(z, log_cdf)
    log_hazard = -(z**2) / 2 - _LOG_ROOT_2PI - log_cdf
    slope = np.exp(y + log_hazard)
    return Expansion(y, slope, slope * (slope - z - np.exp(log_hazard)))


def _normal(y: Floats) -> Floats:
    with np.errstate(over="ignore"):
        z = special.ndtri_exp(-np.exp(-y))
    return floats(np.where(y > _FAR, -special.ndtri_exp(-np.maximum(y, _FAR)), z))


def _log_gamma_rest(shape: Floats) -> Floats:
    """(ln Γ(1 − shape) − γ × shape) / shape², by its series where the difference would cancel."""
    small = np.abs(shape) < 0.01
    orders = np.arange(2.0, 10.0)
    series = np.polynomial.polynomial.polyval(shape, special.zeta(orders) / orders)
    wide = np.where(small, -1.0, shape)
    return floats(
        np.where(small, series, (special.gammaln(1 - wide) - np.euler_gamma * wide) / wide**2)
    )


def _spread(shape: Floats) -> Floats:
    """√(Γ(1 − 2 shape) / Γ(1 − shape)² − 1) / |shape|, which is π / √6 at 0."""
    rest = 4 * _log_gamma_rest(2 * shape) - 2 * _log_gamma_rest(shape)
    return floats(np.sqrt(rest * special.exprel(shape**2 * rest)))
