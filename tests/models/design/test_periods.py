import numpy as np
import pytest
from scipy import optimize, stats

from hindsea.models.climate.distributions import LognormalPeriods, WeibullWaves
from hindsea.models.climate.scatter import ScatterTable, TableWaves
from hindsea.models.design.van_hoorn import equally_rare_height_m, likely_periods_s, period_range_s
from hindsea.models.settings.design import DesignSettings

SETTINGS = DesignSettings()


def climate(deviation):
    """Rayleigh heights, and a median Tz of 6.05 s at 1 m and 10.9 s at 9 m."""
    return WeibullWaves("test", 3, 2, LognormalPeriods(0.8, 1, 0.21, deviation, 0, 0))


def tz(waves, hs_m):
    return stats.lognorm(waves.periods.b0, scale=np.exp(0.8 + hs_m**0.21))


def test_the_range_is_the_central_90_per_cent_of_a_wide_distribution():
    waves = climate(0.3)
    assert period_range_s(waves, np.array([6.0]), SETTINGS)[0] == pytest.approx(
        1.086 * tz(waves, 6).ppf([0.05, 0.95]), rel=1e-3
    )


def test_the_range_reaches_the_peak_periods_of_a_steep_sea_and_of_a_swell():
    assert period_range_s(climate(0.03), np.array([16.0]), SETTINGS)[0] == pytest.approx(
        np.sqrt([13 * 16, 30 * 16]) / 1.296
    )


def test_a_tables_range_holds_the_papers_classes_and_does_not_jump_between_its_rows():
    cells = np.array([[90, 50, 5, 0, 0, 0], [5, 60, 40, 0, 0, 0], [0, 0, 0, 3, 9, 4], [0, 2, 1, 0, 0, 0]], float)
    table = ScatterTable(np.arange(0.0, 9, 2), cells.sum(axis=1), np.arange(4.0, 17, 2), "tz", cells)
    waves, hs_m = TableWaves("test", table, 0.9995), 1.02 ** np.arange(125)
    ends_s, classes_s = period_range_s(waves, hs_m, SETTINGS), likely_periods_s(waves, hs_m, SETTINGS)
    assert np.abs(np.diff(np.log(classes_s), axis=0)).max() > 0.3
    assert np.abs(np.diff(np.log(ends_s), axis=0)).max() < 0.0101
    assert (ends_s[:, 0] < 1.006 * classes_s[:, 0]).all()
    assert (ends_s[:, 1] > 0.994 * classes_s[:, -1]).all()
    assert np.diff(np.log(equally_rare_height_m(waves, hs_m, 15.0))).max() < 0.04


@pytest.mark.parametrize("tz_s", [6.5, 14.0])
def test_the_equally_rare_sea_lies_on_the_design_seas_contour(tz_s):
    waves, heights = climate(0.15), stats.weibull_min(2, scale=3)

    def beyond_the_contour(hs_m):
        scores = stats.norm.isf([heights.sf(hs_m), tz(waves, hs_m).sf(tz_s)])
        return np.hypot(*scores) - stats.norm.isf(heights.sf(10))

    found = equally_rare_height_m(waves, np.array([10.0]), 1.086 * tz_s).item()
    assert found == pytest.approx(optimize.brentq(beyond_the_contour, 4, 10), rel=0.005)
