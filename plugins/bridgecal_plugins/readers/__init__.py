"""The built-in traffic readers."""

from bridgecal import hookimpl
from bridgecal_plugins._discover import discover


@hookimpl
def bridgecal_traffic_readers() -> dict[str, type]:
    return discover(__name__)
