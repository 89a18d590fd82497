"""How `hindsea climate show` prints tables and their fits."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..flows.commands.climate import ClimateTables, WindRow
from ..models.climate.builtin import SCREENING_NOTE
from ..models.climate.inputs import PeriodKind
from ..models.climate.scatter import PER_TZ, ScatterTable
from ..models.core.arrays import Floats
from ..models.design.wave_summary import WaveSummary
from .output import Format, say, show, show_json, show_rows

_PRINTED = 0.0005
"""Parts per thousand. A column with nothing above this is not printed."""


def print_shown(shown: ClimateTables, style: Format) -> None:
    if style == "json":
        show_json({"waves": [*map(_record, shown.waves)], "wind": [row._asdict() for row in shown.wind]})
    elif style == "csv" and shown.waves:
        _print_list(shown.waves)
    else:
        for summary in shown.waves:
            _print_table(summary)
            _print_fits(summary)
        if shown.wind:
            show_rows(
                WindRow._fields, [(*row[:3], round(row.mean_ms, 2), round(row.std_ms, 2)) for row in shown.wind], style
            )
    if any(summary.is_formula for summary in shown.waves):
        say(SCREENING_NOTE)
    if shown.has_seasons:
        say("Predictions scale a table of so many months to each of them. `hindsea climate show --area N` shows those.")


def _labels(edges: Floats) -> list[str]:
    return [f">{low:.4g}" if np.isinf(high) else f"{low:.4g}-{high:.4g}" for low, high in pairwise(edges)]


def _per_thousand(shares: Floats) -> list[float | None]:
    return [round(1000 * share, 3) or None for share in shares.tolist()]


def _print_table(summary: WaveSummary) -> None:
    table = summary.table
    show(f"{summary.title}: {summary.source}")
    if table.period_edges_s is None:
        return
    periods, name = _labels(table.period_edges_s), table.period.capitalize()
    show(f"Sea states per thousand, by {'' if table.cells is None else 'Hs (m) and '}{name} (s):")
    if table.cells is not None:
        shares = table.cells / table.cells.sum()
        kept = np.flatnonzero(1000 * shares.max(axis=0) > _PRINTED)
        rows = [
            (label, *_per_thousand(row[kept])) for label, row in zip(_labels(table.hs_edges_m), shares, strict=True)
        ]
        show_rows([f"Hs \\ {name}", *(periods[index] for index in kept)], rows)
    elif table.periods is not None:
        show_rows(periods, [_per_thousand(table.periods / table.periods.sum())])
    show()


def _print_fits(summary: WaveSummary) -> None:
    table = summary.table
    columns = ["hs_m", "per_thousand", "above", *(f"above_{fit.name}" for fit in summary.fits), "fitted"]
    by_fit = [_per_thousand(fit.waves.exceedance(table.hs_edges_m[1:])) for fit in summary.fits]
    marks = ["yes" if fitted else None for fitted in summary.fitted]
    shares = (_per_thousand(np.diff(table.below)), _per_thousand(summary.above))
    if not summary.is_formula:
        show_rows(columns, zip(_labels(table.hs_edges_m), *shares, *by_fit, marks, strict=True))
        show()
    show(f"Mean Hs {table.mean_hs_m:.2f} m; storms are {summary.storm_share:.1%} of the sea states.")
    for fit in summary.fits:
        parameters = ", ".join(
            f"{key.removesuffix('_m')} {value:.3f} m" if key.endswith("_m") else f"{key} {value:.3f}"
            for key, value in fit.parameters.items()
        )
        beyond_m = 0 if summary.is_formula else fit.design_hs_m - table.top_m
        beyond = f", {beyond_m:.2f} m above the table" if beyond_m > 0 else ""
        show(
            f"{fit.name.capitalize()} ({parameters}): design Hs {fit.design_hs_m:.2f} m for {summary.hours:g} h"
            f"{beyond}, T1 {', '.join(f'{period:.1f}' for period in fit.mean_periods_s)} s."
        )
    show()


def _print_list(summaries: Sequence[WaveSummary]) -> None:
    """A list that `climate add` reads back. Periods of several kinds all become Tz."""
    kinds: set[PeriodKind] = {summary.table.period for summary in summaries if summary.table.cells is not None}
    kind = next(iter(kinds)) if len(kinds) == 1 else "tz"
    rows = [
        (summary.source, summary.area.number, summary.months, *cell)
        for summary in summaries
        for cell in _cells(summary.table, kind)
    ]
    columns = ("source", "area", "months", "hs_m", "share", *([f"{kind}_s"] if kinds else []))
    show_rows(columns, [row[: len(columns)] for row in rows], "csv")


def _cells(table: ScatterTable, kind: PeriodKind) -> Iterator[tuple[str, float, str | None]]:
    for index, height in enumerate(_labels(table.hs_edges_m)):
        if table.cells is None or table.period_edges_s is None:
            yield height, table.heights[index] / table.heights.sum(), None
        else:
            periods = _labels(table.period_edges_s * PER_TZ[kind] / PER_TZ[table.period])
            for period, cell in zip(periods, table.cells[index], strict=True):
                yield height, cell / table.cells.sum(), period


def _record(summary: WaveSummary) -> dict[str, Any]:
    table = summary.table
    return {
        "source": summary.source,
        "area": summary.area.number,
        "months": summary.months,
        "hs_edges_m": table.hs_edges_m,
        "hs_shares": np.diff(table.below),
        "period": None if table.period_edges_s is None else table.period,
        "period_edges_s": table.period_edges_s,
        "shares": None if table.cells is None else table.cells / table.cells.sum(),
        "mean_hs_m": table.mean_hs_m,
        "storm_share": summary.storm_share,
        "hours": summary.hours,
        "fits": {
            fit.name: {**fit.parameters, "design_hs_m": fit.design_hs_m, "mean_periods_s": fit.mean_periods_s}
            for fit in summary.fits
        },
    }
