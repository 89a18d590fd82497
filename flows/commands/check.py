"""`hindsea check`: one log, as a run would read it. Nothing is stored."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from ...analytics.motions.sea_states import main_heading_deg
from ...analytics.quality import check_rows
from ...analytics.tracking import track_vessels
from ...analytics.tracks.identity import Names
from ...ingest.files import LenientFiles, Source
from ...ingest.logs import reading
from ...ingest.logs.mappings import awaited_mapping
from ...ingest.logs.tables import SHIPS, LogSummary, summarise, tabulate, with_vessel_keys
from ...models.climate.areas import NO_AREA
from ...models.core.errors import InputError
from ...models.logs.columns import COLUMNS
from ...models.logs.flags import join_flags
from ...models.navigation.coast import land_mask
from ...warehouse.workspace import INBOX
from ..assembly.routes import RouteQuestions
from ..project import Project

OBSERVATION_COLUMNS = (
    *("vessel", "time_utc", "measured", *COLUMNS, "voyage", "area", "on_track", "in_port", "wave_height_m"),
    *("usable_wave_height_m", "logged_vessel", "source_file", "source_part", "source_line", "report_id", "flags"),
    *("remarks", "relative_wave_heading_deg", "kept_from"),
)


@dataclass(frozen=True, eq=False)
class CheckedLog:
    summary: LogSummary
    observations: pd.DataFrame
    """In the columns of the view, and in the file's order."""
    flags: pd.DataFrame
    """Each with its `source_part` and `source_line`."""
    rejects: pd.DataFrame
    repeats: int
    """Rows that are the same as another in every value, and so count once."""
    warnings: list[str]


def read_log(file: str | os.PathLike[str], *, workspace: str | os.PathLike[str] = ".") -> pd.DataFrame:
    """A log's rows as a run would read them, in the columns of the view `observations`.

    `attrs` has the log's `format`, the `notes` and `warnings` on how it was read, and the `rejects`.
    """
    checked = check(Path(file), Path(workspace))
    checked.observations.attrs = {
        "format": checked.summary.format,
        "notes": list(checked.summary.notes),
        "warnings": [*checked.warnings, *checked.summary.warnings],
        "rejects": checked.rejects[["source_part", "source_line", "reason"]].to_dict("records"),
    }
    return checked.observations


def check(path: Path, workspace: Path) -> CheckedLog:
    """A log that lies in an inbox takes that workspace's settings and mappings; any other takes `workspace`'s."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    whole = path.absolute().parent.resolve() / path.name
    root = next((folder.parent for folder in whole.parents if folder.name.lower() == INBOX), None)
    files = LenientFiles(root or workspace)  # a broken voyage file is no reason not to show a log
    source = Source(files.layout.name(whole) if root else path.name, path)
    project = Project(files, plans_only=True)
    with ThreadPoolExecutor(1) as other_core:
        other_core.submit(land_mask)  # it unpacks without Python's lock
        _ = project.settings
    project.loaded()
    in_inbox = source.name if root else f"{INBOX}/{path.name}"
    if obstacle := awaited_mapping(in_inbox, files.layout, lambda _: False):
        raise InputError(f"{source.name} is not read until its mapping is. {obstacle.reason}")
    hints = project.hints.for_file(in_inbox)
    logs = reading.read_log(source, replace(hints, routes=RouteQuestions(project.routes)))

    tables = tabulate({0: logs})
    logged = with_vessel_keys(tables.reports[tables.reports["platform"].isin(SHIPS)])
    declared = project.transports.declared.values()
    names = Names.of(project.fleet.aliases, [each.vessel for each in declared], logged["vessel"].unique())
    reports = logged.assign(
        vessel=names.resolve(logged["vessel_key"], logged["time_utc"]),
        logged_vessel=logged["vessel"],
        source_file=source.name,
        arrival=0,
    )
    settings = project.settings
    flags = join_flags(
        [tables.flags[tables.flags["report_id"].isin(reports.index)], check_rows(reports, settings.quality)]
    )
    transports = {name: [project.transports[each] for each in ids] for name, ids in names.by_vessel(declared).items()}
    tracked = track_vessels(reports, flags, transports, project.climate.areas, project.overrides, settings)

    codes = (
        tracked.flags.drop_duplicates(["report_id", "code"])
        .sort_values("code")
        .groupby("report_id")["code"]
        .agg(list)
        .to_dict()
    )
    rows = tracked.reports.sort_index().reset_index()
    rows = rows.assign(
        flags=pd.Series([codes.get(id_, []) for id_ in rows["report_id"]], dtype=object),
        area=rows["area"].astype("Int64").mask(rows["area"] == NO_AREA),
        relative_wave_heading_deg=main_heading_deg(rows),
        kept_from=None,
    )
    return CheckedLog(
        summary=summarise(logs),
        observations=rows[list(OBSERVATION_COLUMNS)],
        flags=tracked.flags.join(reports[["source_part", "source_line"]], on="report_id").sort_values(
            "report_id", kind="stable"
        ),
        rejects=tables.rejects,
        repeats=len(tracked.superseded),
        warnings=list(files.refused.values()),
    )
