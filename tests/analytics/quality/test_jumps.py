import numpy as np
import pandas as pd
import pytest


@pytest.mark.parametrize("every_h", [1, 6])
@pytest.mark.parametrize(
    "rows", [[0], [1], [12], [28], [29], [0, 1], [12, 13], [28, 29], [0, 1, 2], [12, 13, 14], [27, 28, 29], [12, 14]]
)
def test_only_the_bad_fixes_are_blamed(steaming, flagged, rows, every_h):
    assert flagged(steaming(every_h=every_h, lat=dict.fromkeys(rows, 25.0))) == {"jump": rows}


def test_bad_fixes_need_not_agree_with_each_other(steaming, flagged):
    assert flagged(steaming(lat={12: 25.0, 13: 45.0, 14: 15.0})) == {"jump": [12, 13, 14]}
    assert flagged(steaming(lat={0: 25.0, 1: 15.0})) == {"jump": [0, 1]}


def test_two_good_fixes_between_two_bad_runs_are_kept(steaming, flagged):
    rows = [10, 11, 12, 15, 16, 17]
    assert flagged(steaming(lat=dict.fromkeys(rows, 25.0))) == {"jump": rows}


def test_a_fix_that_is_out_of_reach_from_one_side_only_is_found(steaming, flagged):
    assert flagged(steaming(lat={12: 31.0}).drop(index=[8, 9, 10, 11])) == {"jump": [12]}
    assert flagged(steaming(lat={12: 31.0}).drop(index=[13, 14, 15, 16])) == {"jump": [12]}


def test_a_silence_does_not_vouch_for_the_fix_before_it(steaming, flagged):
    assert flagged(steaming(60, start=(35.0, 145.0), lat={12: 25.0}).drop(index=range(13, 40))) == {"jump": [12]}


@pytest.mark.parametrize("rows", [range(12, 13), range(10, 18), range(22, 30), range(6)])
@pytest.mark.parametrize(("column", "word"), [("lat", "latitude"), ("lon", "longitude")])
def test_a_flipped_hemisphere_is_named(steaming, flags_of, rows, column, word):
    reports = steaming(start=(-45.0, 60.0) if column == "lon" else (35.0, -45.0), every_h=3)
    reports.loc[rows, column] *= -1
    flags = flags_of(reports).query("code == 'jump'")
    assert sorted(flags["report_id"]) == list(rows)
    assert flags["detail"].str.endswith(f"with its {word} in the other hemisphere.").all()


def test_a_flip_that_lands_inland_is_named_too(steaming, flags_of):
    reports = steaming(start=(-23.0, 5.0), count=6, lat={3: 23.0})
    flags = flags_of(reports).set_index("code")
    assert flags["report_id"].to_dict() == {"inland": 3, "jump": 3}
    assert "latitude in the other hemisphere" in flags.loc["jump", "detail"]


def test_the_detail_gives_the_distance_and_the_time(steaming, flags_of):
    [detail] = flags_of(steaming(lon=-60.0, lat={29: 25.0}))["detail"]
    assert detail == "It is 600 nm and 6.0 h from the fix of 2020-03-08 00:00, at a limit of 42 kn."


def test_180_degrees_is_no_jump_but_a_wrong_side_of_it_is(steaming, flagged):
    reports = steaming(start=(35.0, 160.0))
    assert flagged(reports) == {}
    reports.loc[18, "lon"] *= -1
    assert flagged(reports) == {"jump": [18]}


@pytest.mark.parametrize("every_h", [1 / 60, 1 / 6, 1])
def test_rounded_positions_at_short_intervals_are_no_jumps(steaming, flagged, every_h):
    reports = steaming(200, every_h, lat=35 + np.arange(200) * every_h * 0.02).round({"lat": 1, "lon": 1})
    assert flagged(reports) == {}
    reports.loc[100, "lat"] += 1.5
    assert flagged(reports) == {"jump": [100]}


@pytest.mark.parametrize("bad", [12, 100])
@pytest.mark.parametrize("off_deg", [1, 10])
def test_of_two_reports_for_one_time_the_one_off_the_track_is_blamed(steaming, flagged, bad, off_deg):
    reports = steaming()
    reports.loc[100] = reports.loc[12]
    reports.loc[bad, "lat"] -= off_deg
    assert flagged(reports) == {"jump": [bad], "conflict": [12, 100]}


def test_the_limit_follows_the_ships_own_speed(steaming, flagged):
    # 3.2 degrees off the track is 34 kn there and back: too much for a ship that makes 12 kn.
    assert flagged(steaming(lat={12: 31.8})) == {"jump": [12]}
    assert flagged(steaming(lat={12: 31.8}, speed_kn=24.0)) == {}


def test_where_nothing_shows_which_side_is_wrong_both_are_doubtful(steaming, flagged):
    assert flagged(steaming(2, lat={1: 25.0})) == {"track_break": [0, 1]}
    assert flagged(steaming(lat=dict.fromkeys(range(20, 30), 25.0))) == {"track_break": [19, 20]}


def test_a_slip_in_the_clock_costs_one_fix_and_not_the_rest_of_the_track(steaming, flagged):
    reports = steaming(every_h=12, start=(35.0, 150.0))
    reports.loc[27, "time_utc"] -= pd.Timedelta(hours=11)
    assert flagged(reports) == {"jump": [27]}


def test_a_shared_call_sign_has_no_track(steaming, flagged):
    assert flagged(steaming(vessel="SHIP", lat={12: 25.0}, wind_speed_kn=15.0)) == {}


def test_seeded_fleets_lose_their_gross_errors_and_nothing_else_in_any_batch(steaming, flagged):
    random, ships, bad = np.random.default_rng(1), [], []
    for ship in range(40):
        reports = steaming(40, random.choice([1, 3, 6, 12]), (-50.0, 140.0), ship * 100, vessel=f"S{ship}")
        reports["lat"] += random.normal(0, 0.1, 40).cumsum().round(1)
        for first in (random.integers(15), random.integers(22, 40)):
            run = reports.index[first : first + random.integers(1, 4)]
            reports.loc[run, "lat"] = -63.0 if random.random() < 0.5 else 10.0
            bad += run.tolist()
        ships.append(reports)
    assert flagged(pd.concat(ships))["jump"] == bad
    assert flagged(pd.concat(ships[7:9]))["jump"] == [id_ for id_ in bad if 700 <= id_ < 900]
