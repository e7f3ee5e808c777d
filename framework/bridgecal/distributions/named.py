"""Distributions by name and moments, as users write them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np
from numpy.typing import ArrayLike

from bridgecal.arrays import Floats, floats
from bridgecal.distributions.base import Distribution
from bridgecal.distributions.extremes import Gev, Gumbel, Weibull
from bridgecal.distributions.gamma import Gamma
from bridgecal.distributions.mixed import Mixed
from bridgecal.distributions.normal import Lognormal, Normal
from bridgecal.distributions.scipy_family import Scipy, scipy_names
from bridgecal.errors import InputError, unknown
from bridgecal.options import option

_BY_MOMENTS: Mapping[str, Callable[[Floats, Floats], Distribution]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "gamma": Gamma,
    "gumbel": Gumbel,
    "weibull": Weibull,
}


def from_moments(
    name: str, mean: ArrayLike, std: ArrayLike, shape: Sequence[ArrayLike] = ()
) -> Distribution:
    """The distributions with these moments; a standard deviation of 0 gives a constant.

    `name` is normal, lognormal, gamma, gumbel, weibull, gev or a name in `scipy.stats`. The last
    two take their `shape` parameters, and are shifted and scaled to the moments.
    """
    name = name.strip().casefold()
    means, stds, *shapes = np.broadcast_arrays(*map(floats, [mean, std, *shape]))
    constant = stds == 0
    random = _family(name, means[~constant], stds[~constant], [s[~constant] for s in shapes])
    if not constant.any():
        return random
    return Mixed.of([(~constant, random), (constant, Normal(means[constant], stds[constant]))])


def _family(name: str, mean: Floats, std: Floats, shape: Sequence[Floats]) -> Distribution:
    if name in _BY_MOMENTS:
        if shape:
            raise InputError(f"a {name} variable takes no shape", key="shape")
        return _BY_MOMENTS[name](mean, std)
    if name == "gev":
        if len(shape) != 1 or not (shape[0] < 0.5).all():
            cause = "a gev variable needs one shape below 0.5; a positive shape is a heavy tail"
            raise InputError(cause, key="shape")
        return Gev(*_placed(name, Gev(0.0, 1.0, shape[0]), mean, std), shape[0])
    if name in ("constant", "deterministic", "fixed"):
        raise InputError("write a constant as normal, with a std or cov of 0", key="distribution")
    if name not in scipy_names():
        cause = unknown("distribution", name, [*_BY_MOMENTS, "gev"])
        raise InputError(f"{cause}, or any continuous one of scipy.stats", key="distribution")
    return Scipy(name, shape, *_placed(name, Scipy(name, shape), mean, std))


def _placed(name: str, standard: Distribution, mean: Floats, std: Floats) -> tuple[Floats, Floats]:
    """The location and scale that give a standard distribution these moments."""
    if not (np.isfinite(mean) & np.isfinite(std) & (std > 0)).all():
        raise InputError(f"a {name} variable needs finite moments, and no negative std")
    if not np.isfinite(standard.std).all():
        raise InputError(f"this {name} has no finite standard deviation", key="distribution")
    scale = std / standard.std
    return mean - scale * standard.mean, scale


@attrs.frozen(kw_only=True)
class Statistics:
    """A random variable as a multiple of its nominal value."""

    distribution: str = option(
        "normal, lognormal, gamma, gumbel (largest value), weibull (smallest value), gev, "
        "or any continuous distribution of scipy.stats."
    )
    bias: float = option("Mean over nominal value.", above=0)
    cov: float = option("Coefficient of variation; 0 makes a constant.", at_least=0)
    shape: tuple[float, ...] = option(
        "The shape of gev (positive for a heavy tail), or SciPy's shape parameters in order.", ()
    )

    def __attrs_post_init__(self) -> None:
        self.unit_variable(1)

    def unit_variable(self, count: int) -> Distribution:
        """`count` copies of the variable over its nominal value, whose mean is the bias."""
        one = from_moments(self.distribution, self.bias, self.bias * self.cov, self.shape)
        return one.take(np.zeros(count, dtype=np.int64))
