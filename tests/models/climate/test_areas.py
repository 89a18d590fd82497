import numpy as np
import pandas as pd
import pytest
import shapely

from hindsea.models.climate.areas import Area, Areas, Legs, area_visits
from hindsea.models.climate.builtin import builtin_areas


def legs_between(lat0, lon0, lat1, lon1):
    count = len(lat0)
    return Legs(np.arange(count), lat0, lon0, np.zeros(count), lat1, lon1, np.full(count, 100.0), np.zeros(count, bool))


def test_strides_in_open_water_find_the_visits_that_every_step_does(monkeypatch):
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform((-75, -180), (75, 180), (80, 2)).T
    legs = legs_between(lat, lon, lat + rng.uniform(-10, 10, 80), (lon + rng.uniform(160, 200, 80)) % 360 - 180)
    in_strides = area_visits(legs, builtin_areas(), 300)
    monkeypatch.setattr(Areas, "far_from_edges", lambda _, lat, lon: np.zeros(len(lat), bool))
    pd.testing.assert_frame_equal(in_strides, area_visits(legs, builtin_areas(), 300), check_exact=True)


@pytest.mark.parametrize("lat", [0, 69, 80])
def test_no_stride_passes_over_a_narrow_area(lat):
    width_deg = 0.1 / np.cos(np.radians(lat))
    areas = Areas(
        [Area(1, "strait", shapely.box(5, -85, 5 + width_deg, 85)), Area(2, "sea", shapely.box(-40, -85, 40, 85))]
    )
    west, level = np.linspace(-10, -7, 30), np.full(30, float(lat))
    visits = area_visits(legs_between(level, west, level, west + 30), areas, 300)
    assert visits["area"].tolist() == [2, 1, 2] * 30
