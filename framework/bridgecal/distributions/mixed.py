"""A batch whose cases belong to different families."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable

import attrs
import numpy as np

from bridgecal.arrays import Bools, Floats, Ints
from bridgecal.distributions.base import Distribution, Expansion, expand


@attrs.frozen(eq=False, slots=False)
class Mixed:
    """Each part holds some rows of the batch and their distributions. Build it with `Mixed.of`."""

    parts: tuple[tuple[Ints, Distribution], ...]

    @classmethod
    def of(cls, parts: Iterable[tuple[Ints | Bools, Distribution]]) -> Distribution:
        """Join parts whose rows, as indices or masks, cover every case once.

        Each distribution has one entry for each of its rows.
        """
        listed = [
            (np.flatnonzero(r) if r.dtype == bool else r.astype(np.int64), d) for r, d in parts
        ]
        every = np.concatenate([rows for rows, _ in listed])
        if not np.array_equal(np.sort(every), np.arange(len(every))):
            raise ValueError("the parts of a mixed batch must cover every case exactly once")
        return _joined(listed)

    @functools.cached_property
    def mean(self) -> Floats:
        return self._gather((), lambda _, part: part.mean)

    @functools.cached_property
    def std(self) -> Floats:
        return self._gather((), lambda _, part: part.std)

    def from_normal(self, z: Floats) -> Floats:
        z = self._for_each_case(z)
        return self._gather(z.shape[:-1], lambda rows, part: part.from_normal(z[..., rows]))

    def to_normal(self, x: Floats) -> Floats:
        x = self._for_each_case(x)
        return self._gather(x.shape[:-1], lambda rows, part: part.to_normal(x[..., rows]))

    def expand(self, z: Floats) -> Expansion:
        fields = (len(Expansion._fields),)
        return Expansion(*self._gather(fields, lambda rows, part: np.array(expand(part, z[rows]))))

    def take(self, rows: Ints) -> Distribution:
        owners, positions = self._index[:, rows]
        chosen = [np.flatnonzero(owners == owner) for owner in range(len(self.parts))]
        pairs = zip(chosen, self.parts, strict=True)
        return _joined([(own, part.take(positions[own])) for own, (_, part) in pairs])

    @functools.cached_property
    def _index(self) -> Ints:
        """For each case, its part and its position there."""
        index = np.empty((2, self._count), dtype=np.int64)
        for owner, (rows, _) in enumerate(self.parts):
            index[0, rows], index[1, rows] = owner, np.arange(len(rows))
        return index

    @property
    def _count(self) -> int:
        return sum(len(rows) for rows, _ in self.parts)

    def _for_each_case(self, values: Floats) -> Floats:
        return np.broadcast_to(values, (*np.shape(values)[:-1], self._count))

    def _gather(
        self, leading: tuple[int, ...], compute: Callable[[Ints, Distribution], Floats]
    ) -> Floats:
        result = np.empty((*leading, self._count))
        for rows, part in self.parts:
            result[..., rows] = compute(rows, part)
        return result


def _joined(parts: list[tuple[Ints, Distribution]]) -> Distribution:
    used = [(rows, part) for rows, part in parts if len(rows)] or parts[:1]
    if len(used) > 1:
        return Mixed(tuple(used))
    rows, only = used[0]
    return only.take(np.argsort(rows))
