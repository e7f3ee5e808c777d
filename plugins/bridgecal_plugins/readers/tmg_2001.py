"""The weight record of FHWA's Traffic Monitoring Guide of 2001."""

from __future__ import annotations

from typing import ClassVar

import attrs

from bridgecal.units import GRAVITY
from bridgecal_plugins.readers._fixed import FixedLayout
from bridgecal_plugins.readers._tmg import TmgReader


@attrs.frozen(kw_only=True)
class Tmg2001(TmgReader):
    """FHWA's 2001 truck weight record (W-card), fixed-width or piped, in 100 kg and 0.1 m.

    Times stop at the hour, and there is no speed. Directions 5 to 8 (south to north-west) enter at
    the right end, and their lanes become 11, 12, …. No real file has been tested.
    """

    layout: ClassVar[FixedLayout] = FixedLayout(
        head={
            "direction": (10, 10),
            "lane": (11, 11),
            "year": (12, 13),
            "month": (14, 15),
            "day": (16, 17),
            "hour": (18, 19),
            "class": (20, 21),
            "gvw": (25, 28),
            "axles": (29, 30),
        },
        optional=("class", "gvw"),
        weight=(31, 33),
        spacing=(34, 36),
        weight_unit=GRAVITY / 10,
        spacing_unit=0.1,
    )
    caveat: ClassVar[str] = (
        "TMG 2001 records are read in 100 kg and 0.1 m. These units are not confirmed from the "
        "guide itself, and the reader has met no real file."
    )
