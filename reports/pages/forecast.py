"""The forecast ahead of a voyage, in its report. The rows are those of `forecast_status` and `forecast_outlook`."""

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from ...models.voyage.quantities import QUANTITIES
from .. import tables, words
from ..charts.style import as_svg
from ..charts.voyage import Series, time_chart
from ..document import Block, Cell, PageTable, Picture, facts, fold
from ..reading import Basis, Row, Rows, column
from ..tables import Columns, table

_ALWAYS = ("wave_height", "wind_speed", "roll", "pitch")
_ECHOES = ("wind_max", "roll_mean", "pitch_mean", "heave_mean", "cargo_force_vertical")
"""Each rises and falls with another quantity."""
_NEAREST, _MOST_PANELS = 6, 5


def breaches(outlook: Rows) -> Rows:
    """The hours at which the weather ahead takes, or may take, her beyond a threshold."""
    return [row for row in outlook if row.beyond and row.judged_on != "condition"]


def forecast_sentence(status: Row, outlook: Rows, basis: Basis) -> str:
    """What the forecast has ahead. Only one that is current and whole can say that nothing is."""
    if not outlook:
        return status.note
    opening = f"The forecast of {words.moment(status.issued_utc)} UTC"
    if beyond := breaches(outlook):
        certain = [row for row in beyond if row.judged_on != "worst_heading"]
        rows = basis.in_order(certain or beyond)
        kind = "limit" if all(row.threshold == row.limit_value for row in rows) else "design value or limit"
        kind = "design value" if all(row.threshold == row.design_value for row in rows) else kind
        breach = (
            f"{opening} {'takes' if certain else 'may take'} her beyond the {kind} for {basis.names(rows, 3)}, from "
            f"{words.moment(min(row.time_utc for row in rows))} UTC, if she keeps to her plan."
        )
        return words.joined(" ", breach, status.note)
    if status.state != "current":
        return status.note
    left = status.arrival_utc - status.until_utc
    short = f", {words.count(left / timedelta(days=1), 'day')} before she arrives" if left.days else ""
    unknown = basis.names(basis.in_order([row for row in worst_hours(outlook) if row.ratio is None]), 3)
    end = "she arrives" if left <= timedelta(hours=1) else f"it ends, on {words.moment(status.until_utc)} UTC{short}"
    return words.joined(
        " ",
        f"{opening} has nothing beyond a design value or limit until {end}.",
        unknown and f"It cannot give {unknown}.",
    )


def worst_hours(outlook: Rows) -> Rows:
    """For each quantity and item that has a threshold and follows the weather, its worst hour; the worst first."""
    worst: dict[tuple[str, str | None], Row] = {}
    judged = (row for row in outlook if row.threshold is not None and row.judged_on != "condition")
    for row in sorted(judged, key=lambda row: (-_severity(row), row.time_utc)):
        worst.setdefault((row.quantity, row.item), row)
    return list(worst.values())


def _severity(row: Row) -> float:
    return row.ratio if row.ratio is not None else math.inf if row.beyond else -1


def forecast_blocks(status: Row | None, outlook: Rows, basis: Basis) -> Iterator[Block | None]:
    """Without `forecast_sentence`, which is in the page's conclusion."""
    if status is None or not outlook:
        return
    start = f"her fix of {words.moment(status.fix_utc)} UTC" if status.fix_utc else "her planned departure"
    yield facts(
        [
            ("State", status.state.replace("_", " ")),
            ("Sailed from", f"{start}, at the planned speeds, to arrive on {words.moment(status.arrival_utc)} UTC"),
            (
                "Waves for",
                f"{status.covered_h:,} h, {words.moment(status.from_utc)} to {words.moment(status.until_utc)} UTC",
            ),
            ("Files", words.listed(status.source_files, 3)),
        ]
    )
    worst = worst_hours(outlook)
    by_quantity = list({row.quantity: row for row in reversed(worst)}.values())
    nearest = [row for row in worst if row in by_quantity and (row.beyond or row.quantity not in _ECHOES)][:_NEAREST]
    main = [row for row in worst if row in nearest or row.quantity in _ALWAYS or (row.beyond and row in by_quantity)]
    caption = "The worst hour of each, against the stricter of its design value and its limit. It changes no verdict."
    yield _table(main, outlook, status, basis, caption)
    yield fold(
        "Every other quantity in the forecast",
        _table([row for row in worst if row not in main], outlook, status, basis),
    )
    waves = [row for row in worst if row.quantity == "wave_height"]
    yield _picture([*waves, *(row for row in nearest if row not in waves and row.ratio)][:_MOST_PANELS], outlook, basis)


def _table(worst: Rows, outlook: Rows, status: Row, basis: Basis, caption: str = "") -> PageTable | None:
    first = {(row.quantity, row.item): row.time_utc for row in reversed(outlook) if row.beyond}

    def value(row: Row) -> Cell:
        if row.value is None:
            return tables.unbounded(row.quantity) if row.beyond else tables.UNKNOWN
        return tables.amount(row.value, row.unit, row.threshold)

    def ratio(row: Row) -> Cell:
        is_sure = row.beyond and row.judged_on != "worst_heading"
        tone = "exceeded" if is_sure else "unknown" if row.beyond or status.state != "current" else ""
        return tables.figure(words.share(row.ratio), row.ratio, tone=tone, bar=row.ratio)

    columns: Columns[Row] = {
        "Quantity": basis.label,
        "Ratio": ratio,
        "Worst on": lambda row: words.moment(row.time_utc) if row.judged_on else None,
        "Forecast": value,
        "Design": lambda row: tables.amount(row.design_value, row.unit, row.value),
        "Limit": lambda row: tables.amount(row.limit_value, row.unit, row.value),
        "Beyond from": lambda row: words.moment(first.get((row.quantity, row.item))),
        "Taken": lambda row: {"worst_heading": "at worst", "waves_alone": "with no wind"}.get(row.judged_on),
    }
    return table(worst, columns, caption, view="forecast_outlook")


def _picture(shown: Rows, outlook: Rows, basis: Basis) -> Picture | None:
    times = sorted({row.time_utc for row in outlook})
    if len(times) < 2 or not shown:
        return None
    by_key: dict[tuple[str, str | None], dict] = defaultdict(dict)
    for row in outlook:
        by_key[row.quantity, row.item][row.time_utc] = row
    blank, panels = Row(value=None, limit_value=None, beyond=None), []
    for worst in shown:
        rows = [by_key[worst.quantity, worst.item].get(time, blank) for time in times]
        values, sign = column(rows, "value"), QUANTITIES[worst.quantity].sign
        if sign < 0:  # a light wind's area ratio would flatten all that is near the limit
            values = np.where(values > 10 * worst.threshold, np.nan, values)
        beyond = np.where([bool(row.beyond) for row in rows], values, np.nan)
        limit = np.where(np.isnan(column(rows, "value")), np.nan, column(rows, "limit_value"))
        lines = {"forecast": values, "beyond": beyond, "limit_then": limit}
        panels.append(Series(basis.axis_title(worst), sign, lines, worst.design_value, is_limit=False))
    caption = "Hour by hour, for the waves and for the quantities that come nearest. A break in a line is unknown."
    return Picture(as_svg(time_chart(np.array(times, "datetime64[us]"), panels, gap_h=1.5)), caption)
