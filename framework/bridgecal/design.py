"""The design equation, φ R_n = max over combinations of Σ γ × nominal load, for every case.

A factor's name selects the places where it applies, so it can be set for all cases, for a group,
or for each case alone:

    LL                      a load, in the main combination
    DC.min                  that load where it relieves; without one, `DC` serves there too
    DC.cast-in-place        one part of a load; `.min` may follow
    strength-iv.DC          a load in another combination
    phi, phi.steel, phi.steel.shear
"""

from __future__ import annotations

import itertools
from collections.abc import Mapping

import attrs
import numpy as np
from numpy.typing import ArrayLike

from bridgecal.arrays import Bools, Floats, Texts
from bridgecal.cases import Cases
from bridgecal.errors import InputError, listing, unknown
from bridgecal.protocols import DesignCode

PHI = "phi"


def is_phi(name: str) -> bool:
    """Whether the name is that of a resistance factor."""
    return covers(PHI, name)


def covers(name: str, other: str) -> bool:
    """Whether setting `name` also sets `other`, as `phi.steel` does `phi.steel.shear`."""
    name, other = name.casefold(), other.casefold()
    same_end = name.endswith(".min") == other.endswith(".min")
    return same_end and f"{other}.".startswith(f"{name.removesuffix('.min')}.")


