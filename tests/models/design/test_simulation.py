from datetime import datetime

import numpy as np
import pytest
from scipy import stats

from hindsea.models.core.errors import InputError, LimitError
from hindsea.models.design.hindcast import Hindcast
from hindsea.models.design.methods import area_heights, whole_voyage_height_m
from hindsea.models.design.routes import Stretches
from hindsea.models.design.simulation import simulate
from hindsea.models.navigation.clock import to_hours
from hindsea.models.settings.design import DesignSettings

CROSSING = (-20, 0), (20, 240)
JUNE_H = float(to_hours(datetime(2021, 6, 1)))


def options(**chosen):
    return DesignSettings(**{"method": "simulation", "voyages": 2000, **chosen})


def hindcast(heights_m, first="2021-01-01", last="2022-01-01"):
    def broadcast(lat, lon, hours):
        return np.broadcast_arrays(heights_m(lon, hours - JUNE_H), lon, hours)[0]

    return Hindcast("test", "", lambda: tuple(to_hours([first, last])), broadcast)


def storm(lon, hours):
    """9 m between 0 and 5 east, until 150 h after 1 June; otherwise 1 m."""
    return np.where((lon > 0) & (lon < 5) & (hours < 150), 9.0, 1.0)


def test_independent_states_and_no_master_give_the_whole_voyage_height(two_seas, along_the_equator):
    exposure, stretches = along_the_equator(*CROSSING, departure=datetime(2021, 1, 23))
    settings = options(persistence_h=0, voyages=40_000)
    simulated = simulate(stretches, two_seas, settings)
    beyond = int((simulated.hs_m > whole_voyage_height_m(exposure, two_seas, settings)).sum())
    assert stats.binomtest(beyond, 40_000, 0.05).pvalue > 0.01

    def below(hs_m):
        states = {2: 40, 3: 32, 4: 8}
        return np.prod([stats.weibull_min(2, scale=scale).cdf(hs_m) ** n for scale, n in states.items()], axis=0)

    assert stats.kstest(simulated.hs_m, below).pvalue > 0.01
    assert not simulated.delay_h.any()


def test_the_sampling_interval_holds_the_true_height_19_times_in_20(two_seas, along_the_equator):
    exposure, stretches = along_the_equator((-2, 0), (2, 24))
    true_m = whole_voyage_height_m(exposure, two_seas, options())
    runs = [simulate(stretches, two_seas, options(persistence_h=0, seed=seed)) for seed in range(300)]
    held = sum(low < true_m < high for low, high in (run.interval_m(0.05) for run in runs))
    assert stats.binomtest(held, 300, 0.95).pvalue > 0.01


def test_weather_that_never_changes_is_one_sea_state(two_seas, along_the_equator):
    _, stretches = along_the_equator((1, 0), (20, 120))
    simulated = simulate(stretches, two_seas, options(persistence_h=1e9))
    assert stats.kstest(simulated.hs_m, stats.weibull_min(2, scale=3).cdf).pvalue > 0.01


def test_persistence_gives_two_steps_the_bivariate_normals_chance(two_seas, along_the_equator):
    _, stretches = along_the_equator((1, 0), (2, 6))
    simulated = simulate(stretches, two_seas, options(persistence_h=6, voyages=40_000))
    both_below_the_median = 1 / 4 + np.arcsin(np.exp(-3 / 6)) / (2 * np.pi)
    assert np.mean(simulated.hs_m < 3 * np.sqrt(np.log(2))) == pytest.approx(both_below_the_median, abs=0.007)


def test_a_seed_repeats_a_simulation_and_another_does_not(two_seas, along_the_equator):
    _, stretches = along_the_equator(*CROSSING)
    runs = [simulate(stretches, two_seas, options(seed=seed, limit_m=5)).hs_m.tolist() for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]


def test_waiting_for_forecasts_buys_a_lower_wave_with_time(two_seas, along_the_equator):
    exposure, stretches = along_the_equator(*CROSSING)
    free, wary = (simulate(stretches, two_seas, options(limit_m=limit)) for limit in (None, 6))
    assert wary.interval_m(0.05)[1] < free.interval_m(0.05)[0]
    assert wary.delay_h.mean() > 3
    heights = area_heights(exposure, two_seas, options(limit_m=6), wary)
    assert [height.hs_m for height in heights] == pytest.approx(np.quantile([wary.highest_m[0], wary.hs_m], 0.95, 1))


