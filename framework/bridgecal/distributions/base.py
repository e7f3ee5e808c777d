"""What every batch of distributions can do."""

from __future__ import annotations

from typing import NamedTuple, Protocol, Self

import attrs
import numpy as np

from bridgecal.arrays import Floats, Ints, floats
from bridgecal.errors import InputError

_STEP = 1e-4  # in z; balances truncation against rounding


class Distribution(Protocol):
    """One distribution for each case. Arguments may have leading axes; the case is the last.

    A distribution may also have a method `expand(z)`, which spares solvers their differences.
    """

    @property
    def mean(self) -> Floats: ...

    @property
    def std(self) -> Floats: ...

    def from_normal(self, z: Floats) -> Floats:
        """The value that is as likely to be exceeded as the standard normal value `z`."""

    def to_normal(self, x: Floats) -> Floats:
        """The inverse of `from_normal`."""

    def take(self, rows: Ints) -> Distribution:
        """The distributions of these cases."""


class Expansion(NamedTuple):
    """A point of the map x(z), with dx/dz and d²x/dz² there."""

    x: Floats
    slope: Floats
    bend: Floats


def expand(distribution: Distribution, z: Floats) -> Expansion:
    """The map from a standard normal variable around `z`, which has one entry for each case."""
    if hasattr(distribution, "expand"):
        exact: Expansion = distribution.expand(z)
        return exact
    below, x, above = distribution.from_normal(np.stack([z - _STEP, z, z + _STEP]))
    return Expansion(x, (above - below) / (2 * _STEP), (above - 2 * x + below) / _STEP**2)


class Family:
    """Base of the attrs classes whose fields and cached values all have an entry for each case."""

    def __attrs_post_init__(self) -> None:
        for name, values in zip(vars(self), np.broadcast_arrays(*vars(self).values()), strict=True):
            self._require(np.isfinite(values), f"a finite {name}", values)
            vars(self)[name] = values

    def take(self, rows: Ints) -> Self:
        taken = object.__new__(type(self))
        vars(taken).update(
            {name: values.take(rows, axis=-1) for name, values in vars(self).items()}
        )
        return taken

    def _require(self, holds: np.typing.ArrayLike, what: str, values: Floats) -> None:
        if not np.all(holds):
            name, wrong = type(self).__name__.lower(), values[np.logical_not(holds)][0]
            raise InputError(f"a {name} variable needs {what}, got {wrong:g}")


@attrs.frozen(eq=False, slots=False)
class ByMoments(Family):
    """Base of the families that a mean and a standard deviation define."""

    mean: Floats = attrs.field(converter=floats)
    std: Floats = attrs.field(converter=floats)

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        self._require(self.std >= 0, "a standard deviation of 0 or more", self.std)


def scaled(deviation: Floats, scale: Floats) -> Floats:
    """`deviation / scale`, or 0 for a constant, whose scale is 0."""
    return deviation / np.where(scale > 0, scale, np.inf)


def log_or_lowest(x: Floats) -> Floats:
    """ln x, or −∞ at and below zero."""
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(x, 0.0))
