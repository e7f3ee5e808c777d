"""BTLS's BeDIT format."""

from __future__ import annotations

from typing import ClassVar

import attrs

from bridgecal_plugins.readers._btls import KILOGRAM, BtlsReader
from bridgecal_plugins.readers._fixed import FixedLayout


@attrs.frozen(kw_only=True)
class Bedit(BtlsReader):
    """BTLS's fixed-width BeDIT format: weights in 100 kg and spacings in 0.1 m.

    Columns follow the BTLS user manual 1.3.6, appendix 1. Lanes are numbered within their
    direction, so those of the opposite direction become 11, 12, ….
    """

    layout: ClassVar[FixedLayout] = FixedLayout(
        head={
            "day": (5, 6),
            "month": (7, 8),
            "year": (9, 10),
            "hour": (11, 12),
            "minute": (13, 14),
            "second": (15, 16),
            "hundredths": (17, 18),
            "speed": (19, 21),
            "gvw": (22, 25),
            "axles": (29, 30),
            "direction": (31, 31),
            "lane": (32, 32),
        },
        weight=(36, 38),
        spacing=(39, 41),
        weight_unit=100 * KILOGRAM,
        spacing_unit=0.1,
    )
    forward: ClassVar[int] = 0
