"""The built-in traffic readers."""

from bridgecal import hookimpl
from bridgecal.lazy import Classes

_CLASSES = {
    "bedit": "bedit:Bedit",
    "castor": "castor:Castor",
    "ditis": "ditis:Ditis",
    "mon": "mon:Mon",
    "siwim-nswd": "siwim_nswd:SiwimNswd",
    "siwim-xml": "siwim_xml:SiwimXml",
    "table": "table:Table",
    "tmg-2001": "tmg_2001:Tmg2001",
    "tmg-2016": "tmg_2016:Tmg2016",
}


@hookimpl
def bridgecal_traffic_readers() -> Classes:
    return Classes(__name__, _CLASSES)
