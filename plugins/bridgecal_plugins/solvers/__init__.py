"""The built-in reliability solvers."""

from bridgecal import hookimpl
from bridgecal_plugins.solvers.form import Form
from bridgecal_plugins.solvers.fosm import Fosm
from bridgecal_plugins.solvers.importance_sampling import ImportanceSampling
from bridgecal_plugins.solvers.lognormal import Lognormal
from bridgecal_plugins.solvers.monte_carlo import MonteCarlo
from bridgecal_plugins.solvers.sorm import Sorm


@hookimpl
def bridgecal_reliability_solvers() -> dict[str, type]:
    return {
        "form": Form,
        "fosm": Fosm,
        "importance-sampling": ImportanceSampling,
        "lognormal": Lognormal,
        "monte-carlo": MonteCarlo,
        "sorm": Sorm,
    }
