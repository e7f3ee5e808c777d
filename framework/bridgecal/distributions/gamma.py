"""The gamma distribution, worked in t = ln(x / mean) so that neither tail underflows."""

from __future__ import annotations

import functools
import math

import numpy as np
from numpy.polynomial import chebyshev, polynomial, polyutils

from bridgecal.arrays import Floats, floats
from bridgecal.distributions.base import ByMoments, Expansion, log_or_lowest
from bridgecal.lazy import special

_LARGE_SHAPE = 1e5  # beyond it SciPy's series stop short, and the saddlepoint form is exact
_DEEPEST = 37.0  # the z at which probabilities underflow
_CLOSE = 1e-5  # a miss in z after which one third-order step leaves only rounding
_MOST_STEPS = 50
_STIRLING_SERIES = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188)

# The reach of the interpolant, whose corners stay short of _DEEPEST.
_DEVIATIONS = (-1.5, 2.0)  # z × COV
_SQUARED_COVS = (0.055**2, 0.45**2)
_DEGREES = (23, 10)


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
        return _stirling(self.shape)

    @functools.cached_property
    def _polynomial(self) -> Floats:
        """Each case's row of the interpolant, with a row for each power."""
        position = np.clip(_within(1 / self.shape, _SQUARED_COVS), -1.0, 1.0)
        terms = chebyshev.chebvander(position, _DEGREES[1]).T
        return np.asarray(np.einsum("ij,jc->ic", _interpolant(), terms))

    def from_normal(self, z: Floats) -> Floats:
        return self.mean * np.exp(self._log_ratio(z))

    def to_normal(self, x: Floats) -> Floats:
        t = log_or_lowest(x / self.mean)
        return _normal(*np.broadcast_arrays(t, self.shape, self._stirling))

    def expand(self, z: Floats) -> Expansion:
        t = self._log_ratio(z)
        rate, growth = _rates(t, z, self.shape, self._stirling)
        x = self.mean * np.exp(t)
        return Expansion(x, x * rate, x * rate * (growth + rate))

    def _log_ratio(self, z: Floats) -> Floats:
        """t at `z`: from the interpolant where it holds, and by iteration elsewhere."""
        cov = self.std / self.mean
        position = _within(z * cov, _DEVIATIONS)
        outside = ~((np.abs(position) <= 1) & (np.abs(_within(cov**2, _SQUARED_COVS)) <= 1))
        position[outside] = 0.0
        t = np.zeros_like(position)
        for coefficient in self._polynomial[::-1]:
            t *= position
            t += coefficient
        if outside.any():
            arguments = np.broadcast_arrays(z, self.shape, self._stirling)
            t[outside] = _quantile(*(values[outside] for values in arguments))
        return t


@functools.cache
def _interpolant() -> Floats:
    """t as a polynomial in z × COV, whose coefficients are Chebyshev series in COV².

    It meets the exact quantile to rounding, at a tenth of the cost.
    """
    nodes = [chebyshev.chebpts1(degree + 1) for degree in _DEGREES]
    deviation, squared_cov = np.meshgrid(
        polyutils.mapdomain(nodes[0], (-1, 1), _DEVIATIONS),
        polyutils.mapdomain(nodes[1], (-1, 1), _SQUARED_COVS),
        indexing="ij",
    )
    shape = 1 / squared_cov.ravel()
    t = _quantile(floats(deviation.ravel() * np.sqrt(shape)), shape, _stirling(shape))
    series = chebyshev.chebfit(nodes[0], t.reshape(deviation.shape), _DEGREES[0])
    series = chebyshev.chebfit(nodes[1], series.T, _DEGREES[1])
    return np.array([chebyshev.cheb2poly(row) for row in series]).T.copy()


def _within(values: Floats, ends: tuple[float, float]) -> Floats:
    """`values` on a scale that runs from −1 to 1 between `ends`."""
    return (values - (ends[0] + ends[1]) / 2) * (2 / (ends[1] - ends[0]))


def _stirling(shape: Floats) -> Floats:
    """What Stirling's formula lacks of ln Γ(shape)."""
    lack = polynomial.polyval(shape**-2, _STIRLING_SERIES) / shape
    small = shape[shape < 10]
    formula = (small - 0.5) * np.log(small) - small + math.log(2 * math.pi) / 2
    lack[shape < 10] = special.gammaln(small) - formula
    return np.asarray(lack)


def _rates(t: Floats, z: Floats, shape: Floats, stirling: Floats) -> tuple[Floats, Floats]:
    """dt/dz, and its relative growth with z."""
    excess = np.expm1(t)
    rate = np.exp(shape * (excess - t) - z**2 / 2 + stirling) / np.sqrt(shape)
    return rate, shape * excess * rate - z


def _quantile(z: Floats, shape: Floats, stirling: Floats) -> Floats:
    """t at `z`, by third-order steps from Wilson and Hilferty's approximation."""
    result = z.astype(float)
    rows = np.flatnonzero(np.isfinite(result))
    wanted, a, lack = result[rows], shape[rows], stirling[rows]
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
    return result


def _normal(t: Floats, shape: Floats, stirling: Floats) -> Floats:
    """z at `t`, from the tail on that side of the mean."""
    x, upper = shape * np.exp(t), t > 0
    z = np.empty(t.shape)
    z[upper] = -special.ndtri(special.gammaincc(shape[upper], x[upper]))
    z[~upper] = special.ndtri(special.gammainc(shape[~upper], x[~upper]))
    finite, large = np.isfinite(t), shape > _LARGE_SHAPE
    if (far := finite & ~large & (np.abs(z) > _DEEPEST)).any():
        z[far] = _far_tail(t[far], shape[far], stirling[far])
    if (large := finite & large).any():
        z[large] = _saddlepoint(t[large], shape[large])
    return z


def _far_tail(t: Floats, shape: Floats, stirling: Floats) -> Floats:
    """Two terms of the asymptotic series of either tail, as a logarithm."""
    excess = np.expm1(t)
    squared = shape * excess**2
    log_tail = shape * (t - excess) - stirling - np.log(2 * np.pi * squared) / 2
    return floats(-np.sign(t) * special.ndtri_exp(log_tail + np.log1p(-np.exp(t) / squared)))


def _saddlepoint(t: Floats, shape: Floats) -> Floats:
    """Barndorff-Nielsen's r + ln(q / r) / r."""
    central, root = np.abs(t) < 1e-4, np.sqrt(shape)
    series = root * t * (1 + t / 6 + t**2 / 36) + (1 / 3 - t / 36) / root
    t = np.where(central, 1.0, t)
    r = np.sign(t) * root * np.sqrt(2 * (np.expm1(t) - t))
    return np.where(central, series, r + np.log(root * np.expm1(t) / r) / r)
