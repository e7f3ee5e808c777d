"""The built-in traffic readers."""

from bridgecal import hookimpl
from bridgecal_plugins.readers.bedit import Bedit
from bridgecal_plugins.readers.castor import Castor
from bridgecal_plugins.readers.ditis import Ditis
from bridgecal_plugins.readers.mon import Mon
from bridgecal_plugins.readers.siwim_nswd import SiwimNswd
from bridgecal_plugins.readers.siwim_xml import SiwimXml
from bridgecal_plugins.readers.table import Table
from bridgecal_plugins.readers.tmg_2001 import Tmg2001
from bridgecal_plugins.readers.tmg_2016 import Tmg2016


@hookimpl
def bridgecal_traffic_readers() -> dict[str, type]:
    return {
        "bedit": Bedit,
        "castor": Castor,
        "ditis": Ditis,
        "mon": Mon,
        "siwim-nswd": SiwimNswd,
        "siwim-xml": SiwimXml,
        "table": Table,
        "tmg-2001": Tmg2001,
        "tmg-2016": Tmg2016,
    }
