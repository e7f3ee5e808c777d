"""Whether records are of a size that road vehicles have, and if not, which unit would fit."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from bridgecal.arrays import Floats
from bridgecal.errors import InputError
from bridgecal.tables.headers import unit_size
from bridgecal.traffic.layout import UNIT_OPTIONS
from bridgecal.traffic.trucks import Trucks

ENOUGH = 20
_JUDGED = 2000

# What a median may be, in kN, m and s: for traffic, and for a few records in the native table,
# which may be anybody's trial.
_AXLE, _TRIAL_AXLE = (2.0, 300.0), (0.2, 1500.0)
_TRUCK_AXLE = (17.0, 300.0)  # of vehicles with five axles or more
_SPACING, _TRIAL_SPACING = (0.7, 12.0), (0.02, 100.0)
_WHEELBASE = (1.5, 38.0)
_SPEED, _TRIAL_SPEED = (0.0, 45.0), (0.0, 120.0)
_GROSS, _TRIAL_GROSS = (0.6, 1.7), (0.02, 50.0)  # over the sum of the axles

_USUAL: dict[str, dict[str, tuple[float, float]]] = {
    "weight_unit": dict.fromkeys(["kN", "t", "kip", "100 kg", "kg", "lb", "N"], (8, 130)),
    "spacing_unit": dict.fromkeys(["m", "ft", "dm", "in", "cm", "mm"], (1.1, 6.0)),
    "speed_unit": dict.fromkeys(["km/h", "mph", "m/s", "0.1 km/h", "0.1 mph"], (11, 33)),
}


def likely_units(key: str, written: Floats, least: float = 0.0) -> str:
    """Which units would make these numbers usual, as the end of a message."""
    median = _median(written)
    fitting = [
        unit
        for unit, (low, high) in _USUAL[key].items()
        if max(low, least) <= median * unit_size(unit, UNIT_OPTIONS[key]) <= high
    ]
    return f"; values around {median:,.6g} suggest {' or '.join(fitting)}" if fitting else ""


def check_magnitudes(
    trucks: Trucks, place: str, sizes: Mapping[str, float] | None = None, *, trial: bool = False
) -> None:
    """Stop at records in the wrong unit. `sizes` are the units in which a table was read."""
    some = trucks.take(np.arange(0, len(trucks), max(1, len(trucks) // _JUDGED)))
    few = trial and len(some) < ENOUGH
    long = np.repeat(some.axles >= 5, some.axles)
    long &= (some.axles >= 5).sum() >= (ENOUGH if trial else 3)
    total = some.totals(some.weights)
    wheelbases = some.totals(some.gaps)
    gross = some.gvw[total > 0] / total[total > 0]
    for key, what, values, (low, high) in [
        ("weight_unit", "axle weighs {} kN", some.weights, _TRIAL_AXLE if few else _AXLE),
        ("weight_unit", "axle of a long truck weighs {} kN", some.weights[long], _TRUCK_AXLE),
        ("spacing_unit", "spacing is {} m", some.gaps, _TRIAL_SPACING if few else _SPACING),
        ("spacing_unit", "wheelbase is {} m", wheelbases[: 0 if few else None], _WHEELBASE),
        ("speed_unit", "speed is {} m/s", some.speed, _TRIAL_SPEED if few else _SPEED),
        (
            "gvw_unit",
            "gross weight is {} times its axles' sum",
            gross,
            _TRIAL_GROSS if few else _GROSS,
        ),
    ]:
        median = _median(values)
        if median < low or median > high:
            cause = f"the typical {what.format(f'{median:,.4g}')}, which is not road traffic"
            if sizes is None:
                raise InputError(f"{cause}; check the format, and the units in the file", place)
            if key in _USUAL:
                written = some.gaps if key == "spacing_unit" else values
                cause += likely_units(key, written / sizes[key], low)
            remedy = f"state the unit in the headers, or as `{key}` in a `layout`"
            raise InputError(f"{cause}; {remedy}", place)


def _median(values: Floats) -> float:
    positive = values[(values > 0) & (values < np.inf)]
    return float(np.median(positive)) if positive.size else np.nan
