from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from ..options import WorkspaceOption
from ..output import WRONG_USAGE, say, show
from ..summary import count


def command(
    *views: str,
    workspace: WorkspaceOption = Path(),
    file_format: Annotated[Literal["parquet", "csv", "netcdf"], Parameter(name="--format")] = "parquet",
    output: Path | None = None,
    voyage: str | None = None,
    partitioned: bool = False,
) -> int:
    """Write the warehouse's views to files, for other programs.

    Parameters
    ----------
    views
        The views to export. By default, all.
    file_format
        The files' format.
    output
        The folder for the files. By default, exports in the workspace.
    voyage
        Export only the rows of the voyage or passage of this id.
    partitioned
        Write each view that has times as a folder of Parquet files by year and month, for Spark, Dask and the like.
    """
    if partitioned and file_format != "parquet":
        say("Error: --partitioned goes with --format parquet.")
        return WRONG_USAGE
    from ...flows.commands.export import export

    for done in export(
        workspace, views, file_format=file_format, folder=output, voyage=voyage, partitioned=partitioned
    ):
        show(f"{done.path}: {count(done.rows, 'row')}")
    return 0
