import numpy as np
import pandas as pd
import pytest

from hindsea.analytics.quality import check_rows
from hindsea.models.logs.columns import COLUMNS
from hindsea.models.settings.logs import QualitySettings


def table(times=("2020-03-01",), **columns):
    given = {"vessel": "A", "file_id": 1, "time_utc": np.array(times, dtype="datetime64[us]")}
    return pd.DataFrame(given | dict.fromkeys(COLUMNS, np.nan) | columns).astype(dict.fromkeys(COLUMNS, float))


def flags(**values):
    found = check_rows(table(**values), QualitySettings())
    return {(flag.column_name, flag.code, flag.severity) for flag in found.itertuples()}


@pytest.mark.parametrize(
    ("column", "good", "doubtful", "wrong"),
    [
        ("sea_height_m", 17.5, (18, 24.5), 25),
        ("swell_height_m", 17.5, (18, 24.5), 25),
        ("sea_period_s", 20, (21, 29), 30),
        ("swell_period_s", 25, (26, 29), 30),
        ("wind_speed_kn", 80, (81, 200), -1),
        ("speed_kn", 33, (34, 60), 61),
    ],
)
def test_the_limits_are_those_of_the_wmo_standard(column, good, doubtful, wrong):
    assert flags(**{column: good}) == set()
    for value in doubtful:
        assert flags(**{column: value}) == {(column, "unusual", "doubtful")}
    assert flags(**{column: wrong}) == {(column, "out_of_range", "wrong")}


def test_a_wind_direction_with_no_wind_is_doubtful():
    assert flags(wind_speed_kn=0, wind_from_deg=90) == {("wind_from_deg", "calm_with_direction", "doubtful")}
    assert flags(wind_speed_kn=0, wind_from_deg=0) == set()


@pytest.mark.parametrize(
    ("mean", "maximum"),
    [("roll_deg", "roll_max_deg"), ("wind_speed_kn", "wind_max_kn"), ("swell_height_m", "swell_height_max_m")],
)
def test_a_maximum_below_its_mean_leaves_neither_out(mean, maximum):
    assert flags(**{mean: 9, maximum: 4}) == {(name, "max_below_mean", "doubtful") for name in (mean, maximum)}
    assert flags(**{mean: 9, maximum: 9}) == set()


def test_a_regular_roll_may_have_a_significant_amplitude_above_its_maximum():
    assert flags(roll_significant_deg=10 * 2**0.5, roll_max_deg=10) == set()


def test_an_impossible_value_casts_no_doubt_on_its_partner():
    assert flags(roll_deg=99, roll_max_deg=12) == {("roll_deg", "out_of_range", "wrong")}
    assert flags(sea_height_m=9, sea_period_s=-1) == {("sea_period_s", "out_of_range", "wrong")}


def test_a_steep_wave_loses_its_height_only_from_four_metres():
    # A wave of 4 s is 25 m long, so a seventh is 3.57 m.
    period = ("sea_period_s", "too_steep", "wrong")
    assert flags(sea_height_m=3.5, sea_period_s=4) == set()
    assert flags(sea_height_m=3.6, sea_period_s=4) == {period}
    assert flags(sea_height_m=4, sea_period_s=4) == {period, ("sea_height_m", "too_steep", "wrong")}
    assert flags(sea_height_m=9, sea_period_s=0) == {period}


def test_each_flag_gives_its_own_figures():
    reports = table(["2020-03-01"] * 3, sea_height_m=[1, 2, 1], sea_period_s=[1, 2, 1])
    one, two = "1 m at 1 s; that height needs at least 2.1 s.", "2 m at 2 s; that height needs at least 3.0 s."
    assert check_rows(reports, QualitySettings())["detail"].tolist() == [one, two, one]


@pytest.mark.parametrize("swell", ["swell", "swell2"])
def test_a_swell_is_a_copy_with_the_seas_height_and_a_period_within_a_second(swell):
    def copied(height_m, period_s):
        return flags(sea_height_m=2, sea_period_s=7.3, **{f"{swell}_height_m": height_m, f"{swell}_period_s": period_s})

    assert copied(2, 8.3) == {(f"{swell}_height_m", "swell_copied", "doubtful")}
    assert copied(2, 8.5) == copied(2.5, 7.3) == copied(2, np.nan) == set()


