"""Check the reports of each vessel that has news, and cut them into voyages."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import pandas as pd

from ...analytics.quality import override_table
from ...analytics.tracks.identity import Names
from ...analytics.tracks.status import voyage_table
from ...analytics.tracks.versions import first_arrivals
from ...ingest.logs.tables import SHIPS
from ...models.core.digests import digest
from ...models.logs.columns import ACCELERATIONS, COLUMNS
from ...models.logs.flags import FLAG_COLUMNS
from ...warehouse.tables import TRACKS, Private
from .context import RunContext
from .failures import failures_in
from .fingerprints import code_version
from .overrides import named_reports
from .staging import Tables
from .track_batch import follow_tracks
from .update import Update

_BATCH_REPORTS = 125_000
_OVERLAP = "overlap"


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
    for (*_, key), ids in named.sort_values("report_id").groupby(["action", "entry", "vessel_key"])["report_id"]:
        for vessel in (name for name, own in keys.items() if key in own):
            inputs[vessel].append(ids.tolist())
    shared = digest(project.overrides, project.climate.areas.digest, project.settings_digest, code_version())
    wanted = {vessel: digest(own, shared) for vessel, own in inputs.items()}

    update = Update(context, TRACKS, wanted)
    context.set_warnings(
        _OVERLAP, [], store.select(Private.TRACKS, ["voyage"], vessel=update.changed)["voyage"].tolist()
    )

    def given(vessels: list[str]) -> Tables:
        own_keys = {key for vessel in vessels for key in keys[vessel]}
        declared = [(name, voyage) for name in vessels for voyage in voyages.get(name, ())]
        return {
            **_stored_reports(context, names, vessels, own_keys),
            "declared": pd.DataFrame(declared, columns=["vessel", "voyage"]),
            "named": named,
            "readings": logged.loc[logged["vessel_key"].isin(own_keys), ["file_id", "fingerprint"]],
        }

    refusals: dict[tuple[str, int | None], str] = {}
    with update:
        for _, made in update.computed(follow_tracks, given, _BATCH_REPORTS, sizes):
            if "tracks" in made:
                update.insert(
                    **{name: made[name] for name in ("placed", "flags", "visits", "tracks", "tracked_vessels")}
                )
                update.insert(placed=made["superseded"])
                update.warn(_OVERLAP, dict(made["warnings"].to_numpy().tolist()))
            for vessel, reason in failures_in(made).items():
                update.wanted[vessel] = "refused"  # so that each run tries her again
                refusals[vessel, None] = f"The reports of {vessel} cannot be followed, and none is judged. {reason}"
    context.set_refusals("track", refusals)
    _update_voyages(context)


def latest_report(context: RunContext) -> pd.Timestamp | None:
    """The workspace's "now"."""
    latest = context.store.select(Private.NOW)["latest"].max()
    return None if pd.isna(latest) else latest


def _stored_reports(context: RunContext, names: Names, vessels: Sequence[str], keys: set[str]) -> Tables:
    """The vessels' reports, and the flags that their readers gave them."""
    project = context.project
    reports = context.store.select_filled(Private.REPORTS, (), COLUMNS, vessel_key=keys, platform=SHIPS)
    reports = reports.set_index("report_id")
    reports["arrival"] = first_arrivals(reports, context.store.select(Private.CORRECTED, vessel_key=keys))
    reports["vessel"] = names.resolve(reports["vessel_key"], reports["time_utc"])
    if not (ours := reports["vessel"].isin(vessels)).all():
        reports = reports[ours]
    has_accelerometer = any(name in reports for name in ACCELERATIONS)
    if project.overrides.accept or project.overrides.reject or has_accelerometer:
        paths = context.store.select(Private.SOURCES, ["file_id", "path"]).set_index("file_id")["path"]
        reports["source_file"] = reports["file_id"].map(paths)
    flags = context.store.select(Private.READER_FLAGS, FLAG_COLUMNS, file_id=reports["file_id"].unique().tolist())
    return {"reports": reports, "flags": flags[flags["report_id"].isin(reports.index)]}


def _update_voyages(context: RunContext) -> None:
    project = context.project
    tracks = context.store.query("track_ends")
    voyages, overdue = voyage_table(tracks, project.transports.declared, latest_report(context), project.settings)
    context.store.replace(Private.VOYAGES, voyages)
    context.set_warnings("overdue", [(voyage, None, text) for voyage, text in overdue.items()])
