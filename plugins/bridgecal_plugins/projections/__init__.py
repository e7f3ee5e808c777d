"""The built-in projection methods."""

from bridgecal import hookimpl
from bridgecal_plugins.projections.gev import Gev
from bridgecal_plugins.projections.gpd import Gpd
from bridgecal_plugins.projections.gumbel import Gumbel
from bridgecal_plugins.projections.normal_tail import NormalTail
from bridgecal_plugins.projections.power import Power
from bridgecal_plugins.projections.probability_paper import ProbabilityPaper


@hookimpl
def bridgecal_projection_methods() -> dict[str, type]:
    return {
        "gev": Gev,
        "gpd": Gpd,
        "gumbel": Gumbel,
        "normal-tail": NormalTail,
        "power": Power,
        "probability-paper": ProbabilityPaper,
    }
