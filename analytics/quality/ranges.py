"""Values against their limits, and against the other value of their pair."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats, Ints
from ...models.logs.columns import COLUMNS, WAVE_SYSTEMS
from ...models.logs.flags import details, flags_on

Values = Mapping[str, Floats]
"""The log's columns, blank where they are out of range, so that an impossible value gets no other one flagged."""

ROUNDING = 1e-6
"""Less than any difference that a log means, and more than a change of units leaves."""

_MOTIONS = (("roll", "deg"), ("pitch", "deg"), ("heave", "m"))
MEANS_AND_MAXIMA = (
    *((f"{system}_height_m", f"{system}_height_max_m") for system in WAVE_SYSTEMS),
    ("wind_speed_kn", "wind_max_kn"),
    *((f"{name}_{unit}", f"{name}_max_{unit}") for name, unit in _MOTIONS),
)


def within_range(reports: pd.DataFrame) -> tuple[Values, list[pd.DataFrame]]:
    """The values that are possible, and the flags of those that are impossible or unusual."""
    ids, possible, flags = reports.index.to_numpy(), {}, []
    for name, column in COLUMNS.items():
        possible[name] = values = reports[name].to_numpy()
        rows = np.flatnonzero((values < column.low) | (values > min(column.high, column.usual) + ROUNDING))
        if len(rows) == 0:
            continue
        outside = (values[rows] < column.low) | (values[rows] > column.high + ROUNDING)
        for code, own, rule in (
            ("out_of_range", rows[outside], f"possible values are {column.low:g} to {column.high:g}"),
            ("unusual", rows[~outside], f"the limit is {column.usual:g}"),
        ):
            flags.append(flags_on(ids[own], name, code, details(f"It is {{:g}}; {rule}.", values[own])))
        possible[name] = values.copy()
        possible[name][rows[outside]] = np.nan
    return possible, flags


def maxima_below_means(ids: Ints, values: Values) -> Iterator[pd.DataFrame]:
    """Flags on a maximum below its mean. Both are only doubtful: leaving out the higher could hide an exceedance.

    A significant amplitude is not tested: it is twice the deviation, which in a regular roll is above the maximum.
    """
    for mean, maximum in MEANS_AND_MAXIMA:
        rows = np.flatnonzero(values[maximum] < values[mean])
        rows = rows[values[maximum][rows] < values[mean][rows] - ROUNDING]
        if len(rows):
            why = details(f"{maximum} is {{:.3g}} and {mean} is {{:.3g}}.", values[maximum][rows], values[mean][rows])
            yield from (flags_on(ids[rows], name, "max_below_mean", why) for name in (mean, maximum))


def calms_with_direction(ids: Ints, values: Values) -> pd.DataFrame:
    from_deg = values["wind_from_deg"]
    rows = np.flatnonzero((values["wind_speed_kn"] == 0) & (from_deg > 0))
    why = details("0 kn from {:.0f} degrees.", from_deg[rows])
    return flags_on(ids[rows], "wind_from_deg", "calm_with_direction", why)
