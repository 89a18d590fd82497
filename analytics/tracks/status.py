"""Each voyage's status, as of the workspace's latest report. Results never read the clock."""

from collections.abc import Mapping
from dataclasses import fields

import numpy as np
import pandas as pd

from ...models.navigation.clock import to_times
from ...models.settings import Settings
from ..transport import Declaration

_HOUR = pd.Timedelta(hours=1)


def voyage_table(
    tracks: pd.DataFrame, declarations: Mapping[str, Declaration], now: pd.Timestamp | None, settings: Settings
) -> tuple[pd.DataFrame, dict[str, str]]:
    """A row for each track, and a warning for each voyage that is long overdue."""
    facts = pd.DataFrame(map(vars, declarations.values()), columns=[each.name for each in fields(Declaration)])
    facts = facts.astype({"id": "str"} | dict.fromkeys(("departure_h", "start_h", "plan_h", "nominal_rate"), float))
    facts = facts.set_index("id").drop(columns="vessel").rename(columns={"file": "source_file"})
    facts = facts.assign(departure_utc=to_times(facts["departure_h"]), start=to_times(facts["start_h"]))
    table = tracks.join(facts, on="voyage")
    declared = table["source_file"].notna()
    latest = np.datetime64("NaT", "us") if now is None else now.to_datetime64()
    silent_h = (latest - table["last_report_utc"]) / _HOUR
    complete = table["ended"] | (~declared & (silent_h >= settings.tracks.silence_h))
    under_way = ~complete & ((table["reports"] > 0) | table["departed"].eq(True))
    rules = settings.comparison
    reasons = {
        "It is not complete.": ~complete,
        "It has no reports.": table["reports"] == 0,
        "Its start or end is in doubt: see its warning.": table["in_doubt"],
        "It has no track.": (table["hours"] == 0) & declared,
        f"It lasted under {rules.min_hours:g} h.": table["hours"] < rules.min_hours,
        f"It covered under {rules.min_distance_nm:g} nm.": table["distance_nm"] < rules.min_distance_nm,
    }
    why = pd.Series(np.select(list(reasons.values()), list(reasons), ""), index=table.index, dtype="str")
    voyages = table[["voyage", "vessel", "title", "cargo_type", "source_file", "departure_utc"]].assign(
        declared=declared,
        loading_conditions=table["loading_conditions"].astype("str"),
        limits=table["limits"].astype("str"),
        has_check_sections=table["has_check_sections"].eq(True),
        nominal_rate=table["nominal_rate"].fillna(settings.design.risk),
        population=np.select([~declared, table["ballast"].eq(True)], ["detected", "ballast"], "declared"),
        status=np.select([complete, under_way], ["complete", "under_way"], "planned"),
        silent_h=silent_h.where(under_way),
        # A ship that is silent while others report is still at sea, for as long as her plan says.
        unlogged_h=(silent_h.clip(upper=table["remaining_h"]) - rules.coverage_h).clip(0).where(under_way).fillna(0),
        left_out_because=("Excluded: " + table["exclude"].astype("str")).combine_first(why.mask(why.eq(""))),
    )
    lasted_h = (latest - table["start"]) / _HOUR
    overdue = ~complete & (lasted_h > settings.tracks.overdue_factor * table["plan_h"] + settings.tracks.silence_h)
    late = table.assign(lasted_h=lasted_h).loc[overdue, ["voyage", "lasted_h", "reports"]].to_numpy().tolist()
    return voyages, {voyage: _overdue(declarations[voyage], hours, reports > 0) for voyage, hours, reports in late}


def _overdue(declared: Declaration, lasted_h: float, has_reports: bool) -> str:
    late = f"It is overdue: {lasted_h / 24:.0f} days have passed since its departure, and it has not arrived."
    if has_reports:
        return f"{late} Give `arrived` in {declared.file}, so that a later leg is not booked against this cargo."
    return f'{late} No log names "{declared.vessel}" since then. If she has other names, list them as aliases.'
