import io
from pathlib import Path

import openpyxl
import pandas as pd
import pytest


@pytest.fixture
def case(inbox):
    """Reads a file of tests/cases/messages."""
    return lambda name: inbox.read((Path(__file__).parents[4] / "cases/messages" / name).read_bytes(), name)


@pytest.fixture
def values():
    """Every figure of a report but its time and zone, so that one too many fails a test."""

    def of(read, row=0):
        found = read.numbers.drop(columns="utc_offset_h").iloc[row]
        return {name: round(float(value), 3) for name, value in found.items() if pd.notna(value)}

    return of


@pytest.fixture
def noon(inbox):
    """Reads a message with a ship, a time, and these lines."""
    return lambda lines, **settings: inbox.read(
        f"Vessel: Swan\nDate: 15 Mar 2024 1000 UTC\n{lines}\n".encode(), "noon.txt", **settings
    )


@pytest.fixture
def workbook():
    """The bytes of a workbook, from each sheet's rows. `merged` has ranges of the first."""

    def build(sheets, merged=()):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        for cells in merged:
            book.worksheets[0].merge_cells(cells)
        book.save(content := io.BytesIO())
        return content.getvalue()

    return build
