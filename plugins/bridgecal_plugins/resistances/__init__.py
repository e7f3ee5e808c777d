"""The built-in resistance models."""

from bridgecal import hookimpl
from bridgecal.lazy import Classes

_CLASSES = {
    "by-material": "by_material:ByMaterial",
    "inline": "inline:Inline",
    "kim-2018": "kim_2018:Kim2018",
    "nowak-1999": "nowak_1999:Nowak1999",
    "punching-shear": "punching_shear:PunchingShear",
    "rc-t-girder": "rc_t_girder:RcTGirder",
}


@hookimpl
def bridgecal_resistance_models() -> Classes:
    return Classes(__name__, _CLASSES)
