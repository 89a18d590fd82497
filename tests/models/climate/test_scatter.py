import numpy as np
import pytest
from scipy import stats

from hindsea.models.climate.builtin import all_year_waves
from hindsea.models.climate.scatter import PER_TZ, ScatterTable, TableWaves
from hindsea.models.core.months import months_text, parse_months
from hindsea.models.design.van_hoorn import likely_periods_s
from hindsea.models.settings import Settings

EDGES = np.arange(21.0)
RARE = np.array([0.1, 0.01, 1e-5])


def waves_of(table, **more):
    return TableWaves("test", table, 0.9995, **more)


@pytest.mark.parametrize(
    ("name", "distribution"), [("gumbel", stats.gumbel_r(2.2, 0.9)), ("weibull", stats.weibull_min(1.3, 0.6, 2.1))]
)
def test_a_fit_recovers_the_distribution_that_filled_the_table(name, distribution):
    waves = waves_of(ScatterTable(EDGES, np.diff([0, *distribution.cdf(EDGES[1:-1]), 1]))).with_fit(name)
    np.testing.assert_allclose(waves.height_m(RARE), distribution.isf(RARE), rtol=1e-5)
    np.testing.assert_allclose(waves.exceedance(distribution.isf(RARE)), RARE, rtol=1e-4)


@pytest.mark.parametrize("name", ["gumbel", "weibull"])
def test_two_points_are_fitted_exactly_and_no_height_is_negative(name):
    waves = waves_of(ScatterTable(EDGES[:4], np.array([70.0, 25, 5]))).with_fit(name)
    np.testing.assert_allclose(waves.height_m(np.array([0.3, 0.05, 1])), [1, 2, 0], atol=1e-9)


def test_classes_above_the_limit_leave_the_fit_alone():
    near, far = (ScatterTable(EDGES[:7], np.array([5000.0, 3000, 1500, 498, *tail])) for tail in ((2, 0), (0, 2)))
    assert waves_of(near).fit == waves_of(far).fit
    assert (near.top_m, far.top_m) == (5, 6)
    assert repr(waves_of(near)) != repr(waves_of(far))


def test_the_storm_share_is_interpolated_in_the_table():
    waves = waves_of(ScatterTable(np.array([0, 1.5, 3, 4.5, 6]), np.array([40.0, 39, 15, 6])))
    assert waves.storm_share(4) == pytest.approx(0.06 + 0.15 / 3)
    assert waves.storm_share(7) == 0


def test_an_open_class_below_the_storm_height_is_shared_out_by_the_fit():
    distribution = stats.gumbel_r(1.5, 0.8)
    table = ScatterTable(np.array([0, 1, 2, 3, np.inf]), np.diff([0, *distribution.cdf([1, 2, 3]), 1]))
    assert waves_of(table).storm_share(4) == pytest.approx(distribution.sf(4))


def test_the_period_ratios_are_those_of_a_pierson_moskowitz_spectrum():
    frequency = np.geomspace(0.2, 2000, 200_000)
    spectrum = frequency**-5 * np.exp(-1.25 / frequency**4)  # its peak period is 1
    m = {order: np.trapezoid(frequency**order * spectrum, frequency) for order in (-1, 0, 1, 2)}
    tz = np.sqrt(m[0] / m[2])
    expected = {"tz": 1, "t1": m[0] / m[1] / tz, "te": m[-1] / m[0] / tz, "tp": 1 / tz}
    assert pytest.approx(expected, rel=1e-3) == PER_TZ


CELLS = np.array([[9.0, 30, 20, 9, 2, 0], [0, 5, 20, 30, 20, 6], [0, 0, 0, 0, 1, 0]])


def tz_at(hs_m, waves):
    return (likely_periods_s(waves, np.array([hs_m]), Settings().design)[0] / 1.086).round(6).tolist()


@pytest.mark.parametrize("kind", PER_TZ)
def test_design_periods_come_from_the_row_of_the_design_height_in_any_kind_of_period(kind):
    waves = waves_of(ScatterTable(EDGES[:4], CELLS.sum(axis=1), np.arange(4.0, 11) * PER_TZ[kind], kind, CELLS))
    assert tz_at(0.7, waves) == [4.5, 5.5, 6.5, 7.5]
    assert tz_at(1.2, waves) == [6.5, 7.5, 8.5, 9.5]


def test_a_thin_row_is_filled_out_with_its_neighbouring_periods_and_higher_seas_keep_its_steepness():
    waves = waves_of(ScatterTable(EDGES[:4], CELLS.sum(axis=1), np.arange(4.0, 11), "tz", CELLS))
    assert tz_at(2.5, waves) == [7.5, 8.5, 9.5, 10.5]
    assert np.mean(tz_at(10, waves)) == pytest.approx(8.5 * 2, abs=0.5)


def test_marginals_keep_their_mean_period_and_give_storms_longer_ones():
    heights, periods = np.array([30.0, 40, 20, 7, 2, 1]), np.array([10.0, 40, 40, 10])
    table = ScatterTable(EDGES[:7], heights, np.arange(5.0, 10), "tz", periods=periods)
    means = waves_of(table, area_periods=all_year_waves()[23].periods).period_shares(EDGES[:6] + 0.5) @ np.arange(
        0.5, 25
    )
    assert np.average(means, weights=heights) == pytest.approx(7, abs=0.01)
    assert (np.diff(means) > 0).all()


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("6-9", (6, 7, 8, 9)),
        ("12-2", (1, 2, 12)),
        ("1, 4,10-11", (1, 4, 10, 11)),
        ("Nov to January", (1, 11, 12)),
        ("DJF", (1, 2, 12)),
        ("Dec-Jan-Feb", (1, 2, 12)),
        ("mar", (3,)),
        ("all", tuple(range(1, 13))),
    ],
)
def test_a_season_is_any_set_of_months(text, months):
    assert parse_months(text) == months
    assert parse_months(months_text(months)) == months


@pytest.mark.parametrize("text", ["", "13", "0-3", "winter", "6-"])
def test_what_is_no_set_of_months_is_refused(text):
    with pytest.raises(ValueError, match="not a set of months"):
        parse_months(text)


def test_a_scaled_table_has_its_heights_times_the_factor():
    waves = waves_of(ScatterTable(EDGES[:4], CELLS.sum(axis=1), np.arange(4.0, 11), "tz", CELLS))
    np.testing.assert_allclose(waves.scaled(1.2, "fleet").height_m(RARE), 1.2 * waves.height_m(RARE))
