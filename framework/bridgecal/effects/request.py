"""What may be asked of a site's traffic."""

from __future__ import annotations

import hashlib
import math
from typing import Literal, get_args

import attrs

from bridgecal.beams import InfluenceLine
from bridgecal.errors import InputError, unknown

EventKind = Literal["one-lane", "two-lane", "each-vehicle", "all"]


@attrs.frozen(cache_hash=True)
class Request:
    """The largest positive effect on `line` of each event of one kind.

    In a two-lane event, trucks outside the main lane have the weight `second_lane`; everywhere else
    a truck has weight 1. With `next_line`, trucks outside the main lane follow that line instead.
    """

    line: InfluenceLine
    next_line: InfluenceLine | None = None
    events: EventKind = "one-lane"
    second_lane: float = attrs.field(default=1.0, converter=float)

    def __attrs_post_init__(self) -> None:
        if self.events not in get_args(EventKind):
            raise InputError(unknown("kind of event", self.events, get_args(EventKind)))
        if not math.isfinite(self.second_lane):
            raise InputError(f"the second lane's weight must be a number, got {self.second_lane}")

    @property
    def lines(self) -> tuple[InfluenceLine, ...]:
        return (self.line,) if self.next_line is None else (self.line, self.next_line)

    @property
    def length(self) -> float:
        return max(line.length for line in self.lines)

    @property
    def one_lane(self) -> bool:
        """Whether events in one lane count; a vehicle alone is such an event."""
        return self.events != "two-lane"

    @property
    def two_lane(self) -> bool:
        return self.events in ("two-lane", "all")

    def digest(self) -> str:
        """A hash of all that the peaks depend on."""
        share = self.second_lane if self.two_lane else None
        digest = hashlib.sha256(repr((self.events, share)).encode())
        for line in self.lines:
            digest.update(b"%d:" % len(line.knots))
            digest.update(line.knots.tobytes() + line.coefficients.tobytes())
        return digest.hexdigest()
