"""Reads single values: numbers, quantities, choices and paths."""

from __future__ import annotations

import glob
import math
import numbers
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bridgecal.errors import InputError, unknown

_NUMBER = re.compile(r"[-+]?(\d[\d_]*\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def read_float(node: Any) -> float:
    text = str(node).strip()
    is_number = isinstance(node, numbers.Real) and not isinstance(node, bool)
    if (is_number or _NUMBER.fullmatch(text)) and math.isfinite(float(text.replace("_", ""))):
        return float(text.replace("_", ""))
    hint = "; write decimals with a point, and no commas" if re.search(r"\d,\d", text) else ""
    raise InputError(f"expected a number, got '{node}'{hint}")


def read_int(node: Any) -> int:
    number = read_float(node)
    if not number.is_integer():
        raise InputError(f"expected a whole number, got '{node}'")
    return int(node) if str(node).isdecimal() else int(number)


def read_bool(node: Any) -> bool:
    truth = _TRUTHS.get(str(node).strip().casefold())
    if truth is None:
        raise InputError(f"expected true or false, got '{node}'")
    return truth


def read_choice(node: Any, choices: Sequence[Any]) -> Any:
    for choice in choices:
        if str(choice).casefold() == str(node).strip().casefold():
            return choice
    raise InputError(unknown("value", str(node), map(str, choices)))


def find_file(node: Any, folder: Path) -> Path:
    for spelling in _spellings(node):
        if _exists(folder / spelling):
            if (folder / spelling).is_dir():
                raise InputError(f"'{node}' is a folder, not a file")
            return folder / spelling
    raise InputError(_missing(node, folder))


def find_pattern(node: Any, folder: Path) -> str:
    """A literal path, or a glob in which only the user's part has wildcards."""
    for spelling in _spellings(node):
        if _exists(folder / spelling):
            return str(folder / spelling)
        pattern = str(Path(glob.escape(str(folder))) / spelling)
        if "\0" not in pattern and next(glob.iglob(pattern, recursive=True), None):  # noqa: PTH207
            return pattern
    raise InputError(_missing(node, folder))


def _spellings(node: Any) -> list[Path]:
    text = str(node)
    if not text.strip():
        raise InputError("expected a file name")
    paths = [Path(text), Path(text.replace("\\", "/"))]
    return [path.expanduser() if path.parts[:1] == ("~",) else path for path in paths]


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def _missing(node: Any, folder: Path) -> str:
    text = str(node)
    if not text.isprintable():
        return (
            f"no file matches {text!r}. In double quotes a backslash starts an escape; "
            "write a Windows path without quotes, in 'single quotes', or with /"
        )
    if Path(text).is_absolute() or re.match(r"[A-Za-z]:[\\/]", text):
        return f"no file matches '{text}'"
    hint = ", not to the current one" if _exists(Path(text)) else ""
    return f"no file matches '{text}'; paths are relative to the folder {folder}{hint}"
