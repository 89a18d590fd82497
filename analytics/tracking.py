"""From the stored reports of some vessels to their current reports, voyages and visits to areas."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..models.climate.areas import NO_AREA, Areas, Legs, area_visits
from ..models.core.arrays import Bools, Floats, Ints
from ..models.logs.columns import POSITION, TIME, WAVES
from ..models.logs.flags import LEFT_OUT, flags_on, join_flags
from ..models.logs.overrides import Overrides
from ..models.navigation.clock import to_hours, to_times
from ..models.settings import Settings
from .quality import OverrideTargets, check_reports
from .quality.misdated import misdated, misdated_flags
from .quality.strays import stray_flags
from .quality.usable import flagged_values, values_without
from .timeline import changes, nearest, timeline
from .tracks.identity import in_order, is_shared, supersession, with_copies
from .tracks.voyages import NO_TRACK, Fixes, Track, cut_into_voyages, rejected_passages
from .transport import Transport


@dataclass(frozen=True, eq=False)
class TrackedVessels:
    reports: pd.DataFrame
    """The current ones, in order, with voyage, area, on_track, in_port and the combined wave heights."""
    superseded: pd.DataFrame
    flags: pd.DataFrame
    tracks: pd.DataFrame
    visits: pd.DataFrame
    last_reports: pd.DataFrame
    """Each vessel's latest accepted time, and how many reports she has."""
    warnings: dict[str, str]


def track_vessels(
    reports: pd.DataFrame,
    flags: pd.DataFrame,
    transports: Mapping[str, Sequence[Transport]],
    areas: Areas,
    overrides: Overrides,
    settings: Settings,
    named: OverrideTargets | None = None,
) -> TrackedVessels:
    """`reports` holds all that some vessels have, under their own names; `transports` their declared voyages."""
    reports = in_order(reports)
    standing, conflicts = supersession(reports)
    superseded = reports.loc[standing.index, ["vessel"]].assign(superseded_by=standing)
    named = named and {decision: with_copies(ids, reports, standing) for decision, ids in named.items()}
    if len(standing):
        reports, flags = reports.drop(standing.index), flags[~flags["report_id"].isin(standing.index)]

    meant_h = misdated(reports, flagged_values(reports.index, flags, LEFT_OUT)[TIME], transports, settings)
    flags = check_reports(reports, join_flags([flags, conflicts, misdated_flags(meant_h)]), overrides, settings, named)
    wrong = flagged_values(reports.index, flags, LEFT_OUT)

    vessels = sorted({*reports["vessel"].unique(), *transports})
    vessel, hours = pd.Index(vessels).get_indexer(pd.Index(reports["vessel"])), to_hours(reports[TIME])
    lat, lon = reports["lat"].to_numpy(), reports["lon"].to_numpy()
    located = np.isfinite(lat + lon) & ~wrong["lat"] & ~wrong["lon"]
    shared, timed = is_shared(reports["vessel"]), ~wrong[TIME]
    times, on_track = timeline(vessel, hours), located & ~shared
    on_track[on_track] = changes(times[on_track])
    may_sail = np.bincount(vessel, weights=(reports["platform"] == "ship").to_numpy(), minlength=len(vessels)) > 0
    fixes = Fixes(vessel[on_track], hours[on_track], lat[on_track], lon[on_track])
    cut = cut_into_voyages(vessels, vessel[timed], hours[timed], fixes, may_sail, transports, settings)
    track, in_port = np.full(len(hours), NO_TRACK), np.zeros(len(hours), dtype=bool)
    track[timed], in_port[timed] = cut.track, cut.in_port
    track[shared] = NO_TRACK
    # A report that is left out whole shapes no voyage, but lies in one, so that the register still shows it.
    rejected = ~timed & ~shared & may_sail[vessel] & _rejected_in_place(reports, flags)
    on_voyage = np.flatnonzero(track != NO_TRACK)
    near = nearest(times[on_voyage], times[~timed], settings.tracks.silence_h)
    track[~timed] = np.append(track[on_voyage], NO_TRACK)[near]
    alone = np.flatnonzero(rejected & (nearest(times[timed], times, settings.tracks.silence_h) < 0))
    track[alone], more = rejected_passages(
        vessels, Fixes(vessel[alone], hours[alone], lat[alone], lon[alone]), cut.tracks, settings.tracks
    )
    tracks = [*cut.tracks, *more]

    legs = _legs(tracks)
    visits = area_visits(legs, areas, settings.tracks.nearest_area_nm)
    in_place = located | (rejected & (track != NO_TRACK))
    area, outside = areas.locate(np.where(in_place, lat, np.nan), lon, settings.tracks.nearest_area_nm)
    area[~in_place] = _area_at(visits, track[~in_place], hours[~in_place])
    for rows, assumed in ((timed, False), (rejected, True)):
        visits = _with_reported_areas(visits, track[rows], area[rows], hours[rows], outside[rows], assumed=assumed)
    remarks = [
        flags_on(reports.index[np.isnan(lat)], POSITION, "no_position"),
        flags_on(reports.index[outside & (area != NO_AREA)], POSITION, "outside_areas"),
        flags_on(reports.index[outside & (area == NO_AREA)], POSITION, "no_climate"),
        *stray_flags(reports, flags, vessel, hours, track, tracks, area, meant_h),
    ]
    visiting = visits["track"].to_numpy()
    ids = pd.array([each.voyage for each in tracks], dtype="str")
    owners = pd.array([each.vessel for each in tracks], dtype="str")
    return TrackedVessels(
        reports=reports.assign(
            voyage=ids.take(track, allow_fill=True),
            area=area,
            on_track=on_track,
            in_port=in_port,
            wave_height_m=values_without(reports, flags, (), ())[WAVES],
            usable_wave_height_m=values_without(reports, flags, LEFT_OUT, ())[WAVES],
        ),
        superseded=superseded,
        flags=join_flags([flags, *remarks]),
        tracks=_table(tracks, legs, track[timed], hours[timed]),
        visits=visits.assign(voyage=ids.take(visiting), vessel=owners.take(visiting)).drop(columns="track"),
        last_reports=reports.loc[timed].groupby("vessel").agg(last_report_utc=(TIME, "max"), reports=(TIME, "size")),
        warnings={each.voyage: each.doubt for each in tracks if each.doubt},
    )


