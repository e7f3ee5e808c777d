"""The built-in load models."""

from bridgecal import hookimpl
from bridgecal_plugins.loads.built import Built
from bridgecal_plugins.loads.inline import Inline
from bridgecal_plugins.loads.kim_2018 import Kim2018
from bridgecal_plugins.loads.nowak_1999 import Nowak1999
from bridgecal_plugins.loads.tabulated import Tabulated
from bridgecal_plugins.loads.wim import Wim


@hookimpl
def bridgecal_load_models() -> dict[str, type]:
    return {
        "built": Built,
        "inline": Inline,
        "kim-2018": Kim2018,
        "nowak-1999": Nowak1999,
        "tabulated": Tabulated,
        "wim": Wim,
    }
