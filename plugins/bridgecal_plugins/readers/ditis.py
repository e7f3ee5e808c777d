"""BTLS's DITIS format."""

from __future__ import annotations

from typing import ClassVar

import attrs

from bridgecal_plugins.readers._btls import KILOGRAM, BtlsReader
from bridgecal_plugins.readers._fixed import FixedLayout


@attrs.frozen(kw_only=True)
class Ditis(BtlsReader):
    """BTLS's fixed-width DITIS format: as BeDIT, with track widths, which are not used.

    Columns follow the BTLS user manual 1.3.6, appendix 1. Lanes are numbered within their
    direction, so those of the opposite direction become 11, 12, ….
    """

    layout: ClassVar[FixedLayout] = FixedLayout(
        head={
            "day": (5, 6),
            "month": (7, 8),
            "year": (9, 12),
            "hour": (13, 14),
            "minute": (15, 16),
            "second": (17, 18),
            "hundredths": (19, 20),
            "speed": (21, 23),
            "gvw": (24, 27),
            "axles": (31, 32),
            "direction": (33, 33),
            "lane": (34, 34),
        },
        weight=(38, 40),
        spacing=(44, 46),
        weight_unit=100 * KILOGRAM,
        spacing_unit=0.1,
        padded_to=217,
    )
    forward: ClassVar[int] = 1
