"""Observations with their flagged values removed, their combined wave height, and the correction of visual reports."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import reduce

import numpy as np
import pandas as pd

from ...models.core.arrays import Bools, Floats
from ...models.logs.columns import COLUMNS, COVERS, TIME, WAVE_SYSTEMS, WAVES, WINDS
from ...models.logs.flags import LEFT_OUT, details, flags_on
from ...models.navigation.clock import to_hours
from ...models.settings import Settings
from ...models.settings.logs import Correction, VisualCorrection
from ..tracks.identity import is_shared

HEIGHTS = tuple(f"{system}_height_m" for system in WAVE_SYSTEMS)

_HEIGHTS = tuple(name for name in COVERS[WAVES] if name.endswith("_m"))
_PERIODS = tuple(name for name in COVERS[WAVES] if name.endswith("_s"))


class ShipSeries:
    """Current reports in order of vessel and time, for the checks that follow a ship from one report to the next."""

    def __init__(self, reports: pd.DataFrame, flags: pd.DataFrame, settings: Settings) -> None:
        self.reports, self.settings = reports, settings
        self.vessel, self.hours = pd.factorize(reports["vessel"])[0], to_hours(reports[TIME])
        self.wrong = flagged_values(reports.index, flags, LEFT_OUT)
        """By column, the values that are already left out."""
        self.one_ship: Bools = ~is_shared(reports["vessel"]) & ~self.wrong[TIME]
        """The reports that can be on a track: they have a valid time, and a name that is one ship's."""


def has_flag(reports: pd.Index, flags: pd.DataFrame, code: str, severity: str | None = None) -> Bools:
    """Which of the reports have a flag with that code, on any column."""
    chosen = flags[flags["code"] == code]
    return reports.isin((chosen[chosen["severity"] == severity] if severity else chosen)["report_id"])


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
    """The log's columns, NaN where a flag has one of those severities, and the combined `wave_height_m` of the rest.

    That is the root of the sum of the squared heights (Van Hoorn 4.3 and 4.4). No sea is counted twice: a swell that
    copies the sea is blank, and so are the parts of a total, unless the total is below them.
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
    squares = [np.square(values[name]) for name in HEIGHTS]
    values[WAVES] = np.sqrt(reduce(_sum_of_known, squares))
    return values


def _sum_of_known(one: Floats, other: Floats) -> Floats:
    """NaN only where both are. Neither may be negative."""
    return np.fmax(np.fmax(one, other), one + other)


def _blanked(values: Floats, blank: Bools) -> Floats:
    """The values, NaN where `blank`. Most columns have nothing to blank, and are not copied."""
    return values if not blank.any() or np.isnan(values[blank]).all() else np.where(blank, np.nan, values)


def corrected(values: Mapping[str, Floats], measured: Bools, correction: VisualCorrection) -> dict[str, Floats]:
    """The values with the user's correction of visual reports applied. A calm stays a calm.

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
