"""A report's tables as an Excel workbook: the views themselves, with their numbers as numbers."""

import io
import json
import math
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from duckdb import DuckDBPyRelation
from xlsxwriter import Workbook

from ..warehouse.views import View, views
from .document import Document
from .reading import Reader
from .words import visible

MOST_ROWS = 100_000

_SHARED = (
    "voyages",
    "voyage_comparisons",
    "comparisons",
    "events",
    "exceedances",
    "possible_exceedances",
    "left_out_exceedances",
    "route_differences",
    "outlook",
    "roll_periods",
    "long_term",
    "running_sums",
    "revisions",
    "warnings",
)
_OF_VOYAGE = (
    *_SHARED,
    "loading_conditions",
    "forecast_status",
    "forecast_outlook",
    "predictions",
    "crossings",
    "exceedance_evidence",
    "observations",
    "observation_flags",
    "responses",
)
_OF_FLEET = (
    "exceedance_stats",
    "margin_curve",
    "findings",
    *_SHARED,
    "calibration",
    "calibration_by_height",
    "agreement",
    "wave_distributions",
    "ratio_distributions",
    "hindcast_bias",
    "fleet_climate",
    "exceedance_history",
    "overrides",
    "rejects",
    "files",
)
_SIMULATED = "SIMULATED DATA: nothing here describes a real ship."
_FIRST_EXCEL_DAY = datetime(1900, 3, 1)


def as_workbook(document: Document, reader: Reader, voyage: str | None) -> bytes:
    """The conclusion, a sheet for each view, and what each column means."""
    known, where = {view.name: view for view in views()}, {} if voyage is None else {"voyage": [voyage]}
    with Workbook(content := io.BytesIO(), {"constant_memory": True}) as workbook:
        book = _Book(workbook, document.simulated)
        first = book.sheet("Report", [], [28, 130])
        contents, meanings = [], []
        for view in (known[name] for name in (_OF_FLEET if voyage is None else _OF_VOYAGE)):
            relation = reader.relation(view.name, **where)
            contents.append((view.name, book.view(view, relation)))
            meanings += [(view.name, column, view.describe(column)) for column in relation.columns]
        opening = [
            *([("", _SIMULATED)] if document.simulated else []),
            (document.genre, document.title),
            ("", document.subtitle),
            *(("Conclusion", sentence) for sentence in document.conclusion),
            *(("Note", sentence) for sentence in document.cautions),
            ("Version", f"Hindsea {document.version}. Times are UTC."),
            (),
        ]
        book.rows(first, [*opening, *contents], 0, workbook.add_format({"text_wrap": True, "valign": "top"}))
        book.rows(book.sheet("Columns", ["sheet", "column", "meaning"], [24, 28, 130]), meanings)
    return content.getvalue()


class _Book:
    def __init__(self, workbook: Workbook, simulated: bool) -> None:
        self._workbook, self._simulated = workbook, simulated
        self._bold = workbook.add_format({"bold": True, "bottom": 1})
        self._time = workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"})

    def sheet(self, name: str, heads: Sequence[str], widths: Sequence[int]) -> Any:
        sheet = self._workbook.add_worksheet(name)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        if self._simulated:
            sheet.set_header(f"&C{_SIMULATED}")
        if heads:
            self.rows(sheet, [heads], 0, self._bold)
            sheet.freeze_panes(1, 0)
        return sheet

    def view(self, view: View, relation: DuckDBPyRelation) -> str:
        """Write its sheet, and say what that holds."""
        [(total,)] = relation.aggregate("count(*)").fetchall()
        if self._simulated:
            relation = relation.project("true AS simulated, *")
        heads, shown = relation.columns, min(total, MOST_ROWS)
        sheet = self.sheet(view.name, heads, [max(len(head) + 4, 17 if "_utc" in head else 12) for head in heads])
        self.rows(sheet, relation.order("ALL").limit(MOST_ROWS).fetchall())
        sheet.autofilter(0, 0, shown, len(heads) - 1)
        cut = f" Only the first {shown:,} of {total:,} rows are here; hindsea export writes them all."
        return view.description.replace("`", "") + (cut if total > shown else "")

    def rows(self, sheet: Any, rows: Iterable[Sequence[Any]], first: int = 1, style: Any = None) -> None:
        """Text is written as text, so that none of it can become a formula or a link."""
        for line, row in enumerate(rows, first):
            for index, value in enumerate(row):
                if value is None or (isinstance(value, float) and not math.isfinite(value)):
                    continue
                if isinstance(value, bool | int | float):
                    sheet.write(line, index, value)
                elif isinstance(value, datetime) and value >= _FIRST_EXCEL_DAY:
                    sheet.write_datetime(line, index, value, self._time)
                else:
                    text = json.dumps(value, ensure_ascii=False) if isinstance(value, list) else str(value)
                    # XlsxWriter takes text of this form for its own markup of rich text.
                    text += " " if text.startswith("<r>") and text.endswith("</r>") else ""
                    sheet.write_string(line, index, visible(text), style)
