"""The built-in resistance models."""

from bridgecal import hookimpl
from bridgecal_plugins.resistances.by_material import ByMaterial
from bridgecal_plugins.resistances.inline import Inline
from bridgecal_plugins.resistances.kim_2018 import Kim2018
from bridgecal_plugins.resistances.nowak_1999 import Nowak1999
from bridgecal_plugins.resistances.punching_shear import PunchingShear
from bridgecal_plugins.resistances.rc_t_girder import RcTGirder


@hookimpl
def bridgecal_resistance_models() -> dict[str, type]:
    return {
        "by-material": ByMaterial,
        "inline": Inline,
        "kim-2018": Kim2018,
        "nowak-1999": Nowak1999,
        "punching-shear": PunchingShear,
        "rc-t-girder": RcTGirder,
    }
