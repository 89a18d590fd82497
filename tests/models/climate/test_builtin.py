"""The built-in climate, and the script that derives its months."""

import runpy
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import stats

from hindsea.models.climate.builtin import all_year_waves, builtin_climate
from hindsea.models.design.van_hoorn import design_height_m
from hindsea.models.settings.design import DesignSettings


@pytest.fixture(scope="module")
def monthly(repository):
    return pd.read_csv(repository / "models/climate/data/monthly.csv", index_col=["area", "month"])


@pytest.fixture(scope="module")
def script(repository):
    return SimpleNamespace(**runpy.run_path(str(repository / "scripts/derive_monthly_climate.py")))


def test_every_month_of_the_104_areas_has_waves_and_wind(monthly):
    assert monthly.index.tolist() == [(area, month) for area in range(1, 105) for month in range(1, 13)]
    assert (monthly > 0).all(axis=None)


def test_the_monthly_table_matches_an_independent_derivation(monthly, shared):
    expected = pd.read_csv(shared / "reference/climate/monthly_combined.expected.csv", index_col=["area", "month"])
    pd.testing.assert_frame_equal(monthly, expected, rtol=0, atol=0.0011)  # one in the last decimal


def test_no_month_is_milder_than_the_satellites_winds_make_it(monthly, script):
    satellites_ms = pd.read_csv(script.SATELLITE_WINDS, index_col=["area", "month"])["wind_mean_ms"]
    from_satellites = script.waves_from(satellites_ms)
    assert (monthly["wind_mean_ms"] >= satellites_ms).all()
    assert (
        script.design_heights_m(monthly[from_satellites.columns]) > script.design_heights_m(from_satellites) - 0.01
    ).all()


def test_june_south_of_the_cape_is_a_winter_month():
    """Ships' winds alone make it the calmest of the year, with 5.6 m for these 96 h."""
    hs_m = design_height_m(builtin_climate().waves[98, 6], np.array([96.0]), DesignSettings())
    assert hs_m == pytest.approx(10.3, abs=0.05)


def test_each_month_keeps_the_more_severe_of_the_two_sources(script):
    months = pd.MultiIndex.from_product([[98], range(1, 13)], names=["area", "month"])
    ships = pd.DataFrame({"wind_mean_ms": [10.0] * 6 + [8.0] * 6, "wind_std_ms": [5.0] * 6 + [2.0] * 6}, months)
    table = script.combined(ships, pd.Series([8.0] * 6 + [10.0] * 6, months))
    windy_month = script.waves_from(ships["wind_mean_ms"]).iloc[0]
    np.testing.assert_allclose(table[windy_month.index], [windy_month] * 12, rtol=1e-6)
    assert table["wind_mean_ms"].tolist() == [10] * 12
    assert table["wind_std_ms"].tolist() == [5] * 6 + [2.5] * 6


def test_the_manual_has_the_comparison_with_buoys_as_it_falls(repository, capsys):
    runpy.run_path(str(repository / "scripts/check_climate_against_buoys.py"), run_name="__main__")
    assert capsys.readouterr().out in (repository / "docs/validation.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("ratio", [0, 0.5, 2, 3])
def test_the_deviation_of_the_wind_is_that_of_rices_distribution(script, ratio):
    speed = stats.rice(ratio, scale=3)
    deviation = script.rice_deviation(np.array(speed.mean()), np.array(3 * ratio / speed.mean()))
    assert deviation == pytest.approx(speed.std(), rel=1e-4)


def test_pooled_cells_have_the_mean_and_deviation_of_their_values_together(script):
    one, other = np.array([2.0, 4, 9]), np.array([7.0, 8, 15])
    mean, deviation = script.pooled(
        np.array([[one.mean(), other.mean(), np.nan]]), np.array([[one.std(), other.std(), 1]]), np.array([1.0, 2, 5])
    )
    together = np.concatenate([one, other, other])
    assert (mean[0], deviation[0]) == pytest.approx((together.mean(), together.std()))


def test_a_wind_without_seasons_gives_every_month_the_published_year(script, tmp_path):
    grid = {"TIME": range(12), "COADSY": np.arange(-89.0, 90, 2), "COADSX": np.arange(21.0, 380, 2)}
    winds = {
        name: (list(grid), np.full((12, 90, 180), speed))
        for name, speed in (("WSPD", 8.0), ("UWND", 0.0), ("VWND", 0.0))
    }
    xr.Dataset(winds, grid).to_netcdf(tmp_path / "coads.nc")
    pd.read_csv(script.SATELLITE_WINDS).assign(wind_mean_ms=7.0).to_csv(tmp_path / "satellites.csv")
    table = script.derive(tmp_path / "coads.nc", tmp_path / "satellites.csv").reset_index()
    years = [all_year_waves()[area] for area in table["area"]]
    np.testing.assert_allclose(table[["weibull_scale_m", "weibull_shape"]], [(y.scale_m, y.shape) for y in years])
    np.testing.assert_allclose(table["wind_std_ms"], 8 * np.sqrt(4 / np.pi - 1), atol=1e-3)  # Rayleigh's
