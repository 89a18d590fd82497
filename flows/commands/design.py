"""`hindsea design`: a voyage's design conditions before departure. It needs no warehouse."""

import os
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from functools import cached_property
from pathlib import Path

import pandas as pd

from ...analytics.alternatives import Alternatives, MethodComparison, extrapolation
from ...analytics.predictions.exposure import ADD_AN_AREA
from ...analytics.predictions.rows import Row, design_rows, explained_values, working
from ...analytics.voyage_case import VoyageCase
from ...ingest.files.documents import Changes
from ...models.climate.builtin import SCREENING_NOTE
from ...models.core.errors import InputError
from ...models.design.cyclones import CONDITION, cyclone_condition, cyclone_shares, share_text
from ...models.navigation.route import Port
from ...models.voyage.voyage import approved_window
from ..project import Project, open_voyage
from .revisions import RevisionStatus, revision_status

_UNITS = ("_m", "_s", "_kn", "_deg")
_VALUE_COLUMNS = {
    "quantity": "str",
    "item": "str",
    "value": "float",
    "unit": "str",
    "limit": "float",
    "verdict": "str",
    "area": "Int64",
    "approved": "bool",
    "details": "object",
    "note": "str",
}


@dataclass(frozen=True)
class Design:
    """A voyage's design conditions: `areas` and `values` as DataFrames, and `warnings`."""

    voyage: str
    vessel: str
    title: str | None
    departure_utc: datetime
    departure_window_utc: tuple[datetime, datetime]
    distance_nm: float | None
    ports: tuple[Port, ...]
    """Those that the names in the voyage's file were taken for."""
    area_rows: list[Row]
    """In order of entry. Each quantity is under its `design_key`: a number, or numbers by item."""
    design: Row
    """The same for the whole voyage. Its `area` is the one that sets the design wave."""
    cyclone_condition: str
    """That cyclones are to be avoided, with the design's `cyclone_share` in words."""
    value_rows: list[Row]
    """The voyage's values again, each with its unit, governing area and details."""
    low_approvals: list[Row]
    """Where approved responses are well under Hindsea's own: both, with the loads and checks at each."""
    working: Row
    """The steps to the design `wave` and `wind` in their governing areas."""
    methods: list[Row]
    """The computed design by each method. This and what follows leave approved values out."""
    simulation: Row | None
    slips: list[Row]
    calibration: list[Row]
    """A workspace's factors beside the values, where one was named."""
    revision: RevisionStatus
    """How these values compare with the revision that counts in the voyage's warehouse."""
    warnings: list[str]
    conditions: list[Row] = field(default_factory=list)
    """Which loading condition holds when, if it changes on passage."""

    @cached_property
    def areas(self) -> pd.DataFrame:
        """A row for each area, in order of entry. A quantity with items has a column `key.item` for each."""
        rows = pd.json_normalize(self.area_rows) if self.area_rows else pd.DataFrame(columns=["area", "hs_m"])
        if "entered_utc" in rows:
            rows["entered_utc"] = pd.to_datetime(rows["entered_utc"], format="ISO8601", utc=True).dt.tz_localize(None)
        whole_numbers = {name: "Int64" for name in ("area", "month", "wind_month") if name in rows}
        unknown = {name: float for name in rows.columns if name.endswith(_UNITS) and rows[name].isna().all()}
        return rows.astype(whole_numbers | unknown)

    @cached_property
    def values(self) -> pd.DataFrame:
        """A row for each quantity and item of the whole voyage, with its `value`, `unit`, `limit` and `verdict`."""
        return pd.DataFrame(self.value_rows, columns=list(_VALUE_COLUMNS)).astype(_VALUE_COLUMNS)

    def as_json(self) -> Row:
        """Every field, under the keys of `--format json`."""
        keys = {"area_rows": "areas", "value_rows": "values"}
        fields = {name: value for name, value in asdict(self).items() if value or name != "conditions"}
        return {keys.get(name, name): value for name, value in fields.items()}


@dataclass(frozen=True)
class Calendar:
    voyage: str
    method: str
    departure_utc: datetime
    departure_window_utc: tuple[datetime, datetime]
    ports: tuple[Port, ...]
    approved: Row
    """The voyage's approved values of the quantities that the weeks show."""
    weeks: list[Row]
    cyclone_condition: str
    warnings: list[str]


def design(
    file: str | os.PathLike[str],
    changes: Changes | None = None,
    *,
    voyage: str | None = None,
    workspace: str | os.PathLike[str] | None = None,
) -> Design:
    """A voyage's design conditions, from its file with any `changes`, such as {"condition.gm_m": 9}.

    `voyage` chooses a row, where the file is a table of voyages. `workspace` has the calibration factors.
    """
    folder = None if workspace is None else Path(workspace)
    return design_of(*open_case(Path(file), voyage, folder, changes), folder, changed=bool(changes))


