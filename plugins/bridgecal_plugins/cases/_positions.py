"""Turns a section's name or position on a bridge into a member."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Sequence

import attrs
import numpy as np

from bridgecal.beams import Effect, Side
from bridgecal.cases import Member
from bridgecal.errors import InputError

_NOTATION = re.compile(r"([mv])([1-9]\d*)(\d)([lr]?)", re.IGNORECASE)
_SIDES: dict[str, Side] = {"l": "left", "r": "right"}
_ON_SUPPORT = 1e-6  # of the bridge's length


@attrs.frozen
class Position:
    """A load effect at a distance from the bridge's left end."""

    effect: Effect
    at: float
    side: Side | None = None

    @classmethod
    def named(cls, name: str, spans: Sequence[float], continuous: bool) -> Position:
        """m14 is the moment in span 1 at four tenths; v20l the shear left of support 2."""
        match = _NOTATION.fullmatch(name)
        if match is None:
            raise InputError(
                f"'{name}' is not a section such as m14 (moment in span 1 at 0.4 of it) or v20l "
                "(shear left of support 2); or give the columns effect and at"
            )
        span, tenths = int(match[2]) - 1, int(match[3])
        if 10 * span + tenths > 10 * len(spans):
            raise InputError(f"section {name} is off this bridge of {len(spans)} span(s)")
        side = _SIDES.get(match[4].lower())
        if side is None and not continuous and span < len(spans):
            side = "right"  # the name says which span is meant
        at = sum(spans[:span]) + (spans[span] * tenths / 10 if tenths else 0.0)
        return cls("moment" if match[1].lower() == "m" else "shear", at, side)


def place(
    spans: Sequence[float], continuous: bool, position: Position, sense: int | None
) -> tuple[Member, float]:
    """The member, with no girder yet, and the span that describes it.

    Unless `sense` is given, it is that in which a uniform load acts.
    """
    effect, at, side = position.effect, position.at, position.side
    supports = [0.0, *itertools.accumulate(spans)]
    close = _ON_SUPPORT * supports[-1]
    if not -close <= at <= supports[-1] + close:
        raise InputError("the section is off the bridge; 'at' counts from its left end")
    touched = [i for i in range(len(spans)) if supports[i] - close <= at <= supports[i + 1] + close]
    at = next((support for support in supports if abs(support - at) <= close), at)
    between = len(touched) == 2
    if effect == "moment" and at in supports and not (between and continuous):
        raise InputError("there is no moment at a simple support; is the bridge continuous?")
    if between and (effect == "shear" or not continuous):
        if side is None and not _mirrored(spans, touched[1]):
            raise InputError(
                "the two sides of this support differ; end the section's name in l or r, "
                "or give the column side"
            )
        side = side or "left"
        touched = [touched[side == "right"]]
    span = sum(spans[i] for i in touched) / len(touched)
    if not continuous:
        spans, at = [span], min(max(at - supports[touched[0]], 0.0), span)
        side = side if not between else None
    side = side if effect == "shear" else None
    if sense is None:
        area = Member.on_beam(spans, at, effect, side=side).line.area()
        sense = -1 if area < -close else 1
        if sense < 0 and effect == "moment" and not between:
            raise InputError(
                "dead load hogs at this section and traffic may sag; "
                "say which is checked in the column sense: sagging or hogging"
            )
    return Member.on_beam(spans, at, effect, sense=sense, side=side), span


def adverse_share(member: Member) -> float:
    """The net effect of a uniform load over its gross effect: 1 if all of it is adverse."""
    ordinates = member.line(np.linspace(0, member.line.length, 401))
    return float(ordinates.sum() / np.abs(ordinates).sum())


def _mirrored(spans: Sequence[float], support: int) -> bool:
    left, right = spans[:support][::-1], spans[support:]
    return len(left) == len(right) and all(map(math.isclose, left, right))
