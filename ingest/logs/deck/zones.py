"""The zone of each report: from its cell, its header, a column, a second clock, the titles or a setting."""

import math
from dataclasses import replace

import numpy as np

from ....models.core.arrays import Floats
from ....models.core.units import DAY_S
from ....models.logs.columns import TIME
from ...text.dates import read_zone
from ...text.numbers import DITTO, carried_down, distinct, folded, is_missing, last_where
from .fields import ZONES
from .table import DeckTable
from .time_columns import LoggedTimes
from .track import LoggedTrack

_FITS_LONGITUDE_H = 1.5
_MISSES_LONGITUDE_H = 2.5


def offsets_of(
    table: DeckTable, clock: LoggedTimes, other: LoggedTimes | None, as_logged: Floats, track: LoggedTrack
) -> tuple[Floats, Floats | None]:
    """The hours to take from each logged time; and ship's time less UTC, if the log is kept in ship's time."""
    in_cells = ~np.isnan(clock.offset_h)
    if clock.local.any() and (by_two_clocks := in_cells & clock.local).any():
        clock = replace(clock, offset_h=np.where(by_two_clocks, _by_longitude(clock.offset_h, track), clock.offset_h))
    in_utc = ~in_cells & (clock.utc | (clock.says("utc") & ~clock.local))
    # A log with +00:00 throughout is in UTC, and says nothing of the ship's clock.
    if in_cells.any() and not clock.offset_h[in_cells].any():
        in_cells, in_utc = np.zeros_like(in_cells), in_utc | in_cells
    open_rows = ~in_cells & ~in_utc & track.reports & ~np.isnan(as_logged)
    offset_h = _from_columns(table, clock, other, as_logged, track)
    rule = "The zone is missing or cannot be read. Write one such as +2 or -3:30."
    if offset_h is None and open_rows.any():
        offset_h = _from_setting(table, clock, track, others_have_zones=bool((in_cells | in_utc).any()))
        rule = "The time has no zone, and none can be found for it. Add one such as +02:00 or Z."
        if offset_h is None:
            if table.setting("utc_offset_h")[0] is None:
                table.draft.flag(open_rows, TIME, "assumed_zone")
            return np.zeros(len(table)), None
        offset_h = np.where(in_utc, np.nan, offset_h)
    elif offset_h is not None and (columns := table.columns.of(*ZONES)):
        table.draft.reject(open_rows & np.isnan(offset_h), lambda row: f"{table.quote(columns[0][0], row)}. {rule}")
    if offset_h is None and not in_cells.any():
        return np.zeros(len(table)), None
    offset_h = clock.offset_h if offset_h is None else offset_h
    offset_h = np.where(in_cells, clock.offset_h, offset_h)
    table.draft.reject(open_rows & np.isnan(offset_h), rule)
    return np.where(in_utc, 0, offset_h), offset_h


def _from_columns(
    table: DeckTable, clock: LoggedTimes, other: LoggedTimes | None, as_logged: Floats, track: LoggedTrack
) -> Floats | None:
    if stated := next((field.stated_zone for _, field in clock.columns if field.stated_zone), None):
        return np.full(len(table), read_zone(stated)[0])
    offset_h = _zone_column(table, track)
    if offset_h is not None or other is None or not np.isfinite(other.seconds).any():
        return offset_h
    ahead = (np.where(np.isinf(other.seconds), np.nan, other.seconds) - as_logged % DAY_S) / 3600
    offset_h = _by_longitude(ahead if clock.says("utc") else -ahead, track)
    if not clock.says("utc") and not any(field.says("local") for _, field in clock.columns if field.target != "time"):
        table.warnings.append("The log has both UTC and ship's time, and one date: assumed to be the ship's date.")
    return np.where(np.abs(offset_h) <= 14, offset_h, np.nan)


def _by_longitude(ahead_h: Floats, track: LoggedTrack) -> Floats:
    """Two clocks give the zone but for a whole day, which the longitude settles."""
    solar = np.nan_to_num(track.lon[last_where(~np.isnan(track.lon))] / 15)
    return ((ahead_h - solar + 12) % 24 - 12 + solar).round(6)


def _zone_column(table: DeckTable, track: LoggedTrack) -> Floats | None:
    columns = [column for column in table.columns.of(*ZONES) if table.cells(column[0]).null_count < len(table)]
    if not columns:
        return None
    index, field = min(columns, key=lambda column: column[1].rank)
    texts, name = distinct(table.cells(index)).map(folded), table.columns.name(index)
    hours, explicit = texts.map(read_zone).columns(2)
    if field.target == "zone" and np.isnan(hours).all() and not any("/" in text for text in texts.entries):
        table.warnings.append(f"{name} holds no time zones, and was not read.")
        return None
    if field.target == "zone_description":
        hours = np.where(explicit, hours, 0 - hours)
    if field.target != "utc_offset_h" or not track.reports.any() or field.terms != {"utc", "offset", "h"}:
        hours = hours[carried_down(texts.where(is_missing), texts.where(DITTO.__contains__), track.reports)]
    judged = track.reports & ~np.isnan(hours + track.lon) & (explicit == 0)
    if judged.any() and not field.mapped:
        as_read, reverse = (
            np.median(np.abs((sign * hours - track.lon / 15 + 12) % 24 - 12)[judged]) for sign in (1, -1)
        )
        if reverse <= _FITS_LONGITUDE_H and as_read >= _MISSES_LONGITUDE_H:
            finding = f"{name} fits the longitudes only with its sign reversed."
            remedy = 'In a mapping, make it "utc_offset_h" (east positive) or "zone_description" (west positive).'
            if field.target == "zone":
                raise table.ambiguity(f"{finding} {remedy}")
            table.warnings.append(f"{finding} It was read as its header says. {remedy}")
    return hours


def _from_setting(
    table: DeckTable, clock: LoggedTimes, track: LoggedTrack, *, others_have_zones: bool
) -> Floats | None:
    """The offsets that `utc_offset_h` gives, or None if the times are taken as UTC."""
    zone, from_workspace = table.setting("utc_offset_h")
    names = " and ".join(table.columns.name(index) for index, _ in clock.columns)
    ships_time = clock.says("local") or clock.local.any() or table.stated.ships_time
    if zone is None and ships_time:
        raise table.ambiguity(
            f'{names}: the log is in ship\'s time, and gives no zone. Add a "UTC offset", or set utc_offset_h '
            '(hours, or "nautical") under [logs] in hindsea.toml or in a mapping.',
            'utc_offset_h = 0  # ship\'s time less UTC, or "nautical"',
        )
    if others_have_zones and from_workspace and not ships_time:
        return np.full(len(table), np.nan)
    if from_workspace:
        assumed = "nautical time" if zone == "nautical" else f"UTC{zone:+g}" if zone else "UTC"
        table.warnings.append(f"No zone is given for {names}: assumed {assumed} (the setting logs.utc_offset_h).")
    if zone != "nautical":
        return np.full(len(table), float(zone or 0)) if zone or ships_time or others_have_zones else None
    source = last_where(~np.isnan(track.lon))
    known = (source >= 0) & (track.ships[source] == track.ships)
    return np.where(known, np.floor(track.lon[source] / 15 + 0.5), math.nan)