def test_a_sea_that_the_wind_cannot_raise_is_doubtful_but_a_swell_or_a_total_is_not():
    assert flags(sea_height_m=5, wind_speed_kn=5) == {("sea_height_m", "sea_without_wind", "doubtful")}
    assert flags(swell_height_m=5, wind_speed_kn=5) == flags(sea_height_m=5) == set()
    assert flags(sea_height_m=5, total_height_m=5, wind_speed_kn=5) == set()


def test_the_beaufort_scales_highest_seas_raise_no_flag():
    # The WMO's probable maximum heights for forces 2 to 11, at the least wind of each force.
    winds_kn, heights_m = [4, 7, 11, 17, 22, 28, 34, 41, 48, 56], [0.3, 1, 1.5, 2.5, 4, 5.5, 7.5, 10, 12.5, 16]
    assert flags(times=["2020-03-01"] * 10, sea_height_m=heights_m, wind_speed_kn=winds_kn) == set()


def test_no_ship_is_at_0n_0e_or_in_the_sahara():
    assert flags(lat=0, lon=0) == {("position", "zero_position", "wrong")}
    assert flags(lat=23, lon=10) == {("position", "inland", "wrong")}
    assert flags(lat=0, lon=-20) == flags(lat=50, lon=0) == set()


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        pytest.param(30.6, 32.3, id="Suez Canal"),
        pytest.param(9.1, -79.75, id="Panama Canal"),
        pytest.param(54.3, 9.65, id="Kiel Canal"),
        pytest.param(47.5, -87.5, id="Lake Superior"),
        pytest.param(42.0, 50.5, id="Caspian Sea"),
        pytest.param(45.5, -73.5, id="Montreal"),
        pytest.param(-3.15, -60.0, id="Manaus"),
        pytest.param(-32.95, -60.6, id="Rosario"),
        pytest.param(30.6, 114.3, id="Wuhan"),
        pytest.param(35.1, -90.1, id="Memphis"),
        pytest.param(48.6, 44.1, id="Volga-Don Canal"),
    ],
)
def test_canals_lakes_and_rivers_are_not_wrong(lat, lon):
    assert flags(lat=lat, lon=lon) <= {("position", "on_river", "doubtful")}


def strays(times, **columns):
    found = check_rows(table(times, **columns), QualitySettings())
    return sorted(found.loc[found["code"] == "stray_date", "report_id"])


def days(count=12, start="2020-03-01", **changed):
    dates = [str(day) for day in np.datetime64(start) + np.arange(count)]
    return [changed.get(f"at{row}", date) for row, date in enumerate(dates)]


@pytest.mark.parametrize(
    "changed",
    [
        {"at5": "2099-03-06"},
        {"at5": "2020-06-03"},
        {"at0": "2019-03-01"},
        {"at11": "2021-03-12"},
        {"at11": "2099-12-31"},
        {"at4": "2002-03-05", "at5": "2002-03-06"},
        {"at4": "2021-03-05", "at6": "2021-03-07"},
    ],
)
def test_a_date_far_out_of_its_files_sequence_is_wrong(changed):
    rows = sorted(int(key[2:]) for key in changed)
    assert strays(days(**changed)) == rows
    assert strays(days(**changed)[::-1]) == sorted(11 - row for row in rows)


def test_a_new_voyage_a_late_entry_and_a_shuffled_log_have_no_stray_date():
    assert strays(days() + days(2, "2021-06-01")) == []
    assert strays(days() + days(1, "2020-06-01") + days(12, "2020-09-01")) == []
    assert strays(days(60, at50="2020-03-02")) == []
    assert strays(np.random.default_rng(0).permutation(days(200))) == []


def test_a_file_of_one_report_is_judged_by_the_ships_other_files():
    assert strays(days(at11="2099-03-12"), file_id=range(12)) == [11]
    assert strays(days(at11="2099-03-12"), file_id=range(12), vessel=["A"] * 11 + ["B"]) == []
    assert strays(days(at0="1987-03-12"), file_id=range(12)) == []


def test_no_reports_give_no_flags():
    assert check_rows(table([]), QualitySettings()).empty
