"""How often a route would have met a tropical cyclone, by the tracks of the past.

The tracks are from NOAA's IBTrACS (the International Best Track Archive for Climate Stewardship): the six-hourly
positions of systems of 34 kn or more, by the winds of the WMO's agencies.
"""

import gzip
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, lru_cache
from importlib.resources import files

import numpy as np

from ..core.arrays import Floats, Ints
from ..navigation.clock import to_hours
from ..navigation.route import Route
from ..navigation.sphere import EARTH_RADIUS_NM, unit_vectors

FIRST_YEAR, LAST_YEAR = 1980, 2023
WITHIN_NM = 200
WITHIN_DAYS = 14

CONDITION = "Avoiding tropical cyclones is a condition of the design: no design value covers one."

_DAYS_AT_ONCE = 64
"""So many days of a voyage are set against all the tracks together, which keeps the working array small."""


@dataclass(frozen=True, eq=False)
class CycloneFixes:
    """Where cyclones were."""

    hours: Floats
    """Since 1970."""
    places: Floats
    """As `unit_vectors`."""


@cache
def past_cyclones() -> CycloneFixes:
    with files("hindsea.models.climate").joinpath("data", "cyclone_tracks.csv.gz").open("rb") as packed:
        lines = gzip.decompress(packed.read()).decode().splitlines()
    # Thirteen characters are the time to the hour, without its "Z".
    columns = [("time", "S13"), ("lat", float), ("lon", float)]
    table = np.loadtxt(lines, columns, delimiter=",", skiprows=1, usecols=(1, 2, 3))
    return CycloneFixes(to_hours(table["time"].astype("datetime64[h]")), unit_vectors(table["lat"], table["lon"]))


def cyclone_shares(route: Route, departures: Sequence[datetime]) -> list[float | None]:
    """For each departure, the share of like sailings in past years that come within 200 nm of a cyclone.

    They leave at the same hour, on each day within 14 of the same date. A stop in port counts, since a harbour is no
    shelter from the wind. Sailings that reach outside the years of the tracks are left out.
    """
    first_h, end_h = (to_hours(datetime(year, 1, 1)) for year in (FIRST_YEAR, LAST_YEAR + 1))
    hours_of_day = [float(to_hours(departure)) % 24 for departure in departures]
    meeting = {hour: _days_that_meet(route, hour, past_cyclones()) for hour in set(hours_of_day)}
    shares = []
    for departure, hour in zip(departures, hours_of_day, strict=True):
        days = _like_days(departure)
        days = days[(24 * days + hour >= first_h) & (24 * days + hour + route.hours[-1] <= end_h)]
        shares.append(float(np.isin(days, meeting[hour]).mean()) if len(days) else None)
    return shares


def cyclone_condition(share: float | None) -> str:
    """The condition that every design is printed with."""
    return CONDITION if share is None else f"{CONDITION} {share_text(f'{share:.1%}')}"


def share_text(share: str) -> str:
    return (
        f"Of this route's sailings in {FIRST_YEAR} to {LAST_YEAR}, leaving within {WITHIN_DAYS} days of the date, "
        f"{share} would have come within {WITHIN_NM} nm of a cyclone of 34 kn or more (NOAA's IBTrACS)."
    )


def _like_days(departure: datetime) -> Ints:
    """The days since 1970 around that date in each year. In a common year, 29 February is 1 March."""
    months = 12 * (np.arange(FIRST_YEAR, LAST_YEAR + 1) - 1970) + departure.month - 1
    dates = months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64) + departure.day - 1
    return (dates[:, None] + np.arange(-WITHIN_DAYS, WITHIN_DAYS + 1)).ravel()


@lru_cache(maxsize=4)  # a design and its slips ask for the same
def _days_that_meet(route: Route, hour_of_day: float, fixes: CycloneFixes) -> Ints:
    """The days since 1970 on which a ship that leaves at that hour is near a cyclone at the time of one of its fixes.

    Fixes at one hour of the day all find her at the same few places, one for each day since she left.
    """
    day, since_h = np.divmod(fixes.hours - hour_of_day, 24)
    # A passage that falls between two fixes is set against the next, where it ends.
    last_h = max(route.hours[-1], since_h.min())
    found: list[Ints] = []
    for offset_h in np.unique(since_h):
        alike, under_way_h = since_h == offset_h, np.arange(offset_h, last_h + 1e-6, 24)
        fix_days, places = day[alike].astype(np.int64), fixes.places[alike]
        ship = unit_vectors(*route.position(under_way_h))
        for first in range(0, len(ship), _DAYS_AT_ONCE):
            cosines = places @ ship[first : first + _DAYS_AT_ONCE].T
            fix, days_out = np.nonzero(cosines >= np.cos(WITHIN_NM / EARTH_RADIUS_NM))
            found.append(fix_days[fix] - first - days_out)
    return np.unique(np.concatenate(found))
