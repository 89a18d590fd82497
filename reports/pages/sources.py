"""The rows that each kind of page shows, each with its view or query. A page is drawn again when its own change."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Self, get_args, get_type_hints

from ...warehouse.tables import Private
from ..reading import Reader, Row, Rows

_HELD = {
    *("exceedance_evidence", Private.EVENTS, "pages/voyage_files", "pages/voyage_problems"),
    *("pages/area_crossings", "pages/area_events", "pages/area_spells", "pages/distributions"),
}
"""These cost as much for one page as for all, so the rows that are read for their digests are kept."""

_STAND_INS = {"pages/area_fleet_climate": "pages/area_reports"}
"""For sources that cost far more for all pages than for a few: a query whose rows change whenever theirs do."""


@dataclass(frozen=True, eq=False)
class VoyageRows:
    heads: Annotated[Rows, "pages/voyage_heads"]
    values: Annotated[Rows, "pages/voyage_values"]
    designs: Annotated[Rows, "pages/voyage_designs"]
    comparisons: Annotated[Rows, "comparisons"]
    crossings: Annotated[Rows, "crossings"]
    events: Annotated[Rows, Private.EVENTS]
    spells: Annotated[Rows, "events"]
    possible: Annotated[Rows, "possible_exceedances"]
    evidence: Annotated[Rows, "exceedance_evidence"]
    event_flags: Annotated[Rows, "pages/voyage_event_flags"]
    flag_counts: Annotated[Rows, "pages/voyage_flag_counts"]
    wrong_values: Annotated[Rows, "pages/voyage_wrong_values"]
    files: Annotated[Rows, "pages/voyage_files"]
    problems: Annotated[Rows, "pages/voyage_problems"]
    overrides: Annotated[Rows, "pages/voyage_overrides"]
    revisions: Annotated[Rows, "revisions"]
    outlook: Annotated[Rows, "outlook"]
    roll_periods: Annotated[Rows, "roll_periods"]
    long_term: Annotated[Rows, "long_term"]
    checks: Annotated[Rows, "pages/voyage_checks"]
    issues: Annotated[Rows, "issued_reports"]


@dataclass(frozen=True, eq=False)
class AreaData:
    area: int
    crossings: Annotated[Rows, "pages/area_crossings"]
    rates: Annotated[Rows, "pages/area_rates"]
    events: Annotated[Rows, "pages/area_events"]
    spells: Annotated[Rows, "pages/area_spells"]
    distributions: Annotated[Rows, "pages/distributions"]
    climate: Annotated[Rows, "climate"]
    calibration: Annotated[Rows, "pages/area_calibration"]
    fleet_climate: Annotated[Rows, "pages/area_fleet_climate"]


@dataclass(frozen=True)
class FleetData:
    """Its queries sum up or cut whatever grows with the number of reports. A view may have values to select."""

    name: str
    """The workspace's."""
    counts: Row
    standings: Annotated[Rows, "pages/fleet_standings"]
    attention: Annotated[Rows, "pages/fleet_attention"]
    voyages: Annotated[Rows, "pages/fleet_voyages"]
    routes: Annotated[Rows, "pages/fleet_routes"]
    events: Annotated[Rows, "pages/fleet_events"]
    spells: Annotated[Rows, "pages/fleet_spells"]
    possible: Annotated[Rows, "pages/fleet_possible"]
    groups: Annotated[Rows, "pages/fleet_groups"]
    areas: Annotated[Rows, "pages/fleet_areas"]
    area_rates: Annotated[Rows, "pages/area_rates", {"quantity": ["wave_height"]}]
    area_calibration: Annotated[Rows, "pages/area_calibration", {"quantity": ["wave_height"]}]
    agreement: Annotated[Rows, "pages/fleet_agreement"]
    hindcast_bias: Annotated[Rows, "pages/fleet_hindcast_bias"]
    flags: Annotated[Rows, "pages/fleet_flags"]
    files: Annotated[Rows, "pages/fleet_files"]
    rejects: Annotated[Rows, "pages/fleet_rejects"]
    warnings: Annotated[Rows, "pages/fleet_warnings"]
    changes: Annotated[Rows, "pages/fleet_changes"]
    sources: Annotated[Rows, "pages/fleet_sources"]
    rates: Annotated[Rows, "exceedance_stats", {"grouping": ["all"]}]
    margins: Annotated[Rows, "margin_curve"]
    history: Annotated[Rows, "exceedance_history", {"quantity": ["wave_height"], "level": ["voyage"]}]
    findings: Annotated[Rows, "findings"]
    outlook: Annotated[Rows, "outlook"]
    distributions: Annotated[Rows, "pages/distributions", {"area": [0]}]
    ratios: Annotated[Rows, "ratio_distributions"]
    calibration: Annotated[Rows, "calibration"]
    calibration_by_height: Annotated[Rows, "calibration_by_height"]
    roll_periods: Annotated[Rows, "roll_periods"]
    overrides: Annotated[Rows, "overrides"]
    issues: Annotated[Rows, "issued_reports"]

    @classmethod
    def read(cls, reader: Reader, name: str) -> Self:
        reader.hold("pages/distributions")  # the areas' pages have the rest of it
        rows = {field: reader.rows(source, **dict(*where)) for field, (source, *where) in _sources(cls).items()}
        return cls(name, reader.rows("pages/fleet_counts")[0], **rows)


def rows_by_key(reader: Reader, page: type, key: str, values: Sequence[Any]) -> Iterator[dict[str, Rows]]:
    """For each voyage or area, the rows of each field of its page's record."""
    groups = {field: reader.grouped(source, key, values) for field, (source,) in _sources(page).items()}
    return ({field: rows[value] for field, rows in groups.items()} for value in values)


def digests_by_key(reader: Reader, page: type, key: str, values: Sequence[Any]) -> dict[Any, list[int | None]]:
    """For each voyage or area, numbers that change when those rows do."""
    digests = []
    for (source,) in _sources(page).values() if values else ():
        if source in _HELD:
            reader.hold(source)
        digests.append(reader.digests(_STAND_INS.get(source) or source, key, values))
    return {value: [each.get(value) for each in digests] for value in values}


def _sources(page: type) -> dict[str, tuple[Any, ...]]:
    hints = get_type_hints(page, include_extras=True)
    return {field: get_args(hint)[1:] for field, hint in hints.items() if get_args(hint)}
