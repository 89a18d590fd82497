"""Check the reports of each vessel that has news, and cut them into voyages."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import pandas as pd

from ...analytics.quality import OverrideTargets, check_rows, override_table
from ...analytics.tracking import TrackedVessels, track_vessels
from ...analytics.tracks.identity import Names, in_order
from ...analytics.tracks.status import voyage_table
from ...analytics.tracks.versions import first_arrivals
from ...analytics.transport import Transport
from ...ingest.logs.tables import SHIPS
from ...models.core.digests import digest
from ...models.logs.columns import ACCELERATIONS
from ...models.logs.flags import FLAG_COLUMNS, join_flags
from ...warehouse.tables import TRACKS, Private
from ..project import Project
from .batches import one_ahead
from .context import RunContext
from .failures import isolate_failures
from .fingerprints import code_version
from .overrides import named_reports
from .update import Update

_BATCH_REPORTS = 125_000
_OVERLAP = "overlap"
_PLACED = ["vessel", "voyage", "area", "on_track", "in_port", "wave_height_m", "usable_wave_height_m", "remarks"]


@dataclass(frozen=True, eq=False)
class _Given:
    """All that some vessels have."""

    reports: pd.DataFrame
    flags: pd.DataFrame
    transports: Mapping[str, Sequence[Transport]]

    def of(self, vessels: Sequence[str], *, with_reports: bool = True) -> "_Given":
        reports = self.reports[self.reports["vessel"].isin(vessels) & with_reports]
        own = {name: self.transports[name] for name in vessels if name in self.transports}
        return _Given(reports, self.flags[self.flags["report_id"].isin(reports.index)], own)


def track(context: RunContext) -> None:
    store, project = context.store, context.project
    logged = store.query("logged_vessels")
    declared = project.transports.declared.values()
    names = Names.of(project.fleet.aliases, {each.vessel for each in declared}, logged["vessel"].unique().tolist())
    # Of voyages that start together the last takes the reports, and that must be the first to have been frozen.
    frozen = context.store.select(Private.JOURNAL_CHOICES, ["voyage", "run"]).groupby("voyage")["run"].min().to_dict()
    voyages = names.by_vessel(sorted(declared, key=lambda each: (-frozen.get(each.id, math.inf), each.id)))

    inputs: dict[str, list[object]] = defaultdict(list)
    keys: dict[str, set[str]] = defaultdict(set)
    sizes: Counter[str] = Counter()
    claims = {key: digest([alias for alias, _ in own]) for key, own in names.aliases.items()}
    for file_id, reading, key, _, count in logged.to_numpy().tolist():
        for vessel in names.vessels(key):
            inputs[vessel].append((file_id, reading, key, claims.get(key)))
            keys[vessel].add(key)
            sizes[vessel] += count
    for vessel, own in voyages.items():
        in_turn = sorted((project.transports.declared[voyage] for voyage in own), key=lambda each: each.start_h)
        inputs[vessel] += [(each.id, each.digest) for each in in_turn]
    store.replace(Private.DECISIONS, override_table(project.overrides))
    named = named_reports(context)
    for rows in named.values():
        for key, ids in rows.sort_values("report_id").groupby("vessel_key")["report_id"]:
            for vessel in (name for name, own in keys.items() if key in own):
                inputs[vessel].append(ids.tolist())
    shared = digest(project.overrides, project.climate.areas.digest, project.settings_digest, code_version())
    wanted = {vessel: digest(own, shared) for vessel, own in inputs.items()}

    update = Update(context, TRACKS, wanted)
    context.set_warnings(
        _OVERLAP, [], store.select(Private.TRACKS, ["voyage"], vessel=update.changed)["voyage"].tolist()
    )
    readings = dict(zip(logged["file_id"].tolist(), logged["fingerprint"].tolist(), strict=True))

    def given(vessels: list[str]) -> _Given:
        own = {name: [project.transports[each] for each in voyages[name]] for name in vessels if name in voyages}
        return _Given(*_checked_rows(context, names, vessels, {key for vessel in vessels for key in keys[vessel]}), own)

    runs, done = list(update.batches(_BATCH_REPORTS, sizes)), 0
    refusals: dict[tuple[str, int | None], str] = {}
    work = partial(_track_each, project, {decision: rows["report_id"].to_numpy() for decision, rows in named.items()})
    with update:
        for vessels, (parts, failed) in zip(runs, one_ahead(work, runs, given), strict=True):
            for tracked in parts:
                _insert(update, tracked, readings)
            for vessel, reason in failed.items():
                update.wanted[vessel] = "refused"  # so that each run tries her again
                refusals[vessel, None] = f"The reports of {vessel} cannot be followed, and none is judged. {reason}"
            done += len(vessels)
            context.advance(done, len(update.stale))
    context.set_refusals("track", refusals)
    _update_voyages(context)


def latest_report(context: RunContext) -> pd.Timestamp | None:
    """The workspace's "now"."""
    latest = context.store.select(Private.NOW)["latest"].max()
    return None if pd.isna(latest) else latest


