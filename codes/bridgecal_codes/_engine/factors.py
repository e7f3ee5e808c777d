"""Load and resistance factors laid over those that a code inherits."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Mapping

from bridgecal.cases import Cases
from bridgecal.design import PHI, covers
from bridgecal.errors import InputError, unknown

Factors = Mapping[str, float]
Phi = float | Mapping[str, float | Mapping[str, float]]

MATERIALS = ("steel", "rc", "prestressed")
_EFFECTS = ("moment", "shear", "reaction", "punching")
_PARTS = ("factory-made", "cast-in-place")
_MINIMUM = ".min"


def laid_over(inherited: Factors, stated: Factors) -> dict[str, float]:
    """A factor for a whole load or material also replaces those inherited for its parts."""
    kept = {k: v for k, v in inherited.items() if not any(covers(name, k) for name in stated)}
    return {**kept, **stated}


def spelt_as(what: str, name: str, names: Iterable[str], key: str) -> str:
    """`name` in the letter case of the one that it means."""
    spellings = {known.casefold(): known for known in names}
    if name.casefold() not in spellings:
        raise InputError(unknown(what, name, spellings.values()), key=key)
    return spellings[name.casefold()]


def is_near(name: str, names: Iterable[str]) -> bool:
    return bool(difflib.get_close_matches(name, list(names), cutoff=0.8))


def check_parts(factors: Factors, cases: Cases) -> None:
    """A factor for a part that no case can have, such as `DC.max`, would do nothing."""
    for name in factors:
        load, _, part = name.removesuffix(_MINIMUM).partition(".")
        own = (p for key, parts in cases.parts.items() if covers(key, load) for p in parts)
        if part:
            spelt_as(f"part of {load}", part, [*_PARTS, *own, "min"], f"factors.{name}")


def phi_names(phi: Phi | None, inherited: Factors) -> dict[str, float]:
    """The forms that a user may write, as `phi`, `phi.<material>` and `phi.<material>.<effect>`."""
    if not isinstance(phi, Mapping):
        return {} if phi is None else {PHI: phi}
    flat: dict[str, float] = {}
    for name, value in phi.items():
        if isinstance(value, Mapping):
            flat |= {f"{name}.{inner}".casefold(): number for inner, number in value.items()}
        else:
            flat[name.casefold()] = value
    known = [*MATERIALS, *(name.split(".")[1] for name in inherited if "." in name)]
    materials = [*known, *(m for name in flat if (m := name.split(".")[0]) not in _EFFECTS)]
    names = {
        f"{PHI}.{material}.{effect}": flat[effect]
        for effect in _EFFECTS
        if effect in flat
        for material in materials
    }
    for name in (name for name in flat if name not in _EFFECTS):
        material, _, effect = name.partition(".")
        if effect:
            spelt_as("effect", effect, _EFFECTS, f"phi.{name}")
        # Any material may be added, but a slip of the pen would leave the inherited φ in force.
        if inherited and is_near(material, [*known, *_EFFECTS]):
            spelt_as("material", material, known, f"phi.{name}")
        names[f"{PHI}.{name}"] = flat[name]
    return names


def with_reactions(phi: Factors) -> dict[str, float]:
    """A reaction takes the φ for shear unless it has its own."""
    shears = {name: value for name, value in phi.items() if name.endswith(".shear")}
    return {**{f"{name.removesuffix('shear')}reaction": v for name, v in shears.items()}, **phi}
