from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from hindsea.models.design import cyclones
from hindsea.models.design.cyclones import CycloneFixes, cyclone_shares
from hindsea.models.navigation.clock import to_hours
from hindsea.models.navigation.route import Route
from hindsea.models.navigation.sphere import distance_nm, unit_vectors

SAILINGS = 44 * 29


def route_through(*points, speed_kn=12.0):
    return Route.at_speed(*np.array(points, dtype=float).T, speed_kn)


@pytest.fixture(scope="module")
def tracks(repository):
    """The hours, latitudes and longitudes of all fixes."""
    table = pd.read_csv(repository / "models/climate/data/cyclone_tracks.csv.gz")
    return to_hours(table["time"].str.removesuffix("Z").to_numpy(str)), *table[["lat", "lon"]].to_numpy().T


@pytest.fixture
def only_cyclone(monkeypatch):
    """Puts one made-up fix in place of the tracks."""

    def at(time, lat, lon):
        fixes = CycloneFixes(to_hours([datetime.fromisoformat(time)]), unit_vectors([lat], [lon]))
        monkeypatch.setattr(cyclones, "past_cyclones", lambda: fixes)

    return at


def test_the_gulf_of_mexico_has_its_independently_computed_share_in_september_and_none_in_march():
    gulf = route_through((28.5, -94), (24.3, -84))
    assert cyclone_shares(gulf, [datetime(2025, 9, 10), datetime(2025, 3, 1)]) == [pytest.approx(0.079, abs=5e-4), 0]


@pytest.mark.parametrize(
    ("route", "departure"),
    [
        (route_through((-20, 165), (-15, -165)), datetime(2024, 2, 29, 7, 30)),
        (route_through((-12, 120), (-20, 55), speed_kn=2.0), datetime(2025, 12, 28, 23)),
        (
            Route(np.array([20.0, 22, 22, 30]), np.array([125.0, 121, 121, 130]), np.array([0.0, 25, 265, 330])),
            datetime(2025, 8, 1),
        ),
    ],
    ids=["across 180 degrees on a leap day", "for months, into the next year", "with ten days in port"],
)
def test_the_share_is_that_of_sailing_each_day_of_each_year_in_turn(tracks, route, departure):
    hours, lat, lon = tracks
    met = []
    for year in range(1980, 2024):
        days = [departure.replace(year=year, day=1) + timedelta(departure.day - 1 + slip) for slip in range(-14, 15)]
        starts_h = to_hours([day for day in days if (day + timedelta(hours=route.hours[-1])).year <= 2023])
        season = np.abs(hours - to_hours(days[14])) < 15 * 24 + route.hours[-1]
        since_h = hours[season] - starts_h[:, None]
        sailing, fix = np.nonzero((since_h >= 0) & (since_h <= route.hours[-1]))
        near = distance_nm(*route.position(since_h[sailing, fix]), lat[season][fix], lon[season][fix]) <= 200
        met.extend(np.isin(np.arange(len(starts_h)), sailing[near]))
    assert cyclone_shares(route, [departure]) == [np.mean(met)]
    assert 0.05 < np.mean(met) < 0.95


@pytest.mark.parametrize(("north_nm", "sailings"), [(199, 1), (201, 0)])
def test_a_cyclone_is_met_within_200_nm_across_180_degrees(only_cyclone, north_nm, sailings):
    only_cyclone("2001-06-10T00:00", north_nm / 60.04, -180)
    route = route_through((0, 180), (0, 178))
    assert cyclone_shares(route, [datetime(2025, 6, 24), datetime(2025, 6, 25)]) == [sailings / SAILINGS, 0]


def test_a_passage_between_two_fixes_is_not_free_of_cyclones(only_cyclone):
    only_cyclone("2001-06-10T06:00", 20, 130)
    assert cyclone_shares(route_through((20, 130), (20.5, 130)), [datetime(2025, 6, 10, 1)]) == [1 / SAILINGS]


def test_sailings_before_the_tracks_begin_do_not_count_as_free_of_cyclones(only_cyclone):
    only_cyclone("2000-12-30T00:00", -20, 60)
    assert cyclone_shares(route_through((-20, 60), (-20, 61)), [datetime(2025, 1, 1)]) == [1 / (SAILINGS - 14)]
