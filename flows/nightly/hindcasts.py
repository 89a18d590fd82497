"""Hindcasts in a run: their monthly tables, and their values at each report.

A rebuild reads no hindcast. The tables are an archived file, and the values are in the journal.
"""

from contextlib import suppress
from pathlib import Path

import pandas as pd

from ...ingest.climate.hindcasts.catalogue import find_hindcasts
from ...ingest.climate.hindcasts.hindcast import FOLDER, HindcastFiles
from ...ingest.climate.inventory import load_areas, read_statistics
from ...ingest.files import Source
from ...ingest.files.layout import Layout, writable
from ...models.climate.areas import Areas
from ...models.climate.inputs import HindcastStatistics
from ...models.core.digests import digest
from ...models.core.errors import InputError, refusing
from ...models.core.units import KNOT_MS
from ...models.navigation.clock import to_hours
from ...warehouse.durable import replacing
from ...warehouse.tables import Derived, Private
from ..assembly.salvage import settings_in
from .context import RunContext
from .fingerprints import code_version
from .update import Update

_BATCH_REPORTS = 250_000
_POINT = ["time_utc", "lat", "lon"]
_VALUES = ["hs_m", "tz_s", "wind_kn"]


def refresh_tables(context: RunContext) -> None:
    """Make the tables of new and changed hindcasts. One that cannot be read keeps those that it had."""
    refusals = {}
    for hindcast in find_hindcasts(context.files, settings_in(context.files, context.past)):
        if context.files.layout.hides(hindcast.statistics_file):
            continue
        areas = load_areas(context.files)[0]
        if not current_statistics(context.workspace.root, hindcast, areas):
            context.progress(f"Making the monthly tables of the hindcast {hindcast.name}")
            try:
                make_statistics(context.workspace.root, hindcast, areas)
            except InputError as error:
                refusals[f"{FOLDER}/{hindcast.name}", None] = str(error)
    context.set_refusals("hindcast_tables", refusals)


def sample_hindcasts(context: RunContext) -> None:
    """Interpolate each hindcast to the reports of the voyages that changed, or of all if the hindcast did."""
    if context.kind != "run":
        return
    store, settings, refusals = context.store, context.project.settings, {}
    refused = set(store.select(Private.REFUSALS, ["path"], step=["hindcast_tables"])["path"])
    for hindcast in find_hindcasts(context.files, settings):
        if (path := f"{FOLDER}/{hindcast.name}") not in refused:
            try:
                _sample(context, hindcast)
            except InputError as error:
                refusals[path, None] = str(error)
    context.set_refusals("hindcast_values", refusals)


def _sample(context: RunContext, hindcast: HindcastFiles) -> None:
    store = context.store
    tracks = store.select(Private.TRACKS, ["voyage", "fingerprint", "reports"])
    inputs = digest(hindcast.fingerprint, hindcast.settings, code_version())
    wanted = {voyage: digest(reports, inputs) for voyage, reports, _ in tracks.to_numpy().tolist()}
    with Update(context, Derived(f"hindcast {hindcast.name}"), wanted) as update:
        for batch in update.batches(_BATCH_REPORTS, dict(zip(tracks["voyage"], tracks["reports"], strict=True))):
            points = store.select(Private.CURRENT_REPORTS, _POINT, voyage=batch, on_track=[True])
            sampled = _values(hindcast, points.dropna().drop_duplicates().sort_values(_POINT))
            if len(sampled):
                times = sampled["time_utc"].unique()
                known = store.select(Private.HINDCAST_SAMPLES, hindcast=[hindcast.name], time_utc=times)
                store.record(hindcast_samples=_news(sampled, known).assign(hindcast=hindcast.name, run=context.run))


def _values(hindcast: HindcastFiles, points: pd.DataFrame) -> pd.DataFrame:
    weather = hindcast.sample(points["lat"], points["lon"], to_hours(points["time_utc"].to_numpy()))
    values = points.assign(hs_m=weather.hs_m, tz_s=weather.tz_s, wind_kn=weather.wind_ms / KNOT_MS)
    return values.round(dict.fromkeys(_VALUES, 3)).dropna(subset=_VALUES, how="all")


def _news(sampled: pd.DataFrame, known: pd.DataFrame) -> pd.DataFrame:
    """The rows that the journal lacks, so that it grows only when a value has changed."""
    both = sampled.merge(known[[*_POINT, *_VALUES]], how="left", indicator=True)
    return both.loc[both["_merge"] == "left_only", [*_POINT, *_VALUES]]


def current_statistics(root: Path, hindcast: HindcastFiles, areas: Areas) -> HindcastStatistics | None:
    """The stored statistics, unless the hindcast, the areas or the settings have changed since."""
    with suppress(InputError, OSError):
        stored = read_statistics(Source(hindcast.statistics_file, Layout(root).path(hindcast.statistics_file)))
        if stored.fingerprint == hindcast.statistics_fingerprint(areas):
            return stored
    return None


def make_statistics(root: Path, hindcast: HindcastFiles, areas: Areas) -> HindcastStatistics:
    """Read the whole hindcast, and store its tables in `climate/`, where a run archives them as any other file."""
    from ...ingest.climate.hindcasts.statistics import derive_statistics  # most nights have no use for the coastlines

    with refusing(f"The hindcast {hindcast.name}"):
        statistics = derive_statistics(hindcast, areas)
    with replacing(writable(root, hindcast.statistics_file)) as draft:
        draft.write_text(statistics.model_dump_json(), encoding="utf-8")
    return statistics