def _checked_rows(
    context: RunContext, names: Names, vessels: Sequence[str], keys: set[str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The vessels' reports in order, and the flags that need no track."""
    project = context.project
    reports = context.store.select(Private.REPORTS, vessel_key=keys, platform=SHIPS).set_index("report_id")
    reports["arrival"] = first_arrivals(reports, context.store.select(Private.CORRECTED, vessel_key=keys))
    reports["vessel"] = names.resolve(reports["vessel_key"], reports["time_utc"])
    if not (ours := reports["vessel"].isin(vessels)).all():
        reports = reports[ours]
    has_accelerometer = any(reports[name].notna().any() for name in ACCELERATIONS)
    if project.overrides.accept or project.overrides.reject or has_accelerometer:
        paths = context.store.select(Private.SOURCES, ["file_id", "path"]).set_index("file_id")["path"]
        reports["source_file"] = reports["file_id"].map(paths)
    flags = context.store.select(Private.READER_FLAGS, FLAG_COLUMNS, file_id=reports["file_id"].unique().tolist())
    flags = [flags[flags["report_id"].isin(reports.index)], check_rows(reports, project.settings.quality)]
    return in_order(reports), join_flags(flags)


def _track_each(project: Project, named: OverrideTargets, given: _Given) -> tuple[list[TrackedVessels], dict[str, str]]:
    """The tracks, and why some vessels have none. Their voyages stay declared, with no reports."""
    vessels = sorted({*given.reports["vessel"].unique(), *given.transports})
    parts, failed = isolate_failures(
        lambda some: _tracked(project, named, given if some is vessels else given.of(some)), vessels
    )
    if declaring := [name for name in failed if name in given.transports]:
        unreported, _ = isolate_failures(
            lambda some: _tracked(project, named, given.of(some, with_reports=False)), declaring
        )
        parts += unreported
    return parts, failed


def _tracked(project: Project, named: OverrideTargets, given: _Given) -> TrackedVessels:
    settings, areas = project.settings, project.climate.areas
    return track_vessels(given.reports, given.flags, given.transports, areas, project.overrides, settings, named)


def _insert(update: Update, tracked: TrackedVessels, readings: Mapping[int, str]) -> None:
    reports = tracked.reports
    flags = tracked.flags.join(reports[["vessel", "voyage"]], on="report_id")
    update.insert(placed=reports[_PLACED].reset_index(), flags=flags.drop(columns="voyage"), visits=tracked.visits)
    update.insert(placed=tracked.superseded.rename_axis("report_id").reset_index())
    # A voyage is compared again only if its own rows changed. A report's values follow from its id and reading.
    reading = reports["file_id"].map({file_id: int(text[:15], 16) for file_id, text in readings.items()})
    rows = reports[["voyage", "area", "on_track", "in_port"]].assign(reading=reading).reset_index()
    sums = [_hash_by_voyage(table) for table in (rows, flags.drop(columns=["vessel", "detail"]), tracked.visits)]
    fingerprints = [digest([each.get(voyage) for each in sums]) for voyage in tracked.tracks["voyage"]]
    tracks = tracked.tracks.assign(fingerprint=fingerprints)
    update.insert(tracks=tracks, tracked_vessels=tracked.last_reports.reset_index())
    update.warn(_OVERLAP, tracked.warnings)


def _hash_by_voyage(table: pd.DataFrame) -> dict[object, int]:
    """The same rows in any order give the same hash."""
    hashes = pd.util.hash_pandas_object(table.drop(columns="voyage"), index=False)
    return dict(hashes.groupby(table["voyage"]).sum().to_dict().items())


def _update_voyages(context: RunContext) -> None:
    project = context.project
    tracks = context.store.query("track_ends")
    voyages, overdue = voyage_table(tracks, project.transports.declared, latest_report(context), project.settings)
    context.store.replace(Private.VOYAGES, voyages)
    context.set_warnings("overdue", [(voyage, None, text) for voyage, text in overdue.items()])
