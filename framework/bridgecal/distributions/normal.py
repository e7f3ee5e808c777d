"""The normal and lognormal distributions."""

from __future__ import annotations

import functools

import numpy as np

from bridgecal.arrays import Floats
from bridgecal.distributions.base import ByMoments, Expansion, log_or_lowest, scaled


class Normal(ByMoments):
    """`Normal(mean, std)`. With a standard deviation of 0 it is a constant."""

    def from_normal(self, z: Floats) -> Floats:
        return self.mean + self.std * z

    def to_normal(self, x: Floats) -> Floats:
        return scaled(x - self.mean, self.std)

    def expand(self, z: Floats) -> Expansion:
        return Expansion(self.from_normal(z), self.std, np.zeros(z.shape))


class Lognormal(ByMoments):
    """`Lognormal(mean, std)`, by the moments of the variable itself, not of its logarithm."""

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        self._require(self.mean > 0, "a mean above 0", self.mean)

    @functools.cached_property
    def log_std(self) -> Floats:
        return np.sqrt(np.log1p((self.std / self.mean) ** 2))

    def from_normal(self, z: Floats) -> Floats:
        return self.mean * np.exp(self.log_std * (z - self.log_std / 2))

    def to_normal(self, x: Floats) -> Floats:
        return scaled(log_or_lowest(x / self.mean), self.log_std) + self.log_std / 2

    def expand(self, z: Floats) -> Expansion:
        x = self.from_normal(z)
        slope = self.log_std * x
        return Expansion(x, slope, self.log_std * slope)
