"""Imports that wait for their first use.

Every entry point is imported whenever a study is read, so one that imports pandas or SciPy at its
top slows every command. Import them from here instead.
"""

from __future__ import annotations

import importlib
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, cast

__all__ = ["Classes", "optimize", "pd", "special", "stats"]


class Classes(Mapping[str, type]):
    """What a hook may return: `{name: "module:Class"}`, each imported when a study names it."""

    def __init__(self, package: str, places: Mapping[str, str]) -> None:
        self._package, self._places = package, places

    def __getitem__(self, name: str) -> type:
        module, _, cls = self._places[name].partition(":")
        return cast(type, getattr(importlib.import_module(f"{self._package}.{module}"), cls))

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


class _Deferred:
    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        value = getattr(importlib.import_module(self._module), name)
        setattr(self, name, value)
        return value


if TYPE_CHECKING:
    import pandas as pd
    from scipy import optimize, special, stats
else:
    pd = _Deferred("pandas")
    optimize = _Deferred("scipy.optimize")
    special = _Deferred("scipy.special")
    stats = _Deferred("scipy.stats")
