"""Which loading condition held when, for a voyage whose condition changes on passage."""

import json
from datetime import datetime
from typing import Any

from .. import tables, words
from ..document import PageTable
from ..reading import Row, Rows
from ..tables import Columns, table

_TIMES = ("from_utc", "until_utc")


def conditions_of(voyage: Row) -> Rows:
    """The rows of the view `loading_conditions`, which come with the voyage's own to save every page a query."""
    records = json.loads(voyage.loading_conditions or "[]")
    return [Row(**each | {key: each[key] and datetime.fromisoformat(each[key]) for key in _TIMES}) for each in records]


def condition_at(conditions: Rows, moment: datetime) -> Row:
    return next(row for row in conditions if row.until_utc is None or moment < row.until_utc)


def changes_sentence(conditions: Rows) -> str:
    """Such as "The loading condition changes on 18 Nov 2025"."""
    days = dict.fromkeys(words.day(row.from_utc) for row in conditions[1:])
    return f"The loading condition changes on {words.listed(days, 3)}"


def condition_table(conditions: Rows, caption: str, view: str = "") -> PageTable | None:
    def of(name: str, unit: str) -> Any:
        return lambda row: tables.amount(getattr(row, name), unit)

    columns: Columns[Row] = {
        "Condition": lambda row: tables.whole(row.condition),
        "From": lambda row: words.moment(row.from_utc) or "departure",
        "Until": lambda row: words.moment(row.until_utc) or "arrival",
        "Displacement": of("displacement_t", "t"),
        "Draft": of("draft_m", "m"),
        "Trim": lambda row: tables.amount(row.trim_m or None, "m"),
        "GM": of("gm_m", "m"),
        "KG": of("kg_m", "m"),
        "Roll period": of("roll_period_s", "s"),
        "RAOs": lambda row: row.raos,
        "Reason": lambda row: row.reason,
    }
    return table(conditions, columns, caption, view=view, most=len(conditions))
