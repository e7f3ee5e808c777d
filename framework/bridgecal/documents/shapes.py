"""What the type of an option means. Validation, help and the JSON Schema all read it from here."""

from __future__ import annotations

import functools
import types
import typing
from collections import abc
from pathlib import Path
from typing import Any, Literal

import attrs

from bridgecal._registry import KIND_OF_PROTOCOL
from bridgecal.errors import PluginError
from bridgecal.options import FilePattern
from bridgecal.units import Dimension

Form = Literal[
    "any", "none", "bool", "int", "float", "str", "quantity", "choice", "path", "pattern",
    "list", "fixed", "mapping", "class", "plugin", "union",
]  # fmt: skip

_SIMPLE: dict[Any, Form] = {
    Any: "any",
    object: "any",
    None: "none",
    type(None): "none",
    bool: "bool",
    int: "int",
    float: "float",
    str: "str",
    Path: "path",
    FilePattern: "pattern",
}


@attrs.frozen
class Shape:
    """A form, with its dimension, choices, class, kind of plugin or inner types."""

    form: Form
    detail: Any = None


@attrs.frozen
class Option:
    key: str
    attribute: str
    argument: str
    hint: Any
    default: Any
    help: str

    @property
    def required(self) -> bool:
        return self.default is attrs.NOTHING


def shape_of(hint: Any) -> Shape:
    origin, inner = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Annotated:
        dimensions = [note for note in inner[1:] if isinstance(note, Dimension)]
        return Shape("quantity", dimensions[0]) if dimensions else shape_of(inner[0])
    if origin is Literal:
        return Shape("choice", inner)
    if origin in (typing.Union, types.UnionType):
        return Shape("union", inner)
    if origin is tuple and inner[-1] is not Ellipsis:
        return Shape("fixed", inner)
    if origin in (tuple, list, abc.Sequence):
        return Shape("list", inner[0])
    if origin in (dict, abc.Mapping):
        return Shape("mapping", inner)
    if hint in _SIMPLE:
        return Shape(_SIMPLE[hint])
    if hint in KIND_OF_PROTOCOL:
        return Shape("plugin", KIND_OF_PROTOCOL[hint])
    if attrs.has(hint):
        return Shape("class", hint)
    raise PluginError(f"an option has the type {hint}, which cannot be read from YAML")


@functools.cache
def options_of(cls: type) -> dict[str, Option]:
    """The options of an attrs class, by their YAML key."""
    try:
        hints = typing.get_type_hints(cls, include_extras=True)
    except NameError as error:
        raise PluginError(f"the option types of {cls.__name__} do not resolve: {error}") from None
    options = [
        Option(
            key=field.alias.rstrip("_"),
            attribute=field.name,
            argument=field.alias,
            hint=hints.get(field.name, Any),
            default=field.default,
            help=field.metadata.get("help", ""),
        )
        for field in attrs.fields(cls)
        if field.init
    ]
    return {option.key: option for option in options}
