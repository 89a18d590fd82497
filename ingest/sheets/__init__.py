"""Any table that a user saves (CSV, TSV, aligned text, XLSX, XLS, ODS) as sheets of text cells."""

from .reading import read_sheets
from .sheet import Grid, Row, Sheet
from .table import Table

__all__ = ["Grid", "Row", "Sheet", "Table", "read_sheets"]
