"""One voyage's values against their thresholds: area by area, and in time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.figure import Figure

from ...models.core.arrays import Floats
from ..reading import Rows, column
from .panels import Panel, Style, grid, round_ticks, sheet
from .style import BLUE, GREY, INK, ORANGE, SKY, VERMILION

_BARS: dict[str, tuple[str, Style]] = {
    "within": ("Worst observed", {"facecolor": SKY, "lw": 0}),
    "exceeded": ("Exceeded", {"facecolor": VERMILION, "lw": 0}),
    "unknown": ("Verdict unknown", {"facecolor": "white", "edgecolor": GREY, "lw": 0.7, "ls": (0, (2, 1))}),
}
_DESIGNS: dict[str, tuple[str, Style]] = {
    "engineering": ("Design, planned route", {"color": GREY, "lw": 1, "ls": (0, (2, 1))}),
    "sailed": ("Design, sailed route", {"color": INK, "lw": 1.5, "solid_capstyle": "butt"}),
}
_CALCULATED = {"marker": "D", "ms": 4, "mfc": ORANGE, "mec": INK, "mew": 0.4, "ls": ""}
_MOST_POINTS = 500


def area_chart(areas: Sequence[int], comparisons: Mapping[str, Rows]) -> Figure:
    """Van Hoorn's figures 8 and 10 to 12: a panel for each title, with the areas in the order given."""
    everything = [row for rows in comparisons.values() for row in rows]
    key = dict(_BARS[name] for name in _BARS if any(r.verdict == name and r.observed is not None for r in everything))
    key |= dict(_DESIGNS[name] for name in _DESIGNS if any(getattr(row, name) is not None for row in everything))
    if any(row.calculated is not None for row in everything):
        key["Calculated from the waves"] = _CALCULATED
    spare = max(0.6, (5 - len(areas)) / 2)
    height, boxes = grid(len(comparisons), 2 if len(areas) <= 16 and len(comparisons) > 1 else 1, 100, 28)
    with sheet(height, key) as figure:
        for box, (title, rows) in zip(boxes, comparisons.items(), strict=True):
            x = np.array([areas.index(row.area) for row in rows])
            values = {name: column(rows, name) for name in ("observed", "calculated", *_DESIGNS)}
            ticks = round_ticks(*values.values())
            panel = Panel(figure, box, (-spare, len(areas) - 1 + spare), ticks)
            panel.title(title)
            panel.y_axis(ticks)
            for name, (_, style) in _BARS.items():
                own = np.array([row.verdict == name for row in rows])
                panel.bars(x[own] - 0.25, x[own] + 0.25, values["observed"][own], style)
            for name, (_, style) in _DESIGNS.items():
                panel.strokes(x - 0.42, values[name], x + 0.42, values[name], style)
            panel.line(x, values["calculated"], _CALCULATED)
            for index in np.flatnonzero(np.isnan(values["observed"]) & np.isfinite(values["sailed"])):
                panel.text(x[index], np.nanmax([each[index] for each in values.values()]), "?", dy=6)
            step = len(areas) // 32 + 1
            panel.x_axis(range(0, len(areas), step), [str(area) for area in areas[::step]], "Area")
    return figure


@dataclass(frozen=True, eq=False)
class Series:
    """Each array has a value for each report of the voyage."""

    title: str
    sign: int
    """1 if higher is worse, or -1."""
    values: dict[str, Floats]
    """By the names of `_LINES`."""
    threshold: float | None
    is_limit: bool


_DOT = {"marker": "o", "mew": 0, "ls": ""}
_LINES: dict[str, tuple[str, Style]] = {
    "area_threshold": ("Area's design value", {"color": INK, "lw": 0.8, "drawstyle": "steps-mid"}),
    "calculated": ("Calculated, worst heading", {"color": ORANGE, "lw": 1.1, "marker": ".", "ms": 2.5, "mew": 0}),
    "as_logged": ("Calculated, her heading", {"color": BLUE, "lw": 0.9, "marker": ".", "ms": 2, "mew": 0}),
    "limit_then": ("Limit", {"color": VERMILION, "lw": 1.4}),
    "stated_limit": ("Limit", {"color": VERMILION, "lw": 1.4, "drawstyle": "steps-mid"}),
    "forecast": ("Forecast", {"color": BLUE, "lw": 1.2}),
    "beyond": ("Beyond, by the forecast", {**_DOT, "ms": 3, "color": VERMILION}),
    "left_out": ("Left out", {"marker": "x", "ms": 3, "mew": 0.6, "color": GREY, "ls": ""}),
    "observed": ("Observed", {**_DOT, "ms": 3.6, "color": BLUE}),
    "exceeded": ("Exceeded", {**_DOT, "marker": "^", "ms": 6, "color": VERMILION}),
}
_CHANGE: Style = {"color": GREY, "lw": 1.2, "ls": ":"}
_THRESHOLDS: dict[bool, tuple[str, Style]] = {
    False: ("Voyage's design value", {"color": VERMILION, "lw": 1, "ls": (0, (5, 2))}),
    True: ("Limit", {"color": VERMILION, "lw": 1.4}),
}


