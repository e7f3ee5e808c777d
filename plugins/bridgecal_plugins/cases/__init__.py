"""The built-in case sets."""

from bridgecal import hookimpl
from bridgecal.lazy import Classes

_CLASSES = {
    "decks": "decks:Decks",
    "girders": "girders:Girders",
    "influence-lines": "influence_lines:InfluenceLines",
    "inventory": "inventory:Inventory",
    "load-ratios": "load_ratios:LoadRatios",
    "long-spans": "long_spans:LongSpans",
    "table": "table:Table",
}


@hookimpl
def bridgecal_case_sets() -> Classes:
    return Classes(__name__, _CLASSES)
