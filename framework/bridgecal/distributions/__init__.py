"""Batches of probability distributions, each a map from a standard normal variable."""

from bridgecal.distributions.base import Distribution

__all__ = ["Distribution"]
