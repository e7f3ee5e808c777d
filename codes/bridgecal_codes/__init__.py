"""The built-in design codes. Their numbers are in the YAML form in which a user adds a code."""

from bridgecal import hookimpl
from bridgecal_codes.aashto_lfd import AashtoLfd
from bridgecal_codes.aashto_lrfd import AashtoLrfd
from bridgecal_codes.custom import Custom
from bridgecal_codes.khbdc import Khbdc


@hookimpl
def bridgecal_design_codes() -> dict[str, type]:
    return {"aashto-lfd": AashtoLfd, "aashto-lrfd": AashtoLrfd, "custom": Custom, "khbdc": Khbdc}
