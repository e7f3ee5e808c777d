"""The worst places for axles and lane loads on a piecewise cubic line, with no grid.

While no axle crosses a knot, the effect of a row of axles is one cubic in its position. So the
extremes lie where an axle meets a knot, or where that cubic is stationary.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bridgecal.arrays import Floats
from bridgecal.beams import InfluenceLine

_ROUNDING = 1e-12  # of the largest ordinate: a zero at a support is not a change of sign
_BISECTIONS = 55


def largest_effects(line: InfluenceLine, axles: ArrayLike, gaps: ArrayLike) -> Floats:
    """The largest effect, in either direction, of each of several vehicles with fixed gaps.

    `axles` and `gaps` have a row for each vehicle. The empty bridge counts, so none is below 0.
    """
    weights, between = np.atleast_2d(axles), np.atleast_2d(gaps)
    _, values = turning_points(
        line, np.vstack([weights, weights[:, ::-1]]), np.vstack([between, between[:, ::-1]])
    )
    return np.asarray(values.max(axis=1).reshape(2, -1).max(axis=0))


def largest_ordinates(line: InfluenceLine, spans: Sequence[float]) -> Floats:
    """The largest ordinate within each span, or 0 where none is positive."""
    (places,), (values,) = turning_points(line, np.ones((1, 1)), np.zeros((1, 0)))
    supports = itertools.pairwise(np.cumsum([0.0, *spans]))
    return np.array([values[(a <= places) & (places <= b)].max(initial=0.0) for a, b in supports])


@functools.lru_cache(maxsize=4096)
def adverse_part(line: InfluenceLine) -> InfluenceLine:
    """The line where it is positive, and zero elsewhere. Its area is a patterned unit lane load."""
    knots = np.array(sorted({*line.knots, *_crossings(line)}))
    piece = np.searchsorted(line.knots, knots[:-1], side="right") - 1
    cubics = _shifted(line.coefficients[piece], knots[:-1] - line.knots[piece])
    adverse = _values(cubics, _turns(cubics, np.diff(knots))).sum(axis=1) > 0
    return InfluenceLine(knots, np.where(adverse[:, None], cubics, 0.0))


def turning_points(line: InfluenceLine, axles: Floats, gaps: Floats) -> tuple[Floats, Floats]:
    """Each place of the first axle where the effect may peak, and the effect there.

    Every array has a row for each vehicle. Both sides of a jump are listed.
    """
    behind = np.cumsum(np.hstack([np.zeros((len(axles), 1)), gaps]), axis=1)
    breaks = np.sort((behind[:, :, None] + line.knots).reshape(len(axles), -1), axis=1)
    breaks = np.hstack([breaks[:, :1] - 1, breaks, breaks[:, -1:] + 1])  # off the bridge, too
    starts, widths = breaks[:, :-1], np.diff(breaks, axis=1)

    places = starts[:, :, None] - behind[:, None, :]
    piece = np.searchsorted(line.knots, places + widths[:, :, None] / 2, side="right")
    origins = np.concatenate([[0.0], line.knots])
    padded = np.vstack([np.zeros(4), line.coefficients, np.zeros(4)])
    cubics = np.einsum("va,vnak->vnk", axles, _shifted(padded[piece], places - origins[piece]))

    steps = _turns(cubics, widths)
    flat = (len(axles), -1)
    return (starts[:, :, None] + steps).reshape(flat), _values(cubics, steps).reshape(flat)


def _crossings(line: InfluenceLine) -> Floats:
    """Where the line changes sign inside a piece. Between two turns it can do so only once."""
    steps = np.sort(_turns(line.coefficients, np.diff(line.knots)), axis=1)
    values = _values(line.coefficients, steps)
    signs = np.sign(values) * (np.abs(values) > _ROUNDING * np.abs(values).max())
    piece, turn = np.nonzero(signs[:, :-1] * signs[:, 1:] < 0)
    low, high = steps[piece, turn], steps[piece, turn + 1]
    for _ in range(_BISECTIONS if len(piece) else 0):
        middle = (low + high) / 2
        before = _values(line.coefficients[piece], middle[:, None])[:, 0] * signs[piece, turn] > 0
        low, high = np.where(before, middle, low), np.where(before, high, middle)
    return np.asarray(line.knots[piece] + low)


def _turns(cubics: Floats, widths: Floats) -> Floats:
    """The ends and the stationary points of each cubic on 0 to its width, along a last axis."""
    a, b, c = 3 * cubics[..., 3], 2 * cubics[..., 2], cubics[..., 1]
    # This form of the roots stays accurate as the cubic term vanishes.
    q = -(b + np.copysign(np.sqrt(np.maximum(b * b - 4 * a * c, 0.0)), b)) / 2
    steps = np.zeros(cubics.shape)
    with np.errstate(over="ignore"):
        np.divide(q, a, out=steps[..., 1], where=a != 0)
        np.divide(c, q, out=steps[..., 2], where=q != 0)
    steps[..., 3] = widths
    return np.asarray(np.clip(steps, 0.0, widths[..., None]))


def _values(cubics: Floats, steps: Floats) -> Floats:
    c0, c1, c2, c3 = (cubics[..., power, None] for power in range(4))
    return np.asarray(c0 + steps * (c1 + steps * (c2 + steps * c3)))


def _shifted(cubics: Floats, by: Floats) -> Floats:
    """The same cubics about an origin further along."""
    c0, c1, c2, c3 = (cubics[..., power] for power in range(4))
    value = c0 + by * (c1 + by * (c2 + by * c3))
    return np.stack([value, c1 + by * (2 * c2 + 3 * by * c3), c2 + 3 * by * c3, c3], axis=-1)
