"""How much of each lane's load reaches an interior girder."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping
from typing import Literal

import attrs

from bridgecal.beams import InfluenceLine
from bridgecal.cases import Girder, Member
from bridgecal.errors import InputError, unknown
from bridgecal.options import Length, option
from bridgecal.units import INERTIA, LENGTH
from bridgecal.vehicles import Vehicle
from bridgecal_codes._engine.formulas import QUANTITIES, Formula, check_names, evaluate
from bridgecal_codes._engine.geometry import code_span

_AT_THE_LIMIT = 1 + 1e-9  # a limit met exactly is not passed by the rounding of a unit


@attrs.frozen(kw_only=True)
class Formulas:
    """The distribution factors of one effect, in lanes for each girder."""

    one_lane: Formula | None = option(
        "With one lane loaded. Without it, the lever rule, up to the factor for two lanes.", None
    )
    two_lanes: Formula = option("With two or more lanes loaded.", nonempty=True)
    range: Mapping[str, tuple[str | None, str | None]] = option(
        "Where the formulas hold, as in {spacing: [1100 mm, 4900 mm], count: [4, null]}.", {}
    )

    def __attrs_post_init__(self) -> None:
        for name, limits in self.range.items():
            if name not in QUANTITIES:
                raise InputError(unknown("quantity", name, QUANTITIES), key=f"range.{name}")
            try:
                [_limit(name, text) for text in limits if text is not None]
            except InputError as error:
                raise InputError(error.cause, key=f"range.{name}") from None

    def breaches(self, known: Mapping[str, float]) -> Iterator[str]:
        for name, (low, high) in self.range.items():
            if name in known and low and known[name] * _AT_THE_LIMIT < _limit(name, low):
                yield f"{name} is below {low}"
            if name in known and high and known[name] > _limit(name, high) * _AT_THE_LIMIT:
                yield f"{name} is above {high}"


@attrs.frozen(kw_only=True)
class Distribution:
    """The distribution factors of one type of girder."""

    moment: Formulas = option("For moment.")
    shear: Formulas | None = option("For shear and reactions; by default those for moment.", None)
    where: Mapping[str, Formula] = option(
        "Named parts of the formulas, in order. Each name starts with a capital.", {}
    )
    includes_presence: tuple[float, float] = option(
        "The multiple-presence factors for one and two lanes that the formulas contain.",
        (1.0, 1.0),
        above=0,
    )
    lever_rule_above: tuple[Length, Length] | None = option(
        "The spacings, for one and two lanes, above which the lever rule takes over.", None, above=0
    )

    def __attrs_post_init__(self) -> None:
        for index, (name, formula) in enumerate(self.where.items()):
            if not name[:1].isupper():
                raise InputError("the name must start with a capital", key=f"where.{name}")
            check_names(formula, list(self.where)[:index], f"where.{name}")
        for effect, formulas in (("moment", self.moment), ("shear", self.shear)):
            if formulas is not None:
                check_names(formulas.one_lane or (), self.where, f"{effect}.one_lane")
                check_names(formulas.two_lanes, self.where, f"{effect}.two_lanes")

    def describe_range(self) -> str:
        ranges = {**(self.shear.range if self.shear else {}), **self.moment.range}
        return ", ".join(
            f"{name} {low} to {high}"
            if low and high
            else f"{name} {'≥' if low else '≤'} {low or high}"
            for name, (low, high) in ranges.items()
        )

    def is_too_wide(self, spacing: float, lanes: int) -> bool:
        """Whether the lever rule takes over, with one or two lanes loaded."""
        limits = self.lever_rule_above
        return limits is not None and spacing > limits[lanes - 1] * _AT_THE_LIMIT

    def shares(
        self, member: Member, girder: Girder, wheel_gaps: tuple[float, float]
    ) -> tuple[list[float], list[str]]:
        """The totals for one and two loaded lanes, free of presence, and each limit passed."""
        formulas = self.moment if member.effect == "moment" else self.shear or self.moment
        stated = {name: getattr(girder, name) for name in QUANTITIES if name != "span"}
        known = {name: value for name, value in stated.items() if value is not None}
        known["span"] = code_span(member)
        for name, part in self.where.items():
            known[name] = evaluate(part, known)

        def total(lanes: int, formula: Formula | None) -> float:
            if not formula or self.is_too_wide(girder.spacing, lanes):
                return lever_rule(girder.spacing, lanes, wheel_gaps)
            return evaluate(formula, known) / self.includes_presence[lanes - 1]

        one, two = total(1, formulas.one_lane), total(2, formulas.two_lanes)
        if min(one, two) <= 0:
            raise InputError(
                f"the distribution factor is {min(one, two):.3g} at a spacing of "
                f"{girder.spacing:g} m and a span of {known['span']:g} m; it must be above 0"
            )
        return [one if formulas.one_lane else min(one, two), two], list(formulas.breaches(known))


DistributionRule = Distribution | Literal["lever-rule"]


def lever_rule(spacing: float, lanes: int, wheel_gaps: tuple[float, float]) -> float:
    """The girder's reaction, in lanes, with the deck hinged over the girders beside it."""
    line = InfluenceLine.from_points([0, spacing, 2 * spacing], [0, 1, 0])
    wheels = Vehicle(axles=(0.5,) * 2 * lanes, gaps=(wheel_gaps * lanes)[:-1])
    return wheels.largest_effect(line)


@functools.cache
def _limit(name: str, text: str) -> float:
    """Limits carry their unit, so that they mean the same in any file."""
    dimension = {1: LENGTH, 4: INERTIA}.get(QUANTITIES[name])
    if dimension is not None:
        return attrs.evolve(dimension, needs_unit=True).parse(text, "SI")
    if not text.isdecimal():
        raise InputError(f"expected a whole number, got '{text}'")
    return int(text)
