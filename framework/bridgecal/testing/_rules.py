"""The rules that several kinds of plugin share."""

from __future__ import annotations

import attrs
import numpy as np

from bridgecal._catalog import nested_classes
from bridgecal.arrays import Floats
from bridgecal.distributions import Distribution
from bridgecal.documents import build, to_plain
from bridgecal.documents.shapes import options_of
from bridgecal.limit_states import Expression


def require(holds: object, rule: str) -> None:
    if not np.all(np.asarray(holds)):
        raise AssertionError(f"Broken rule: {rule}.")


def check_definition(plugin: object, protocol: type) -> None:
    cls = type(plugin)
    require(not isinstance(plugin, type), "the check takes an instance, as in MyPlugin()")
    require(attrs.has(cls), "a plugin is an attrs class")
    require(isinstance(plugin, protocol), f"it has the methods of {protocol.__name__}")
    require(cls.__setattr__ is not object.__setattr__, "it is frozen")
    require(bool(cls.__doc__), "it has a docstring, which is its help")
    for each in (cls, *nested_classes(cls)):
        for option in options_of(each).values():
            require(bool(option.help), f"the option '{option.key}' has help, from option(...)")
    written = to_plain(plugin, cls)
    require(to_plain(build(cls, written), cls) == written, "its options read back as written")


def check_distribution(distribution: Distribution, count: int, name: str) -> None:
    mean, std = distribution.mean, distribution.std
    require(mean.shape == std.shape == (count,), f"{name} has a mean and a std for each case")
    require(~np.isnan(mean) & (std >= 0), f"{name} has a mean, and a std of at least 0")
    z = np.repeat([[-8.0], [-2.0], [0.0], [2.0], [8.0]], count, axis=1)
    x = distribution.from_normal(z)
    require(x.shape == z.shape and np.isfinite(x).all(), f"{name} is finite out to z = ±8")
    require(np.diff(x, axis=0) >= 0, f"{name} does not fall as z rises")
    there_and_back = distribution.from_normal(distribution.to_normal(x[1:-1]))
    varies = std > 0
    require(
        np.isclose(there_and_back, x[1:-1], rtol=1e-6)[:, varies],
        f"to_normal of {name} is the inverse of from_normal",
    )
    last = distribution.take(np.array([count - 1]))
    require(np.isclose(last.from_normal(z[:, :1]), x[:, -1:]), f"take of {name} picks cases")


def check_expression(expression: Expression, count: int) -> None:
    for variable in expression.variables:
        coefficient = variable.coefficient
        require(coefficient.shape == (count,), f"{variable.name} has a coefficient for each case")
        require(np.isfinite(coefficient), f"the coefficients of {variable.name} are finite")
        check_distribution(variable.distribution, count, variable.name)
    require(np.isfinite(typical(expression)), "the value at the medians is finite")


def typical(expression: Expression) -> Floats:
    """The value with every variable at its median."""
    zero = np.zeros(len(expression))
    return expression.value(
        {v.name: v.distribution.from_normal(zero) for v in expression.variables}
    )
