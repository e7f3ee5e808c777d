"""The built-in reliability solvers."""

from bridgecal import hookimpl
from bridgecal_plugins._discover import discover


@hookimpl
def bridgecal_reliability_solvers() -> dict[str, type]:
    return discover(__name__)
