"""Reads YAML into a tree. Only the parser's events are used, so nothing is ever constructed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

import attrs
import yaml

from bridgecal.documents.tree import Origin, Text, Tree
from bridgecal.errors import InputError
from bridgecal.tables import read_text

MOST_BYTES = 2_000_000
MOST_VALUES = 200_000  # after aliases are expanded
DEEPEST = 40

_PARSER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_TAGS = [
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq")
]


def read_yaml(path: Path, *, warn: Callable[[str], None] | None = None) -> Tree:
    """The tree of a YAML file. Paths in it are relative to its folder.

    `warn` is told of a legacy code page; by default that is a Python warning.
    """
    if not path.is_file():
        raise InputError("is a folder, not a file" if path.is_dir() else "no such file", str(path))
    if path.stat().st_size > MOST_BYTES:
        raise InputError(f"is larger than the limit of {MOST_BYTES:,} bytes for YAML", str(path))
    return parse_yaml(read_text(path, warn=warn), str(path), path.absolute().parent, numbered=True)


def parse_yaml(
    text: str, source: str, folder: Path | None = None, *, numbered: bool = False
) -> Tree:
    """The tree of YAML text. `source` names it in messages, with line numbers if `numbered`."""
    # Text pasted from a web page has no-break spaces where YAML needs plain ones.
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    composer = _Composer(yaml.parse(text, _PARSER), Origin(source, folder=folder), numbered)
    try:
        return composer.document()
    except yaml.MarkedYAMLError as error:
        marks = [mark.line for mark in (error.problem_mark, error.context_mark) if mark] or [0]
        lines = text.splitlines()
        near = "".join(lines[line] for line in marks if line < len(lines))
        cause = f"this is not valid YAML: {_explain(error, near)}"
        raise InputError(cause, str(composer.origin_at(marks[0]))) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(f"this is not YAML text: {str(error).splitlines()[0]}", source) from None


def _explain(error: yaml.MarkedYAMLError, near: str) -> str:
    problem = error.problem or "it cannot be parsed"
    if error.context and error.context_mark:
        problem += f" ({error.context}, from line {error.context_mark.line + 1})"
    if "\\" in near and '"' in near:
        return f"{problem}. Write a Windows path without quotes, in 'single quotes', or with /"
    if "\t" in near:
        return f"{problem}. There is a tab here; indent with spaces"
    if "alias" in problem:
        return f"{problem}. Put a pattern that starts with * in 'single quotes'"
    return problem


@attrs.define
class _Composer:
    events: Iterator[yaml.Event]
    origin: Origin
    numbered: bool
    anchors: dict[str, tuple[Tree, int, int]] = attrs.Factory(dict)
    count: int = 0
    deepest: int = 0

    def origin_at(self, line: int) -> Origin:
        return attrs.evolve(self.origin, line=line + 1) if self.numbered else self.origin

    def document(self) -> Tree:
        trees: list[Tree] = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                if trees:
                    raise self.mistake(event, "a second YAML document starts here; keep to one")
                trees.append(self.node(next(self.events), 0))
        return trees[0] if trees else None

    def mistake(self, event: yaml.Event, cause: str) -> InputError:
        return InputError(cause, str(self.origin_of(event)))

    def origin_of(self, event: yaml.Event) -> Origin:
        return self.origin_at(event.start_mark.line if event.start_mark else 0)

    def node(self, event: yaml.Event, depth: int) -> Tree:
        anchor = getattr(event, "anchor", None)
        if isinstance(event, yaml.AliasEvent):
            if anchor not in self.anchors:
                raise self.mistake(event, f"the alias *{anchor} has no finished anchor before it")
            tree, size, height = self.anchors[anchor]
            self.grow(event, size, depth + height)
            return tree
        if (tag := getattr(event, "tag", None)) not in (None, "!", *_PLAIN_TAGS):
            raise self.mistake(event, f"the YAML tag '{tag}' is not allowed; nothing is evaluated")
        count_before, deepest_before, self.deepest = self.count, self.deepest, depth
        self.grow(event, 1, depth)
        if isinstance(event, yaml.ScalarEvent):
            is_null = not event.style and not tag and event.value in _NULLS
            tree = None if is_null else Text.at(event.value, self.origin_of(event))
        elif isinstance(event, yaml.SequenceStartEvent):
            tree = [self.node(item, depth + 1) for item in self.children()]
        else:
            tree = self.mapping(depth + 1)
        if anchor:
            self.anchors[anchor] = tree, self.count - count_before, self.deepest - depth
        self.deepest = max(self.deepest, deepest_before)
        return tree

    def grow(self, event: yaml.Event, size: int, depth: int) -> None:
        self.count += size
        self.deepest = max(self.deepest, depth)
        if self.count > MOST_VALUES:
            cause = f"the file expands, with its aliases, past the limit of {MOST_VALUES:,} values"
            raise self.mistake(event, cause)
        if depth > DEEPEST:
            raise self.mistake(event, f"the file is nested past the limit of {DEEPEST} levels")

    def children(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, depth: int) -> Tree:
        entries: dict[str, Tree] = {}
        inherited: dict[str, Tree] = {}
        for event in self.children():
            key, value = self.node(event, depth), self.node(next(self.events), depth)
            if not isinstance(key, Text):
                raise self.mistake(event, "a key must be a name")
            if key == "<<":
                for source in value if isinstance(value, list) else [value]:
                    if not isinstance(source, dict):
                        raise self.mistake(event, "<< merges only mappings")
                    inherited = source | inherited
            elif key in entries:
                first = next(k for k in entries if k == key and isinstance(k, Text)).origin.line
                also = f", first on line {first}" if first else ""
                raise self.mistake(event, f"duplicate key '{key}'{also}")
            else:
                entries[key] = value
        return {key: value for key, value in inherited.items() if key not in entries} | entries
