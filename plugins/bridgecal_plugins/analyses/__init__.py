"""The built-in analyses."""

from bridgecal import hookimpl
from bridgecal_plugins.analyses.backtest import Backtest
from bridgecal_plugins.analyses.bootstrap import Bootstrap
from bridgecal_plugins.analyses.build_load import BuildLoad
from bridgecal_plugins.analyses.closed_form_factor import ClosedFormFactor
from bridgecal_plugins.analyses.design_load import DesignLoad
from bridgecal_plugins.analyses.factor_scheme import FactorScheme
from bridgecal_plugins.analyses.lane_load import LaneLoad
from bridgecal_plugins.analyses.multiple_presence import MultiplePresence
from bridgecal_plugins.analyses.optimize import Optimize
from bridgecal_plugins.analyses.overload import Overload
from bridgecal_plugins.analyses.presence_factors import PresenceFactors
from bridgecal_plugins.analyses.rating import Rating
from bridgecal_plugins.analyses.reliability import Reliability
from bridgecal_plugins.analyses.required_factor import RequiredFactor
from bridgecal_plugins.analyses.roll_up import RollUp
from bridgecal_plugins.analyses.traffic_checks import TrafficChecks


@hookimpl
def bridgecal_analyses() -> dict[str, type]:
    return {
        "backtest": Backtest,
        "bootstrap": Bootstrap,
        "build-load": BuildLoad,
        "closed-form-factor": ClosedFormFactor,
        "design-load": DesignLoad,
        "factor-scheme": FactorScheme,
        "lane-load": LaneLoad,
        "multiple-presence": MultiplePresence,
        "optimize": Optimize,
        "overload": Overload,
        "presence-factors": PresenceFactors,
        "rating": Rating,
        "reliability": Reliability,
        "required-factor": RequiredFactor,
        "roll-up": RollUp,
        "traffic-checks": TrafficChecks,
    }
