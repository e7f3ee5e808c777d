"""Heavy libraries, imported at first use.

Every installed plugin is imported whenever a study is read, so a plugin that imports pandas or
SciPy at its top slows every command. Import them from here instead.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

__all__ = ["optimize", "pd", "special", "stats"]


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
