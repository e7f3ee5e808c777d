"""Weigh-in-motion records: reading, filtering, ordering and simulating them."""

from bridgecal.traffic._fleet import TruckType
from bridgecal.traffic.account import Account
from bridgecal.traffic.files import TrafficFiles
from bridgecal.traffic.filters import Filter
from bridgecal.traffic.layout import Layout
from bridgecal.traffic.presence import Presence
from bridgecal.traffic.read_log import ReadLog
from bridgecal.traffic.record import Record, open_record, open_records
from bridgecal.traffic.rows import TruckRow, gather
from bridgecal.traffic.simulation import Simulation
from bridgecal.traffic.site import Site
from bridgecal.traffic.sources import Source
from bridgecal.traffic.summary import convert, summarise
from bridgecal.traffic.truck_table import TruckTable
from bridgecal.traffic.trucks import Trucks
from bridgecal.traffic.writing import write_trucks

__all__ = [
    "Account",
    "Filter",
    "Layout",
    "Presence",
    "ReadLog",
    "Record",
    "Simulation",
    "Site",
    "Source",
    "TrafficFiles",
    "TruckRow",
    "TruckTable",
    "TruckType",
    "Trucks",
    "convert",
    "gather",
    "open_record",
    "open_records",
    "summarise",
    "write_trucks",
]
