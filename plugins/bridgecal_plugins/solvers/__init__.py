"""The built-in reliability solvers."""

from bridgecal import hookimpl
from bridgecal.lazy import Classes

_CLASSES = {
    "form": "form:Form",
    "fosm": "fosm:Fosm",
    "importance-sampling": "importance_sampling:ImportanceSampling",
    "lognormal": "lognormal:Lognormal",
    "monte-carlo": "monte_carlo:MonteCarlo",
    "sorm": "sorm:Sorm",
}


@hookimpl
def bridgecal_reliability_solvers() -> Classes:
    return Classes(__name__, _CLASSES)
