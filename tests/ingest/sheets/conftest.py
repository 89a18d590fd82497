from types import SimpleNamespace

import pytest

from hindsea.ingest.files import Source
from hindsea.ingest.sheets import read_sheets


@pytest.fixture
def sheet_of(tmp_path):
    """The one sheet of some text or bytes, as plain data. No command shows a table's cells before they are understood.

    `columns` asks also for the rows below the first as that many columns, with the `misfits` among them.
    """

    def read(content, name="table.csv", columns=None):
        (tmp_path / "blob").write_bytes(content if isinstance(content, bytes) else content.encode())
        (sheet,) = read_sheets(Source(name, tmp_path / "blob"))
        found = SimpleNamespace(
            place=sheet.place,
            separator=sheet.separator,
            rows=[(row.line, row.cells) for row in sheet.rows],
            cells=[row.cells for row in sheet.rows],
            last_numbers=[sheet.number(cell) for cell in sheet.rows[-1].cells],
        )
        if columns:
            grid = sheet.grid(2, columns)
            found.lines, found.misfits = grid.lines.tolist(), grid.misfits
            found.columns = [column.to_pylist() for column in grid.columns]
        return found

    return read
