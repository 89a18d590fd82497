from datetime import datetime

import numpy as np
import pytest
import shapely

from hindsea.analytics.predictions.exposure import by_month
from hindsea.models.climate.areas import Area, Areas, Legs, area_visits
from hindsea.models.climate.builtin import builtin_climate
from hindsea.models.climate.climate import MONTHS, Climate
from hindsea.models.climate.distributions import WeibullWaves
from hindsea.models.design.routes import RouteExposure, Stretches
from hindsea.models.navigation.clock import to_hours
from hindsea.models.navigation.route import Route


@pytest.fixture(scope="session")
def two_seas():
    """Area 1, west of 0, is Rayleigh with a scale of 2 m. Area 2 has 3 m, and 4 m in February."""
    built_in = builtin_climate()
    areas = Areas([Area(1, "West", shapely.box(-90, -9, 0, 9)), Area(2, "East", shapely.box(0, -9, 90, 9))])
    scales = {(area, month): 2 if area == 1 else 4 if month == 2 else 3 for area in (1, 2) for month in MONTHS}
    waves = {key: WeibullWaves("test", scale, 2, built_in.waves[90, 1].periods) for key, scale in scales.items()}
    return Climate(areas, waves, dict.fromkeys(scales, built_in.wind[90, 1]))


@pytest.fixture(scope="session")
def along_the_equator(two_seas):
    """The exposure and stretches of a route through (longitude, hours) pairs."""

    def sail(*points, departure=datetime(2021, 6, 1)):
        lon, hours = np.array(points, dtype=float).T
        track = Route(np.zeros(len(lon)), lon, hours + to_hours(departure))
        pieces = by_month(area_visits(Legs.planned(track, 0), two_seas.areas, 0))
        area, month, spent_h, start_h, end_h = (
            pieces[name].to_numpy() for name in ("area", "month", "hours", "start_h", "end_h")
        )
        return RouteExposure.of_pieces(area, month, spent_h), Stretches.of_visits(area, start_h, end_h, track, 3)

    return sail
