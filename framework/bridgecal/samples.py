"""Observed peaks, as a projection sees them, and what it makes of them."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from bridgecal.arrays import Floats, Ints, floats
from bridgecal.distributions import Distribution


@attrs.frozen(kw_only=True, eq=False)
class Days:
    """The calendar days on which a site recorded, in order.

    `coverage` is the share of each day that was recorded, and `maxima` is NaN on a day without
    `events`.
    """

    dates: NDArray[np.datetime64]
    coverage: Floats
    events: Ints
    maxima: Floats


@attrs.frozen(kw_only=True, eq=False)
class DailyValues:
    """Peaks by day: `counts[i]` events of about `values[i]` on the day at index `day[i]`."""

    day: Ints
    values: Floats
    counts: Ints


@attrs.frozen(kw_only=True, eq=False)
class Sample:
    """The peaks of many events: `counts[i]` of them have the value `values[i]`, which ascend.

    From traffic, the largest values are exact and the rest are centres of fine bins. `days` is there
    if the events are dated, and `by_day` if days are to be resampled.
    """

    values: Floats
    counts: Ints
    days: Days | None = None
    by_day: DailyValues | None = None

    @classmethod
    def from_values(cls, values: ArrayLike) -> Sample:
        """An exact sample."""
        distinct, counts = np.unique(floats(values), return_counts=True)
        return cls(values=distinct, counts=counts)

    @property
    def size(self) -> int:
        return int(self.counts.sum())


@attrs.frozen(kw_only=True)
class Exposure:
    """What a maximum is taken over: a number of events and, where it is known, their days."""

    events: float
    days: float | None = None


@attrs.frozen(kw_only=True, eq=False)
class Projected:
    """The distribution of a maximum, as a batch of one, with the evidence for it.

    `fit` is the fitted curve on normal probability paper: values, and the standard normal variate
    of one event's probability of not exceeding each.
    """

    distribution: Distribution
    diagnostics: Mapping[str, float] = attrs.Factory(dict)
    warnings: tuple[str, ...] = ()
    fit: tuple[Floats, Floats] | None = None

    @property
    def mean(self) -> float:
        return float(self.distribution.mean[0])

    @property
    def std(self) -> float:
        return float(self.distribution.std[0])
