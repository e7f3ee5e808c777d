"""The punching strength of a deck."""

from __future__ import annotations

import attrs
import numpy as np

from bridgecal.arrays import Floats
from bridgecal.cases import Cases
from bridgecal.context import Context
from bridgecal.distributions import Statistics
from bridgecal.errors import InputError
from bridgecal.limit_states import Expression, Variable
from bridgecal.options import option


@attrs.frozen(kw_only=True)
class PunchingShear:
    """A deck's punching strength: the code's formula times a model factor.

    R = γ Rn, where Rn comes from the case set `decks`. Tests of decks gave γ a mean of 1.55 and a
    COV of 0.23 (van de Lindt and Fu 2002, eq. 2-10). It stands for all of the uncertainty.
    """

    model_factor: Statistics = option(
        "Statistics of γ.", Statistics(distribution="lognormal", bias=1.55, cov=0.23)
    )

    def check(self, cases: Cases, context: Context) -> None:
        if (other := ~np.isin(cases.effect, ("punching", ""))).any():
            raise InputError(f"punching-shear is for decks, not for {cases.describe(other)}")

    def strength(self, cases: Cases, nominal: Floats, context: Context) -> Expression:
        self.check(cases, context)
        factor = self.model_factor.unit_variable(len(cases))
        context.assume(
            "Resistance",
            f"Punching strength is the formula's times a model factor of mean {factor.mean[0]:g} "
            f"and COV {factor.std[0] / factor.mean[0]:g}.",
            "van de Lindt and Fu (2002), eq. 2-10",
        )
        return Expression([Variable("R", factor, nominal)])
