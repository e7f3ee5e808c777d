"""The first-order reliability method."""

from __future__ import annotations

import attrs

from bridgecal.context import Context
from bridgecal.limit_states import LimitStates, Solution

from ._results import first_order, in_blocks
from ._search import design_points


@attrs.frozen(kw_only=True)
class Form:
    """First-order reliability method: β is the distance to the nearest point of failure.

    The iteration of Rackwitz and Fiessler (1978), with Newton's curvature term and step control. It
    takes any distribution, nonlinear terms and correlated variables (Nataf). β is negative where
    the medians fail, and P_f = Φ(−β). Where heavy tails may give several design points, the search
    is repeated along each variable and the nearest is kept.
    """

    def solve(self, states: LimitStates, context: Context) -> Solution:
        return in_blocks(states, lambda surface: first_order(surface, *design_points(surface)))
