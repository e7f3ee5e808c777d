"""The built-in case sets."""

from bridgecal import hookimpl
from bridgecal_plugins._discover import discover


@hookimpl
def bridgecal_case_sets() -> dict[str, type]:
    return discover(__name__)
