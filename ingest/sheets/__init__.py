"""Any table that a user saves (CSV, TSV, aligned text, XLSX, XLS, ODS) as sheets of text cells."""

from ..text.numbers import parse_number
from .reading import read_sheets
from .sheet import Grid, Row, Sheet
from .table import Table

__all__ = ["Grid", "Row", "Sheet", "Table", "parse_number", "read_sheets"]
