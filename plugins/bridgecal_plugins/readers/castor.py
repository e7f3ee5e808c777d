"""BTLS's CASTOR format."""

from __future__ import annotations

from typing import ClassVar

import attrs

from bridgecal_plugins.readers._btls import KILOGRAM, BtlsReader
from bridgecal_plugins.readers._fixed import FixedLayout


@attrs.frozen(kw_only=True)
class Castor(BtlsReader):
    """BTLS's fixed-width CASTOR format: up to 9 axles in 100 kg, and spacings up to 9.9 m.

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
            "axles": (29, 29),
            "direction": (30, 30),
            "lane": (31, 31),
        },
        weight=(35, 37),
        spacing=(38, 39),
        weight_unit=100 * KILOGRAM,
        spacing_unit=0.1,
    )
    forward: ClassVar[int] = 1
