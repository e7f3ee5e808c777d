"""The resistance statistics of the AASHTO LRFD calibration."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

import attrs

from bridgecal_plugins.resistances._published import Entry, PublishedResistance

_QUOTED = "Nowak (1999), as given in Eamon et al. (2016), Table 9"
_UNCONFIRMED = "Nowak (1999); not confirmed against the report"


@attrs.frozen(kw_only=True)
class Nowak1999(PublishedResistance):
    """Lognormal girder resistance of Nowak (1999), NCHRP Report 368.

    Bias and COV, for moment and then shear: steel 1.12, 0.10 and 1.14, 0.105; prestressed 1.05,
    0.075 and 1.15, 0.14; rc with stirrups 1.14, 0.13 and 1.20, 0.155. The rc values are not
    confirmed against the report.
    """

    entries: ClassVar[Mapping[tuple[str, str], Entry]] = {
        ("steel", "moment"): Entry(1.12, 0.10, _QUOTED),
        ("steel", "shear"): Entry(1.14, 0.105, _QUOTED),
        ("prestressed", "moment"): Entry(1.05, 0.075, _QUOTED),
        ("prestressed", "shear"): Entry(1.15, 0.14, _QUOTED),
        ("rc", "moment"): Entry(1.14, 0.13, _UNCONFIRMED),
        ("rc", "shear"): Entry(1.20, 0.155, _UNCONFIRMED),
    }
