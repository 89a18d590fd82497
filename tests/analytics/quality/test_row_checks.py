import numpy as np
import pandas as pd
import pytest


def ships(**columns):
    """A report of another ship for each of the values."""
    table = pd.DataFrame(columns, dtype=float)
    return table.assign(vessel=[f"S{row}" for row in table.index], time_utc="2020-03-01 12:00")


@pytest.fixture
def flags(flags_of):
    """The flags of each report of `ships`."""

    def of_each(**columns):
        reports = ships(**columns)
        found = flags_of(reports)
        rows = (found[found["report_id"] == row] for row in reports.index)
        return [{(flag.column_name, flag.code, flag.severity) for flag in own.itertuples()} for own in rows]

    return of_each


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
def test_the_limits_are_those_of_the_wmo_standard(flags, column, good, doubtful, wrong):
    unusual, out_of_range = {(column, "unusual", "doubtful")}, {(column, "out_of_range", "wrong")}
    assert flags(**{column: [good, *doubtful, wrong]}) == [set(), unusual, unusual, out_of_range]


def test_a_wind_direction_with_no_wind_is_doubtful(flags):
    doubtful = {("wind_from_deg", "calm_with_direction", "doubtful")}
    assert flags(wind_speed_kn=0, wind_from_deg=[90, 0]) == [doubtful, set()]


@pytest.mark.parametrize(
    ("mean", "maximum"),
    [("roll_deg", "roll_max_deg"), ("wind_speed_kn", "wind_max_kn"), ("swell_height_m", "swell_height_max_m")],
)
def test_a_maximum_below_its_mean_leaves_neither_out(flags, mean, maximum):
    both = {(name, "max_below_mean", "doubtful") for name in (mean, maximum)}
    assert flags(**{mean: 9, maximum: [4, 9]}) == [both, set()]


def test_a_regular_roll_may_have_a_significant_amplitude_above_its_maximum(flags):
    assert flags(roll_significant_deg=[10 * 2**0.5], roll_max_deg=10) == [set()]


def test_an_impossible_value_casts_no_doubt_on_its_partner(flags):
    assert flags(roll_deg=[95], roll_max_deg=12) == [{("roll_deg", "out_of_range", "wrong")}]
    assert flags(sea_height_m=[9], sea_period_s=-1) == [{("sea_period_s", "out_of_range", "wrong")}]


def test_a_steep_wave_loses_its_height_only_from_four_metres(flags):
    # A wave of 4 s is 25 m long, so a seventh is 3.57 m.
    period, height = ("sea_period_s", "too_steep", "wrong"), ("sea_height_m", "too_steep", "wrong")
    found = flags(sea_height_m=[3.5, 3.6, 4, 9], sea_period_s=[4, 4, 4, 0])
    assert found == [set(), {period}, {period, height}, {period}]


def test_each_flag_gives_its_own_figures(flags_of):
    one, two = "1 m at 1 s; that height needs at least 2.1 s.", "2 m at 2 s; that height needs at least 3.0 s."
    assert flags_of(ships(sea_height_m=[1, 2, 1], sea_period_s=[1, 2, 1]))["detail"].tolist() == [one, two, one]


@pytest.mark.parametrize("swell", ["swell", "swell2"])
def test_a_swell_is_a_copy_with_the_seas_height_and_a_period_within_a_second(flags, swell):
    swells = {f"{swell}_height_m": [2, 2, 2.5, 2], f"{swell}_period_s": [8.3, 8.5, 7.3, None]}
    copied = {(f"{swell}_height_m", "swell_copied", "doubtful")}
    assert flags(sea_height_m=2, sea_period_s=7.3, **swells) == [copied, set(), set(), set()]


def test_a_sea_that_the_wind_cannot_raise_is_doubtful_but_a_swell_or_a_total_is_not(flags):
    sea, *others = flags(
        sea_height_m=[5, None, 5, 5],
        swell_height_m=[None, 5, None, None],
        total_height_m=[None, None, None, 5],
        wind_speed_kn=[5, 5, None, 5],
    )
    assert (sea, others) == ({("sea_height_m", "sea_without_wind", "doubtful")}, [set()] * 3)


def test_the_beaufort_scales_highest_seas_raise_no_flag(flags):
    # The WMO's probable maximum heights for forces 2 to 11, at the least wind of each force.
    winds_kn, heights_m = [4, 7, 11, 17, 22, 28, 34, 41, 48, 56], [0.3, 1, 1.5, 2.5, 4, 5.5, 7.5, 10, 12.5, 16]
    assert flags(sea_height_m=heights_m, wind_speed_kn=winds_kn) == [set()] * 10


def test_no_ship_is_at_0n_0e_or_in_the_sahara(flags):
    zero, inland = {("position", "zero_position", "wrong")}, {("position", "inland", "wrong")}
    assert flags(lat=[0, 23, 0, 50], lon=[0, 10, -20, 0]) == [zero, inland, set(), set()]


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
def test_canals_lakes_and_rivers_are_not_wrong(flags, lat, lon):
    assert flags(lat=[lat], lon=lon)[0] <= {("position", "on_river", "doubtful")}


@pytest.fixture
def strays(flags_of):
    """For each of some ships' dates, the positions of those that are flagged."""

    def of_each(*logs):
        tables = [pd.DataFrame({"vessel": f"S{n}", "time_utc": dates}) for n, dates in enumerate(logs)]
        reports = pd.concat(tables).assign(heading_deg=90)
        reports["time_utc"] += " 12:00"
        found = flags_of(reports.reset_index(drop=True)).query("code == 'stray_date'")
        wrong = reports.iloc[found["report_id"]]
        return [sorted(set(wrong.index[wrong["vessel"] == f"S{n}"])) for n in range(len(logs))]

    return of_each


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
def test_a_date_far_out_of_its_files_sequence_is_wrong(strays, changed):
    rows = sorted(int(key[2:]) for key in changed)
    assert strays(days(**changed), days(**changed)[::-1]) == [rows, sorted(11 - row for row in rows)]


def test_a_new_voyage_a_late_entry_and_a_shuffled_log_have_no_stray_date(strays):
    logs = (
        days() + days(2, "2021-06-01"),
        days() + days(1, "2020-06-01") + days(12, "2020-09-01"),
        days(60, at50="2020-03-02"),
        np.random.default_rng(0).permutation(days(200)),
    )
    assert strays(*logs) == [[]] * 4


def test_no_reports_give_no_flags(flags_of):
    assert flags_of(ships(sea_height_m=[])).empty
