"""The rows that each kind of page shows. A page is drawn again when its own rows of these change."""

from ...warehouse.tables import Private

VOYAGE = {
    "heads": "pages/voyage_heads",
    "values": "pages/voyage_values",
    "designs": "pages/voyage_designs",
    "comparisons": "comparisons",
    "crossings": "crossings",
    "events": Private.EVENTS,
    "possible": "possible_exceedances",
    "evidence": "exceedance_evidence",
    "event_flags": "pages/voyage_event_flags",
    "flag_counts": "pages/voyage_flag_counts",
    "wrong_values": "pages/voyage_wrong_values",
    "files": "pages/voyage_files",
    "problems": "pages/voyage_problems",
    "overrides": "pages/voyage_overrides",
    "revisions": "revisions",
    "outlook": "outlook",
    "roll_periods": "roll_periods",
    "long_term": "long_term",
    "checks": "pages/voyage_checks",
    "issues": "issued_reports",
}

AREA = {
    "crossings": "pages/area_crossings",
    "rates": "pages/area_rates",
    "events": "pages/area_events",
    "distributions": "pages/distributions",
    "climate": "climate",
    "fleet_climate": "pages/area_fleet_climate",
}
