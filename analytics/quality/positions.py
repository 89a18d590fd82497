"""Positions where no ship can be, and positions that her speed cannot explain."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats, Ints
from ...models.logs.columns import POSITION
from ...models.logs.flags import Details, details, flags_on
from ...models.navigation.clock import to_times
from ...models.navigation.coast import is_land, river_distance_nm, shore_distance_nm
from ...models.navigation.sphere import distance_nm
from ...models.settings.logs import QualitySettings
from ..tracks.voyages import Fixes
from .position_outliers import MIRRORS, SPEED_FACTOR, FixChain, Reach, find_outliers, speed_limits
from .usable import ShipSeries

_MIRRORED = np.array([f" It fits the track with its {parts} in the other hemisphere." for parts in MIRRORS])


def jump_flags(series: ShipSeries) -> Iterator[pd.DataFrame]:
    """Flags on the fixes that the ship cannot have reached, and on the breaks that no single fix explains."""
    reports, vessel, hours, wrong, settings = series.reports, series.vessel, series.hours, series.wrong, series.settings
    ids = reports.index.to_numpy()
    fixes = Fixes(vessel, hours, reports["lat"].to_numpy(), reports["lon"].to_numpy())
    located = series.one_ship & np.isfinite(fixes.lat + fixes.lon)
    trusted = located & ~wrong["lat"] & ~wrong["lon"]
    rows = np.flatnonzero(trusted)
    if len(rows) < 2:
        return
    lat, lon = fixes.lat[rows], fixes.lon[rows]
    leg_nm, leg_h = np.append(0, distance_nm(lat[:-1], lon[:-1], lat[1:], lon[1:])), np.diff(hours[rows], prepend=0)
    timed = (np.diff(vessel[rows], prepend=-1) == 0) & (leg_h > 0)
    limits_kn = speed_limits(vessel[rows[timed]], leg_nm[timed] / leg_h[timed], vessel.max() + 1, settings.quality)
    logged_kn = np.where(wrong["speed_kn"], np.nan, reports["speed_kn"])
    reach = Reach(fixes, np.fmax(limits_kn[vessel], SPEED_FACTOR * logged_kn))

    outliers, before, after = find_outliers(FixChain(reach, rows, leg_nm, settings))
    for these, those in ((before, after), (after, before)):
        yield flags_on(ids[these], POSITION, "track_break", _describe(reach, these, those))
    # A position that is already wrong, as one inland is, may yet be explained by a hemisphere.
    misplaced = np.flatnonzero(located & ~trusted)
    trusted[outliers] = False
    anchors = np.flatnonzero(trusted)
    anchor = _anchor(reach, misplaced, anchors)
    mirrored = (anchor >= 0) & reach.mirror_fits(misplaced, anchor).any(axis=0)
    mirrored &= fixes.apart_nm(misplaced, anchor) > reach.allowed_nm(misplaced, anchor)
    jumped = np.append(outliers, misplaced[mirrored])
    yield flags_on(ids[jumped], POSITION, "jump", _describe(reach, jumped, _anchor(reach, jumped, anchors)))


def _anchor(reach: Reach, rows: Ints, anchors: Ints) -> Ints:
    """Of the ship's good fixes before and after each row, the one that is farther out of reach; -1 with neither."""
    place = np.searchsorted(anchors, rows)
    sides = anchors[np.maximum(place - 1, 0)], anchors[np.minimum(place, len(anchors) - 1)]
    vessel = reach.fixes.vessel
    earlier, later = (
        np.where(vessel[side] == vessel[rows], reach.fixes.apart_nm(rows, side) - reach.allowed_nm(rows, side), -np.inf)
        for side in sides
    )
    return np.where(np.isinf(np.maximum(earlier, later)), -1, np.where(earlier >= later, *sides))


def _describe(reach: Reach, these: Ints, those: Ints) -> Details:
    apart_nm, fits = reach.fixes.apart_nm(these, those), reach.mirror_fits(these, those)
    return details(
        "It is {:,.0f} nm and {:.1f} h from the fix of {:%Y-%m-%d %H:%M}, at a limit of {:.0f} kn.{}{}",
        apart_nm,
        reach.hours(these, those),
        to_times(reach.fixes.hours[those]),
        reach.speed_kn(these, those),
        np.where(apart_nm <= reach.allowed_nm(these, those), " It belongs to a run that is out of reach.", ""),
        np.where(fits.any(axis=0), _MIRRORED[fits.argmax(axis=0)], ""),
    )


def position_flags(ids: Ints, lat: Floats, lon: Floats, settings: QualitySettings) -> Iterator[pd.DataFrame]:
    yield flags_on(ids[(lat == 0) & (lon == 0)], POSITION, "zero_position")
    rows = np.flatnonzero(np.isfinite(lat + lon))
    rows = rows[is_land(lat[rows], lon[rows])]
    shore_nm = -shore_distance_nm(lat[rows], lon[rows])
    rows, shore_nm = rows[shore_nm > settings.inland_nm], shore_nm[shore_nm > settings.inland_nm]
    river_nm = river_distance_nm(lat[rows], lon[rows])
    afloat = river_nm <= settings.river_nm
    why = details("{:.0f} nm from a sea or lake, and {:.0f} nm from a river.", shore_nm.round(), river_nm.round())
    yield flags_on(ids[rows[afloat]], POSITION, "on_river", why[afloat])
    yield flags_on(ids[rows[~afloat]], POSITION, "inland", why[~afloat])
