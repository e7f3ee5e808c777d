"""The built-in load models."""

from bridgecal import hookimpl
from bridgecal_plugins._discover import discover


@hookimpl
def bridgecal_load_models() -> dict[str, type]:
    return discover(__name__)
