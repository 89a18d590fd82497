import numpy as np
import pytest

from hindsea.analytics.simulator.fleet import TRADES, FleetOptions
from hindsea.flows.commands.demo import SimulatedFleet
from hindsea.models.navigation.coast import is_land
from hindsea.models.navigation.route import Route

RATES = "SELECT quantity, level, n, ci_low, expected_rate, ci_high FROM exceedance_stats WHERE \"grouping\" = 'all'"


def simulate(yard, **options):
    fleet = SimulatedFleet(yard.root, FleetOptions(motions=None, **options))
    fleet.write_plans()
    fleet.write_logs()
    return {path.name: path.read_text() for path in yard.root.rglob("*.*") if path.is_file()}


def test_with_independent_seas_and_no_avoidance_the_rate_is_the_expected_one_and_not_five_percent(yard):
    simulate(yard, voyages=400, persistence_h=0, avoids_storms=False, rounds=False, typing_errors=0, under_way=0)
    yard.run()
    rates = {row[:2]: row[2:] for row in yard.rows(RATES)}
    for quantity in ("wave_height", "wind_speed"):
        for level in ("voyage", "area"):
            n, low, expected, high = rates[quantity, level]
            assert n >= 400
            assert low <= expected <= high, (quantity, level)
    assert rates["wave_height", "voyage"][1] > 0.05


def test_avoiding_storms_lowers_the_highest_waves(yard_at, tmp_path):
    highest = []
    for avoids in (False, True):
        simulate(yard := yard_at(tmp_path / str(avoids)), voyages=12, avoids_storms=avoids, typing_errors=0)
        yard.run()
        highest.append(yard.one("SELECT avg(observed) FROM voyage_comparisons WHERE quantity = 'wave_height'"))
    assert highest[1] < 0.95 * highest[0]


def test_a_seed_gives_one_fleet_and_every_file_says_that_it_is_simulated(yard_at, tmp_path):
    first, again, other = (
        simulate(yard_at(tmp_path / name), voyages=3, seed=seed) for name, seed in zip("abc", (1, 1, 2), strict=True)
    )
    assert first == again != other
    assert all("simulated" in (name + text).lower() for name, text in first.items())


@pytest.mark.parametrize("ports", TRADES, ids=" to ".join)
def test_no_trade_crosses_land(ports):
    route = Route.at_speed(*np.array(TRADES[ports]).T, 12)
    assert not is_land(*route.position(np.linspace(0, route.hours[-1], 3000))).any()
