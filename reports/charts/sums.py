"""What a voyage has spent of a summed quantity, by its evidence, against what was predicted and what is allowed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import dates
from matplotlib.figure import Figure

from ...models.core.arrays import Floats
from ..reading import Rows, column
from .panels import Panel, Style, grid, round_ticks, sheet
from .style import BLUE, GREY, INK, ORANGE, SKY, VERMILION
from .voyage import time_ticks, years

EVIDENCE: dict[str, tuple[str, Style]] = {
    "observed": ("Counted by a sensor", {"facecolor": BLUE, "lw": 0}),
    "as_logged": ("From the seas as logged", {"facecolor": SKY, "lw": 0}),
    "worst_heading": ("A bound", {"facecolor": ORANGE, "lw": 0}),
    "climate": ("No report: from the climate", {"facecolor": "#c3c9d1", "lw": 0}),
}
_EXPECTED = ("Predicted for the hours sailed", {"color": INK, "lw": 1.1})
_PREDICTED = ("Predicted for the voyage", {"color": GREY, "lw": 1, "ls": (0, (2, 1))})
_ALLOWED = ("Allowed", {"color": VERMILION, "lw": 1.4})
_MOST_POINTS = 400
_OFF_THE_SCALE = 4
"""A limit this many times the rest would flatten it."""


@dataclass(frozen=True, eq=False)
class Spending:
    title: str
    spells: Rows
    """Of the view `running_sums`, in order of time."""
    predicted: float | None
    allowed: float | None


def spending_chart(all_spending: Sequence[Spending]) -> Figure:
    """A panel for each, over one axis of time."""
    spells = [spell for each in all_spending for spell in each.spells]
    ends = dates.date2num([min(each.started_utc for each in spells), max(each.ended_utc for each in spells)]).tolist()
    ticks, labels = time_ticks(*ends)
    key = dict(EVIDENCE[name] for name in EVIDENCE if any(spell.judged_on == name for spell in spells))
    key |= dict([_EXPECTED] if any(spell.expected for spell in spells) else [])
    key |= dict([_PREDICTED] if any(each.predicted for each in all_spending) else [])
    key |= dict([_ALLOWED] if any(each.allowed for each in all_spending) else [])
    height, boxes = grid(len(all_spending), 1, 100, 5)
    with sheet(height + 22, key) as figure:
        for (left, bottom, *size), each in zip(boxes, all_spending, strict=True):
            days, layers, expected = _curves(each.spells)
            tops = np.cumsum(layers, axis=0)
            highest = np.nanmax([tops.max(), expected[-1], each.predicted or 0])
            allowed = each.allowed if each.allowed and each.allowed <= _OFF_THE_SCALE * highest else np.nan
            levels = round_ticks(highest, allowed)
            panel = Panel(figure, (left, bottom + 22, *size), ends, levels)
            panel.title(each.title)
            panel.y_axis(levels)
            last = each is all_spending[-1]
            panel.x_axis(ticks, labels if last else [], f"{years(*ends)}, UTC" if last else "", lines=True)
            for (_, style), top, layer in zip(EVIDENCE.values(), tops, layers, strict=True):
                ring = np.c_[np.r_[days, days[::-1], days[0]], np.r_[top, (top - layer)[::-1], top[0]]]
                panel.shapes([ring] if layer.any() else [], style)
            panel.line(days, expected, _EXPECTED[1])
            panel.line(ends, [each.predicted or np.nan] * 2, _PREDICTED[1])
            panel.line(ends, [allowed] * 2, _ALLOWED[1])
            if each.allowed and np.isnan(allowed):
                above = f"Allowed: {each.allowed:g}, above this scale"
                panel.text(ends[1], levels[-1], above, dy=5, ha="right", color=VERMILION)
    return figure


def _curves(spells: Rows) -> tuple[Floats, Floats, Floats]:
    """The times, and the sums up to each: by kind of evidence, and as expected. They are level in port."""
    days = np.asarray(dates.date2num([(each.started_utc, each.ended_utc) for each in spells]), dtype=float).ravel()
    amounts, kinds = np.nan_to_num(column(spells, "amount")), np.array([each.judged_on for each in spells])
    added = np.array([*(amounts * (kinds == name) for name in EVIDENCE), column(spells, "expected")])
    sums = np.c_[np.zeros(len(added)), np.cumsum(added, axis=1).repeat(2, axis=1)[:, :-1]]
    if len(days) > _MOST_POINTS:
        fewer = np.linspace(days[0], days[-1], _MOST_POINTS)
        days, sums = fewer, np.array([np.interp(fewer, days, each) for each in sums])
    return days, sums[:-1], sums[-1]
