"""Forecasts in a run: the weather along the rest of each voyage, and what follows from it.

No forecast is archived or journalled. What the last run read along the routes is kept in one file, which the next
run replaces. A rebuild reads that, and no forecast.
"""

import json
from collections.abc import Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from ...analytics.forecasts.coverage import CURRENT, NONE, ForecastAhead, forecast_state, within_forecast
from ...analytics.forecasts.outlook import SoFar, forecast_outlook
from ...analytics.forecasts.way_ahead import LastFix, hourly_points, rest_of_route
from ...analytics.predictions.weather import WHOLE_VOYAGE
from ...ingest.files.disk import Listing
from ...ingest.files.layout import FORECASTS
from ...ingest.forecasts.folder import ForecastFolder, KnownForecast
from ...ingest.forecasts.sampling import weather_along
from ...models.core.digests import digest
from ...models.navigation.clock import to_hours, to_times
from ...warehouse.durable import replacing
from ...warehouse.store import records
from ...warehouse.tables import FORECAST_OUTLOOK, FORECAST_STATUS, NO_FORECAST_OUTLOOK, Private
from .context import RunContext
from .failures import warnings_of
from .fingerprints import code_version
from .track import latest_report
from .update import Update

_STEP = "forecasts"

Voyages = Mapping[str, Mapping[str, Any]]
"""Rows of the query `voyages_ahead`, by voyage."""


@dataclass(frozen=True, eq=False)
class LastRead:
    files: dict[str, KnownForecast] = field(default_factory=dict)
    voyages: dict[str, ForecastAhead] = field(default_factory=dict)

    @classmethod
    def load(cls, path: Path) -> Self:
        """Nothing if the file is missing or damaged. A run then reads the forecasts again."""
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            stored = json.loads(path.read_bytes())
            files = {name: KnownForecast.parse(each) for name, each in stored["files"].items()}
            voyages = stored["voyages"].items()
            return cls(
                files, {name: ForecastAhead(**own | {"weather": pd.DataFrame(own["weather"])}) for name, own in voyages}
            )
        return cls()

    def text(self) -> str:
        files = {name: vars(each) for name, each in self.files.items()}
        voyages = {name: vars(each) | {"weather": each.weather.to_dict("list")} for name, each in self.voyages.items()}
        return json.dumps({"files": files, "voyages": voyages})


def update_forecasts(context: RunContext, listing: Listing) -> None:
    voyages = {row["voyage"]: row for row in records(context.store.query("voyages_ahead"))}
    read = LastRead.load(path := context.workspace.forecasts_read)
    if context.kind == "run":
        folder = context.files.layout.path(FORECASTS)
        with closing(ForecastFolder(folder, listing, read.files, code_version())) as forecasts:
            before, read = read, LastRead(forecasts.files, _sail(context, forecasts, voyages, read.voyages))
        if (text := read.text()) != before.text():
            with replacing(path) as draft:
                draft.write_text(text, encoding="utf-8")
    refused = {name: each.refusal for name, each in read.files.items() if each.refusal}
    context.set_refusals(_STEP, {(_storable(name), None): _storable(reason) for name, reason in refused.items()})
    ahead = {voyage: each for voyage, each in read.voyages.items() if voyage in voyages}
    _update_outlook(context, voyages, ahead)
    _update_status(context, voyages, ahead, has_files=bool(read.files))


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _sail(
    context: RunContext, folder: ForecastFolder, voyages: Voyages, before: Mapping[str, ForecastAhead]
) -> dict[str, ForecastAhead]:
    """The forecast ahead of each voyage under way, and of each planned one that would be at sea during a forecast."""
    project, settings = context.project, context.project.settings
    issues = folder.issues(settings.forecasts.max_gap_h)
    latest_h = (max(issues), max(each.last_h for own in issues.values() for _, each in own)) if issues else None
    span_h = (min(issues), latest_h[1]) if latest_h else (0, -1)

    def inputs(voyage: str) -> str:
        usable = sorted((name, each.stamp) for name, each in folder.files.items() if not each.refusal)
        fix = [voyages[voyage][name] for name in ("fix_utc", "lat", "lon")]
        return digest(usable, fix, declared[voyage].digest, project.settings_digest, settings.forecasts, code_version())

    declared = {name: each for name, each in project.transports.declared.items() if name in voyages}
    wanted = [
        name
        for name, each in declared.items()
        if voyages[name]["under_way"]
        or (latest_h and each.plan_h and latest_h[0] - each.plan_h <= each.start_h <= latest_h[1])
    ]
    found = {name: before[name] for name in wanted if name in before and before[name].inputs == inputs(name)}
    ways = {name: _way(context, name, voyages[name], span_h) for name in wanted if name not in found}
    if not ways:
        return found
    points = pd.concat([way.assign(route=number) for number, (way, _) in enumerate(ways.values())], ignore_index=True)
    weather = weather_along(points, folder, settings.forecasts, settings.climate)
    if not any(each.extents for each in folder.files.values()):
        latest_h = None  # the last file has just been refused
    for number, (name, (_, arrival_h)) in enumerate(ways.items()):
        own, route, fix_utc = (
            weather.table[weather.table["route"] == number],
            project.transports[name].route,
            voyages[name]["fix_utc"],
        )
        own = within_forecast(own, route, settings) if route else own
        used_h = (
            float(own["waves_issued_h"].max()) if len(own) else before[name].last_used_h if name in before else None
        )
        files = [_storable(each) for each in weather.files.get(number, [])] if len(own) else []
        fix_h = float(to_hours(fix_utc)) if fix_utc else None
        found[name] = ForecastAhead(inputs(name), fix_h, arrival_h, files, own, latest_h, used_h)
    return dict(sorted(found.items()))


