import numpy as np
import pandas as pd
import pytest
from pyproj import Geod

from hindsea.models import InputError

DEGREE_NM = 60.04
IN_PORT = "{ lat = -33.9, lon = 18.4, stop_h = 36 }"
AT_SEA = "{ lat = -33, lon = -10, stop_h = 48 }"


def test_a_waypoints_speed_holds_for_the_leg_that_leaves_it(plan):
    route, warnings = plan("waypoints = [[0, -30], { lat = 1, lon = -30, speed_kn = 5 }, [2, -30], [3, -30]]")
    assert np.diff(route.hours) == pytest.approx(DEGREE_NM / np.array([10, 5, 10]), rel=1e-4)
    assert warnings == []


@pytest.fixture(scope="module")
def with_stops(design):
    """36 hours in Cape Town, and 48 in mid-ocean, in another area."""
    return design(f"waypoints = [[-33.9, 15], {IN_PORT}, [-33, 15], {AT_SEA}, [-33, -12]]")


def test_a_stop_moves_the_later_dates_and_is_no_time_at_sea(with_stops):
    areas = with_stops.areas
    entered_h = (areas["entered_utc"].iloc[-1] - with_stops.departure_utc.replace(tzinfo=None)) / pd.Timedelta(hours=1)
    assert entered_h - areas["hours"].iloc[:-1].sum() == pytest.approx(36, abs=1 / 60)
    assert all("built-in climate" in warning for warning in with_stops.warnings)


def test_a_stop_in_mid_ocean_is_time_at_sea(with_stops):
    assert with_stops.areas["hours"].sum() == pytest.approx(with_stops.distance_nm / 10 + 48)


def test_a_rhumb_line_along_a_parallel_keeps_its_latitude_across_180_degrees(plan):
    route, _ = plan("waypoints = [{ lat = 45, lon = 160, rhumb_line = true }, [45, -140]]")
    assert route.lat == pytest.approx(45)
    assert route.legs_nm.sum() == pytest.approx(60 * DEGREE_NM * np.cos(np.radians(45)), rel=1e-4)


def test_a_rhumb_line_keeps_one_course(plan):
    route, _ = plan("waypoints = [{ lat = 20, lon = -60, rhumb_line = true }, [50, -15]]")
    courses, _, _ = Geod(ellps="sphere").inv(route.lon[:-1], route.lat[:-1], route.lon[1:], route.lat[1:])
    assert np.ptp(courses) < 0.3


def test_a_canal_gets_a_warning_and_not_a_refusal(plan):
    route, (warning,) = plan('waypoints = [{ lat = 31.5, lon = 32.3, name = "Port Said" }, [29.5, 32.6]]')
    assert route.legs_nm.sum() == pytest.approx(121, abs=1)
    assert "point 1 (Port Said) to 2 (29.5, 32.6) runs over land" in warning


def test_a_voyage_with_no_route_has_none(plan):
    route, [warning] = plan(speed="")
    assert route is None
    assert "no route and no approved values" in warning


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("waypoints = [[40, -15], [34, -10], [-35, 20]]", r"point 2 \(34, -10\) to 3 .* runs over land"),
        ("waypoints = [[0, -30], [0, -30]]", "all one place"),
        ("waypoints = [[0, -30], [0, 150]]", "opposite ends of the earth"),
        ("waypoints = [[0, -30, 12], [1, -30]]", r"entry 1\): \[0, -30, 12\] is not a position"),
        ("waypoints = [[0, -30], { lat = 1, lon = -30, speed_kn = 5 }]", "no leg leaves it"),
        ("waypoints = [{ lat = 1, lon = -30, stop_h = 5 }, [0, -30]]", "set departure to the time of sailing"),
        ('waypoints = [[0, -30], [1, -30]]\nroute = "a.gpx"', "given twice"),
        ('waypoints = [[0, -30], [1, -30]]\navoid = ["suez"]', 'between "from" and "to"'),
        ('from = "Galveston"', '"to" is missing'),
        ('route = "a.gpx"', "a.gpx: there is no such file"),
    ],
)
def test_a_route_that_cannot_be_meant_is_refused(design, lines, message):
    with pytest.raises(InputError, match=message):
        design(lines)


def test_a_leg_needs_a_speed(design):
    with pytest.raises(InputError, match=r"point 2 .* has no speed"):
        design("waypoints = [{ lat = 0, lon = -30, speed_kn = 5 }, [1, -30], [2, -30]]", speed="")
