"""The commands that describe what is installed."""

from __future__ import annotations

import itertools
import textwrap
from typing import Annotated, Any

import typer

import bridgecal
from bridgecal._cli import common


def plugins(
    name: Annotated[str | None, typer.Argument(help="Show this plugin's options.")] = None,
    json: common.Json = False,
) -> None:
    """List the installed plugins, or show the options of one."""
    from bridgecal._registry import installed

    rows, registry = bridgecal.plugins(name), installed().imported()
    if json:
        common.print_json(rows)
    elif name is None:
        _list(rows)
    else:
        _explain(rows)
    common.print_notes("warning", registry.broken)
    if clashes := registry.clashes():
        raise bridgecal.PluginError("; ".join(clashes))


def schema() -> None:
    """Print the JSON Schema of study files, for completion in an editor."""
    common.print_json(bridgecal.schema())


def _list(rows: list[dict[str, Any]]) -> None:
    from bridgecal._catalog import help_of
    from bridgecal._registry import installed

    classes = {(p.kind, p.name, p.package): p.cls for p in installed().imported().plugins}
    for kind, group in itertools.groupby(rows, lambda row: row["kind"]):
        print(kind)
        for row in group:
            summary = help_of(classes[kind, row["name"], row["package"]]).partition("\n")[0]
            package = "" if row["package"] == "bridgecal" else f" [{row['package']}]"
            print(f"  {row['name']:<20} {summary}{package}")


def _explain(rows: list[dict[str, Any]]) -> None:
    from bridgecal._catalog import nested_classes, option_rows
    from bridgecal._registry import installed

    for row in rows:
        print(f"{row['name']} ({row['kind']}, from {row['package']})\n\n{row['help']}\n")
        _print_options("Options", row["options"])
        for cls in nested_classes(installed().find(row["kind"], row["name"]).cls):
            _print_options(cls.__name__, option_rows(cls))


def _print_options(heading: str, options: list[dict[str, Any]]) -> None:
    from bridgecal._catalog import default_text

    print(f"{heading}:" if options else "No options.")
    for option in options:
        default = default_text(option)
        note = f" ({default})" if option["required"] else f" = {default}" if default else ""
        print(f"  {option['key']}: {option['type']}{note}")
        if option["help"]:
            print(textwrap.indent(textwrap.fill(option["help"], 90), " " * 6))
    print()
