"""BTLS's MON format."""

from __future__ import annotations

from typing import ClassVar

import attrs

from bridgecal_plugins.readers._btls import KILOGRAM, BtlsReader
from bridgecal_plugins.readers._fixed import FixedLayout


@attrs.frozen(kw_only=True)
class Mon(BtlsReader):
    """BTLS's fixed-width MON format: weights in kg, spacings in mm and times to 1 ms.

    Columns follow the BTLS user manual 1.3.6, appendix 1. Lanes are numbered within their
    direction, so those of the opposite direction become 11, 12, ….
    """

    layout: ClassVar[FixedLayout] = FixedLayout(
        head={
            "day": (10, 11),
            "month": (12, 13),
            "year": (14, 17),
            "hour": (18, 19),
            "minute": (20, 21),
            "milliseconds": (22, 26),
            "axles": (27, 28),
            "gvw": (31, 36),
            "speed": (37, 39),
            "lane": (45, 45),
            "direction": (46, 46),
        },
        weight=(51, 55),
        spacing=(56, 60),
        weight_unit=KILOGRAM,
        spacing_unit=0.001,
    )
    forward: ClassVar[int] = 0
    speed_unit: ClassVar[float] = 1 / 3.6
