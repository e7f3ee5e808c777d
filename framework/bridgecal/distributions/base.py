"""What every batch of distributions can do."""

from __future__ import annotations

from typing import Protocol

from bridgecal.arrays import Floats, Ints


class Distribution(Protocol):
    """One distribution for each case. Arguments may have leading axes; the case is the last."""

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
