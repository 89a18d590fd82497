"""From the stored reports of some vessels to their current reports, each with its flags, voyage and area.

`track_vessels` is the entry point. A track is one voyage's sailed route, and a visit is a track's stay in one area.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..models.climate.areas import NO_AREA, Areas, Legs, area_visits
from ..models.core.arrays import Bools, Floats, Ints
from ..models.logs.columns import POSITION, TIME, WAVES
from ..models.logs.flags import LEFT_OUT, join_flags
from ..models.logs.overrides import Overrides
from ..models.navigation.clock import to_hours, to_times
from ..models.settings import Settings
from .quality import OverrideTargets, PlacedReports, check_placement, check_reports
from .quality.usable import flagged_values, values_without
from .timeline import changes, nearest, nearest_value, timeline
from .tracks.identity import in_order, is_shared, shared_remarks, supersession, with_copies
from .tracks.voyages import NO_TRACK, Fixes, Track, rejected_passages, split_into_voyages
from .transport import Transport


@dataclass(frozen=True, eq=False)
class TrackedVessels:
    reports: pd.DataFrame
    """The current reports, in order, with `voyage`, `area`, `on_track`, `in_port` and the combined wave heights."""
    superseded: pd.DataFrame
    """The reports that a later one replaces."""
    flags: pd.DataFrame
    tracks: pd.DataFrame
    visits: pd.DataFrame
    last_reports: pd.DataFrame
    """Each vessel's latest accepted time, and how many reports she has."""
    warnings: dict[str, str]
    """By voyage, why its start or end is in doubt."""


def track_vessels(
    reports: pd.DataFrame,
    flags: pd.DataFrame,
    transports: Mapping[str, Sequence[Transport]],
    areas: Areas,
    overrides: Overrides,
    settings: Settings,
    targets: OverrideTargets | None = None,
) -> TrackedVessels:
    """The tracks of some vessels, from all their `reports` and, by vessel, their declared voyages."""
    # 1. Keep the latest report of each ship and time.
    reports = in_order(reports)
    reports = reports.assign(remarks=shared_remarks(reports))
    replaced_by, conflicts = supersession(reports)
    superseded = reports.loc[replaced_by.index, ["vessel"]].assign(superseded_by=replaced_by)
    targets = targets and {decision: with_copies(ids, reports, replaced_by) for decision, ids in targets.items()}
    if len(replaced_by):
        reports, flags = reports.drop(replaced_by.index), flags[~flags["report_id"].isin(replaced_by.index)]

    # 2. Flag the values that are wrong or doubtful.
    flags, meant_h = check_reports(reports, join_flags([flags, conflicts]), transports, overrides, settings, targets)

    # 3. Give each report its voyage, and then its area.
    positions = _Positions(reports, flags, sorted({*reports["vessel"].unique(), *transports}))
    tracks, track, in_port = positions.voyages(transports, settings)
    legs = _legs(tracks)
    area, outside, visits = positions.areas(track, legs, areas, settings.tracks.nearest_area_nm)
    placed = PlacedReports(reports, flags, tracks, positions.vessel, positions.hours, track, area, outside)

    table = _track_table(tracks, legs, track[positions.timed], positions.hours[positions.timed])
    names = table[["voyage", "vessel"]]
    by_vessel = reports.loc[positions.timed, ["vessel", TIME]].groupby("vessel")
    return TrackedVessels(
        reports=reports.assign(
            voyage=names["voyage"].array.take(track, allow_fill=True),
            area=area,
            on_track=positions.on_track,
            in_port=in_port,
            wave_height_m=values_without(reports, flags, (), ())[WAVES],
            usable_wave_height_m=values_without(reports, flags, LEFT_OUT, ())[WAVES],
        ),
        superseded=superseded,
        flags=join_flags([flags, *check_placement(placed, meant_h)]),
        tracks=table,
        visits=visits.join(names, on="track").drop(columns="track"),
        last_reports=by_vessel.agg(last_report_utc=(TIME, "max"), reports=(TIME, "size")),
        warnings={each.voyage: each.warning for each in tracks if each.warning},
    )


