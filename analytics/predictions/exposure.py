"""The hours that tracks spend in each area and month, and the hours for which there is no climate."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...models.climate.areas import NO_AREA, Legs, area_visits
from ...models.climate.climate import Climate, by_area_and_month
from ...models.core.arrays import Floats
from ...models.navigation.clock import months_since_1970, to_hours
from ...models.navigation.route import Route
from ...models.navigation.sphere import position_text
from ...models.settings import Settings
from ...models.settings.design import DesignSettings
from ...models.voyage.approved import Approved
from ..transport import Transport

ADD_AN_AREA = "Add an area of your own there, with its waves and wind"

_MOST_NAMED = 3


def by_month(visits: pd.DataFrame) -> pd.DataFrame:
    """Visits cut at the ends of months: their columns, with `month` and `hours`."""
    start_h, end_h = visits["start_h"].to_numpy(), visits["end_h"].to_numpy()
    first = months_since_1970(start_h)
    # A visit that ends at the stroke of midnight does not touch the month that starts then.
    counts = np.maximum(months_since_1970(end_h - 1 / 3600), first) - first + 1
    visit = np.repeat(np.arange(len(visits)), counts)
    months = first[visit] + np.arange(len(visit)) - np.repeat(np.cumsum(counts) - counts, counts)
    start_h = np.maximum(start_h[visit], to_hours(months.astype("datetime64[M]")))
    end_h = np.minimum(end_h[visit], to_hours((months + 1).astype("datetime64[M]")))
    pieces = visits.take(visit).reset_index(drop=True)
    return pieces.assign(start_h=start_h, end_h=end_h, month=months % 12 + 1, hours=np.maximum(end_h - start_h, 0))


def voyage_risk(pieces: pd.DataFrame, hs_m: Floats, climate: Climate, settings: DesignSettings) -> Floats:
    """For each track, the chance of a sea state above its height anywhere, with no credit for avoiding storms."""
    track = pieces["track"].to_numpy()
    calm = np.zeros(len(pieces))
    for key, rows in by_area_and_month(pieces["area"].to_numpy(), pieces["month"].to_numpy()):
        calm[rows] = np.log1p(-np.minimum(climate.waves[key].exceedance(hs_m[track[rows]]), 1 - 1e-12))
    states = pieces["hours"].to_numpy() / settings.sea_state_h
    risk = -np.expm1(np.bincount(track, calm * states, minlength=len(hs_m)))
    return np.where(np.isfinite(hs_m) & (np.bincount(track, minlength=len(hs_m)) > 0), risk, np.nan)


def climate_gaps(
    visits: pd.DataFrame, transports: Sequence[Transport], climate: Climate, settings: Settings
) -> dict[str, str]:
    """By voyage, the `route_gap` of those that have one. A visit's `track` is its place in `transports`."""
    lacking = (transports[track] for track in _without_climate(visits)["track"].unique().tolist())
    return {each.id: route_gap(each.route, climate, settings) for each in lacking if each.route}


def route_gap(route: Route, climate: Climate, settings: Settings) -> str:
    """A sentence with the hours of a route that have no climate, and where they lie."""
    nearest_nm = settings.tracks.nearest_area_nm
    visits = area_visits(Legs.planned(route, 0), climate.areas, nearest_nm)
    spans_h, places = _without_climate(visits)[["start_h", "end_h"]].to_numpy(), []
    for span_h in spans_h[:_MOST_NAMED]:
        start, end = map(position_text, *route.position(span_h))
        places.append(f"from {start} to {end}")
    if len(spans_h) > _MOST_NAMED:
        places.append("elsewhere")
    hours = float(np.diff(spans_h).sum())
    return (
        f"{hours:.{0 if hours >= 1 else 2}f} h of the route have no climate, {' and '.join(places)}: "
        f"that is over {nearest_nm:g} nm from every area."
    )


def gap_warning(gap: str, approved: Approved) -> str:
    """The sentence with what follows from it, and the remedy."""
    stated = {"hs_m": approved.hs_m, "wind_10min_kn": approved.wind_10min_kn or approved.wind_1min_kn}
    if lacking := [key for key, value in stated.items() if not value]:
        return (
            f"{gap} So no design value is computed for the voyage. {ADD_AN_AREA}, "
            f"or state {' and '.join(lacking)} under [design]."
        )
    return f"{gap} The approved wave height and wind must allow for those hours: no method can check them."


def _without_climate(visits: pd.DataFrame) -> pd.DataFrame:
    return visits[(visits["area"] == NO_AREA) & (visits["end_h"] > visits["start_h"])]