def _rejected_in_place(reports: pd.DataFrame, flags: pd.DataFrame) -> Bools:
    """The reports that an analyst rejected whole, and whose time and position nothing else speaks against."""
    about = flags[flags["column_name"].isin([TIME, POSITION, "lat", "lon"]) & flags["severity"].isin(LEFT_OUT)]
    whole = (about["code"] == "rejected") & (about["column_name"] == TIME)
    rejected, faulty = (reports.index.isin(about.loc[each, "report_id"]) for each in (whole, ~whole))
    return rejected & ~faulty & reports["lat"].notna().to_numpy()


def _legs(tracks: Sequence[Track]) -> Legs:
    """Every leg at sea."""

    def joined(name: str, kind: type) -> np.ndarray:
        return np.concatenate([np.empty(0, dtype=kind), *(getattr(each.path, name) for each in tracks)])

    track = np.repeat(np.arange(len(tracks)), [len(each.path.hours) for each in tracks])
    lat, lon, hours = (joined(name, float) for name in ("lat", "lon", "hours"))
    legs = Legs.joining(track, lat, lon, hours, joined("assumed", bool)[1:])
    return legs[(track[1:] == track[:-1]) & ~joined("in_port", bool)[1:] & (np.diff(hours) > 0)]


def _area_at(visits: pd.DataFrame, track: Ints, hours: Floats) -> Ints:
    """Where each track was at some time, for reports with no accepted position of their own."""
    tracks, areas = np.append(visits["track"], NO_TRACK - 1), np.append(visits["area"], NO_AREA)
    before = np.searchsorted(timeline(visits["track"], visits["start_h"]), timeline(track, hours), side="right") - 1
    chosen = np.where(tracks[before] == track, before, before + 1)
    return np.where(tracks[chosen] == track, areas[chosen], NO_AREA)


def _with_reported_areas(
    visits: pd.DataFrame, track: Ints, area: Ints, hours: Floats, outside: Bools, *, assumed: bool
) -> pd.DataFrame:
    """Add a visit of no length wherever a report lies in an area that its track only touches.

    An `assumed` one gives the area its design values, and has no part in the voyage's.
    """
    opens = changes(track, area) & (track != NO_TRACK)
    moments = pd.DataFrame({"track": track, "area": area, "outside": outside, "start_h": hours})[opens]
    moments = moments.assign(end_h=moments["start_h"], assumed=assumed)
    both = pd.concat([visits, moments], ignore_index=True)
    kept = ~both.duplicated(["track", "area"]) | (both.index < len(visits))
    return both[kept].sort_values(["track", "start_h", "end_h"], ignore_index=True)


def _table(tracks: Sequence[Track], legs: Legs, track: Ints, hours: Floats) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "voyage": pd.array([each.voyage for each in tracks], dtype="str"),
            "vessel": pd.array([each.vessel for each in tracks], dtype="str"),
            "ended": [each.ended for each in tracks],
            "in_doubt": [each.doubt is not None for each in tracks],
            "remaining_h": [each.remaining_h for each in tracks],
            "route_lat": [each.path.lat for each in tracks],
            "route_lon": [each.path.lon for each in tracks],
            "route_hours": [each.path.hours for each in tracks],
            "route_assumed": [each.path.assumed for each in tracks],
            "reports": np.bincount(track[track != NO_TRACK], minlength=len(tracks)),
            "hours": np.bincount(legs.track, legs.end_h - legs.start_h, minlength=len(tracks)),
            "distance_nm": np.bincount(legs.track, legs.length_nm, minlength=len(tracks)),
        }
    )
    reported = pd.Series(hours).groupby(track).agg(["min", "max"]).reindex(table.index)
    ends = np.array([each.path.hours[[0, -1]] if len(each.path.hours) else [np.nan] * 2 for each in tracks]).reshape(
        -1, 2
    )
    return table.assign(
        first_report_utc=to_times(reported["min"]),
        last_report_utc=to_times(reported["max"]),
        started_utc=to_times(np.fmin(ends[:, 0], reported["min"])),
        ended_utc=to_times(np.fmax(ends[:, 1], reported["max"])),
    )
