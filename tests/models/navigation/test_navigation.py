import numpy as np
import pandas as pd
import pyproj
import pytest

from hindsea.analytics.predictions.exposure import by_month
from hindsea.models.climate.areas import Legs, area_visits
from hindsea.models.climate.builtin import builtin_areas
from hindsea.models.navigation.clock import to_hours
from hindsea.models.navigation.coast import shore_distance_nm
from hindsea.models.navigation.route import Route
from hindsea.models.navigation.sphere import EARTH_RADIUS_NM, bearing_deg, between, distance_nm


def test_great_circles_agree_with_proj_across_180_degrees_too():
    rng = np.random.default_rng(0)
    (lat0, lat1), (lon0, lon1) = rng.uniform(-80, 80, (2, 200)), rng.uniform(-180, 180, (2, 200))
    sphere = pyproj.Geod(a=EARTH_RADIUS_NM, f=0)
    bearing, _, length = sphere.inv(lon0, lat0, lon1, lat1)
    lon, lat, _ = sphere.fwd(lon0, lat0, bearing, 0.3 * length)
    assert distance_nm(lat0, lon0, lat1, lon1) == pytest.approx(length)
    assert bearing_deg(lat0, lon0, lat1, lon1) == pytest.approx(bearing % 360)
    assert np.array(between(lat0, lon0, lat1, lon1, 0.3)) == pytest.approx(np.array([lat, lon]), abs=1e-6)


def test_hours_in_areas_along_a_meridian_are_their_degrees_of_latitude():
    route = Route.at_speed(np.array([25.0, 47.0]), np.array([-35.0, -35.0]), EARTH_RADIUS_NM * np.pi / 180)
    visits = area_visits(Legs.planned(route, 0), builtin_areas(), 600)
    assert visits["area"].tolist() == [35, 25, 16]
    assert (visits["end_h"] - visits["start_h"]).tolist() == pytest.approx([5, 10, 7], abs=0.04)


def test_a_visit_touches_the_next_month_only_if_it_lasts_into_it():
    start_h = float(to_hours(np.datetime64("2020-05-31")))
    pieces = by_month(pd.DataFrame({"start_h": start_h, "end_h": [start_h + 24, start_h + 96, start_h]}))
    assert pieces[["month", "hours"]].to_numpy().tolist() == [[5, 24], [5, 24], [6, 72], [5, 0]]


def test_the_shore_is_near_a_port_far_in_mid_ocean_and_negative_inland():
    port, ocean, desert = shore_distance_nm(np.array([-15.92, 30, 24]), np.array([-5.72, -42, 10]))  # St Helena first
    assert (abs(port) < 8, ocean > 600, desert < -400) == (True, True, True)
