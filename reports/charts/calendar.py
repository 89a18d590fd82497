"""Design values against the day of departure."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from .style import BLUE, GREEN, GREY, INK, ORANGE, VERMILION, chart

_PANELS = {
    "hs_m": "Significant wave height (m)",
    "wind_1min_kn": "1-minute wind (kn)",
    "roll_deg": "Roll (deg)",
    "pitch_deg": "Pitch (deg)",
    "cyclone_share": "Past sailings that would have come near a tropical cyclone",
}


def calendar_chart(
    weeks: Sequence[Mapping[str, Any]],
    *,
    title: str,
    departure: datetime,
    window: tuple[datetime, datetime],
    approved: Mapping[str, float],
    note: str = "",
) -> Figure:
    """A panel for each quantity that any week has."""
    panels = [name for name in _PANELS if any(week[name] for week in weeks)] or ["hs_m"]
    days = dates.date2num([week["departure_utc"] for week in weeks])
    with chart(8, 1.1 + 1.45 * len(panels)) as figure:
        axes: list[Axes] = list(figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0])
        for name, panel in zip(panels, axes, strict=True):
            values = np.array([week[name] for week in weeks], dtype=float)
            panel.plot(days, values, color=ORANGE if name == "cyclone_share" else BLUE, marker="o", markersize=2.5)
            if name == "cyclone_share":
                panel.yaxis.set_major_formatter(PercentFormatter(xmax=1))
            panel.axvspan(*dates.date2num(window), color=GREEN, alpha=0.15, linewidth=0, label="departure window")
            panel.axvline(float(dates.date2num(departure)), color=INK, linewidth=1, label="planned departure")
            if name in approved:
                panel.axhline(approved[name], color=VERMILION, linestyle="--", label="approved value")
            panel.set_title(_PANELS[name])
            panel.set_ylim(0, 1.1 * panel.get_ylim()[1])
        year = datetime(departure.year, 1, 1)
        axes[-1].set_xlim(*dates.date2num([year - timedelta(days=3), year + timedelta(days=366)]))
        axes[-1].xaxis.set(major_locator=dates.MonthLocator(), major_formatter=dates.DateFormatter("%b"))
        axes[-1].set_xlabel("Departure")
        entries = {
            label: line for panel in axes for line, label in zip(*panel.get_legend_handles_labels(), strict=True)
        }
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=3, title=note or None
        ).get_title().set(color=GREY, fontsize=8)
        figure.suptitle(title, x=0.01, horizontalalignment="left")
    return figure
