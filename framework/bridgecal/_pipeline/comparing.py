"""One table and one chart of what the compared choice does to β and to the factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from bridgecal._pipeline.stages import VariantRun
from bridgecal.arrays import Floats, floats
from bridgecal.lazy import pd
from bridgecal.outcomes import Chart, Outcome, Panel, Series, Table
from bridgecal.results import Section

_COMPARED_COLUMNS = ("beta", "factor")
_WIDEST_LINEAR = 30  # beyond this ratio, one wild alternative would flatten the rest


def comparison_section(runs: Sequence[VariantRun]) -> Section | None:
    rows = [
        {**run.variant.labels, "analysis": name, "quantity": quantity, **_summary(values)}
        for run in runs
        for name, outcome in run.outcomes.items()
        for quantity, values in _quantities(outcome)
    ]
    if not rows:
        return None
    frame, keys = pd.DataFrame(rows), list(runs[0].variant.labels)
    panels, answers = [], []
    for (name, quantity), part in frame.groupby(["analysis", "quantity"], sort=False):
        symbol = "β" if quantity == "beta" else str(quantity)
        labels = [", ".join(values) for values in part[keys].to_numpy()]
        points = Series("", labels, part["mean"], "points", part["least"], part["greatest"])
        wide = bool(0 < _WIDEST_LINEAR * part["least"].min() < part["greatest"].max())
        panels.append(Panel(str(name), ", ".join(keys), symbol, [points], log_y=wide))
        means = "; ".join(
            f"{mean:.3g} with {label}" for label, mean in zip(labels, part["mean"], strict=True)
        )
        answers.append(f"{name}, mean {symbol}: {means}.".replace("nan with", "none with"))
    title = f"The effect of {' and '.join(keys)}"
    chart = Chart(title, panels, "Points are plain means over the cases; bars span all cases.")
    return Section("compare", tuple(answers), {"compare": Table(title, frame)}, {"compare": chart})


def _quantities(outcome: Outcome) -> Iterator[tuple[str, Floats]]:
    frame = outcome.table.frame
    columns = [
        name for name in _COMPARED_COLUMNS if name in frame and frame[name].dtype.kind == "f"
    ]
    for name in columns:
        yield name, frame[name].to_numpy(float)
    if not columns:
        yield from ((name, floats(value)) for name, value in outcome.factors.items())


def _summary(values: Floats) -> dict[str, float]:
    """A case without a number leaves no summary: it might be the one that matters."""
    return {
        "least": values.min(),
        "mean": values.mean(),
        "greatest": values.max(),
        "cases": len(values),
        "without_result": int(np.isnan(values).sum()),
    }
