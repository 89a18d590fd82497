from datetime import datetime

import numpy as np
import pytest
from scipy import stats

from hindsea.models.design.methods import area_heights
from hindsea.models.design.routes import RouteExposure
from hindsea.models.settings.design import DesignSettings


def heights(hours, climate, **options):
    return area_heights(RouteExposure(hours), climate, DesignSettings(**options))


def rayleigh(scale_m):
    return stats.weibull_min(2, scale=scale_m)


def test_hours_are_cut_at_the_end_of_a_month_and_summed_over_visits(along_the_equator):
    exposure, _ = along_the_equator((10, 0), (0, 48), (-10, 72), (0, 96), (5, 120), departure=datetime(2021, 1, 31))
    assert exposure.hours == pytest.approx({(2, 1): 24, (2, 2): 48, (1, 2): 48})


def test_a_stay_that_ends_at_midnight_does_not_touch_the_next_month(along_the_equator):
    exposure, _ = along_the_equator((1, 0), (9, 24), departure=datetime(2021, 1, 31))
    assert list(exposure.hours) == [(2, 1)]


@pytest.mark.parametrize(("method", "share"), [("van-hoorn", rayleigh(4).sf(4)), ("van-hoorn-no-credit", 1)])
def test_van_hoorn_puts_all_of_an_areas_hours_in_its_worst_month(two_seas, method, share):
    (height,) = heights({(2, 1): 69, (2, 2): 3}, two_seas, method=method)
    assert (height.month, height.hs_m) == (2, pytest.approx(rayleigh(4).ppf(0.95 ** (1 / (24 * share)))))


@pytest.mark.parametrize("method", ["van-hoorn", "van-hoorn-no-credit", "whole-voyage"])
@pytest.mark.parametrize("hours", [0.0, 1.0])
def test_a_moment_counts_as_one_whole_sea_state(two_seas, method, hours):
    exposure = RouteExposure.of_pieces(np.array([1]), np.array([1]), np.array([hours]))
    (height,) = heights(exposure.hours, two_seas, method=method)
    assert height.hs_m == pytest.approx(rayleigh(2).ppf(0.95))


def test_the_whole_voyage_height_has_its_risk_over_all_areas_and_months_together(two_seas):
    hours = {(1, 1): 300, (2, 1): 60, (2, 2): 12}
    west, east = heights(hours, two_seas, method="whole-voyage", risk=0.1)
    below = rayleigh(2).cdf(east.hs_m) ** 100 * rayleigh(3).cdf(east.hs_m) ** 20 * rayleigh(4).cdf(east.hs_m) ** 4
    assert below == pytest.approx(0.9, abs=1e-6)
    assert west.hs_m == pytest.approx(rayleigh(2).ppf(0.9**0.01))
    assert east.month == 2


def test_a_return_value_is_exceeded_once_in_so_many_of_its_month(two_seas):
    (height,) = heights({(2, 2): 5}, two_seas, method="return-period", return_period_years=10)
    assert 10 * 28 * 8 * rayleigh(4).sf(height.hs_m) == pytest.approx(1)


def test_a_route_with_no_climate_has_no_heights(two_seas):
    nowhere = RouteExposure.of_pieces(np.array([0]), np.array([1]), np.array([9.0]))
    assert area_heights(nowhere, two_seas, DesignSettings(method="whole-voyage")) == []