def design_of(case: VoyageCase, project: Project, workspace: Path | None, *, changed: bool = False) -> Design:
    transport, voyage, route = case.transport, case.transport.voyage, case.transport.route
    if route is None and not voyage.design.model_fields_set:
        raise InputError(f"{transport.file}: there is no route to design for. Give waypoints, route, or from and to.")
    case.require_design_wave()
    made, alternatives = case.prediction, Alternatives(case)
    *areas, whole = design_rows(made, case.climate)[transport.id]
    ranges_s = made.seas.period_ranges_s(case.climate, case.settings.design, case.settings).tolist()
    for row, range_s in zip((*areas, whole), ranges_s, strict=True):
        row.update(extrapolation(row, case.climate))
        row["period_range_s"] = range_s if range_s[0] > 0 else None
    whole["cyclone_share"] = cyclone_shares(route, [voyage.departure])[0] if route else None
    has_climate = any(area["month"] for area in areas) and not case.climate_gap
    compared = alternatives.methods(areas) if has_climate else MethodComparison([], None, [])
    values = explained_values(made)
    factors, about_factors = _calibration(values, transport.vessel.name, workspace)
    revision = revision_status(case, project.files.root, changed=changed)
    warnings = [
        *revision.warnings,
        *case.warnings,
        *compared.warnings,
        *_beyond_the_data(areas),
        *_approved_too_low(voyage.design.hs_m, compared.methods),
        *about_factors,
        *([SCREENING_NOTE] if made.rests_on_built_in else []),
    ]
    return Design(
        voyage=transport.id,
        vessel=transport.vessel.name,
        title=voyage.title,
        departure_utc=voyage.departure,
        departure_window_utc=approved_window(voyage, case.settings.design),
        distance_nm=float(route.legs_nm.sum()) if route else None,
        ports=route.ports if route else (),
        area_rows=areas,
        design=whole,
        cyclone_condition=cyclone_condition(whole["cyclone_share"]),
        value_rows=values,
        low_approvals=[pair.row() for pair in case.low_approvals],
        working=working(areas, whole, case.climate, case.settings.design),
        methods=compared.methods,
        simulation=compared.simulation,
        slips=alternatives.slips() if has_climate else [],
        calibration=factors,
        revision=revision,
        warnings=list(dict.fromkeys(warnings)),
        conditions=transport.condition_rows(),
    )


def calendar(path: Path, voyage_id: str | None = None, workspace: Path | None = None) -> Calendar:
    """The computed design for a departure in each week of the year."""
    case, _ = open_case(path, voyage_id, workspace)
    transport, voyage = case.transport, case.transport.voyage
    if transport.route is None:
        raise InputError(f"{transport.file}: a calendar needs a route. Give waypoints, route, or from and to.")
    if case.climate_gap:
        raise InputError(f"{transport.file}: {case.climate_gap} A calendar needs one. {ADD_AN_AREA}.")
    weeks, warnings = Alternatives(case).calendar()
    stated = voyage.design.model_dump(exclude_none=True)
    return Calendar(
        voyage=transport.id,
        method=case.settings.design.method,
        departure_utc=voyage.departure,
        departure_window_utc=approved_window(voyage, case.settings.design),
        ports=transport.route.ports,
        approved={name: value for name, value in stated.items() if name in weeks[0]},
        weeks=weeks,
        cyclone_condition=f"{CONDITION} {share_text('the share shown')}",
        warnings=[*transport.warnings, *case.climate.warnings, *warnings],
    )


def draw_calendar(result: Calendar, path: Path | None, folder: Path) -> Path:
    """Save the chart at `path`, or else in `folder` under the voyage's name, and return where."""
    from ...reports.charts.calendar import calendar_chart  # matplotlib is slow to import
    from ...reports.charts.style import save

    # An id from voyages.csv may hold anything, a slash included.
    path = path or folder / (re.sub(r"[^\w.-]", "_", result.voyage) + "-calendar.png")
    figure = calendar_chart(
        result.weeks,
        title=f"{result.voyage}: design values by week of departure ({result.method})",
        departure=result.departure_utc,
        window=result.departure_window_utc,
        approved=result.approved,
        note=SCREENING_NOTE if SCREENING_NOTE in result.warnings else "",
    )
    save(figure, path)
    return path


def open_case(
    path: Path, voyage_id: str | None, workspace: Path | None, changes: Changes | None = None
) -> tuple[VoyageCase, Project]:
    """The methods side by side include the simulation, so its hindcast must be there whichever is the voyage's."""
    transport, project = open_voyage(path, voyage_id, changes)
    if workspace and workspace.resolve() != project.files.root:
        apart = f"The climate, vessel and settings are those beside the voyage's file, and not those of {workspace}."
        transport = replace(transport, warnings=(*transport.warnings, apart))
    case = project.case(transport)
    project.require_hindcast(case)
    return case, project


def _calibration(values: list[Row], vessel: str, workspace: Path | None) -> tuple[list[Row], list[str]]:
    if workspace is None:
        return [], []
    from .design_calibration import calibrated  # a design alone does not wait for DuckDB

    return calibrated(values, vessel, workspace)


def _beyond_the_data(areas: list[Row]) -> Iterator[str]:
    for area in areas:
        if area["data_top_m"] and area["hs_m"] > area["data_top_m"]:
            yield (
                f"Area {area['area']}: the design height, {area['hs_m']:.1f} m, lies above every sea state in "
                f"{area['wave_source']}, which ends at {area['data_top_m']:g} m. It rests on the fit alone."
            )


def _approved_too_low(approved_m: float | None, methods: list[Row]) -> Iterator[str]:
    for row in methods:
        if row["chosen"] and approved_m and round(row["hs_m"], 1) > approved_m:
            yield f"The approved hs_m, {approved_m:g} m, is below the {row['hs_m']:.1f} m that {row['method']} gives."
