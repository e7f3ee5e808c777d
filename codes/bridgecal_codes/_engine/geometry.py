"""What codes ask about the place of a section on its beam."""

from __future__ import annotations

import itertools

import numpy as np

from bridgecal.cases import Member
from bridgecal.vehicles import adverse_part

_SAME_PLACE = 1e-6  # m


def is_hogging(member: Member) -> bool:
    """Negative moment anywhere on a continuous beam."""
    return member.effect == "moment" and member.sense < 0 and len(member.spans) > 1


def is_at_pier(member: Member) -> bool:
    """Negative moment between the contraflexure points of a uniform load, or an inner reaction."""
    if member.effect == "reaction":
        return member.sense > 0 and len(_spans_at(member)) == 2
    return is_hogging(member) and member.line.area() > 0


def code_span(member: Member) -> float:
    """The L of a code's formulas: the section's own span, or at a pier the mean of the two."""
    if not is_at_pier(member):
        left, right = _spans_at(member)[0 if member.side == "left" else -1]
        return right - left
    piers = np.cumsum(member.spans)[:-1]
    pier = int(np.abs(piers - member.at).argmin())
    return (member.spans[pier] + member.spans[pier + 1]) / 2


def impact_length(member: Member) -> float:
    """As `code_span`, but for shear inside a span, from the section to the further support."""
    left, right = _spans_at(member)[0]
    if member.effect == "shear" and left + _SAME_PLACE < member.at < right - _SAME_PLACE:
        return max(member.at - left, right - member.at)
    return code_span(member)


def loaded_length(member: Member) -> float:
    """The length over which a lane load is adverse."""
    adverse = adverse_part(member.line)
    return float(np.diff(adverse.knots)[adverse.coefficients.any(axis=1)].sum())


def _spans_at(member: Member) -> list[tuple[float, float]]:
    """The ends of the span that holds the section, or of both spans at an inner support."""
    ends = itertools.pairwise(itertools.accumulate(member.spans, initial=0.0))
    return [(a, b) for a, b in ends if a - _SAME_PLACE <= member.at <= b + _SAME_PLACE]
