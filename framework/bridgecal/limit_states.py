"""Batches of limit states, and what a solver finds for them.

A load effect, a strength and a safety margin are all an Expression:

    Σ coefficient × variable + Σ nonlinear terms

Every array has one entry for each case of the batch. Values of variables may have leading axes,
as samples do; the case is always the last axis.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import attrs
import numpy as np

from bridgecal.arrays import Bools, Floats, Ints, Texts, floats
from bridgecal.distributions import Distribution
from bridgecal.errors import InputError

Point = Mapping[str, Floats]
"""A value of each variable, by name."""

OK = "ok"


@attrs.frozen(eq=False)
class Variable:
    """A random variable and its coefficient, which may be negative or zero."""

    name: str
    distribution: Distribution
    coefficient: Floats = attrs.field(converter=floats)

    def take(self, rows: Ints) -> Variable:
        return Variable(self.name, self.distribution.take(rows), self.coefficient[rows])


@attrs.frozen(eq=False)
class Nonlinear:
    """The term `coefficient × function(*inputs, *parameters)`.

    `inputs` names variables; one that enters only here has coefficient 0. The function must be
    elementwise NumPy, and smooth near the design point.
    """

    function: Callable[..., Floats]
    inputs: tuple[str, ...]
    coefficient: Floats = attrs.field(converter=floats)
    parameters: tuple[Floats, ...] = ()

    def value(self, point: Point) -> Floats:
        inputs = (point[name] for name in self.inputs)
        values = self.function(*inputs, *self.parameters)
        return self.coefficient * np.where(self.coefficient == 0, 0.0, values)

    def take(self, rows: Ints) -> Nonlinear:
        parameters = tuple(parameter[rows] for parameter in self.parameters)
        return Nonlinear(self.function, self.inputs, self.coefficient[rows], parameters)


@attrs.frozen(eq=False)
class Expression:
    """A function of random variables, for each case."""

    variables: Sequence[Variable]
    nonlinear: tuple[Nonlinear, ...] = ()

    def __attrs_post_init__(self) -> None:
        names = [variable.name for variable in self.variables]
        if repeated := sorted({name for name in names if names.count(name) > 1}):
            raise InputError(f"two random variables are both named {', '.join(repeated)}")

    def __len__(self) -> int:
        return len(self.variables[0].coefficient)

    def __add__(self, other: Expression) -> Expression:
        return Expression([*self.variables, *other.variables], self.nonlinear + other.nonlinear)

    def __neg__(self) -> Expression:
        return Expression(
            [attrs.evolve(term, coefficient=-term.coefficient) for term in self.variables],
            tuple(attrs.evolve(term, coefficient=-term.coefficient) for term in self.nonlinear),
        )

    def __sub__(self, other: Expression) -> Expression:
        return self + -other

    def value(self, point: Point) -> Floats:
        terms = [variable.coefficient * point[variable.name] for variable in self.variables]
        return floats(sum(terms + [term.value(point) for term in self.nonlinear]))

    def take(self, rows: Ints) -> Expression:
        return Expression(
            [variable.take(rows) for variable in self.variables],
            tuple(term.take(rows) for term in self.nonlinear),
        )


@attrs.frozen(eq=False)
class Scenario:
    """One way in which a load acts, such as in one lane. `applies` may limit it to some cases."""

    effect: Expression
    name: str = ""
    applies: Bools | None = None


@attrs.frozen(eq=False)
class LimitStates:
    """Safety margins, which fail below zero. Variables are independent but for `correlations`."""

    margin: Expression
    correlations: Mapping[tuple[str, str], float] = attrs.Factory(dict)

    def __len__(self) -> int:
        return len(self.margin)

    def take(self, rows: Ints) -> LimitStates:
        return LimitStates(self.margin.take(rows), self.correlations)


@attrs.frozen(kw_only=True, eq=False)
class Solution:
    """What a solver finds. `beta` and `pf` are NaN wherever `status` is not OK.

    - `status` is OK, or a few words that say why there is no number.
    - `design_point` holds each variable's value there. `alpha` holds its sensitivity, the direction
      cosine: positive for a variable whose rise is safe.
    - `slope` is ∂β/∂g for a shift of the margin g at the design point. A solver gives it only if
      it is exact for the β that it reports.
    - `extras` are further result columns, such as `beta_error` and `beta_at_least`.
    """

    beta: Floats
    pf: Floats
    status: Texts
    design_point: Point = attrs.Factory(dict)
    alpha: Point = attrs.Factory(dict)
    slope: Floats | None = None
    extras: Mapping[str, Floats] = attrs.Factory(dict)

    def __attrs_post_init__(self) -> None:
        # Enforced here so that no solver, ours or a stranger's, can pass a failure as a number.
        missing = (self.status == OK) & ~np.isfinite(self.beta)
        object.__setattr__(self, "status", np.where(missing, "no finite β", self.status))
        for name in ("beta", "pf"):
            object.__setattr__(self, name, np.where(self.converged, getattr(self, name), np.nan))

    @property
    def converged(self) -> Bools:
        return np.asarray(self.status == OK)
