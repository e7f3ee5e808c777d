"""YAML files as validated attrs instances, with the file, line and key of every mistake."""

from __future__ import annotations

from pathlib import Path
from typing import TypeVar

from bridgecal.documents.building import build
from bridgecal.documents.editing import merge, set_key
from bridgecal.documents.plain import to_plain
from bridgecal.documents.reading import parse_yaml, read_yaml
from bridgecal.documents.tree import Tree, with_units
from bridgecal.units import UnitSystem

__all__ = [
    "Tree",
    "build",
    "load",
    "merge",
    "parse_yaml",
    "read_yaml",
    "set_key",
    "to_plain",
    "with_units",
]

T = TypeVar("T")


def load(cls: type[T], path: Path, *, units: UnitSystem = "SI") -> T:
    """Read a YAML file as an instance of the option class `cls`."""
    return build(cls, read_yaml(path), units=units)
