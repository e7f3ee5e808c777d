"""Text and tables as people really save them: any encoding, delimiter, number or date."""

from bridgecal.tables.dates import NO_TIME, civil_times
from bridgecal.tables.decoding import read_text
from bridgecal.tables.dialect import TableFile
from bridgecal.tables.influence import InfluenceFile, read_influence_lines
from bridgecal.tables.table import TextTable, read_table

__all__ = [
    "NO_TIME",
    "InfluenceFile",
    "TableFile",
    "TextTable",
    "civil_times",
    "read_influence_lines",
    "read_table",
    "read_text",
]
