"""`hindsea climate` and its commands."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import App, Parameter

from ..output import REFUSED, say, say_each, show_frame, show_rows
from . import FormatOption, WorkspaceOption

climate = App(name="climate", help="Add, fetch, list and show your own wave and wind statistics, areas and hindcasts.")

Labels = Literal["middle", "upper", "lower"]
Signed = Annotated[float | None, Parameter(allow_leading_hyphen=True)]


@climate.command
def add(
    file: Path,
    /,
    *others: Path,
    area: Annotated[tuple[int, ...], Parameter(show_default=False)] = (),
    months: str | None = None,
    period: Literal["tz", "t1", "te", "tp"] | None = None,
    height_unit: Literal["m", "cm", "ft"] | None = None,
    wind_unit: Literal["m/s", "kn", "km/h", "mph"] | None = None,
    heights_in: Literal["rows", "columns"] | None = None,
    height_labels: Labels | None = None,
    period_labels: Labels | None = None,
    part: str | None = None,
    ignore: bool = False,
    lat: Signed = None,
    lon: Signed = None,
    utc_offset_h: Signed = None,
    name: str | None = None,
    replace: bool = False,
    workspace: WorkspaceOption = Path(),
    style: FormatOption = "table",
) -> int:
    """Check a table or areas and copy them to climate/, or register a hindcast and make its monthly tables.

    The options say what the file does not, and are recorded in a small TOML file beside it.

    Parameters
    ----------
    file
        A scatter or wind table, GeoJSON areas, or a hindcast: NetCDF, Zarr, their folder, a time series or a zip.
    others
        Further files of the same hindcast.
    area
        The area that it holds for. Can be repeated.
    months
        The months that it holds for: 6-9, 12-2, 1,4,10, Jun-Sep or all.
    period
        Its kind of period: zero-crossing, mean, energy or peak.
    height_unit
        The unit of its wave heights. A table that states none is in metres.
    wind_unit
        The unit of its wind speeds.
    heights_in
        Which way a matrix lies, where its figures do not tell.
    height_labels
        What single numbers such as 1, 2, 3 are of their classes of height.
    period_labels
        The same for its classes of period.
    part
        Apply --area, --months or --ignore only to the tables with these words in their sheet name, title or key.
    ignore
        Leave the tables of --part out.
    lat
        The latitude of a time series' site.
    lon
        The longitude of a time series' site.
    utc_offset_h
        The hours by which a time series' clock is ahead of UTC.
    name
        The name to give it in climate/.
    replace
        Take the place of another file or hindcast of that name.
    """
    from ...flows.commands import climate_add

    given = {"area": area, "months": months, "period": period, "height_unit": height_unit, "wind_unit": wind_unit}
    given |= {"heights_in": heights_in, "height_labels": height_labels, "period_labels": period_labels}
    given |= {"ignore": ignore or None, "lat": lat, "lon": lon, "utc_offset_h": utc_offset_h}
    options = {key: value for key, value in given.items() if value not in (None, ())}
    added = climate_add.add([file, *others], climate_add.AddRequest(workspace, options, part, name, replace, say))
    say(f"Stored as {workspace / added}.")
    return _print_entries(workspace, style, added)


@climate.command
def fetch(
    file: Path,
    /,
    *,
    voyage: str | None = None,
    years: str | None = None,
    dry_run: bool = False,
    style: FormatOption = "table",
) -> int:
    """Download ERA5's waves and wind along a voyage's route, and make them that route's climate.

    It needs the extra era5, and your own key in ~/.cdsapirc. If it is stopped, run it again: it keeps what it has.

    Parameters
    ----------
    file
        A voyage's TOML file, or a table of voyages.
    voyage
        The row, where the file is a table of voyages.
    years
        The first and the last, as 1991-2020. The default is the last 30 whole years.
    dry_run
        List the points, and contact nothing.
    """
    from ...flows.commands import climate_fetch

    plan = climate_fetch.plan_fetch(file, voyage, years)
    say(
        f"{plan.voyage}: hourly waves and wind of {plan.years[0]}-{plan.years[-1]} at {len(plan.places)} points "
        f"along the route, of which {plan.lacking} are still to fetch."
    )
    if plan.lacking:
        say("Each takes about a minute, and longer when the service is busy. If you stop it, it keeps what it has.")
    if dry_run:
        rows = [(*nodes[0], plan.download(nodes[0]).is_file()) for nodes in plan.places]
        show_rows(("lat", "lon", "fetched"), rows, style)
        return 0
    say_each("Warning", climate_fetch.fetch(plan, say))
    say(f"Stored as {plan.root / plan.file}. The design of this route now rests on it.")
    return _print_entries(plan.root, style, plan.file)


@climate.command(name="list")
def list_(*, workspace: WorkspaceOption = Path(), style: FormatOption = "table") -> int:
    """List what climate/ holds, and the months in which each table is the one that predictions use."""
    return _print_entries(workspace, style)


@climate.command
def show(
    file: str | None = None,
    /,
    *,
    area: int | None = None,
    months: str | None = None,
    hours: float = 72,
    plot: Path | None = None,
    workspace: WorkspaceOption = Path(),
    style: FormatOption = "table",
) -> None:
    """Print and plot tables with their Gumbel and Weibull fits.

    Parameters
    ----------
    file
        A table in climate/, or a hindcast's name. Without one, --area shows whatever holds for that area.
    area
        This area only.
    months
        These months only.
    hours
        The time in the area for which the design height is given.
    plot
        A .png, .svg or .pdf file for the chart. With the table format, the default is reports/climate.png.
    """
    from ...flows.commands import climate
    from ..climate_text import print_shown

    catalogue = climate.Catalogue(workspace)
    shown = catalogue.show(file, area, months, hours)
    if path := plot or (workspace / "reports" / "climate.png" if style == "table" else None):
        climate.plot(shown, path)
    print_shown(shown, style)
    say_each("Warning", (*catalogue.climate.warnings, *catalogue.files.refused.values()))
    if path:
        say(f"Chart: {path}")


@climate.command
def fleet(
    *,
    use: bool = False,
    raise_only: Annotated[bool, Parameter(negative="--also-lower")] = True,
    workspace: WorkspaceOption = Path(),
    style: FormatOption = "table",
) -> None:
    """Print the factor by which the fleet's own reports would scale each area's waves and wind.

    Parameters
    ----------
    use
        Write the factors to climate/, so that predictions use them until that file is deleted.
    raise_only
        With --use, leave out the factors below 1, which may show only that the ships avoided storms.
    """
    from ...flows.commands.climate import fleet_factors, use_factors

    factors = fleet_factors(workspace)
    path = use_factors(workspace, factors, raise_only=raise_only) if use else None
    rows = factors.drop(columns="prior")
    show_frame(rows.round(dict.fromkeys(rows.select_dtypes("float"), 2)) if style == "table" else rows, style)
    if (factors["factor"] < 1).any():
        what = "--use leaves out the factors below 1" if raise_only else "a factor below 1 is on the unsafe side"
        say(f"Ships avoid storms, and log less than the sea holds, so {what}.")
    say(f"Stored as {path}. Predictions use it from now on." if path else "Nothing was changed: --use applies them.")


def _print_entries(workspace: Path, style: FormatOption, only: str | None = None) -> int:
    from ...flows.commands.climate import Catalogue, ClimateEntry

    catalogue = Catalogue(workspace)
    entries = [entry for entry in catalogue.entries() if only in (None, entry.file)]
    refused = [entry for entry in entries if entry.kind == "refused"]
    rows = [entry._replace(note=None) if style == "table" and entry in refused else entry for entry in entries]
    if rows or style != "table":
        show_rows(ClimateEntry._fields, rows, style)
    else:
        say("It gives no area a climate." if only else "climate/ holds no statistics: the built-in climate is used.")
    say_each("Warning", catalogue.climate.warnings)
    say_each("Refused", [entry.note for entry in refused])
    return REFUSED if refused else 0
