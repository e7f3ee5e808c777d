"""The resistance statistics of the Korean calibration."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

import attrs

from bridgecal_plugins.resistances._published import Entry, PublishedResistance

_SOURCE = "Kim (2018), Table 4.1"


@attrs.frozen(kw_only=True)
class Kim2018(PublishedResistance):
    """Lognormal resistance of Korean members, from Kim (2018), Table 4.1.

    Bias and COV, for moment and then shear: rc 1.229, 0.130 and 1.289, 0.144; composite steel
    1.180, 0.093 and 1.224, 0.115; prestressed 1.056, 0.073 and 1.274, 0.139.
    """

    entries: ClassVar[Mapping[tuple[str, str], Entry]] = {
        ("rc", "moment"): Entry(1.229, 0.130, _SOURCE),
        ("rc", "shear"): Entry(1.289, 0.144, _SOURCE),
        ("steel", "moment"): Entry(1.180, 0.093, _SOURCE),
        ("steel", "shear"): Entry(1.224, 0.115, _SOURCE),
        ("prestressed", "moment"): Entry(1.056, 0.073, _SOURCE),
        ("prestressed", "shear"): Entry(1.274, 0.139, _SOURCE),
    }
