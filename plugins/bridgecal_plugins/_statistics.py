"""Helpers for models that are a bias and a COV."""

from __future__ import annotations

from bridgecal.distributions import Statistics


def normal(bias: float, cov: float) -> Statistics:
    return Statistics(distribution="normal", bias=bias, cov=cov)


def describe(statistics: Statistics) -> str:
    name = statistics.distribution.capitalize()
    return f"{name}, with bias {statistics.bias:g} and COV {statistics.cov:g}"
