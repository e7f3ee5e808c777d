"""The weight record of FHWA's Traffic Monitoring Guide of 2016."""

from __future__ import annotations

from typing import ClassVar

import attrs

from bridgecal.units import FOOT, POUND
from bridgecal_plugins.readers._fixed import FixedLayout
from bridgecal_plugins.readers._tmg import TmgReader


@attrs.frozen(kw_only=True)
class Tmg2016(TmgReader):
    """FHWA's 2013 and 2016 weight record, fixed-width or piped, in lb and 0.1 ft.

    Times stop at the hour, and there is no speed. Directions 5 to 8 (south to north-west) enter at
    the right end, and their lanes become 11, 12, …. No real file has been tested.
    """

    layout: ClassVar[FixedLayout] = FixedLayout(
        head={
            "direction": (10, 10),
            "lane": (11, 11),
            "year": (12, 15),
            "month": (16, 17),
            "day": (18, 19),
            "hour": (20, 21),
            "class": (22, 23),
            "gvw": (27, 32),
            "axles": (33, 34),
        },
        optional=("class", "gvw"),
        weight=(35, 39),
        spacing=(40, 43),
        weight_unit=POUND,
        spacing_unit=FOOT / 10,
    )
    caveat: ClassVar[str] = (
        "TMG 2016 records are read in lb and 0.1 ft, by a layout known at second hand. The reader "
        "has met no real file."
    )
