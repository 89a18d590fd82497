"""Mistyped dates. Each ship is judged by her own reports, so the result is the same in any batch of ships."""

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.logs.columns import TIME
from ...models.logs.flags import details, flags_on
from ...models.navigation.clock import to_hours
from ...models.navigation.sphere import distance_nm
from ...models.settings.logs import QualitySettings
from .position_outliers import POSITION_SLACK_NM

MOST_STRAYS = 8
"""More reports than this, close together in time, are never taken to have a mistyped date."""
_LIFETIME_YEARS = 25
_WITNESS_H = 48
_YEAR_DAYS = 365.25
_YEAR_SLIP_DAYS = 3
"""With its year corrected, a report lies this close to the one on the next line."""


def stray_dates(reports: pd.DataFrame, settings: QualitySettings) -> pd.DataFrame:
    """Flags on a few reports that are far in time from the ship's others in their file, and out of sequence there."""
    ids, days = reports.index.to_numpy(), to_hours(reports[TIME]) / 24
    vessel = pd.factorize(reports["vessel"])[0]
    order = np.lexsort((ids, vessel))
    ids, days, vessel, file_id = ids[order], days[order], vessel[order], reports["file_id"].to_numpy()[order]
    log = np.cumsum((np.diff(vessel, prepend=-1) != 0) | (np.diff(file_id, prepend=-1) != 0))
    leaps = (np.abs(np.diff(days)) > settings.stray_date_days) & (vessel[1:] == vessel[:-1])
    suspect = np.isin(vessel, vessel[1:][leaps])
    if not suspect.any():
        return flags_on([], TIME, "stray_date")
    order, ids, days, vessel, log = order[suspect], ids[suspect], days[suspect], vessel[suspect], log[suspect]
    beside = _out_of_sequence(log, days, settings)
    places = reports[["lat", "lon", "file_id"]].take(order)
    beside[_on_her_track(np.flatnonzero(beside >= 0), places, vessel, days, settings)] = -1
    beside = np.where(beside >= 0, beside, _long_after(vessel, days))
    rows = np.flatnonzero(beside >= 0)
    other = np.datetime_as_string(reports[TIME].to_numpy()[order[beside[rows]]], unit="D")
    why = details("It is {:,.0f} days from the report beside it, of {}.", np.abs(days - days[beside])[rows], other)
    return flags_on(ids[rows], TIME, "stray_date", why)


def _spells(group: Ints, days: Floats, gap_days: float) -> tuple[Ints, Ints]:
    """Each report's spell of reporting, numbered in order of group and time, and the rows in that order."""
    order = np.lexsort((days, group))
    opens = (np.diff(group[order], prepend=-1) != 0) | (np.diff(days[order], prepend=0) > gap_days)
    spell = np.empty(len(days), dtype=np.int64)
    spell[order] = np.cumsum(opens) - 1
    return spell, order


def _out_of_sequence(log: Ints, days: Floats, settings: QualitySettings) -> Ints:
    """For each report with a mistyped date, the row beside it that shows it; for the others, -1.

    A short spell is mistyped if it interrupts a longer one. Anywhere else it may be a new voyage, and is
    mistyped only if it is out by whole years or by a ship's lifetime.
    """
    spell, _ = _spells(log, days, settings.stray_date_days)
    size = np.bincount(spell)[spell]
    first = np.flatnonzero(np.diff(spell, prepend=-1))
    last = np.append(first[1:], len(spell)) - 1
    before, after = np.maximum(first - 1, 0), np.minimum(last + 1, len(spell) - 1)

    def outnumbered(other: Ints) -> Bools:
        return (log[other] == log[first]) & (size[other] > size[first]) & (size[first] <= MOST_STRAYS)

    def years_out(own: Ints, other: Ints) -> Bools:
        years = np.abs(days[own] - days[other]) / _YEAR_DAYS
        whole = (years > 0.5) & (np.abs(years - years.round()) * _YEAR_DAYS <= _YEAR_SLIP_DAYS)
        return outnumbered(other) & (whole | (years > _LIFETIME_YEARS))

    interrupts = outnumbered(before) & (spell[before] == spell[after])
    beside = np.select([interrupts | years_out(first, before), years_out(last, after)], [before, after], -1)
    return np.repeat(beside, last - first + 1)


def _on_her_track(rows: Ints, reports: pd.DataFrame, vessel: Ints, days: Floats, settings: QualitySettings) -> Ints:
    """Those of the rows whose date is confirmed by another file, which has the ship close by at about that time."""
    lat, lon, file_id = (reports[name].to_numpy() for name in ("lat", "lon", "file_id"))
    confirmed = np.zeros(len(rows), dtype=bool)
    for index, row in enumerate(rows.tolist()):
        own = slice(*np.searchsorted(vessel, [vessel[row], vessel[row] + 1]))
        apart_h = np.where(
            (file_id[own] != file_id[row]) & np.isfinite(lat[own]), 24 * np.abs(days[own] - days[row]), np.inf
        )
        other, hours = own.start + int(apart_h.argmin()), apart_h.min()
        reach_nm = settings.least_speed_limit_kn * hours + POSITION_SLACK_NM
        confirmed[index] = hours <= _WITNESS_H and distance_nm(lat[row], lon[row], lat[other], lon[other]) <= reach_nm
    return rows[confirmed]


def _long_after(vessel: Ints, days: Floats) -> Ints:
    """Like `_out_of_sequence`, for a few reports long after all the ship's others: they may be a file's only ones."""
    spell, order = _spells(vessel, days, _LIFETIME_YEARS * _YEAR_DAYS)
    sizes = np.bincount(spell)
    size, earlier = sizes[spell], np.maximum(spell - 1, 0)
    before = order[np.cumsum(sizes) - 1][earlier]
    strays = (vessel[before] == vessel) & (size < sizes[earlier]) & (size <= MOST_STRAYS)
    return np.where(strays, before, -1)
