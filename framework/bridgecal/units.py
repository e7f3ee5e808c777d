"""Units. Inside, everything is kN, m and s; values are converted on the way in and out."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Literal

import attrs

from bridgecal.errors import InputError, unknown

UnitSystem = Literal["SI", "US"]

GRAVITY = 9.80665
FOOT = 0.3048
INCH = 0.0254
KIP = 4.4482216152605
POUND = KIP / 1000
DAY = 86_400.0
YEAR = 365 * DAY  # as in the calibration literature: 75 years are 27,375 days

_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL)
_SPELLING = str.maketrans({"²": "2", "³": "3", "⁴": "4", **dict.fromkeys("·*-^. ")})


@attrs.frozen(eq=False)
class Dimension:
    """A kind of quantity: its units by size, and the unit of a bare number in each system."""

    name: str
    sizes: Mapping[str, float] = attrs.field(repr=False)
    si: str = attrs.field(repr=False)
    us: str = attrs.field(repr=False)
    needs_unit: bool = attrs.field(default=False, repr=False)

    def unit(self, system: UnitSystem) -> str:
        """The unit in which `system` reads bare numbers and writes results."""
        return self.si if system == "SI" else self.us

    def scale(self, system: UnitSystem) -> float:
        """The size of that unit in kN, m and s."""
        return self.size(self.unit(system))

    def size(self, unit: str) -> float:
        """The size of `unit` in kN, m and s. Case, dots, dashes and a plural s do not matter."""
        known = {_spelling(name): size for name, size in self.sizes.items()}
        spelling = _spelling(unit)
        singular = spelling.removesuffix("s") if len(spelling) > 2 else spelling
        size = known.get(spelling, known.get(singular))
        if size is None and singular == "ton":
            raise InputError("a ton may be 1,000 kg or 2,000 lb; write t for the first, or use kip")
        if size is None:
            raise InputError(unknown(f"unit of {self.name}", unit, self.sizes))
        return size

    def parse(self, value: str | float, system: UnitSystem) -> float:
        """Read `30`, or `80 ft`, into kN, m and s."""
        match = _QUANTITY.fullmatch(str(value))
        if match is None or not math.isfinite(float(match[1])) or match[2][:1] in (",", "."):
            raise InputError(f"expected a {self.name} such as '2.5 {self.si}', got '{value}'")
        if self.needs_unit and not match[2]:
            raise InputError(f"a {self.name} needs its unit, as in '{match[1]} {self.si}'")
        return float(match[1]) * self.size(match[2] or self.unit(system))

    def show(self, value: float, system: UnitSystem) -> str:
        """`value` with its unit, for a message."""
        scaled = value / self.scale(system)
        number = f"{scaled:,.0f}" if abs(scaled) >= 1000 else f"{scaled:.4g}"
        return f"{number} {self.unit(system)}"


def _spelling(unit: str) -> str:
    return unit.casefold().translate(_SPELLING)


_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": FOOT, "in": INCH}
_TONNE = GRAVITY


def _length_power(name: str, power: int, mark: str) -> Dimension:
    sizes = {f"{unit}{mark}": size**power for unit, size in _LENGTHS.items()}
    return Dimension(name, sizes, f"m{mark}", f"ft{mark}")


LENGTH = Dimension(
    "length", {**_LENGTHS, "dm": 0.1, "km": 1000.0, "feet": FOOT, "mi": 5280 * FOOT}, "m", "ft"
)
AREA = _length_power("area", 2, "²")
SECTION_MODULUS = _length_power("section modulus", 3, "³")
INERTIA = _length_power("second moment of area", 4, "⁴")
FORCE = Dimension(
    "force",
    {"kN": 1.0, "N": 1e-3, "MN": 1e3, "kip": KIP, "lb": POUND}
    | {"kg": _TONNE / 1000, "t": _TONNE, "tonne": _TONNE},
    "kN",
    "kip",
)
MOMENT = Dimension(
    "moment",
    {"kN·m": 1.0, "N·m": 1e-3, "MN·m": 1e3, "kip·ft": KIP * FOOT, "kip·in": KIP * INCH},
    "kN·m",
    "kip·ft",
)
LINE_LOAD = Dimension(
    "line load",
    {"kN/m": 1.0, "N/mm": 1.0, "kip/ft": KIP / FOOT, "klf": KIP / FOOT, "lb/ft": POUND / FOOT},
    "kN/m",
    "kip/ft",
)
_STRESSES = {"MPa": 1e3, "GPa": 1e6, "kPa": 1.0, "kN/m²": 1.0, "N/mm²": 1e3} | {
    "ksi": KIP / INCH**2,
    "psi": POUND / INCH**2,
    "kip/ft²": KIP / FOOT**2,
    "psf": POUND / FOOT**2,
}
STRESS = Dimension("stress", _STRESSES, "MPa", "ksi")
AREA_LOAD = Dimension("area load", _STRESSES, "kN/m²", "kip/ft²")
UNIT_WEIGHT = Dimension(
    "unit weight",
    {"kN/m³": 1.0, "kg/m³": _TONNE / 1000, "kip/ft³": KIP / FOOT**3, "pcf": POUND / FOOT**3},
    "kN/m³",
    "kip/ft³",
)
SPEED = Dimension(
    "speed",
    {"km/h": 1 / 3.6, "kph": 1 / 3.6, "m/s": 1.0, "mph": 0.44704, "ft/s": FOOT},
    "km/h",
    "mph",
)
DURATION = Dimension(
    "duration",
    {"ms": 1e-3, "s": 1.0, "second": 1.0, "min": 60.0, "minute": 60.0, "h": 3600.0, "hour": 3600.0}
    | {"d": DAY, "day": DAY, "week": 7 * DAY, "month": YEAR / 12, "year": YEAR},
    "days",
    "days",
    needs_unit=True,
)

EFFECT = Dimension("load effect", {}, "kN·m or kN", "kip·ft or kip")
"""Marks a table column that is a moment or a force, according to each row's `effect`."""


def effect_dimension(effect: str) -> Dimension:
    """The dimension of a load effect, by its name."""
    return MOMENT if effect.endswith("moment") else FORCE
