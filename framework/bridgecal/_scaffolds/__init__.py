"""Starter studies and plugin packages."""

from __future__ import annotations

import keyword
import os
import re
from collections.abc import Mapping
from pathlib import Path
from string import Template

from bridgecal._registry import KINDS, Kind, installed
from bridgecal.errors import InputError, listing, unknown

_HERE = Path(__file__).parent


def init(path: str | Path = ".", *, examples: bool = False) -> Path:
    """Write the starter study, as `study.yaml` if `path` is a folder; or else all the examples."""
    path, source = Path(path), _examples()
    if examples:
        found = [file for file in source.rglob("*") if file.is_file()]
        kept = [file for file in found if "__pycache__" not in file.relative_to(source).parts]
        _write({path / "examples" / file.relative_to(source): file.read_bytes() for file in kept})
        return path / "examples"
    study = path if path.suffix in (".yaml", ".yml") else path / "study.yaml"
    _write({study: (source / "quick-start" / "study.yaml").read_bytes()})
    return study


def new_plugin(folder: str | Path, *, kind: str, name: str) -> None:
    """Write an installable package with one working plugin and its test."""
    chosen = _kind(kind)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*", name):
        raise InputError(f"'{name}' must be letters, digits and dashes, as in my-method", "--name")
    for plugin in installed().plugins:
        if (plugin.kind, plugin.name.casefold()) == (chosen.name, name.casefold()):
            raise InputError(f"{plugin.package} already has a {chosen.name} named {name}", "--name")
    words = re.split("[-_]", name.lower())
    module = "_".join(["bridgecal", *words])
    if module in ("bridgecal_plugins", "bridgecal_codes"):
        raise InputError(f"the package would hide {module}; choose another name", "--name")
    source = (_HERE / "templates" / f"{chosen.name}.py.txt").read_text("utf-8")
    cls = "".join(word.capitalize() for word in words)
    if keyword.iskeyword(cls) or re.search(rf"import .*\b{cls}\b", source):
        cls += "Plugin"
    values = {"name": name, "kind": chosen.name, "hook": chosen.hook, "class": cls}
    values |= {"module": module, "package": module.replace("_", "-")}
    plugin_source, test_source = source.split("\n--- test ---\n")
    texts = {
        "pyproject.toml": (_HERE / "templates" / "pyproject.toml.txt").read_text("utf-8"),
        "README.md": (_HERE / "templates" / "README.md.txt").read_text("utf-8"),
        f"{module}/__init__.py": plugin_source + _HOOK,
        f"tests/test_{module}.py": test_source,
    }
    _write(
        {Path(folder, file): Template(t).substitute(values).encode() for file, t in texts.items()}
    )


_HOOK = """


@bridgecal.hookimpl
def $hook() -> dict[str, type]:
    return {"$name": $class}
"""


def _kind(written: str) -> Kind:
    """By its name, its hook's name, or one telling word such as `code` or `reader`."""
    words = set(re.split("[-_ ]", written.casefold()))
    matches = [
        kind
        for kind in KINDS.values()
        if words <= {*kind.name.split("-"), *kind.hook.split("_"), *kind.hook[:-1].split("_")}
    ]
    if len(matches) != 1:
        raise InputError(unknown("kind of plugin", written, KINDS), "--kind")
    return matches[0]


def _examples() -> Path:
    """A wheel carries the examples; an editable installation finds them in its checkout."""
    packaged = _HERE.parent / "_examples"
    return packaged if packaged.is_dir() else _HERE.parents[2] / "examples"


def _write(files: Mapping[Path, bytes]) -> None:
    if present := [path for path in files if os.path.lexists(path)]:
        raise InputError(f"{listing(present)} exists already; nothing was written")
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