@attrs.frozen(eq=False)
class Design:
    """Factors laid over cases.

    Arrays have a column for each case. They have a row for each term, which is one part of one
    load in one combination, and a last row for φ.
    """

    cases: Cases
    _combination: Texts
    _load: Texts
    _part: Texts
    _nominal: Floats
    _factors: Floats
    _has_minimum: Bools
    _cases_of_phi: dict[str, Bools] = attrs.Factory(dict)

    @classmethod
    def by_code(
        cls, cases: Cases, code: DesignCode, factors: Mapping[str, float] | None = None
    ) -> Design:
        """The code's factors, then `factors` over them."""
        combinations = code.load_factors()
        terms = [
            (combination, load, part, share * nominal)
            for combination in combinations
            for load, nominal in cases.nominal.items()
            for part, share in cases.parts.get(load, {"": np.ones(1)}).items()
        ]
        terms.append(("", PHI, "", np.zeros(len(cases))))
        combination, load, part, nominal = (np.array(column) for column in zip(*terms, strict=True))
        unset, no_minimum = np.full(nominal.shape, np.nan), np.zeros(len(terms), dtype=bool)
        design = cls(cases, combination, load, part, nominal, unset, no_minimum)
        stated = {
            f"{name}.{factor}": value
            for name, values in combinations.items()
            for factor, value in values.items()
        }
        design = design._set({**stated, **code.resistance_factors()})
        # A stage may carry factors that its own cases do not use, such as one for wind.
        design = design._set(factors or {})
        design._check_complete()
        return design

    @property
    def is_envelope(self) -> bool:
        """Whether there are several combinations, of which the largest governs."""
        return len(set(self._combination[:-1])) > 1

    def applies(self, name: str) -> Bools:
        """Which cases the factor enters. It is an error if there are none."""
        return np.asarray(self._used_cells(name).any(axis=0))

    def factor(self, name: str) -> Floats:
        """The factor's value in each case; NaN where it does not enter.

        Where parts of a load have different factors, it is their weighted mean.
        """
        cells = self._used_cells(name)
        weights = np.where(cells, np.abs(self._nominal) + self._is_phi, 0.0)
        first = self._factors[cells.argmax(axis=0), np.arange(len(self.cases))]
        total = weights.sum(axis=0)
        spread = (weights * np.where(cells, self._factors - first, 0.0)).sum(axis=0)
        return np.asarray(first + spread / np.where(total > 0, total, np.nan))

    def with_factors(self, values: Mapping[str, ArrayLike], where: Bools | None = None) -> Design:
        """A design with these factors in the cases `where`: one number, or one for each case."""
        for name in values:
            self._used_cells(name)
        return self._set(values, where)

    def factored_load(self) -> Floats:
        return np.asarray(self._by_combination(self._factored()).max(axis=0))

    def required_resistance(self) -> Floats:
        """The least nominal resistance that the factors allow."""
        return np.asarray(self.factored_load() / self._factors[-1])

    def rate(self, name: str) -> Floats:
        """∂(required resistance)/∂(factor), for each case."""
        cells = self._used_cells(name)
        governing = self._by_combination(self._factored()).argmax(axis=0)
        loads = self._by_combination(np.where(cells, self._nominal, 0.0))
        load = loads[governing, np.arange(len(self.cases))]
        return np.asarray((load - cells[-1] * self.required_resistance()) / self._factors[-1])

    def factor_for(self, name: str, resistance: Floats) -> Floats:
        """The factor at which its combination requires `resistance`; NaN where it is unused."""
        cells = self._used_cells(name)
        if cells[-1].any():
            return np.where(cells[-1], self.factored_load() / resistance, np.nan)
        own = (self._combination == self._combination[cells.any(axis=1)][0])[:, None]
        others = np.where(own & ~cells, self._factored(), 0.0).sum(axis=0)
        load = np.where(cells, self._nominal, 0.0).sum(axis=0)
        needed = self._factors[-1] * resistance - others
        return np.asarray(needed / np.where(load != 0, load, np.nan))

    def names(self) -> list[str]:
        """Factor names that enter some case, for messages."""
        loads = list(self.cases.nominal)
        pairs = dict.fromkeys(zip(self.cases.material, self.cases.effect, strict=True))
        candidates = [
            *loads,
            *(f"{load}.min" for load in loads),
            *(f"{load}.{part}" for load, parts in self.cases.parts.items() for part in parts),
            PHI,
            *(f"{PHI}.{material}" for material, _ in pairs),
            *(f"{PHI}.{material}.{effect}" for material, effect in pairs if effect),
        ]
        return [
            name for name in dict.fromkeys(candidates) if (self._cells(name) & self._used).any()
        ]

    @property
    def _is_phi(self) -> Bools:
        return np.asarray(self._load == PHI)[:, None]

    @property
    def _used(self) -> Bools:
        return np.asarray((self._nominal != 0) | self._is_phi)

    def _factored(self) -> Floats:
        return np.where(self._nominal != 0, self._factors * self._nominal, 0.0)

    def _by_combination(self, terms: Floats) -> Floats:
        names = dict.fromkeys(self._combination[:-1])
        return np.array([terms[self._combination == name].sum(axis=0) for name in names])

    def _used_cells(self, name: str) -> Bools:
        cells = self._cells(name) & self._used
        if not cells.any():
            raise InputError(unknown("factor for these cases", name, self.names()))
        return cells

    def _cells(self, name: str) -> Bools:
        words = name.casefold().split(".")
        if words[0] == PHI:
            if name not in self._cases_of_phi:
                columns = zip((self.cases.material, self.cases.effect), words[1:], strict=False)
                known = np.full(len(self.cases), len(words) <= 3)
                self._cases_of_phi[name] = np.all([known, *itertools.starmap(_matches, columns)], 0)
            return np.asarray(self._is_phi & self._cases_of_phi[name])
        rows, minimum = self._rows(words)
        relieves = self._nominal < 0
        return np.asarray(
            rows[:, None] & (relieves if minimum else ~(relieves & self._has_minimum[:, None]))
        )

    def _rows(self, words: list[str]) -> tuple[Bools, bool]:
        """The terms that a load factor's name selects, and whether it names the minimum."""
        minimum = len(words) > 1 and words[-1] == "min"
        words = words[:-1] if minimum else words
        rows = _matches(self._combination, words[0])
        if len(words) > 1 and rows.any():
            words = words[1:]
        else:
            rows = np.asarray(self._combination == self._combination[0])
        rows &= _matches(self._load, words[0])
        return (rows & _matches(self._part, ".".join(words[1:])) if words[1:] else rows), minimum

    def _set(self, values: Mapping[str, ArrayLike], where: Bools | None = None) -> Design:
        factors, has_minimum = self._factors.copy(), self._has_minimum.copy()
        for name in values:
            rows, minimum = self._rows(name.casefold().split("."))
            has_minimum |= rows & minimum
        design = attrs.evolve(self, factors=factors, has_minimum=has_minimum)
        for name in sorted(values, key=self._depth):  # the more specific last
            cells = design._cells(name) if where is None else design._cells(name) & where
            np.copyto(factors, np.asarray(values[name], dtype=np.float64), where=cells)
        return design

    def _depth(self, name: str) -> int:
        """How specific a name is. `strength-i.LL` is no more so than `LL`, which means the same."""
        first, *rest = name.casefold().split(".")
        return len(rest) - bool(rest and _matches(self._combination, first).any())

    def _check_complete(self) -> None:
        missing = np.isnan(self._factors) & self._used
        if missing[-1].any():
            materials = listing(dict.fromkeys(self.cases.material[missing[-1]]))
            raise InputError(
                f"the code has no resistance factor (phi) for the material {materials}, "
                f"in {self.cases.describe(missing[-1])}"
            )
        for row in np.flatnonzero(missing.any(axis=1)):
            raise InputError(
                f"the code's combination '{self._combination[row]}' has no factor for the load "
                f"{self._load[row]}; give one, or 0 to leave the load out of the design"
            )


def _matches(column: Texts, word: str) -> Bools:
    return np.isin(column, [text for text in set(column.tolist()) if text.casefold() == word])
