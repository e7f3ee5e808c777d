"""Exact load effects of moving trucks: event by event, or summarised for a projection."""

from bridgecal.effects.events import EventEffects, event_effects
from bridgecal.effects.listing import record_effects
from bridgecal.effects.request import Request
from bridgecal.effects.sampling import peak_samples, peak_samples_by_site

__all__ = [
    "EventEffects",
    "Request",
    "event_effects",
    "peak_samples",
    "peak_samples_by_site",
    "record_effects",
]
