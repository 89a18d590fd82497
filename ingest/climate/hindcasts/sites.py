"""The values of one site, whether they come as a table or as NetCDF."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....models.climate.grids import ClimateGrid
from ....models.core.arrays import Floats
from ....models.core.errors import InputError
from ....models.navigation.sphere import distance_nm, wrap_longitude
from .layers import HIGHEST, GridField, WeatherQuantity

BAD_FLAGS = (3, 4, 9)
"""Doubtful, bad and missing, on the scale that Copernicus, OceanSITES and QARTOD share."""
BAD_WORDS = re.compile(r"bad|fail|suspect|questionable|doubtful|erroneous|invalid|reject|missing", re.IGNORECASE)

_WIDEST_SITE_DEG = 0.5
_SAME_SITE_NM = 5
"""A buoy swings about its anchor, and is laid again a little to the side."""


def site_field(quantity: WeatherQuantity, grid: ClimateGrid, hours: Floats, values: Floats, rank: int) -> GridField:
    """Only the times that have a value, so that a field of a higher rank can fill the others.

    A buoy reports its wind every ten minutes and its waves every hour, with blanks in between.
    """
    known = ((values >= 0) if quantity == "wind_ms" else (values > 0)) & (values <= HIGHEST[quantity])
    kept = values[known][:, None, None]
    return GridField(quantity, grid, hours[known], lambda times, _rows, _columns: kept[times], rank=rank)


def site_coordinate(values: Floats, place: str) -> float:
    """The one latitude or longitude of a site that states it at every time. NaN if it never does."""
    if not len(known := values[np.abs(values) <= 360]):
        return np.nan
    offsets = wrap_longitude(known - known[0])
    if np.ptp(np.quantile(offsets, [0.01, 0.99], method="nearest")) > _WIDEST_SITE_DEG:
        raise InputError(f"{place} is of several places. Split it by site; a ship's log belongs in inbox/.")
    return round(float(known[0] + np.median(offsets)), 2)


def with_sites_joined(fields: Sequence[GridField]) -> list[GridField]:
    """The fields, with one position for the files of one mooring: their years then add up."""
    sites: list[ClimateGrid] = []
    same = {}
    for grid in dict.fromkeys(field.grid for field in fields if field.grid.is_site and field.grid.is_placed):
        near = (site for site in sites if distance_nm(*site.lat, *site.lon, *grid.lat, *grid.lon) <= _SAME_SITE_NM)
        same[grid] = next(near, grid)
        if same[grid] is grid:
            sites.append(grid)
    return [replace(field, grid=same[field.grid]) if field.grid in same else field for field in fields]
