"""The built-in analyses."""

from bridgecal import hookimpl
from bridgecal.lazy import Classes

_CLASSES = {
    "backtest": "backtest:Backtest",
    "bootstrap": "bootstrap:Bootstrap",
    "build-load": "build_load:BuildLoad",
    "closed-form-factor": "closed_form_factor:ClosedFormFactor",
    "design-load": "design_load:DesignLoad",
    "factor-scheme": "factor_scheme:FactorScheme",
    "lane-load": "lane_load:LaneLoad",
    "multiple-presence": "multiple_presence:MultiplePresence",
    "optimize": "optimize:Optimize",
    "overload": "overload:Overload",
    "presence-factors": "presence_factors:PresenceFactors",
    "rating": "rating:Rating",
    "reliability": "reliability:Reliability",
    "required-factor": "required_factor:RequiredFactor",
    "roll-up": "roll_up:RollUp",
    "traffic-checks": "traffic_checks:TrafficChecks",
}


@hookimpl
def bridgecal_analyses() -> Classes:
    return Classes(__name__, _CLASSES)
