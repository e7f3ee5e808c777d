"""The tree of a study, after `extends:` and `--set`, and the alternatives of `compare:`."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from bridgecal.documents import Tree, merge, read_yaml, set_key, with_units
from bridgecal.documents.building import Builder
from bridgecal.documents.tree import Origin, Place, Text, flow, origin_of
from bridgecal.errors import InputError
from bridgecal.units import UnitSystem

MOST_ALTERNATIVES = 200
_NOT_COMPARED = ("analyses", "compare", "expect", "extends", "plugins", "units")


def study_tree(
    source: Path | Mapping[str, Any], changes: Mapping[str, Any], builder: Builder
) -> Tree:
    if isinstance(source, Path):
        builder.files[source.absolute()] = None
        tree, folder = (
            _extended(_read(source, builder), builder, (source.resolve(),)),
            source.absolute().parent,
        )
    else:
        tree, folder = _extended(source, builder, ()), Path.cwd()
    origin = Origin("--set", folder=folder)
    for key, value in changes.items():
        tree = set_key(tree, Text.at(key, origin), _placed(value, origin))
    return tree


def part(tree: Tree, key: str, hint: Any, builder: Builder, default: Any) -> Any:
    """One top-level value, validated ahead of the rest."""
    if tree.get(key) is None:
        return default
    return builder.value(hint, tree[key], Place().child(own_key(tree, key), tree[key]))


def own_key(tree: Tree, key: str) -> str:
    """The key as the tree holds it, which knows its line."""
    return next((written for written in tree if written == key), key)


def alternatives(tree: Tree) -> Iterator[tuple[dict[str, str], Tree]]:
    """Each combination of the compared values: a label for each key, and its own study tree."""
    choices = {key: _choices(key, values) for key, values in (tree.get("compare") or {}).items()}
    if (count := math.prod(map(len, choices.values()))) > MOST_ALTERNATIVES:
        cause = f"{count:,} combinations are more than the limit of {MOST_ALTERNATIVES}"
        raise InputError(cause, str(Place().child(own_key(tree, "compare"))))
    for chosen in itertools.product(*(each.items() for each in choices.values())):
        variant = tree
        for key, (_, value) in zip(choices, chosen, strict=True):
            variant = set_key(variant, key, value)
        yield {str(key): label for key, (label, _) in zip(choices, chosen, strict=True)}, variant


def _choices(key: str, values: Tree) -> dict[str, Tree]:
    place = str(Place("compare").child(key))
    if key in _NOT_COMPARED or key.startswith(("compare.", "expect.", "plugins.")):
        raise InputError(f"'{key}' must be the same in all alternatives", place)
    if isinstance(values, Mapping) and values and "use" not in values:
        return {str(name): value for name, value in values.items()}
    if not isinstance(values, list | tuple) or not values:
        raise InputError("expected a list of alternatives, or alternatives by name", place)
    labelled = {flow(value): value for value in values}
    if len(labelled) < len(values):
        raise InputError("an alternative is listed twice", place)
    return labelled


def _read(path: Path, builder: Builder) -> Tree:
    tree = read_yaml(path, warn=builder.warnings.append)
    if not isinstance(tree, Mapping):
        found = "is empty" if tree is None else "is not a study"
        raise InputError(f"{found}; expected keys such as 'cases:' and 'analyses:'", str(path))
    return tree


def _extended(tree: Tree, builder: Builder, seen: tuple[Path, ...]) -> Tree:
    path = part(tree, "extends", Path, builder, None)
    if path is None:
        return tree
    if path.resolve() in seen:
        raise InputError(
            "these studies extend each other", f"{origin_of(tree['extends'])}: extends"
        )
    base = _extended(_read(path, builder), builder, (*seen, path.resolve()))
    merged = merge(with_units(base, part(base, "units", UnitSystem, builder, "SI")), tree)
    merged = _without_cancelled(merged, base)
    if all(isinstance(each.get("analyses"), Mapping) for each in (base, merged)):
        merged["analyses"] = _without_cancelled(merged["analyses"], base["analyses"])
    return merged


def _without_cancelled(merged: Tree, base: Tree) -> dict[str, Tree]:
    """A null takes out what would be inherited."""
    return {key: value for key, value in merged.items() if value is not None or key not in base}


def _placed(value: Tree, origin: Origin) -> Tree:
    """A changed value, with its paths relative to the study like all others."""
    if isinstance(value, Mapping):
        return {_placed(key, origin): _placed(item, origin) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_placed(item, origin) for item in value]
    return Text.at(value, origin) if isinstance(value, str) else value
