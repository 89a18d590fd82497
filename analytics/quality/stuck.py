"""Values that stay the same for too long: a dead sensor, or a line copied down the page."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats, Ints
from ...models.logs.columns import ACCELERATIONS, COLUMNS, POSITION
from ...models.logs.flags import details, flags_on
from ..timeline import changes
from .usable import HEIGHTS, ShipSeries

_MOTIONS = tuple(name for name in COLUMNS if name.startswith(("roll", "pitch", "heave")) and "period" not in name)
_WATCHED = (*HEIGHTS, "wind_speed_kn", "wind_max_kn", *_MOTIONS)
_HEADWAY_KN = 3
_LEAST_REPORTS = 12


def stuck_flags(series: ShipSeries) -> Iterator[pd.DataFrame]:
    """Flags on values that never change. Only doubtful, since steady weather exists. A visual 0 is a calm."""
    reports, ids, rules = series.reports, series.reports.index.to_numpy(), series.settings.quality
    lat, lon, speed_kn = (reports[name].to_numpy() for name in ("lat", "lon", "speed_kn"))
    yield from _frozen_accelerometers(series)
    for measured, least_h in ((False, rules.stuck_visual_h), (True, rules.stuck_measured_h)):
        kind = series.one_ship & (reports["measured"].to_numpy() == measured)
        if not kind.any():
            continue
        for name in _WATCHED:
            values = reports[name].to_numpy()
            rows = np.flatnonzero(kind & ~np.isnan(values))
            rows, count, lasted_h = _long_runs(series, rows, changes(values[rows]), series.vessel, least_h)
            odd = (values[rows] != 0) | (measured and name not in HEIGHTS)
            why = details("{:.3g} in {} reports over {:.0f} h.", values[rows[odd]], count[odd], lasted_h[odd])
            yield flags_on(ids[rows[odd]], name, "stuck", why)
        rows = np.flatnonzero(kind & ~np.isnan(lat))
        moved = changes(lat[rows], lon[rows], speed_kn[rows] > _HEADWAY_KN)
        rows, count, lasted_h = _long_runs(series, rows, moved, series.vessel, rules.stuck_measured_h)
        odd = speed_kn[rows] > _HEADWAY_KN
        why = details("The same in {} reports over {:.0f} h, which all log headway.", count[odd], lasted_h[odd])
        yield flags_on(ids[rows[odd]], POSITION, "stuck", why)


def _frozen_accelerometers(series: ShipSeries) -> Iterator[pd.DataFrame]:
    """Flags on accelerations that are 0 or never change. Wrong, since a dead sensor would pass for a gentle voyage.

    Sensors report side by side, so each is followed on its own: through a file, and through files whose names differ
    only in their figures, as daily ones do. A frozen time series is caught sooner, as it is read.
    """
    reports, least_h = series.reports, series.settings.quality.stuck_measured_h
    values = {name: reports[name].to_numpy() for name in ACCELERATIONS}
    rows = np.flatnonzero(series.one_ship & np.any([~np.isnan(each) for each in values.values()], axis=0))
    if not len(rows):
        return
    sources = reports[["source_file", "source_part"]].iloc[rows].assign(ship=series.vessel[rows])
    families = sources.assign(source_file=sources["source_file"].str.replace(r"\d+", "", regex=True))
    sensors = np.zeros((2, len(reports)), dtype=np.int64)
    sensors[:, rows] = [each.groupby(list(each), dropna=False).ngroup() for each in (sources, families)]
    for name, column in values.items():
        given = rows[~np.isnan(column[rows]) & ~series.wrong[name][rows]]
        why = dict.fromkeys(given[column[given] == 0].tolist(), "It is exactly 0.")
        for sensor in sensors:
            own = given[np.argsort(sensor[given], kind="stable")]
            held = _long_runs(series, own, changes(column[own]), sensor, least_h)
            texts = details("{:.3g} in {} reports over {:.0f} h.", column[held[0]], *held[1:])
            why.update(zip(held[0].tolist(), texts, strict=True))
        yield flags_on(reports.index[list(why)], name, "sensor_fault", list(why.values()))


def _long_runs(
    series: ShipSeries, rows: Ints, changed: Bools, owner: Ints, least_h: float
) -> tuple[Ints, Ints, Floats]:
    """The rows that lie in a long run without change, each with its run's reports and hours. A run has one `owner`."""
    hours, silence_h = series.hours, series.settings.tracks.silence_h
    # Few runs are long, so only those are cut further, at a silence or another ship.
    counts = np.diff(np.flatnonzero(changed), append=len(rows))
    long = np.repeat(counts >= _LEAST_REPORTS, counts)
    rows, changed = rows[long], changed[long]
    first = np.flatnonzero(changed | changes(owner[rows]) | (np.diff(hours[rows], prepend=0) > silence_h))
    counts = np.diff(first, append=len(rows))
    lasted_h = hours[rows[first + counts - 1]] - hours[rows[first]]
    stuck = (counts >= _LEAST_REPORTS) & (lasted_h >= least_h)
    run = np.repeat(np.arange(len(first)), counts)
    return rows[stuck[run]], counts[run[stuck[run]]], lasted_h[run[stuck[run]]]
