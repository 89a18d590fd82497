import sys
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from ..options import Format
from ..output import say, show_frame

Numbers = Annotated[tuple[float, ...], Parameter(show_default=False, allow_leading_hyphen=True)]


def command(
    file: Path,
    /,
    *others: Path,
    speed_kn: Numbers = (),
    heading_deg: Numbers = (),
    dof: Annotated[tuple[str, ...], Parameter(show_default=False)] = (),
    netcdf: Path | None = None,
    plot: Path | None = None,
    ulen_m: float | None = None,
    first_column: Literal["period", "frequency", "wavenumber"] | None = None,
    body: str | None = None,
    roll_damping: float | None = None,
    format: Format | None = None,
) -> None:
    """Print, export or plot the RAOs of a voyage, or of another program's file.

    Amplitudes are in m/m and rad/m, phases lead the wave, and heading 180 is head seas.

    Parameters
    ----------
    file
        A voyage's TOML file, or RAOs from WAMIT, AQWA, OrcaFlex, HydroStar, VERES, Capytaine or Hindsea.
    others
        HydroStar's files for the other modes, if they are not named alike (roll.rao, pitch.rao).
    speed_kn
        This speed only, or a file's nearest. Can be repeated.
    heading_deg
        This heading only. Can be repeated.
    dof
        This mode only: surge, sway, heave, roll, pitch or yaw. Can be repeated.
    netcdf
        A file to export the RAOs to.
    plot
        A .png, .svg or .pdf file to draw them in.
    ulen_m
        WAMIT's length ULEN, where no .out or .gdf file beside the RAOs gives it.
    first_column
        What the first column of a WAMIT file holds.
    body
        One of several in the file: an AQWA structure, an OrcaFlex vessel type or draught, or a workbook's sheet.
    roll_damping
        The fraction of critical roll damping to add to Capytaine's coefficients, such as 0.05.
    format
        How rows are printed. The default is a table, or none with --netcdf or --plot.
    """
    from ...flows.commands import rao
    from ...ingest.raos.hints import RaoHints
    from ...models.seakeeping.rao_table import as_rows

    hints = RaoHints(ulen_m=ulen_m, first_column=first_column, body=body, roll_damping=roll_damping)
    whole = rao.open_raos([file, *others], speed_kn, hints)
    table = rao.select(whole, heading_deg, dof)
    warnings = [*table.attrs["warnings"], *(rao.lost_in_rows(table) if format == "csv" else ())]
    # Warnings come last, where they are seen below a long table, even if its reader has gone away.
    try:
        if plot:
            rao.plot(table, plot)
            say(f"Chart: {plot}")
        if netcdf:
            rao.export_netcdf(table, netcdf)
            say(f"NetCDF: {netcdf}")
        if format or not (plot or netcdf):
            show_frame(as_rows(table), format or "table")
            sys.stdout.flush()
    finally:
        for line in (*rao.describe(whole), *(f"Warning: {warning}" for warning in warnings)):
            say(line)
