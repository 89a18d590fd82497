"""Scatter tables beside their fits, and wind statistics."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from ...models.design.wave_summary import WaveSummary
from .style import BLUE, GREY, INK, ORANGE, chart

_RAREST = 1e-5
_LINES = {"gumbel": (BLUE, "-"), "weibull": (ORANGE, "--")}
_PERCENT = FuncFormatter(lambda share, _: f"{100 * share:g}%")
_MOST_WIND_BARS = 48

WindBar = tuple[int, str, float, float]
"""Area, months, mean and deviation."""


def climate_chart(waves: Sequence[WaveSummary], wind: Sequence[WindBar]) -> Figure:
    count = len(waves) + bool(wind)
    with chart(10, 3.9 * count) as figure:
        rows = figure.subfigures(count, 1, squeeze=False)[:, 0]
        for row, summary in zip(rows, waves, strict=False):
            row.suptitle(f"{summary.title}: {summary.source}", x=0.01, ha="left")
            left, right = row.subplots(1, 2)
            _table(left, summary)
            _fits(right, summary)
        if wind:
            _wind(rows[-1].subplots(), wind)
        return figure


def _table(axes: Axes, summary: WaveSummary) -> None:
    table = summary.table
    edges_m = np.append(table.hs_edges_m[:-1], 2 * table.hs_middles_m[-1] - table.hs_edges_m[-2])
    axes.set_ylabel("Hs (m)")
    if table.cells is None or table.period_edges_s is None:
        axes.stairs(np.diff(table.below), edges_m, orientation="horizontal", fill=True, color=BLUE)
        axes.xaxis.set_major_formatter(_PERCENT)
        axes.set_xlabel("Share of sea states")
        return
    shares = np.ma.masked_less(table.cells / table.cells.sum(), _RAREST / 10)
    mesh = axes.pcolormesh(table.period_edges_s, edges_m, shares, norm=LogNorm(_RAREST / 10), cmap="YlGnBu")
    axes.figure.colorbar(mesh, ax=axes, format=_PERCENT, label="Share of sea states")
    axes.set_xlabel(f"{table.period.capitalize()} (s)")


def _fits(axes: Axes, summary: WaveSummary) -> None:
    edges_m, above = summary.table.hs_edges_m[1:], summary.above
    reach_m = max(max(fit.design_hs_m, float(fit.waves.height_m(np.array(_RAREST)))) for fit in summary.fits)
    hs_m = np.linspace(0, reach_m, 200)
    for fit in summary.fits:
        colour, dashes = _LINES[fit.name]
        label = f"{fit.name.capitalize()}: {fit.design_hs_m:.2f} m for {summary.hours:g} h"
        axes.plot(hs_m, fit.waves.exceedance(hs_m), dashes, color=colour, label=label)
        axes.vlines(fit.design_hs_m, _RAREST, fit.waves.exceedance(np.array(fit.design_hs_m)), colour, linewidth=0.7)
    if not summary.is_formula:
        for chosen, face, label in (
            (summary.fitted, INK, "Table, fitted"),
            (~summary.fitted, "white", "Table, not fitted"),
        ):
            if (drawn := chosen & (above > _RAREST / 10) & (above < 1)).any():
                axes.plot(edges_m[drawn], above[drawn], "o", color=INK, markerfacecolor=face, markersize=4, label=label)
        if reach_m > summary.table.top_m:
            axes.axvspan(summary.table.top_m, reach_m, color=GREY, alpha=0.12, linewidth=0, label="Above the table")
    axes.set(yscale="log", ylim=(_RAREST, 1.2), xlim=(0, reach_m), xlabel="Hs (m)", ylabel="Share of sea states above")
    axes.yaxis.set_major_formatter(_PERCENT)
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.legend(loc="upper right")


def _wind(axes: Axes, wind: Sequence[WindBar]) -> None:
    areas, months, means, deviations = zip(*wind[:_MOST_WIND_BARS], strict=True)
    one_area = len(set(areas)) == 1
    labels = months if one_area else [f"{area}: {text}" for area, text in zip(areas, months, strict=True)]
    axes.errorbar(range(len(means)), means, deviations, fmt="o", color=BLUE, capsize=3)
    axes.set_xticks(range(len(means)), labels, rotation=0 if one_area else 90)
    which = f" in area {areas[0]}" if one_area else ""
    if not one_area and len(wind) > len(means):
        which = f", the first {len(means)} of {len(wind)}"
    axes.set(title=f"Wind{which}: mean and standard deviation", ylabel="Speed (m/s)", ylim=(0, None))
    axes.set_xlim(-0.5, len(means) - 0.5)
