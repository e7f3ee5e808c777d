"""The built-in projection methods."""

from bridgecal import hookimpl
from bridgecal_plugins._discover import discover


@hookimpl
def bridgecal_projection_methods() -> dict[str, type]:
    return discover(__name__)
