"""All that a code can state. A file, a built-in and a study's overrides share this one form."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

import attrs

from bridgecal.options import Length, option
from bridgecal.protocols import DesignCode
from bridgecal.vehicles import Vehicle
from bridgecal_codes._engine.distribution import DistributionRule
from bridgecal_codes._engine.factors import Phi
from bridgecal_codes._engine.loads import ByLane, Impact, LaneLoad, LiveLoad, PointLoad

Topic = Literal["live_load", "distribution", "factors"]


@attrs.frozen(kw_only=True)
class Changes:
    """What is stated replaces what is inherited: a named entry as a whole, factors one by one."""

    combination: tuple[str, ...] | None = option(
        "The combinations to design for. The worst governs, and the first is the main one.",
        None,
        nonempty=True,
    )
    factors: Mapping[str, float] = option(
        "Load factors of the main combination, as in {DC: 1.25, DC.min: 0.9, LL: 1.75}.",
        {},
        at_least=0,
    )
    phi: Phi | None = option(
        "Resistance factors: one number, or by material, effect or material.effect.", None, above=0
    )
    combinations: Mapping[str, Mapping[str, float]] = option(
        "Load factors by combination. 0 leaves a load out.", {}, at_least=0
    )
    scale: float = option("A multiplier on the whole design live load.", 1.0, above=0)
    vehicles: Mapping[str, Vehicle] = option("Design vehicles, by name.", {})
    lane_loads: Mapping[str, LaneLoad] = option("Uniform loads, by name.", {})
    point_loads: Mapping[str, PointLoad] = option("Point loads, by name.", {})
    live_loads: tuple[LiveLoad, ...] | None = option(
        "The ways in which those act together in a lane. The worst governs.", None, nonempty=True
    )
    relieving_axles: Literal["count", "neglect"] | None = option(
        "What becomes of an axle that stands where it lessens the effect.", None
    )
    impact: Impact | None = option("The dynamic allowance, such as 0.33.", None)
    multiple_presence: tuple[float, ...] | None = option(
        "Factors for 1, 2, … loaded lanes. The last one repeats.", None, above=0, nonempty=True
    )
    by_lane: ByLane | None = option("For a code whose lanes carry different loads.", None)
    distribution: Mapping[str, DistributionRule] = option(
        "Distribution factors by type of girder; 'default' serves any other type.", {}
    )
    distribution_from: DesignCode | None = option(
        "A code whose distribution factors stand in where this one has none.", None
    )
    wheel_gaps: tuple[Length, Length] | None = option(
        "For the lever rule: a vehicle's wheel gauge, and the gap to the next one.", None, above=0
    )
    sources: Mapping[Topic, str] = option("Where the values come from, for the report.", {})
    unconfirmed: Mapping[str, str] = option(
        "Keys whose values were not checked against the code's text, each with a note.", {}
    )
