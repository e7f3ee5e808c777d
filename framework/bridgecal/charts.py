"""Charts straight from result tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from bridgecal.cases import Cases
from bridgecal.lazy import pd
from bridgecal.outcomes import Chart, Panel, Series, Table
from bridgecal.units import UnitSystem

_MOST_PANELS = 8
_MOST_LINES = 8
_MOST_MARKERS = 25
_MOST_NAMED_CASES = 30
_SYMBOLS = {"beta": "β", "xi": "ξ", "eta": "η", "chi": "χ", "theta": "θ"}


def chart_by(
    table: Table,
    units: UnitSystem,
    *,
    title: str,
    x: str,
    y: str | Mapping[str, str],
    y_label: str | None = None,
    lines: Sequence[str] = (),
    panels: Sequence[str] = (),
    levels: Mapping[str, float] | None = None,
    band: tuple[float, float] | None = None,
    caption: str = "",
) -> Chart:
    """Plot column `y` against `x`, with a line for each value of `lines` and a panel for `panels`.

    `y` may be several columns, as `{label: column}`. Rows that share a point show as their mean,
    with their range.
    """
    frame, unit = table.in_units(units), table.units(units)
    columns = {"": y} if isinstance(y, str) else y

    def axis(name: str) -> str:
        text = _SYMBOLS.get(name, name.replace("_", " "))
        return f"{text} ({unit[name]})" if name in unit else text

    made = []
    for heading, rows in _split(frame, panels, unit):
        series = [
            _series(", ".join(filter(None, (name, label))), part, x, column)
            for label, part in _split(rows, lines, unit)
            for name, column in columns.items()
        ]
        label = y_label or axis(next(iter(columns.values())))
        made.append(Panel(heading, axis(x), label, series, levels or {}, band))
    if any(series.low is not None for panel in made for series in panel.series):
        caption = f"{caption} Lines are means; ranges span the cases at each point.".strip()
    return Chart(title, made, caption)


def chart_of_cases(
    cases: Cases,
    units: UnitSystem,
    *,
    title: str,
    values: Mapping[str, np.typing.ArrayLike],
    y_label: str,
    levels: Mapping[str, float] | None = None,
    band: tuple[float, float] | None = None,
) -> Chart:
    """Plot one or more labelled values for each case, in whatever layout suits the case set."""
    names = {label: f"value {index}" for index, label in enumerate(values)}
    table = cases.table(title, {names[label]: column for label, column in values.items()})
    frame, x = table.frame, cases.axis
    varying = [name for name in cases.labels if name != x and frame[name].nunique() > 1]
    if x is None or frame[x].nunique() == 1:
        x = next((name for name in varying if frame[name].is_unique), "")
        if not x or len(cases) > _MOST_NAMED_CASES:
            x, frame["case number"] = "case number", np.arange(1, len(cases) + 1)
        varying = []
    # Effects and structural systems get their own panels; what else varies gets lines.
    varying.sort(key=lambda name: name not in ("effect", "continuity", "section"))
    texts = [name for name in varying if frame[name].dtype.kind not in "fi"]
    panels = _within(frame, texts, _MOST_PANELS)
    lines = _within(frame, varying, _MOST_LINES // len(values), panels)
    return chart_by(
        table,
        units,
        title=f"{title} against {_SYMBOLS.get(x, x)}" if x == cases.axis else title,
        x=x,
        y=names,
        y_label=y_label,
        lines=lines,
        panels=panels,
        levels=levels,
        band=band,
    )


def _within(
    frame: pd.DataFrame, names: Sequence[str], most: int, inside: Sequence[str] = ()
) -> list[str]:
    """As many of the columns as make at most `most` groups, and split those of `inside` further."""

    def count(columns: Sequence[str]) -> int:
        return len(frame[list(columns)].drop_duplicates()) if columns else 1

    chosen: list[str] = []
    for name in names:
        if (
            count([*inside, *chosen, name]) > count([*inside, *chosen])
            and count([*chosen, name]) <= most
        ):
            chosen.append(name)
    return chosen


def _split(
    frame: pd.DataFrame, names: Sequence[str], unit: Mapping[str, str]
) -> Iterator[tuple[str, pd.DataFrame]]:
    def words(name: str, value: object) -> str:
        if isinstance(value, str):
            return value
        return f"{_SYMBOLS.get(name, name)} {value:.4g} {unit.get(name, '')}".strip()

    if not names:
        yield "", frame
        return
    for key, rows in frame.groupby(list(names), sort=False, dropna=False):
        yield ", ".join(filter(None, map(words, names, key))), rows


def _series(label: str, rows: pd.DataFrame, x: str, y: str) -> Series:
    numeric = rows[x].dtype.kind in "fi" and x != "case number"
    points = rows.groupby(x, sort=numeric)[y].agg(["mean", "min", "max"])
    spread = bool((points["max"] > points["min"]).any())
    return Series(
        label,
        points.index.to_numpy(),
        points["mean"].to_numpy(),
        "points" if not numeric else "line" if len(points) > _MOST_MARKERS else "line-points",
        points["min"].to_numpy() if spread else None,
        points["max"].to_numpy() if spread else None,
    )
