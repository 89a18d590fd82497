import numpy as np
import pytest

from hindsea.models import InputError


def test_galveston_to_exmouth_by_the_cape_passes_area_90_in_12519_miles(plan):
    route, _ = plan('from = "Galveston"\nto = "Exmouth (Australia)"\navoid = ["suez", "panama"]')
    assert route.legs_nm.sum() == pytest.approx(12_519, rel=0.02)
    assert 90 in route.areas()


def test_a_pacific_crossing_keeps_its_longitudes_within_180(plan):
    route, _ = plan('from = "Ulsan"\nto = "Los Angeles"')
    assert np.abs(route.lon).max() <= 180
    assert 5_150 < route.legs_nm.sum() < 5_400
    assert route.legs_nm.min() > 0


def test_avoiding_a_canal_does_not_open_the_arctic(plan):
    route, warnings = plan('from = "Rotterdam"\nto = "Ulsan"\navoid = "Suez Canal"')
    assert route.lat.max() < 60
    assert warnings == []


@pytest.mark.parametrize(
    ("passage", "start", "end"),
    [
        ("suez", "Genova", "Jeddah"),
        ("panama", "Galveston", "Los Angeles"),
        ("Strait of Gibraltar", "Rotterdam", "Genova"),
        ("bab-el-mandeb", "Jeddah", "Singapore"),
        ("Cape of Good Hope", [-34, 10], [-34, 35]),
        ("cape-horn", [-50, -80], [-50, -60]),
        ("malacca", [6, 95], "Singapore"),
        ("sunda", [-8, 103], [-4, 107]),
        ("corinth", [38.2, 21], [37.8, 23.6]),
        ("dover", [49.5, -4], "Rotterdam"),
        ("torres", [-10, 138], [-12, 147]),
    ],
)
def test_avoiding_a_passage_takes_the_long_way(plan, passage, start, end):
    ends = f"from = {start!r}\nto = {end!r}"
    direct, around = (plan(lines)[0].legs_nm.sum() for lines in (ends, f'{ends}\navoid = ["{passage}"]'))
    assert around > 1.5 * direct


def test_a_place_on_the_way_has_a_stop_and_a_speed(plan):
    route, _ = plan('from = "Rotterdam"\nto = "Singapore"\nvia = [{ port = "Cape Town", stop_h = 36, speed_kn = 8 }]')
    (stop,) = np.flatnonzero(route.legs_nm == 0)
    assert route.lat[stop] == pytest.approx(-33.9, abs=0.1)
    assert route.hours[-1] == pytest.approx(route.legs_nm[:stop].sum() / 10 + 36 + route.legs_nm[stop:].sum() / 8)


def test_a_short_way_at_sea_makes_no_detour_to_the_lanes(plan):
    route, _ = plan("from = [45, -30]\nto = [45, -31]")
    assert route.legs_nm.sum() == pytest.approx(42.5, abs=0.1)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('to = "Exmouth"', r'could be "Exmouth, Australia" .* or "Exmouth, United Kingdom"'),
        ('to = "Portland, USA"', r"could be .*-70.25.* or .*-122.71"),
        ('to = "Roterdam"', 'Did you mean "Rotterdam, Netherlands"'),
        ('to = "Rotterdam, France"', 'Did you mean "Rotterdam, Netherlands"'),
        ('to = "AUPEX"\navoid = ["sues"]', 'avoid: "sues" is not a passage .* Did you mean "suez"'),
        ('to = "Genova"\navoid = ["suez", "gibraltar"]', "no sea route from Galveston .* avoids suez and gibraltar"),
        ("to = [23, 10]", "nm of that over land"),
        ('to = "USGLS"', "to itself"),
        ("to = { lat = 3 }", "is not a place"),
    ],
)
def test_what_searoute_would_pass_over_is_refused(design, lines, message):
    with pytest.raises(InputError, match=message):
        design(f'from = "Galveston"\n{lines}')
