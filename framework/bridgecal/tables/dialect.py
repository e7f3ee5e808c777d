"""The options that settle what a file leaves open."""

from __future__ import annotations

from pathlib import Path
from typing import ClassVar, Literal

import attrs

from bridgecal.errors import InputError, unknown
from bridgecal.options import option
from bridgecal.tables.decoding import check_encoding

DateOrder = Literal["dmy", "mdy", "ymd"]

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_DECIMALS = {"point": ".", "comma": ","}


@attrs.frozen(kw_only=True)
class Dialect:
    """How a file is written. Whatever is left out is found from its content."""

    encoding: str | None = option("Text encoding, such as cp1252, cp949 or gbk.", None)
    delimiter: str | None = option("Between cells: comma, semicolon, tab, pipe or space.", None)
    decimal: str | None = option("The decimal mark: point or comma.", None)
    sheet: str | None = option("The worksheet of an xlsx file.", None)
    date_order: DateOrder | None = option("The order in a date such as 01/02/2024.", None)

    def __attrs_post_init__(self) -> None:
        if self.encoding is not None:
            check_encoding(self.encoding)
        _character("delimiter", self.delimiter, _DELIMITERS)
        _character("decimal", self.decimal, _DECIMALS)

    @property
    def separator(self) -> str | None:
        """`delimiter` as a character."""
        return _character("delimiter", self.delimiter, _DELIMITERS)

    @property
    def decimal_mark(self) -> str | None:
        """`decimal` as a character."""
        return _character("decimal", self.decimal, _DECIMALS)


@attrs.frozen(kw_only=True)
class TableFile(Dialect):
    """A table in delimited text, xlsx or Parquet."""

    shorthand: ClassVar[str] = "path"

    path: Path = option("The file.")


def _character(key: str, value: str | None, named: dict[str, str]) -> str | None:
    if value is None or value in named.values():
        return value
    if value.casefold() not in named:
        raise InputError(unknown(key, value, named), key=key)
    return named[value.casefold()]
