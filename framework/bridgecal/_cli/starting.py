"""The commands that write something to start from."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import bridgecal


def init(
    path: Annotated[Path, typer.Argument(help="A folder, or a name that ends in .yaml.")] = Path(),
    examples: Annotated[
        bool, typer.Option("--examples", help="Copy all the examples to PATH/examples instead.")
    ] = False,
) -> None:
    """Write a commented starter study that runs as it is."""
    written = bridgecal.init(path, examples=examples)
    print(f"Wrote {written}. Next: bridgecal {'verify' if examples else 'run'} {written}")


def new_plugin(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    kind: Annotated[
        str,
        typer.Option(
            help="load-model, resistance-model, projection, solver, design-code, traffic-reader, "
            "case-set or analysis."
        ),
    ],
    name: Annotated[str, typer.Option(help="The plugin's name in studies, such as my-method.")],
) -> None:
    """Write an installable package with a working plugin and its test."""
    bridgecal.new_plugin(folder, kind=kind, name=name)
    print(f"Wrote {folder}. Next: pip install -e '{folder.absolute()}[test]' && pytest {folder}")
