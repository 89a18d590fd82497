"""Update the outlook of voyages under way, the exceedance rates and the calibration, and journal changed rates."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from ...analytics.predictions.weather import WHOLE_VOYAGE
from ...analytics.statistics.climatology import class_shares
from ...analytics.statistics.findings import analyse
from ...analytics.statistics.outlook import chances_ahead
from ...analytics.statistics.pairs import vessel_pairs
from ...analytics.statistics.rates import exceedance_rates, margin_curve
from ...models.core.digests import digest
from ...models.navigation.clock import to_hours
from ...warehouse.store import Store, records
from ...warehouse.tables import (
    CLIMATE_CLASSES,
    FAILED,
    NO_OUTLOOK,
    OUTLOOK,
    RATES,
    STUDY,
    UNKNOWN,
    VESSEL_CASES,
    Private,
)
from ..project import Project
from .context import RunContext
from .failures import refuse_failures, warnings_of
from .fingerprints import code_version
from .staging import Tables
from .track import latest_report
from .update import Update

_BATCH_VESSELS = 100
_BATCH_REPORTS = 125_000
_KEY = ["quantity", "population", "level"]
_GROUP = [*_KEY, "grouping", "group_name"]
_FIGURES = ["n", "exceeded", "rate", "ci_low", "ci_high", "expected_rate"]


def statistics(context: RunContext) -> None:
    store = context.store
    _update_outlook(context)
    refuse_failures(context)
    vessels = store.query("statistics_inputs")
    wanted = dict(zip(vessels["vessel"].tolist(), vessels["inputs"].tolist(), strict=True))
    sizes = dict(zip(vessels["vessel"].tolist(), vessels["reports"].tolist(), strict=True))
    with Update(context, VESSEL_CASES, wanted) as cases:
        for batch in cases.batches(_BATCH_VESSELS):
            cases.insert(vessel_cases=store.select(Private.CASE_KINDS, vessel=batch))
        for _, summed in cases.computed(_sum_pairs, partial(_stored_pairs, store), _BATCH_REPORTS, sizes):
            cases.insert(**summed)
    context.pool.close()  # no later step has batches, and the study needs the memory
    # A new hindcast changes no verdict, but it checks the crews.
    inputs = digest(sorted(cases.wanted.items()), store.query("hindcast_inputs")["inputs"].iloc[0])
    with Update(context, STUDY, {"all": inputs}) as study:
        if study.stale:
            rates = _rates(context)
            store.replace(Private.STATISTICS, rates)
            sums, crews = store.query("voyage_sums"), store.query("crew_readings")
            study.insert(**analyse(sums, crews, rates, context.project.settings))
            confidence = context.project.settings.comparison.confidence
            study.insert(margin_curve=margin_curve(store.query("scaled_cases"), confidence))
            _update_climate_classes(context)
            _record_changes(context, store.select(Private.STATISTICS, [*_KEY, *_FIGURES], grouping=["all"]))


def _stored_pairs(store: Store, vessels: Sequence[str]) -> Tables:
    voyages = store.select(Private.VOYAGES, ["voyage", "vessel", "population"], vessel=vessels)
    shared, ids = ["voyage", "quantity", "observed"], voyages["voyage"].tolist()
    return {
        "voyages": voyages,
        "of_areas": store.select_coded(Private.AREA_PAIRS, [*shared, "sailed"], voyage=ids),
        "of_reports": store.select_coded(Private.REPORT_PAIRS, [*shared, "calculated", "as_logged"], voyage=ids),
    }


def _sum_pairs(_: Project, given: Tables) -> Tables:
    return {"vessel_pairs": vessel_pairs(**given)}


def _rates(context: RunContext) -> pd.DataFrame:
    """The rate of every group. Resampling is slow, so a group whose counts are unchanged keeps its row."""
    store, settings = context.store, context.project.settings.comparison
    counts, shared = store.query("grouped_cases"), digest(settings, code_version())
    # The last digits of a sum depend on the order in which DuckDB's threads finish.
    groups, rows = counts[_GROUP].to_numpy().tolist(), counts.round({"expected_rate": 13}).to_numpy().tolist()
    wanted = {repr(group): digest(row, shared) for group, row in zip(groups, rows, strict=True)}
    with Update(context, RATES, wanted) as update:
        changed = pd.Index(list(wanted)).isin(update.stale)
        kept = store.select(Private.STATISTICS).merge(counts.loc[~changed, _GROUP])
        return pd.concat([kept, exceedance_rates(counts[changed], settings)]).sort_values(_GROUP, ignore_index=True)


def _update_climate_classes(context: RunContext) -> None:
    """Store the climate's classes for the areas and months in which something was observed."""
    project = context.project
    months = {area: sorted(months) for area, months in context.store.query("observed_months").to_numpy().tolist()}
    shared = digest(project.settings.study, code_version())
    wanted = {str(area): digest(project.climate.digests[area], months[area], shared) for area in months}
    with Update(context, CLIMATE_CLASSES, wanted) as update:
        cells = [(area, month) for area in map(int, update.stale) for month in months[area]]
        update.insert(climate_classes=class_shares(cells, project.climate, project.settings.study))


def _update_outlook(context: RunContext) -> None:
    """The chance that the rest of each voyage under way exceeds its design values."""
    store, project = context.store, context.project
    under_way = {track["voyage"]: track for track in records(store.query("voyages_under_way"))}
    climate = digest(project.climate.digests)
    wanted = {voyage: digest(track["fingerprint"], climate) for voyage, track in under_way.items()}
    with Update(context, OUTLOOK, wanted) as update:
        columns = ["voyage", "quantity", "item", "threshold"]
        designs = store.select(Private.COMPARISONS, columns, voyage=update.stale, area=[WHOLE_VOYAGE]).dropna()
        rows, unknown = [], warnings_of(context, FAILED, UNKNOWN)
        for voyage, own in designs.groupby("voyage"):
            with update.isolating(str(voyage), NO_OUTLOOK, "The outlook"):
                case, track = project.case(str(voyage)), under_way[voyage]
                if (route := case.transport.route) and voyage not in unknown:
                    thresholds = {(quantity, item): value for _, quantity, item, value in own.to_numpy().tolist()}
                    reported = track["reports"] > 0
                    now_h = float(to_hours(track["last_report_utc"] if reported else case.transport.voyage.start))
                    remaining_h = track["remaining_h"] if reported else float(route.hours[-1])
                    chances = chances_ahead(case, route, now_h, remaining_h, thresholds)
                    rows += [(voyage, *key, remaining_h, chance) for key, chance in chances.items()]
        update.insert(outlook=pd.DataFrame(rows, columns=["voyage", "quantity", "item", "remaining_h", "chance"]))


def _record_changes(context: RunContext, rates: pd.DataFrame) -> None:
    last = (
        context.store.select(Private.JOURNAL_STATISTICS)
        .sort_values("run", kind="stable")
        .drop_duplicates(_KEY, keep="last")
    )
    if rates.empty and last.empty:
        return
    both = rates.merge(last[[*_KEY, *_FIGURES]], on=_KEY, how="outer", suffixes=("", "_before"))
    both = both.fillna(dict.fromkeys(("n", "exceeded", "n_before", "exceeded_before"), 0))
    now, before = (both[[name + suffix for name in _FIGURES]].to_numpy(dtype=float) for suffix in ("", "_before"))
    same = np.array(np.isclose(now, before, rtol=1e-6, equal_nan=True).all(axis=1))
    changed = both.loc[~same, [*_KEY, *_FIGURES]]
    context.store.record(statistics=changed.assign(run=context.run, as_of_utc=latest_report(context)))
