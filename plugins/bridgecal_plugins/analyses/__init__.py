"""The built-in analyses."""

from bridgecal import hookimpl
from bridgecal_plugins._discover import discover


@hookimpl
def bridgecal_analyses() -> dict[str, type]:
    return discover(__name__)