class _Positions:
    """When and where each report was made, and which of those the flags leave usable."""

    def __init__(self, reports: pd.DataFrame, flags: pd.DataFrame, vessels: Sequence[str]) -> None:
        wrong = flagged_values(reports.index, flags, LEFT_OUT)
        codes, names = pd.factorize(reports["vessel"])
        self.vessels, self.vessel = vessels, pd.Index(vessels).get_indexer(names)[codes]
        self.hours, self.lat, self.lon = to_hours(reports[TIME]), reports["lat"].to_numpy(), reports["lon"].to_numpy()
        self.times = timeline(self.vessel, self.hours)
        self.timed, self.located = ~wrong[TIME], np.isfinite(self.lat + self.lon) & ~wrong["lat"] & ~wrong["lon"]
        self.shared = is_shared(reports["vessel"])
        self.is_ship = np.bincount(self.vessel, (reports["platform"] == "ship").to_numpy(), len(vessels)) > 0
        self.on_track = self.located & ~self.shared
        self.on_track[self.on_track] = changes(self.times[self.on_track])  # one fix to a moment
        self.rejected = ~self.timed & ~self.shared & self.is_ship[self.vessel] & _only_rejected(reports, flags)

    def voyages(
        self, transports: Mapping[str, Sequence[Transport]], settings: Settings
    ) -> tuple[list[Track], Ints, Bools]:
        """The tracks; and for each report, its index in those or `NO_TRACK`, and whether she was in port."""
        timed, times, silence_h = self.timed, self.times, settings.tracks.silence_h
        track, in_port = np.full(len(times), NO_TRACK), np.zeros(len(times), dtype=bool)
        fixes = self._fixes(self.on_track)
        tracks, track[timed], in_port[timed] = split_into_voyages(
            self.vessels, self.vessel[timed], self.hours[timed], fixes, self.is_ship, transports, settings
        )
        track[self.shared] = NO_TRACK
        # A report that is left out whole shapes no voyage. It is still put in one, so that its exceedances are listed.
        on_voyage = track != NO_TRACK
        track[~timed] = nearest_value(times[on_voyage], track[on_voyage], times[~timed], silence_h, NO_TRACK)
        alone = self.rejected & (nearest(times[timed], times, silence_h) < 0)
        track[alone], more = rejected_passages(self.vessels, self._fixes(alone), tracks, settings.tracks)
        return [*tracks, *more], track, in_port

    def areas(self, track: Ints, legs: Legs, areas: Areas, nearest_nm: float) -> tuple[Ints, Bools, pd.DataFrame]:
        """Each report's area, whether it lies outside that, and the tracks' visits."""
        visits, hours = area_visits(legs, areas, nearest_nm), self.hours
        located = self.located | (self.rejected & (track != NO_TRACK))
        area, outside = areas.locate(np.where(located, self.lat, np.nan), self.lon, nearest_nm)
        area[~located] = _area_at(visits, track[~located], hours[~located])
        for rows, assumed in ((self.timed, False), (self.rejected, True)):
            visits = _with_reported_areas(visits, track[rows], area[rows], hours[rows], outside[rows], assumed=assumed)
        return area, outside, visits

    def _fixes(self, rows: Bools) -> Fixes:
        return Fixes(self.vessel[rows], self.hours[rows], self.lat[rows], self.lon[rows])


def _only_rejected(reports: pd.DataFrame, flags: pd.DataFrame) -> Bools:
    """The reports that an analyst rejected whole, and whose time and position have no other flag."""
    about = flags[flags["column_name"].isin([TIME, POSITION, "lat", "lon"]) & flags["severity"].isin(LEFT_OUT)]
    whole = (about["code"] == "rejected") & (about["column_name"] == TIME)
    rejected, faulty = (reports.index.isin(about.loc[each, "report_id"]) for each in (whole, ~whole))
    return rejected & ~faulty & reports["lat"].notna().to_numpy()


def _legs(tracks: Sequence[Track]) -> Legs:
    """Every leg at sea, from one point of a track to the next."""

    def joined(name: str, kind: type) -> np.ndarray:
        return np.concatenate([np.empty(0, dtype=kind), *(getattr(each.path, name) for each in tracks)])

    track = np.repeat(np.arange(len(tracks)), [len(each.path.hours) for each in tracks])
    lat, lon, hours = (joined(name, float) for name in ("lat", "lon", "hours"))
    legs = Legs.joining(track, lat, lon, hours, joined("assumed", bool)[1:])
    return legs[(track[1:] == track[:-1]) & ~joined("in_port", bool)[1:] & (np.diff(hours) > 0)]


def _area_at(visits: pd.DataFrame, track: Ints, hours: Floats) -> Ints:
    """The area that each track was in at some time, for reports with no accepted position of their own."""
    tracks, areas = np.append(visits["track"], NO_TRACK - 1), np.append(visits["area"], NO_AREA)
    before = np.searchsorted(timeline(visits["track"], visits["start_h"]), timeline(track, hours), side="right") - 1
    chosen = np.where(tracks[before] == track, before, before + 1)
    return np.where(tracks[chosen] == track, areas[chosen], NO_AREA)


def _with_reported_areas(
    visits: pd.DataFrame, track: Ints, area: Ints, hours: Floats, outside: Bools, *, assumed: bool
) -> pd.DataFrame:
    """The visits, with one of no length added wherever a report lies in an area that its track only touches.

    An `assumed` one gives the area its design values, and has no part in the voyage's.
    """
    opens = changes(track, area) & (track != NO_TRACK)
    moments = pd.DataFrame({"track": track, "area": area, "outside": outside, "start_h": hours})[opens]
    moments = moments.assign(end_h=moments["start_h"], assumed=assumed)
    both = pd.concat([visits, moments], ignore_index=True)
    kept = ~both.duplicated(["track", "area"]) | (both.index < len(visits))
    return both[kept].sort_values(["track", "start_h", "end_h"], ignore_index=True)


def _track_table(tracks: Sequence[Track], legs: Legs, track: Ints, hours: Floats) -> pd.DataFrame:
    """A row for each track. `track` and `hours` are those of the reports."""
    table = pd.DataFrame(
        {
            "voyage": pd.array([each.voyage for each in tracks], dtype="str"),
            "vessel": pd.array([each.vessel for each in tracks], dtype="str"),
            "ended": [each.ended for each in tracks],
            "in_doubt": [each.warning is not None for each in tracks],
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
    ends = np.array([each.path.hours[[0, -1]] if len(each.path.hours) else [np.nan] * 2 for each in tracks])
    start_h, end_h = ends.reshape(-1, 2).T
    return table.assign(
        first_report_utc=to_times(reported["min"]),
        last_report_utc=to_times(reported["max"]),
        started_utc=to_times(np.fmin(start_h, reported["min"])),
        ended_utc=to_times(np.fmax(end_h, reported["max"])),
    )
