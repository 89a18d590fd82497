"""Observations with their flagged values removed, their combined wave height, and the correction of visual reports."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats
from ...models.logs.columns import COLUMNS, COVERS, TIME, WAVE_SYSTEMS, WAVES, WINDS
from ...models.logs.flags import LEFT_OUT, details, flags_on
from ...models.navigation.clock import to_hours
from ...models.settings.logs import Correction, QualitySettings, VisualCorrection

HEIGHTS = tuple(f"{system}_height_m" for system in WAVE_SYSTEMS)

_HEIGHTS = tuple(name for name in COVERS[WAVES] if name.endswith("_m"))
_PERIODS = tuple(name for name in COVERS[WAVES] if name.endswith("_s"))


def flagged_values(reports: pd.Index, flags: pd.DataFrame, severities: Collection[str]) -> Mapping[str, Bools]:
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
    masks = flagged_values(reports.index, flags, severities)
    too_low = flagged_values(
        reports.index, flags.take(np.flatnonzero(flags["code"] == "total_below_parts")), ("wrong",)
    )
    values = {name: _blanked(reports[name].to_numpy(), masks[name]) for name in {*columns, *HEIGHTS}}
    values["total_height_m"] = _blanked(values["total_height_m"], too_low["total_height_m"])
    copies = flagged_values(reports.index, flags.take(np.flatnonzero(flags["code"] == "swell_copied")), ("doubtful",))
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


def corrected(values: Mapping[str, Floats], measured: Bools, correction: VisualCorrection) -> dict[str, Floats]:
    """The result of `values_without`, as instruments would have given it. A calm stays a calm.

    The height's correction is for the whole sea, and its parts keep their shares of that.
    """
    result = dict(values)
    for name, rule, _ in _rules(correction):
        if name in values:
            visual = ~measured & (values[name] > 0)
            result[name] = values[name].copy()
            result[name][visual] = np.maximum(rule.offset + rule.factor * values[name][visual] ** rule.exponent, 0)
    if correction.height.changes_values:
        scale = np.divide(result[WAVES], values[WAVES], out=np.ones(len(measured)), where=values[WAVES] > 0)
        result |= {name: values[name] * scale for name in _HEIGHTS if name in values}
    return result


def correction_flags(
    reports: pd.DataFrame, flags: pd.DataFrame, correction: VisualCorrection
) -> Iterator[pd.DataFrame]:
    """A note on each value that counts and is corrected, with both figures."""
    if not (rules := _rules(correction)):
        return
    usable = values_without(reports, flags, LEFT_OUT, (*_PERIODS, *WINDS))
    compared = corrected(usable, reports["measured"].to_numpy(), correction)
    for name, _, unit in rules:
        rows = np.flatnonzero(np.abs(compared[name] - usable[name]) > 0)
        figures = usable[name][rows].round(2), compared[name][rows].round(2)
        why = details(f"{{:g}} {unit} counts as {{:g}} {unit}.", *figures)
        yield flags_on(reports.index[rows], name, "corrected", why)


def _rules(correction: VisualCorrection) -> list[tuple[str, Correction, str]]:
    """Each column that is corrected, with its rule and unit."""
    kinds = (((WAVES,), correction.height, "m"), (_PERIODS, correction.period, "s"), (WINDS, correction.wind, "kn"))
    return [(name, rule, unit) for names, rule, unit in kinds if rule.changes_values for name in names]
