"""Positions where no ship can be."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...models.core.arrays import Floats, Ints
from ...models.logs.columns import POSITION
from ...models.logs.flags import details, flags_on
from ...models.navigation.coast import is_land, shore_distance_nm
from ...models.navigation.rivers import river_distance_nm
from ...models.settings.logs import QualitySettings

POSITION_SLACK_NM = 30
"""Two fixes may lie this much farther apart than the ship can have sailed, as positions and times are rounded."""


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
