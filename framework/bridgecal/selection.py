"""Picks cases by their labels, and sorts them into groups."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from bridgecal.arrays import Bools, Column
from bridgecal.cases import Cases
from bridgecal.documents import build
from bridgecal.errors import InputError, located, unknown
from bridgecal.options import option
from bridgecal.units import UnitSystem

_SAME = 1e-9


@attrs.frozen(kw_only=True)
class Range:
    """A range of a numeric label, with both ends included."""

    from_: str | None = option("The least value.", None)
    to: str | None = option("The greatest value.", None)


Where = Mapping[str, Range | tuple[str, ...]]
"""For each label, the values or the range that a case must have."""

Grouping = tuple[str | Mapping[str, tuple[str, ...]], ...]
"""Labels to group by, each alone or with the boundaries that split it: `[effect, {span: [30]}]`."""


def select(cases: Cases, where: Where, units: UnitSystem) -> Bools:
    """Which cases meet every condition. A value that no case has is an error."""
    chosen = np.ones(len(cases), dtype=bool)
    for name, wanted in where.items():
        column = cases.label(name)
        if isinstance(wanted, Range):
            if wanted.from_ is not None:
                chosen &= ~_above(_number(cases, name, wanted.from_, units), column)
            if wanted.to is not None:
                chosen &= ~_above(column, _number(cases, name, wanted.to, units))
        else:
            chosen &= np.any([_equal(cases, name, value, units) for value in wanted], axis=0)
    if not chosen.any():
        raise InputError("no case meets these conditions")
    return chosen


def groups(cases: Cases, by: Grouping, units: UnitSystem) -> list[tuple[dict[str, str], Bools]]:
    """Each group that has cases: its value of each label, as text, and which cases are in it."""
    splits = {}
    for entry in by:
        if isinstance(entry, str):
            splits[entry] = _by_value(cases, entry, units)
        else:
            splits |= {name: _by_range(cases, name, cuts, units) for name, cuts in entry.items()}
    found = []
    for chosen in itertools.product(*splits.values()):
        members = np.all([np.ones(len(cases), dtype=bool), *(mask for _, mask in chosen)], axis=0)
        if members.any():
            found.append((dict(zip(splits, (text for text, _ in chosen), strict=True)), members))
    return found


def _by_value(cases: Cases, name: str, units: UnitSystem) -> list[tuple[str, Bools]]:
    column = cases.label(name)
    values = dict.fromkeys(column.tolist())
    return [(_show(cases, name, value, units), column == value) for value in values]


def _by_range(
    cases: Cases, name: str, cuts: Sequence[str], units: UnitSystem
) -> list[tuple[str, Bools]]:
    column = cases.label(name)
    edges = sorted(_number(cases, name, cut, units) for cut in cuts)
    if not edges:
        raise InputError(f"give at least one boundary for {name}")
    shown = [_show(cases, name, edge, units) for edge in edges]
    texts = [f"up to {shown[0]}", *map(" to ".join, itertools.pairwise(shown)), f"over {shown[-1]}"]
    rank = np.sum([_above(column, edge) for edge in edges], axis=0)
    return [(text, rank == index) for index, text in enumerate(texts)]


def _equal(cases: Cases, name: str, value: str, units: UnitSystem) -> Bools:
    column = cases.label(name)
    if column.dtype.kind in "fi":
        equal = np.isclose(column, _number(cases, name, value, units), rtol=_SAME, atol=0)
    else:
        equal = np.array([str(text).casefold() == value.casefold() for text in column])
    if not equal.any():
        raise InputError(unknown(name, value, (text for text, _ in _by_value(cases, name, units))))
    return np.asarray(equal)


def _above(a: Column | float, b: Column | float) -> Bools:
    return np.asarray(a > b + _SAME * np.abs(b))


def _number(cases: Cases, name: str, text: str, units: UnitSystem) -> float:
    if cases.label(name).dtype.kind not in "fi":
        raise InputError(f"the label {name} is text, so it has no ranges")
    with located(name):
        dimension = cases.dimensions.get(name)
        return dimension.parse(text, units) if dimension else build(float, str(text))


def _show(cases: Cases, name: str, value: object, units: UnitSystem) -> str:
    if not isinstance(value, float):
        return str(value)
    return cases.dimensions[name].show(value, units) if name in cases.dimensions else f"{value:g}"
