import numpy as np
import pytest


def test_a_visual_value_is_stuck_after_three_days_and_a_measured_one_after_half_a_day(steaming, flagged):
    def winds(repeats):
        return [15.0] * repeats + [16.0 + row for row in range(30 - repeats)]

    assert flagged(steaming(wind_speed_kn=winds(12))) == {}
    assert flagged(steaming(wind_speed_kn=winds(13))) == {"stuck": list(range(13))}
    assert flagged(steaming(every_h=0.5, measured=True, wind_speed_kn=winds(24))) == {}
    assert flagged(steaming(every_h=0.5, measured=True, wind_speed_kn=winds(25))) == {"stuck": list(range(25))}


def test_a_calm_is_not_stuck_but_a_dead_sensor_is(steaming, flagged):
    assert flagged(steaming(roll_max_deg=0.0)) == {}
    assert flagged(steaming(roll_max_deg=0.0, measured=True)) == {"stuck": list(range(30))}


def test_an_accelerometer_that_reads_zero_is_wrong_at_once(steaming, flags_of):
    rows = np.arange(30)
    flags = flags_of(steaming(measured=True, acceleration_y_max_ms2=np.where(rows == 7, 0, 1 + rows / 10)))
    assert flags[["report_id", "column_name", "code", "severity"]].to_numpy().tolist() == [
        [7, "acceleration_y_max_ms2", "sensor_fault", "wrong"]
    ]


def test_a_run_of_one_value_ends_at_a_silence_and_at_another_ship(steaming, flagged):
    assert flagged(steaming(40, wind_speed_kn=15.0).drop(index=range(10, 30))) == {}
    assert flagged(steaming(20, wind_speed_kn=15.0, vessel=["A"] * 10 + ["B"] * 10)) == {}


def test_a_position_is_stuck_only_while_she_logs_headway(steaming, flagged):
    assert flagged(steaming(lon=-60.0, speed_kn=0.0)) == {}
    assert flagged(steaming(lon=-60.0, speed_kn=12.0)) == {"stuck": list(range(30))}


def test_a_flipped_longitude_does_not_make_it_midnight(steaming, flagged):
    # 18:00 UTC is noon at 90W, and midnight at 90E.
    reports = steaming(8, start=(-50.0, -95.0), sea_height_m={3: 9.0}, lon={3: 89.4})
    assert flagged(reports) == {"jump": [3]}
    assert flagged(steaming(8, start=(-50.0, 84.0), sea_height_m={3: 9.0})) == {"midnight": [3]}


def test_a_sea_copied_into_both_swells_counts_once(steaming, checked):
    heights = {f"{system}_height_m": 6.0 for system in ("sea", "swell", "swell2")}
    # The second report's sea is too steep, which leaves its two copies.
    reports = steaming(2, **heights, sea_period_s=[7.0, 5.0], swell_period_s=6.0, swell2_period_s=6.0)
    assert checked(reports)[0]["usable_wave_height_m"].tolist() == [6, 6]


def test_a_swell_that_counts_without_its_wrong_sea_is_doubtful(steaming, flags_of):
    waves = {"sea_height_m": [7, 7, 3], "sea_period_s": [4, 4, 6], "swell_height_m": 2, "total_height_m": {1: 7.5}}
    flags = flags_of(steaming(3, 3, **waves)).query("code == 'partial_waves'")
    assert flags[["source_line", "column_name", "severity"]].to_numpy().tolist() == [[2, "swell_height_m", "doubtful"]]


@pytest.mark.parametrize("every_h", [0.5, 6, 24])
def test_a_simulated_hurricane_keeps_every_value(steaming, checked, every_h):
    """From a calm to 19 m and 110 kn within a day, at a storm sea's steepness of 1 in 15, with the ship hove-to."""
    count = int(240 / every_h)
    storm = np.exp(-(((np.arange(count) * every_h - 120) / 12) ** 2))
    sea_m, roll_deg = 1 + 18 * storm, 2 + 40 * storm
    reports = steaming(
        count,
        every_h,
        lon=-65 + np.cumsum(1 - storm) * every_h * 0.24,
        sea_height_m=sea_m,
        sea_height_max_m=1.8 * sea_m,
        sea_period_s=np.sqrt(15 * sea_m / 1.56),
        wind_speed_kn=10 + 100 * np.roll(storm, -1),
        wind_max_kn=13 + 130 * np.roll(storm, -1),
        roll_deg=roll_deg / 2,
        roll_max_deg=roll_deg,
    )
    rows, flags = checked(reports, midnight_minutes=0)
    assert rows["usable_wave_height_m"].max() == 19
    assert rows["usable_wave_height_m"].tolist() == pytest.approx(sea_m)
    assert not flags["severity"].isin(["wrong", "excluded"]).any()


def test_each_corrected_value_has_a_note_with_both_figures(steaming, flags_of):
    rules = {"height": {"factor": 1.68, "exponent": 0.75}, "period": {"offset": 2}, "wind": {"factor": 1.1}}
    reports = steaming(
        3,
        measured=[False, True, False],
        sea_height_m=[3.0, 3.0, 0.0],
        swell_height_m=[4.0, 4.0, 0.0],
        sea_period_s=[6.0, 6.0, 0.0],
        wind_speed_kn=[30.0, 30.0, 0.0],
    )
    flags = flags_of(reports, visual_correction=rules)
    assert flags["detail"].tolist() == ["5 m counts as 5.62 m.", "6 s counts as 8 s.", "30 kn counts as 33 kn."]
    assert flags_of(reports).empty
