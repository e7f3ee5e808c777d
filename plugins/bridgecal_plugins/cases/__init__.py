"""The built-in case sets."""

from bridgecal import hookimpl
from bridgecal_plugins.cases.decks import Decks
from bridgecal_plugins.cases.girders import Girders
from bridgecal_plugins.cases.influence_lines import InfluenceLines
from bridgecal_plugins.cases.inventory import Inventory
from bridgecal_plugins.cases.load_ratios import LoadRatios
from bridgecal_plugins.cases.long_spans import LongSpans
from bridgecal_plugins.cases.table import Table


@hookimpl
def bridgecal_case_sets() -> dict[str, type]:
    return {
        "decks": Decks,
        "girders": Girders,
        "influence-lines": InfluenceLines,
        "inventory": Inventory,
        "load-ratios": LoadRatios,
        "long-spans": LongSpans,
        "table": Table,
    }
