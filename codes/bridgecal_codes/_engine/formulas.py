"""Formulas as data: a sum of products of powers of ratios, each ratio a pure number."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from typing import ClassVar

import attrs

from bridgecal.errors import InputError, unknown
from bridgecal.options import option
from bridgecal.units import LENGTH

QUANTITIES = {
    **dict.fromkeys(["span", "spacing", "slab", "depth", "width"], 1),
    **dict.fromkeys(["stiffness", "inertia", "torsion"], 4),
    **dict.fromkeys(["count", "lanes"], 0),
}
"""What a formula may use, and the power of length in each."""


@attrs.frozen(kw_only=True)
class Factor:
    """times × (of / over)^power, kept within its limits."""

    shorthand: ClassVar[str] = "times"

    times: float = option("A constant multiplier.", 1.0)
    of: tuple[float | str, ...] = option(
        "Quantities, numbers and lengths with a unit, multiplied together.", ()
    )
    over: tuple[float | str, ...] = option("The same, to divide by.", ())
    power: float = option("The exponent of the ratio.", 1.0)
    at_least: float | None = option("A lower limit on the result.", None)
    at_most: float | None = option("An upper limit on the result.", None)

    def __attrs_post_init__(self) -> None:
        if sum(map(_length_power, self.of)) != sum(map(_length_power, self.over)):
            raise InputError(
                "'of' divided by 'over' must be a pure number; "
                "write a length with its unit, as in {of: spacing, over: 2900 mm}"
            )

    def value(self, known: Mapping[str, float]) -> float:
        above, below = (
            math.prod(_value(item, known) for item in side) for side in (self.of, self.over)
        )
        try:
            value = self.times * math.pow(above / below, self.power)
        except (ArithmeticError, ValueError):
            raise InputError(
                f"a formula asks for ({above:g} / {below:g})^{self.power:g}, which has no value"
            ) from None
        value = value if self.at_least is None else max(value, self.at_least)
        return value if self.at_most is None else min(value, self.at_most)


Formula = tuple[tuple[Factor, ...], ...]
"""The outer list adds, and each inner list multiplies."""


def evaluate(formula: Formula, known: Mapping[str, float]) -> float:
    return sum(math.prod(factor.value(known) for factor in term) for term in formula)


def check_names(formula: Formula, defined: Collection[str], key: str) -> None:
    items = (item for term in formula for factor in term for item in (*factor.of, *factor.over))
    for item in items:
        if isinstance(item, str) and _is_name(item) and item not in (*QUANTITIES, *defined):
            raise InputError(unknown("quantity", item, [*QUANTITIES, *defined]), key=key)


def _is_name(item: str) -> bool:
    return item[:1].isalpha()


def _length_power(item: float | str) -> int:
    if not isinstance(item, str):
        return 0
    if _is_name(item):
        # A misspelt length would otherwise be reported as a mistake of dimension.
        if item not in QUANTITIES and not item[0].isupper():
            raise InputError(unknown("quantity", item, QUANTITIES))
        return QUANTITIES.get(item, 0)
    LENGTH.parse(item, "SI")
    return 1


def _value(item: float | str, known: Mapping[str, float]) -> float:
    if not isinstance(item, str):
        return item
    if not _is_name(item):
        return LENGTH.parse(item, "SI")
    if item not in known:
        column = "girders" if item == "count" else item
        raise InputError(
            f"the distribution formula needs the girder's '{item}', which these cases do not give. "
            f"In an inventory, add the column {column}, or state the factor in the column share"
        )
    return known[item]
