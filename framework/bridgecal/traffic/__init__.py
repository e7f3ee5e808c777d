"""Weigh-in-motion records: reading, filtering, ordering and simulating them."""

from bridgecal.traffic.trucks import Trucks

__all__ = ["Trucks"]