def _way(
    context: RunContext, voyage: str, row: Mapping[str, Any], span_h: tuple[float, float]
) -> tuple[pd.DataFrame, float | None]:
    """Her hours ahead, and that of her arrival. With no fix yet, she is where her plan has her."""
    transport = context.project.transports[voyage]
    if (route := transport.route) is None:
        return pd.DataFrame(dict.fromkeys(("hours", "lat", "lon"), np.zeros(0))), None
    start_h = float(to_hours(transport.voyage.start))
    if row["fix_utc"]:
        fix = LastFix(float(to_hours(row["fix_utc"])), row["lat"], row["lon"])
        route, start_h = rest_of_route(route, start_h, fix), fix.hours
    return hourly_points(route, start_h, span_h), start_h + float(route.hours[-1])


def _update_outlook(context: RunContext, voyages: Voyages, ahead: Mapping[str, ForecastAhead]) -> None:
    wanted = {
        name: digest(each.inputs, voyages[name]["fingerprint"]) for name, each in ahead.items() if len(each.weather)
    }
    with Update(context, FORECAST_OUTLOOK, wanted) as update:
        for voyage in update.stale:
            columns = ["quantity", "item", "threshold", "judged_value", "judged_on", "verdict"]
            compared = context.store.select(Private.COMPARISONS, columns, voyage=[voyage], area=[WHOLE_VOYAGE])
            with update.isolating(voyage, NO_FORECAST_OUTLOOK, "The forecast's outlook"):
                case, row = context.project.case(voyage), voyages[voyage]
                if row["last_report_utc"] is None:
                    compared["judged_value"] = 0.0
                so_far = {(quantity, item): SoFar(*rest) for quantity, item, *rest in compared.to_numpy().tolist()}
                since_h = float(to_hours(row["last_report_utc"] or case.transport.voyage.start))
                if row["unlogged_h"]:  # the comparison has counted her silence already
                    since_h += row["unlogged_h"] + case.settings.comparison.coverage_h
                rows = forecast_outlook(case, ahead[voyage].weather, so_far, since_h)
                update.insert(forecast_outlook=rows.assign(voyage=voyage))


def _update_status(
    context: RunContext, voyages: Voyages, ahead: Mapping[str, ForecastAhead], *, has_files: bool
) -> None:
    """Staleness rests on the workspace's latest report, as every result does."""
    latest, failed = latest_report(context), warnings_of(context, NO_FORECAST_OUTLOOK)
    now_h, rows, warnings = float(to_hours(latest)) if latest else -np.inf, [], []
    for voyage, each in ahead.items():
        # A planned voyage needs no forecast yet, and neither does one in a workspace that has given them up.
        if not (len(each.weather) or (voyages[voyage]["under_way"] and (has_files or each.last_used_h))):
            continue
        state, note = forecast_state(each, now_h, context.project.settings.forecasts.stale_h)
        if voyage in failed:
            state, note = NONE, failed[voyage]
        elif state != CURRENT:
            warnings.append((voyage, None, note))
        covered = each.weather.dropna(subset="waves_issued_h")["hours"] if len(each.weather) else pd.Series(dtype=float)
        times = {
            "issued_utc": each.issued_h,
            "last_used_utc": each.last_used_h,
            "fix_utc": each.fix_h,
            "from_utc": covered.min(),
            "until_utc": covered.max(),
            "arrival_utc": each.arrival_h,
        }
        row = {name: None if pd.isna(hours) else to_times(hours).item() for name, hours in times.items()}
        rows.append(
            row
            | {
                "voyage": voyage,
                "state": state,
                "note": note or None,
                "covered_h": len(covered),
                "source_files": each.files,
            }
        )
    with Update(context, FORECAST_STATUS, {"all": digest(rows)} if rows or has_files else {}) as update:
        if update.stale:
            update.insert(forecast_status=pd.DataFrame(rows))
    context.set_warnings(_STEP, warnings)
