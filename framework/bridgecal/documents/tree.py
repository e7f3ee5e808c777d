"""A document before it is validated: dicts and lists whose keys and scalars know their origin.

Scalars stay text until the type that they are read into is known. So `no` can be a name, `010` is
ten or a label, and `1e-4` is a number.
"""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from bridgecal.units import UnitSystem

Tree = Any
"""Nested dicts and lists. Leaves are Text, None, or any value that Python code put there."""


@attrs.frozen
class Origin:
    """Where a scalar was written. `units` is set if its file's differ from the reader's."""

    source: str
    line: int | None = None
    folder: Path | None = None
    units: UnitSystem | None = None

    def __str__(self) -> str:
        return self.source if self.line is None else f"{self.source}:{self.line}"


class Text(str):
    """A scalar as it was written."""

    origin: Origin

    @classmethod
    def at(cls, text: str, origin: Origin) -> Text:
        scalar = cls(text)
        scalar.origin = origin
        return scalar


@attrs.frozen
class Place:
    """A dotted key, and the nearest known origin."""

    key: str = ""
    origin: Origin | None = None

    def child(self, name: object, node: Tree = None) -> Place:
        key = f"{self.key}.{name}" if self.key else str(name)
        written = node.origin if isinstance(node, Text) else None
        return Place(key, written or origin_of(name) or origin_of(node) or self.origin)

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.origin, self.key) if part)


def origin_of(node: Tree) -> Origin | None:
    if isinstance(node, Text):
        return node.origin
    if isinstance(node, Mapping | list) and node:
        return origin_of(next(iter(node)))
    return None


def with_units(tree: Tree, units: UnitSystem) -> Tree:
    """Fix the units of a tree's bare numbers, so that they survive a merge into another file."""
    if isinstance(tree, Mapping):
        return {key: with_units(value, units) for key, value in tree.items()}
    if isinstance(tree, list):
        return [with_units(item, units) for item in tree]
    if isinstance(tree, Text) and tree.origin.units is None:
        return Text.at(tree, attrs.evolve(tree.origin, units=units))
    return tree


def flow(tree: Tree) -> str:
    """A tree on one line."""
    if isinstance(tree, Mapping):
        return "{" + ", ".join(f"{key}: {flow(value)}" for key, value in tree.items()) + "}"
    if isinstance(tree, list | tuple):
        return "[" + ", ".join(map(flow, tree)) + "]"
    return "none" if tree is None else str(tree)
