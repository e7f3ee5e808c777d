"""Collects the plugin classes of a package: module `normal_tail` offers `NormalTail`."""

import importlib
import pkgutil
import warnings
from typing import Any


def discover(package: str) -> dict[str, Any]:
    found = {}
    for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
        if module.name.startswith("_"):
            continue
        try:
            loaded = importlib.import_module(f"{package}.{module.name}")
        except Exception as error:
            warnings.warn(f"{package}.{module.name}: {error!r}", stacklevel=1)
            continue
        if cls := getattr(loaded, module.name.title().replace("_", ""), None):
            found[module.name.replace("_", "-")] = cls
    return found