def time_chart(times: Any, all_series: Sequence[Series], *, gap_h: float, changes: Sequence[datetime] = ()) -> Figure:
    """Panels over one axis of time. No line is drawn across a silence of more than `gap_h`.

    `changes` are the times at which the loading condition changed.
    """
    days = np.asarray(dates.date2num(times), dtype=float)
    pad = max((days[-1] - days[0]) / 60, 0.1)
    ends = (days[0] - pad, days[-1] + pad)
    ticks, labels = time_ticks(*ends)
    drawn = {name for series in all_series for name, values in series.values.items() if np.isfinite(values).any()}
    key = dict(_LINES[name] for name in reversed(_LINES) if name in drawn)
    key |= dict(_THRESHOLDS[series.is_limit] for series in all_series if series.threshold is not None)
    changed = [day for day in map(dates.date2num, changes) if ends[0] < day < ends[1]]
    key |= {"Change of condition": _CHANGE} if changed else {}
    height, boxes = grid(len(all_series), 1, 72, 5)
    with sheet(height + 22, key) as figure:
        for (left, bottom, *size), series in zip(boxes, all_series, strict=True):
            threshold = np.nan if series.threshold is None else series.threshold
            # A typing error that was left out must not flatten the rest.
            scaled = (each[~np.isinf(each)] for name, each in series.values.items() if name != "left_out")
            levels = round_ticks(threshold, *scaled, most=3)
            panel = Panel(figure, (left, bottom + 22, *size), ends, levels)
            panel.title(series.title)
            panel.y_axis(levels)
            last = series is all_series[-1]
            panel.x_axis(ticks, labels if last else [], f"{years(days[0], days[-1])}, UTC" if last else "", lines=True)
            panel.line(ends, [threshold] * 2, _THRESHOLDS[series.is_limit][1])
            for day in changed:
                panel.line([day] * 2, [levels[0], levels[-1]], _CHANGE)
            for name in (name for name in _LINES if name in series.values):
                kept = -series.sign if name == "stated_limit" else series.sign  # of many limits, the strictest
                x, y = thinned(days, series.values[name].clip(levels[0], levels[-1]), kept)
                gaps = np.flatnonzero(np.diff(x) > max(gap_h / 24, 3 * (ends[1] - ends[0]) / _MOST_POINTS)) + 1
                gaps = gaps[:0] if name == "stated_limit" else gaps
                panel.line(np.insert(x, gaps, np.nan), np.insert(y, gaps, np.nan), _LINES[name][1])
    return figure


def thinned(x: Floats, y: Floats, sign: int) -> tuple[Floats, Floats]:
    """The known values; of very many, the worst in each small stretch, so that no peak is lost."""
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    if len(x) <= _MOST_POINTS:
        return x, y
    stretch = np.digitize(x, np.linspace(x[0], x[-1], _MOST_POINTS))
    order = np.lexsort((-sign * y, stretch))
    kept = order[np.unique(stretch[order], return_index=True)[1]]
    return x[kept], y[kept]


def time_ticks(first: float, last: float) -> tuple[list[float], list[str]]:
    steps = (1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 7, 14, 28)
    step = next((step for step in steps if (last - first) / step <= 8), np.ceil((last - first) / 8))
    ticks = (np.arange(np.ceil(first / step), np.floor((last - (last - first) / 25) / step) + 1) * step).tolist()
    moments = [dates.num2date(tick + 1e-6, UTC) for tick in ticks]
    return ticks, [f"{each.day} {each:%b}" + (f" {each:%H:%M}" if step < 1 else "") for each in moments]


def years(first: float, last: float) -> str:
    return " to ".join(dict.fromkeys(str(dates.num2date(each, UTC).year) for each in (first, last)))