def test_a_stay_in_port_meets_no_waves(two_seas, along_the_equator):
    """Off Sao Tome."""
    _, stretches = along_the_equator((5.5, 0), (6.5, 3), (6.5, 303), (7.5, 306))
    simulated = simulate(stretches, two_seas, options(persistence_h=0))
    assert stats.kstest(simulated.hs_m, lambda hs_m: stats.weibull_min(2, scale=3).cdf(hs_m) ** 2).pvalue > 0.01


@pytest.mark.parametrize(
    ("master", "hs_m", "delay_h"),
    [
        ({}, 9, 0),
        # The storm's edge is 120 h out, and it is over at 150 h.
        ({"limit_m": 5}, 1, 30),
        ({"limit_m": 5, "patience_h": 12}, 9, 12),
        ({"limit_m": 5, "slow_to": 0.25}, 1, 30),
    ],
)
def test_a_master_holds_back_until_a_hindcasts_storm_has_passed(two_seas, along_the_equator, master, hs_m, delay_h):
    _, stretches = along_the_equator(*CROSSING)
    settings = options(voyages=100, forecast_error=0, slip_days=0.1, **master)
    simulated = simulate(stretches, two_seas, settings, hindcast(storm))
    assert (simulated.hs_m.tolist(), simulated.hindcast_years) == ([hs_m] * 100, 1)
    assert simulated.delay_h == pytest.approx(delay_h, abs=3 * master.get("slow_to", 0) * 4)


def test_every_year_of_a_hindcast_is_sailed_equally_often(two_seas, along_the_equator):
    _, stretches = along_the_equator(*CROSSING)
    by_year = hindcast(lambda lon, hours: 5 + np.round(hours / 8766), "2018-01-01", "2022-06-10")
    simulated = simulate(stretches, two_seas, options(voyages=900), by_year)
    assert np.array(np.unique(simulated.hs_m, return_counts=True)).tolist() == [[2, 3, 4, 5], [225] * 4]
    assert simulated.interval_m(0.05) is None


def test_the_climate_fills_in_where_a_hindcast_is_blank(two_seas, along_the_equator):
    _, stretches = along_the_equator(*CROSSING)
    western = hindcast(lambda lon, hours: np.where(lon < 0, 1.0, np.nan))
    simulated = simulate(stretches, two_seas, options(), western)
    assert simulated.hindcast_share == 0.5
    assert set(simulated.highest_m[0]) == {1}
    assert simulated.highest_m[1].tolist() == simulate(stretches, two_seas, options()).highest_m[1].tolist()


@pytest.mark.parametrize(
    ("through", "message"),
    [
        (hindcast(storm, last="2021-06-05"), "in no year from 14 days before 01 June"),
        (hindcast(lambda lon, hours: np.nan), "no waves on this route"),
    ],
)
def test_a_simulation_that_could_not_answer_is_refused(two_seas, along_the_equator, through, message):
    with pytest.raises(InputError, match=message):
        simulate(along_the_equator(*CROSSING)[1], two_seas, options(), through)


def test_a_simulation_past_a_limit_is_refused_and_so_is_a_master_who_waits_past_it(two_seas, monkeypatch):
    area = next(iter(two_seas.waves))[0]
    week = Stretches.of_visits(np.array([area]), np.array([0.0]), np.array([168.0]), None, 0.1)
    with pytest.raises(LimitError, match="2,400 sea states ahead"):
        simulate(week, two_seas, options(voyages=1_000_000, sea_state_h=0.1, forecast_h=240, limit_m=5))
    decades = Hindcast("long", "", lambda: (-400_000.0, 400_000.0), lambda *_: pytest.fail("it must not be read"))
    with pytest.raises(LimitError, match="the limit is 250,000,000"):
        simulate(week, two_seas, options(sea_state_h=0.1), decades)
    monkeypatch.setattr("hindsea.models.design.simulation.STEPS", 60)
    week = Stretches.of_visits(np.array([area]), np.array([0.0]), np.array([168.0]), None, 3)
    assert not simulate(week, two_seas, options(voyages=100)).delay_h.any()
    with pytest.raises(LimitError, match="still at sea after 60 sea states"):
        simulate(week, two_seas, options(voyages=100, limit_m=1))
