"""Reports that lie outside a voyage only by a time that is in doubt. Its verdicts must allow for their values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.logs.columns import COLUMNS, MAGNITUDES, TIME, WAVES
from ...models.logs.flags import LEFT_OUT, flags_on
from ..timeline import nearest, timeline
from ..tracks.voyages import NO_TRACK, Track
from .usable import HEIGHTS, has_flag, values_without

_WIDEST_ZONE_H = COLUMNS["utc_offset_h"].high
_YEAR_H = 8766


@dataclass(frozen=True, eq=False)
class PlacedReports:
    """Current reports in order of vessel and time. Each array has a row for each."""

    reports: pd.DataFrame
    flags: pd.DataFrame
    tracks: Sequence[Track]
    vessel: Ints
    hours: Floats
    track: Ints
    """An index into `tracks`, or `NO_TRACK`."""
    area: Ints
    outside: Bools
    """Whether it lies outside every area, so that it has the nearest or none."""


def stray_flags(placed: PlacedReports, meant_h: pd.Series) -> Iterator[pd.DataFrame]:
    """For each stray, flags on its host: the report that it would lie next to, whose values could be the stray's.

    `meant_h` is the time that was probably meant, by report, where the track shows it.
    """
    ids, vessel, track = placed.reports.index, placed.vessel, placed.track
    misdated = np.flatnonzero(has_flag(ids, placed.flags, "stray_date", "wrong") & (track == NO_TRACK))
    if len(misdated):
        why = "its date is far out of sequence. Correct the date, or reject the report in overrides.toml"
        redated = ids[misdated].isin(meant_h.index)
        yield from _flags(placed, *_next_in_file(placed, misdated[~redated]), why)
        strays, aboard = misdated[redated], np.flatnonzero(track != NO_TRACK)
        meant = timeline(vessel[strays], meant_h[ids[strays]])
        near = nearest(timeline(vessel[aboard], placed.hours[aboard]), meant, _YEAR_H)
        crossing = np.where(track == NO_TRACK, -1, pd.MultiIndex.from_arrays([track, placed.area]).factorize()[0])
        yield from _flags(placed, strays[near >= 0], aboard[near[near >= 0]], why, crossing)
    if (unzoned := has_flag(ids, placed.flags, "assumed_zone", "note")).any():
        why = "it lies outside the voyage only if its time is UTC. State the log's zone"
        yield from _flags(placed, *_near_an_end(placed, unzoned), why)


def _next_in_file(placed: PlacedReports, strays: Ints) -> tuple[Ints, Ints]:
    """The strays whose file has the ship on a voyage, and for each the nearest such report by its place there."""
    log = pd.MultiIndex.from_arrays([placed.vessel, placed.reports["file_id"]]).factorize()[0]
    ids = placed.reports.index.to_numpy()
    places = timeline(log, ids - pd.Series(ids).groupby(log).transform("min"))
    hosts = np.flatnonzero(placed.track != NO_TRACK)
    hosts = hosts[np.argsort(places[hosts])]
    found = nearest(places[hosts], places[strays], len(ids))
    return strays[found >= 0], hosts[found[found >= 0]]


def _near_an_end(placed: PlacedReports, unzoned: Bools) -> tuple[Ints, Ints]:
    """The reports that another zone would bring into a declared voyage, each with that voyage's first or last."""
    vessel, track = placed.vessel, placed.track
    times, strays, hosts = timeline(vessel, placed.hours), [track[:0]], [track[:0]]
    ends = pd.Series(np.arange(len(track))).groupby(track).agg(["min", "max"]).drop(NO_TRACK, errors="ignore")
    for number, first, last in ends.itertuples():
        if (window_h := placed.tracks[number].window_h) is None:
            continue
        spans_h = ([window_h[0] - _WIDEST_ZONE_H, window_h[0]], [window_h[1], window_h[1] + _WIDEST_ZONE_H])
        for host, span_h in zip((first, last), spans_h, strict=True):
            near = np.arange(*np.searchsorted(times, timeline(vessel[host], span_h)))
            near = near[unzoned[near]]
            strays.append(near)
            hosts.append(np.full(len(near), host))
    return np.concatenate(strays), np.concatenate(hosts)


def _flags(
    placed: PlacedReports, strays: Ints, hosts: Ints, why: str, crossing: Ints | None = None
) -> Iterator[pd.DataFrame]:
    """Flags on the hosts whose stray has the higher value, unless that value is wrong for another reason.

    With each report's `crossing` of an area, it must be higher than every value of its host's crossing.
    """
    if len(strays) == 0:
        return
    reports, flags, alone = placed.reports, placed.flags, crossing is None
    crossing = np.arange(len(reports)) if crossing is None else crossing
    rows = np.union1d(strays, np.flatnonzero(np.isin(crossing, crossing[hosts])))
    chosen = reports.iloc[rows]
    own = flags[flags["report_id"].isin(chosen.index) & (flags["code"] != "stray_date")]
    at_most = own[own["could_be"].notna() & own["column_name"].isin(MAGNITUDES)]
    highest = at_most.pivot_table("could_be", "report_id", "column_name", "max").reindex(chosen.index)
    usable = values_without(chosen, own, ("wrong",) if alone else LEFT_OUT)
    worst = values_without(
        chosen.assign(**{str(name): np.fmax(chosen[name], highest[name]) for name in highest}), own, ("wrong",)
    )
    for column in (WAVES, *(name for name in MAGNITUDES if name not in HEIGHTS)):
        could_be = worst[column][np.searchsorted(rows, strays)]
        known = pd.Series(np.nan_to_num(usable[column])).groupby(crossing[rows]).max()
        higher = could_be > known[crossing[hosts]].to_numpy()
        said = reports.iloc[strays[higher]][["source_line", TIME]].itertuples(index=False)
        texts = [f"It is on line {line}, at {time:%Y-%m-%d %H:%M}, and {why}." for line, time in said]
        yield flags_on(reports.index[hosts[higher]], column, "beside_stray", texts, could_be[higher])
