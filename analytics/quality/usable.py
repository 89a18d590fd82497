"""What the flags leave of a report, and its combined wave height (Van Hoorn 4.3 and 4.4)."""

from collections import defaultdict
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats
from ...models.logs.columns import COLUMNS, COVERS, TIME, WAVE_SYSTEMS, WAVES
from ...models.logs.flags import details, flags_on
from ...models.navigation.clock import to_hours
from ...models.settings.logs import QualitySettings

HEIGHTS = tuple(f"{system}_height_m" for system in WAVE_SYSTEMS)


def marked(reports: pd.Index, flags: pd.DataFrame, severities: Collection[str]) -> Mapping[str, Bools]:
    """For any column, which of the reports have a flag of one of those severities on it."""
    masks: dict[str, Bools] = defaultdict(lambda: np.zeros(len(reports), dtype=bool))
    chosen = np.flatnonzero(flags["severity"].isin(severities)) if severities else []
    if len(chosen):
        rows = reports.get_indexer(pd.Index(flags["report_id"].to_numpy()[chosen]))
        codes, columns = pd.factorize(flags["column_name"].array.take(chosen))
        for code, column in enumerate(columns):
            own = rows[(codes == code) & (rows >= 0)]
            for name in (column, *COVERS.get(column, ())):
                masks[name][own] = True
    return masks


def values_without(
    reports: pd.DataFrame, flags: pd.DataFrame, severities: Collection[str], columns: Collection[str] = COLUMNS
) -> dict[str, Floats]:
    """The log's columns, blank where a flag has one of those severities, and `wave_height_m` from what is left.

    No sea is counted twice: a swell that copies the sea is blank, and so are the parts of a total,
    unless the total is below them.
    """
    masks = marked(reports.index, flags, severities)
    too_low = marked(reports.index, flags.take(np.flatnonzero(flags["code"] == "total_below_parts")), ("wrong",))
    values = {name: _blanked(reports[name].to_numpy(), masks[name]) for name in {*columns, *HEIGHTS}}
    values["total_height_m"] = _blanked(values["total_height_m"], too_low["total_height_m"])
    copies = marked(reports.index, flags.take(np.flatnonzero(flags["code"] == "swell_copied")), ("doubtful",))
    totalled, sea_counted = np.isfinite(values["total_height_m"]), np.isfinite(values["sea_height_m"])
    blank = {"sea": totalled}
    for swell in ("swell", "swell2"):
        copy = copies[f"{swell}_height_m"]
        blank[swell] = totalled | (copy & sea_counted)
        sea_counted = sea_counted | (copy & np.isfinite(values[f"{swell}_height_m"]))
    for name in values:
        if (system := name.split("_")[0]) in blank:
            values[name] = _blanked(values[name], blank[system])
    heights = np.array([values[name] for name in HEIGHTS])
    values[WAVES] = np.where(np.isnan(heights).all(axis=0), np.nan, np.sqrt(np.nansum(heights**2, axis=0)))
    return values


def _blanked(values: Floats, blank: Bools) -> Floats:
    """Most columns have nothing to blank, and are not copied."""
    return values if np.isnan(values[blank]).all() else np.where(blank, np.nan, values)


def midnight_flags(reports: pd.DataFrame, flags: pd.DataFrame, lon: Floats, settings: QualitySettings) -> pd.DataFrame:
    """Visual waves near local midnight: by the log's zone, or else by mean solar time at `lon`.

    A time whose zone is only assumed may be any hour of the ship's day, and leaves nothing out.
    """
    offset_h = reports["utc_offset_h"].to_numpy()
    local_h = (to_hours(reports[TIME]) + np.where(np.isnan(offset_h), lon / 15, offset_h)) % 24
    dark = np.round(np.minimum(local_h, 24 - local_h) * 60, 3) <= settings.midnight_minutes
    seen = reports[list(HEIGHTS)].notna().any(axis=1).to_numpy() & ~reports["measured"].to_numpy()
    zoned = ~reports.index.isin(flags.loc[flags["code"] == "assumed_zone", "report_id"])
    rows = np.flatnonzero(dark & seen & zoned & (settings.midnight_minutes > 0))
    clock = np.divmod(np.round(local_h[rows] * 60).astype(int) % (24 * 60), 60)
    return flags_on(reports.index[rows], WAVES, "midnight", details("The local time is {:02}:{:02}.", *clock))
