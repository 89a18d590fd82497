"""The commands that show how a file is read: `check` for a log, and `rao` for RAOs."""

import sys
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from ...flows.summary import account
from ...reports.words import count
from ..output import Format, say, say_each, show_frame
from . import FormatOption, WorkspaceOption

_LISTED = 20
"""Values that are left out, for each flag and column. More would bury the warnings."""


def check(file: Path, /, *, workspace: WorkspaceOption = Path(), style: FormatOption = "table") -> None:
    """Show a log's rows as a run would read them. Nothing is stored.

    Parameters
    ----------
    file
        A log in any format that Hindsea reads. How it was understood goes to standard error.
    """
    from ...flows.commands.check import check
    from ...ingest.logs.log import UnreadableLogError
    from ...models.core.errors import InputError
    from ...models.logs.flags import FLAGS

    try:
        checked = check(file, workspace)
    except UnreadableLogError as error:
        raise InputError(f"{error}\n\nA mapping to start from:\n\n{error.starting_mapping}") from None
    rows = checked.observations
    show_frame(rows.dropna(axis=1, how="all") if style == "table" and len(rows) else rows, style)

    def place(part: object, line: object) -> str:
        return f"{file.name}{f', {part},' if isinstance(part, str) else ''} line {line}"

    say("\n".join([f"{file.name}: {checked.summary.format}.", *checked.summary.notes]))
    say_each("Warning", (*checked.warnings, *checked.summary.warnings))
    for reject in checked.rejects.itertuples():
        say(f"Rejected: {place(reject.source_part, reject.source_line)}: {reject.reason}")
    wrong = checked.flags[checked.flags["severity"] == "wrong"].fillna({"detail": ""})
    listed = wrong.groupby(["code", "column_name"]).head(_LISTED)
    for flag in listed.itertuples():
        why = f"{FLAGS[str(flag.code)].meaning} {flag.detail}".strip()
        say(f"Left out: {place(flag.source_part, flag.source_line)}, {flag.column_name}: {why}")
    if more := len(wrong) - len(listed):
        say(f"Left out, and not listed: {count(more, 'more value')} of the same kinds. The column `flags` marks them.")
    higher = checked.flags.dropna(subset="could_be").sort_values("could_be", ascending=False, kind="stable")
    for flag in higher.drop_duplicates(["code", "column_name"]).itertuples():
        where = f"{place(flag.source_part, flag.source_line)}, {flag.column_name}"
        say(f"Highest in doubt: {where} could be {flag.could_be:.3g}. {flag.detail}")
    for (code, severity), flags in checked.flags.groupby(["code", "severity"]):
        say(f"Flag {code} ({severity}) on {count(flags['report_id'].nunique(), 'report')}: {FLAGS[str(code)].meaning}")
    if checked.repeats:
        say(f"{count(checked.repeats, 'report')} repeating another in every value: shown, and counted, once.")
    say(f"{account([checked.summary])}.")


Numbers = Annotated[tuple[float, ...], Parameter(show_default=False, allow_leading_hyphen=True)]


def rao(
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
    style: Annotated[Format | None, Parameter(name="--format")] = None,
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
    style
        How rows are printed. The default is a table, or none with --netcdf or --plot.
    """
    from ...flows.commands import rao
    from ...ingest.raos.hints import RaoHints
    from ...models.seakeeping.rao_table import as_rows

    hints = RaoHints(ulen_m=ulen_m, first_column=first_column, body=body, roll_damping=roll_damping)
    whole = rao.open_raos([file, *others], speed_kn, hints)
    table = rao.select(whole, heading_deg, dof)
    warnings = [*table.attrs["warnings"], *(rao.lost_in_rows(table) if style == "csv" else ())]
    # Warnings come last, where they are seen below a long table, even if its reader has gone away.
    try:
        if plot:
            rao.plot(table, plot)
            say(f"Chart: {plot}")
        if netcdf:
            rao.export_netcdf(table, netcdf)
            say(f"NetCDF: {netcdf}")
        if style or not (plot or netcdf):
            show_frame(as_rows(table), style or "table")
            sys.stdout.flush()
    finally:
        say("\n".join(rao.describe(whole)))
        say_each("Warning", warnings)
