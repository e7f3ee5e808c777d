"""A design code of the user's own."""

from __future__ import annotations

import functools
from pathlib import Path
from typing import Self

import attrs

from bridgecal.errors import InputError
from bridgecal.options import option
from bridgecal.protocols import DesignCode
from bridgecal.units import UnitSystem
from bridgecal_codes._engine.changes import Changes
from bridgecal_codes._engine.code import CodeFile, DataCode, read_code, rules_of, without_files
from bridgecal_codes._engine.rules import Rules


@attrs.frozen(kw_only=True)
class Custom(DataCode):
    """Your own code, stated in the study or in a YAML file.

    `factors` and `phi` are enough where the cases give their own nominal loads. Girders also need
    a live load and distribution factors, stated or inherited through `extends`.
    """

    file: Path | None = option("A YAML file that holds the code.", None)
    extends: DesignCode | None = option("The code to start from.", None)

    def __attrs_post_init__(self) -> None:
        if self.file and self.extends:
            raise InputError("give 'file' or 'extends', not both; a file can extend", key="extends")
        super().__attrs_post_init__()

    def inherited(self, units: UnitSystem) -> Rules:
        rules = Rules() if self._parent is None else rules_of(self._parent, units, "extends")
        return attrs.evolve(rules, files=(*rules.files, self.file)) if self.file else rules

    def without_files(self, units: UnitSystem) -> Self:
        parent, its_units = self._parent, units
        if isinstance(parent, CodeFile):
            stated = {field.name: getattr(parent, field.name) for field in attrs.fields(Changes)}
            its_units = parent.units or units
            parent = Custom(**stated, extends=parent.extends)
        parent = without_files(parent, its_units)
        return attrs.evolve(super().without_files(units), file=None, extends=parent)

    @functools.cached_property
    def _parent(self) -> DesignCode | None:
        return read_code(self.file) if self.file else self.extends
