"""Design and rating vehicles, and their exact effects on an influence line."""

from bridgecal.vehicles.lines import adverse_part, largest_effects, largest_ordinates
from bridgecal.vehicles.vehicle import Range, Vehicle

__all__ = ["Range", "Vehicle", "adverse_part", "largest_effects", "largest_ordinates"]
