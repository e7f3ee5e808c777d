"""Any continuous distribution of `scipy.stats`."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from bridgecal.arrays import Floats, Ints, floats
from bridgecal.errors import InputError
from bridgecal.lazy import special, stats


@attrs.frozen(eq=False, slots=False, init=False)
class Scipy:
    """`Scipy(name, shapes, loc, scale)`, with SciPy's own parameters.

    Each tail is taken from its own side, and is as exact as SciPy makes it.
    """

    name: str
    parameters: tuple[Floats, ...]

    def __init__(
        self,
        name: str,
        shapes: Sequence[ArrayLike] = (),
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
    ) -> None:
        if name not in scipy_names():
            raise InputError(f"scipy.stats has no continuous distribution '{name}'")
        family = getattr(stats, name)
        if len(shapes) != family.numargs:
            wanted = f"the shape parameters {family.shapes}" if family.numargs else "no shape"
            raise InputError(f"SciPy's {name} takes {wanted}, got {len(shapes)}", key="shape")
        parameters = tuple(np.broadcast_arrays(*map(floats, [*shapes, loc, scale])))
        if np.isnan(family.support(*parameters)).any():
            raise InputError(f"these parameters are not valid for SciPy's {name}", key="shape")
        vars(self).update(name=name, parameters=parameters)

    @functools.cached_property
    def mean(self) -> Floats:
        return floats(self._family.mean(*self.parameters))

    @functools.cached_property
    def std(self) -> Floats:
        return floats(self._family.std(*self.parameters))

    def from_normal(self, z: Floats) -> Floats:
        z, *parameters = np.broadcast_arrays(z, *self.parameters)
        x = np.empty(z.shape)
        for side, quantile in ((z > 0, self._family.isf), (~(z > 0), self._family.ppf)):
            x[side] = quantile(special.ndtr(-np.abs(z[side])), *(p[side] for p in parameters))
        return x

    def to_normal(self, x: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            below = self._family.logcdf(x, *self.parameters)
            above = self._family.logsf(x, *self.parameters)
        return floats(np.where(below < above, special.ndtri_exp(below), -special.ndtri_exp(above)))

    def take(self, rows: Ints) -> Scipy:
        taken = object.__new__(Scipy)
        vars(taken).update(name=self.name, parameters=tuple(p[rows] for p in self.parameters))
        return taken

    @property
    def _family(self) -> Any:
        return getattr(stats, self.name)


@functools.cache
def scipy_names() -> tuple[str, ...]:
    """The names of SciPy's continuous distributions."""
    return tuple(n for n in stats.__all__ if isinstance(getattr(stats, n), stats.rv_continuous))
