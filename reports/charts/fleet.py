"""Rates and distributions, of the fleet or of one area."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from ...models.core.arrays import Floats
from .. import words
from ..reading import Rows, column
from .panels import WIDTH, Panel, grid, round_ticks, sheet, shortened
from .style import BLUE, GREY, INK, ORANGE, SKY, VERMILION

_RATE = {"color": BLUE, "lw": 1.6, "marker": "o", "ms": 5}
_EXPECTED = {"marker": "D", "ms": 4.5, "mfc": ORANGE, "mec": INK, "mew": 0.4, "ls": ""}
_NOMINAL = {"color": INK, "lw": 0.9, "ls": (0, (3, 2))}
_BAR = {"facecolor": SKY, "edgecolor": "white", "lw": 0.6}
_ABOVE = {**_BAR, "facecolor": VERMILION}
_CLIMATE = {"color": INK, "lw": 1, "marker": "o", "ms": 3}
_LABELS = 130
_ROW = 17


def _share_ticks(*percentages: Floats, most: int = 4) -> list[float]:
    """No share is over 100%."""
    ticks = round_ticks(*percentages, most=most)
    return ticks if ticks[-1] <= 100 else [0, 25, 50, 75, 100]


def rate_chart(labels: Sequence[str], rows: Rows) -> Figure:
    """A line for each row of `exceedance_stats`, under its label."""
    key = {"Rate, with its interval": _RATE, "The design accepts": _NOMINAL}
    if any(row.expected_rate is not None for row in rows):
        key["Expected if no storm is avoided"] = _EXPECTED
    ticks = _share_ticks(*(column(rows, name, 100) for name in ("ci_high", "expected_rate", "nominal_rate")), most=5)
    height, y, nominal = _ROW * len(rows), np.arange(len(rows)), column(rows, "nominal_rate", 100)
    with sheet(height + 30, key) as figure:
        panel = Panel(figure, (_LABELS, 28, WIDTH - _LABELS - 24, height), ticks, (len(rows) - 0.5, -0.5))
        panel.x_axis(ticks, [f"{tick:g}" for tick in ticks], "Voyages exceeded, %", lines=True)
        for line, label in enumerate(labels):
            panel.text(0, line, shortened(label, 27), -_LABELS + 1, ha="left", color=INK)
        panel.strokes(nominal, y - 0.5, nominal, y + 0.5, _NOMINAL)
        panel.strokes(column(rows, "ci_low", 100), y, column(rows, "ci_high", 100), y, {**_RATE, "marker": ""})
        panel.line(column(rows, "expected_rate", 100), y, _EXPECTED)
        panel.line(column(rows, "rate", 100), y, {**_RATE, "ls": ""})
    return figure


def margin_chart(curves: Mapping[str, tuple[Rows, float]]) -> Figure:
    """A panel for each title, from its rows of `margin_curve` and the rate that the design accepts."""
    rate, band = {**_RATE, "ms": 3}, {"facecolor": SKY, "alpha": 0.35, "lw": 0}
    height, boxes = grid(len(curves), 2, 90, 28)
    with sheet(height, {"Voyages exceeded, %": rate, "Interval": band, "The design accepts": _NOMINAL}) as figure:
        for box, (title, (rows, nominal)) in zip(boxes, curves.items(), strict=True):
            factor, low, high = column(rows, "factor"), column(rows, "ci_low", 100), column(rows, "ci_high", 100)
            panel = Panel(figure, box, factor.tolist(), (0, 100))
            panel.title(title)
            panel.y_axis([0, 50, 100])
            panel.shapes([np.r_[np.c_[factor, low], np.c_[factor, high][::-1], [[factor[0], low[0]]]]], band)
            panel.line(panel.x, [100 * nominal] * 2, _NOMINAL)
            panel.line(factor, column(rows, "rate", 100), rate)
            ticks = [0.5, 0.75, 1, 1.25, 1.5]
            panel.x_axis(ticks, [f"{tick:g}" for tick in ticks], "Factor on the design value", lines=True)
    return figure


def distribution_chart(classes: Rows) -> Figure:
    """Van Hoorn's figures 4 to 6, from rows of `wave_distributions`."""
    titles = {"wave_height": "Wave height, m", "wave_period": "Wave period, s"}
    variables = [name for name in titles if any(row.variable == name for row in classes)]
    height, boxes = grid(len(variables), 2, 120, 28)
    with sheet(height, {"Observed": _BAR, "Climate, for the same areas, months and hours": _CLIMATE}) as figure:
        for box, variable in zip(boxes, variables, strict=True):
            rows = [row for row in classes if row.variable == variable]
            last = max(row.class_low for row in rows if row.observations or (row.climate_share or 0) > 0.002)
            rows = [row for row in rows if row.class_low <= last]
            low, high = column(rows, "class_low"), column(rows, "class_high")
            high = np.where(np.isnan(high), low + 1, high)
            observed, climate = column(rows, "observed_share", 100), column(rows, "climate_share", 100)
            ticks, edges = _share_ticks(observed, climate), range(0, int(high.max()) + 1, 1 + int(high.max()) // 11)
            panel = Panel(figure, box, (0, high.max()), ticks)
            panel.title("Share of the time, %")
            panel.y_axis(ticks)
            panel.bars(low, high, observed, _BAR)
            panel.line((low + high) / 2, climate, _CLIMATE)
            panel.x_axis(edges, [str(edge) for edge in edges], titles[variable])
    return figure


def ratio_chart(distributions: Mapping[str, tuple[Rows, float]], against: str) -> Figure:
    """Van Hoorn's figures 9 and 13: a panel for each title, from its `ratio_distributions` and share above 1."""
    height, boxes = grid(len(distributions), 2, 90, 28)
    with sheet(height, {"Share of the pairs, %": _BAR, "Observed above predicted": _ABOVE}) as figure:
        for box, (title, (rows, above)) in zip(boxes, distributions.items(), strict=True):
            low, shares = column(rows, "ratio_low"), column(rows, "share", 100)
            ticks = _share_ticks(shares, most=3)
            panel = Panel(figure, box, (0, 2.1), ticks)
            panel.title(title)
            panel.y_axis(ticks)
            for own, style in ((low < 1, _BAR), (low >= 1, _ABOVE)):
                panel.bars(low[own], low[own] + 0.1, shares[own], {**style, "lw": 0.3})
            panel.line([1, 1], panel.y, _NOMINAL)
            panel.text(2.1, ticks[-1], f"{words.rate(above)} above", dy=-8, ha="right", color=INK)
            panel.x_axis([0, 0.5, 1, 1.5, 2.05], ["0", "0.5", "1", "1.5", "over 2"], f"Observed over {against}")
    return figure


def season_chart(months: Rows, crossings: Rows) -> Figure:
    """An area's `climate` through the year, with the highest wave of each crossing."""
    lines = {
        "hs_median_m": ("Median", {"color": GREY, "lw": 1, "ls": (0, (1, 1.5))}),
        "hs_p90_m": ("Exceeded by 1 sea state in 10", {"color": GREY, "lw": 1, "ls": (0, (5, 2))}),
        "hs_p99_m": ("By 1 in 100", {"color": INK, "lw": 1.2}),
    }
    dot = {"marker": "o", "ms": 4, "mew": 0, "color": BLUE, "alpha": 0.7, "ls": ""}
    worst = column(crossings, "observed")
    height, [box] = grid(1, 1, 130, 16)
    with sheet(height, dict(lines.values()) | ({"Highest of a crossing": dot} if crossings else {})) as figure:
        ticks = round_ticks(worst, column(months, "hs_p99_m"))
        panel = Panel(figure, box, (0.5, 12.5), ticks)
        panel.title("Wave height, m")
        panel.y_axis(ticks)
        for name, (_, style) in lines.items():
            panel.line(column(months, "month"), column(months, name), style)
        panel.line([row.time_utc.month + (row.time_utc.day - 16) / 31 for row in crossings], worst, dot)
        panel.x_axis(range(1, 13), [f"{np.datetime64(index, 'M').item():%b}" for index in range(12)])
    return figure
