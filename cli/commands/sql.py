from pathlib import Path

from ..options import FormatOption, WorkspaceOption
from ..output import show_rows


def command(query: str, /, *, workspace: WorkspaceOption = Path(), style: FormatOption = "table") -> None:
    """Run one read-only query on the warehouse.

    Parameters
    ----------
    query
        DuckDB SQL. "SHOW TABLES" lists the views, and "DESCRIBE observations" one view's columns.
    """
    from ...flows.commands import sql

    with sql.query(workspace, query) as (columns, rows):
        show_rows(columns, rows, style)
