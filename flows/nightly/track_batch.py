"""The checks and tracks of a batch of vessels, in the run's own process or on a worker."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ...analytics.quality import OverrideTargets, check_rows
from ...analytics.tracking import TrackedVessels, track_vessels
from ...analytics.tracks.identity import in_order
from ...analytics.transport import Transport
from ...models.core.digests import digest
from ...models.logs.columns import COLUMNS
from ...models.logs.flags import join_flags
from ..project import Project
from .failures import isolate_failures, joined
from .overrides import decisions_by_file
from .staging import Tables

_PLACED = ["vessel", "voyage", "area", "on_track", "in_port", "wave_height_m", "usable_wave_height_m", "remarks"]


def follow_tracks(project: Project, given: Tables) -> Tables:
    """The rows to store, and `failures`: why some vessels have no track. Their voyages stay declared, with no reports.

    It is given all of the vessels' `reports`, their readers' `flags`, their `declared` voyages, the reports that
    overrides have `named`, and the fingerprint of each file's reading in `readings`.
    """
    reports, named = _with_every_column(in_order(given["reports"])), given["named"]
    flags = join_flags([given["flags"], check_rows(reports, project.settings.quality)])
    transports: dict[str, list[Transport]] = {}
    for vessel, voyage in given["declared"].to_numpy().tolist():
        transports.setdefault(vessel, []).append(project.transports[voyage])
    targets: OverrideTargets = {
        decision: named["report_id"].to_numpy()[(named["action"] == action) & (named["entry"] == entry)]
        for decision, (action, entry) in decisions_by_file(project.overrides).items()
    }
    readings = {file_id: int(text[:15], 16) for file_id, text in given["readings"].to_numpy().tolist()}
    vessels = sorted({*reports["vessel"].unique(), *transports})

    def tracked(some: Sequence[str], *, with_reports: bool = True) -> Tables:
        own, own_flags = reports, flags
        if len(some) < len(vessels) or not with_reports:
            own = reports[reports["vessel"].isin(some) & with_reports]
            own_flags = flags[flags["report_id"].isin(own.index)]
        declared = {name: transports[name] for name in some if name in transports}
        areas, settings = project.climate.areas, project.settings
        return _rows(track_vessels(own, own_flags, declared, areas, project.overrides, settings, targets), readings)

    parts, failed = isolate_failures(tracked, vessels)
    if declaring := [name for name in failed if name in transports]:
        parts += isolate_failures(lambda some: tracked(some, with_reports=False), declaring)[0]
    return {**joined(parts), "failures": pd.DataFrame({"vessel": [*failed], "reason": [*failed.values()]}, dtype="str")}


def _with_every_column(reports: pd.DataFrame) -> pd.DataFrame:
    """Most logs have half of the columns, so the rest do not travel, and share one array."""
    empty = np.full(len(reports), np.nan)
    empty.flags.writeable = False
    columns = {name: reports[name].array for name in reports}
    return pd.DataFrame(dict.fromkeys(COLUMNS, empty) | columns, reports.index, copy=False)


def _rows(tracked: TrackedVessels, readings: Mapping[int, int]) -> Tables:
    reports = tracked.reports
    flagged = reports.index.get_indexer(pd.Index(tracked.flags["report_id"]))
    flags = tracked.flags.assign(**{name: reports[name].array.take(flagged) for name in ("vessel", "voyage")})
    # A voyage is compared again only if its own rows changed. A report's values follow from its id and reading.
    rows = reports[["voyage", "area", "on_track", "in_port"]].assign(reading=reports["file_id"].map(readings))
    hashed = (rows.reset_index(), flags.drop(columns=["vessel", "detail"]), tracked.visits)
    sums = [_hash_by_voyage(table) for table in hashed]
    fingerprints = [digest([each.get(voyage) for each in sums]) for voyage in tracked.tracks["voyage"]]
    warnings = {"voyage": [*tracked.warnings], "text": [*tracked.warnings.values()]}
    return {
        "placed": reports[_PLACED].reset_index(),
        "superseded": tracked.superseded.rename_axis("report_id").reset_index(),
        "flags": flags.drop(columns="voyage"),
        "visits": tracked.visits,
        "tracks": tracked.tracks.assign(fingerprint=fingerprints),
        "tracked_vessels": tracked.last_reports.reset_index(),
        "warnings": pd.DataFrame(warnings, dtype="str"),
    }


def _hash_by_voyage(table: pd.DataFrame) -> dict[object, int]:
    """The same rows in any order give the same hash."""
    hashes = pd.util.hash_pandas_object(table.drop(columns="voyage"), index=False)
    return dict(hashes.groupby(table["voyage"]).sum().to_dict().items())
