"""Sentences that analyses share."""

from __future__ import annotations

import numpy as np

from bridgecal.arrays import Floats, Texts
from bridgecal.cases import Cases
from bridgecal.limit_states import OK


def spread(values: Floats, weight: Floats) -> str:
    """Such as "3.12 to 4.05 (mean 3.61)", of the values that are numbers."""
    known = np.isfinite(values)
    low, high = _number(values[known].min()), _number(values[known].max())
    if low == high or not weight[known].any():
        return low if low == high else f"{low} to {high}"
    return f"{low} to {high} (mean {_number(np.average(values[known], weights=weight[known]))})"


def _number(value: float) -> str:
    return f"{value:.2f}" if abs(value) < 1000 else f"{value:.1e}"


def counted(count: int | np.integer, noun: str = "case") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def failures_by_status(cases: Cases, status: Texts, lacking: str = "β") -> list[str]:
    """One message for each reason why cases have no number."""
    return [
        f"no {lacking} for {cases.describe(status == reason)}: {reason}"
        for reason in dict.fromkeys(status[status != OK].tolist())
    ]
