"""Simulated accelerometers. Every period divides the record and is sampled at its crest, so the peaks are known."""

import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea.models import InputError

G = 9.80665
START = 1709596800
SECONDS = np.arange(240.0)
ACCELERATIONS = [f"acceleration_{axis}_max_ms2" for axis in "xyz"]
ACROSS = "acceleration_y_max_ms2"


def wave(amplitude, period_s, seconds=SECONDS):
    return amplitude * np.sin(2 * np.pi * seconds / period_s)


X, Y, Z = wave(0.5, 8), wave(3, 12) - 0.4, wave(1.5, 8)
PEAKS = [0.5, 3.4, 1.5]


def table(columns, seconds=SECONDS):
    return pd.DataFrame({"time": START + seconds, "vessel": "Kestrel"} | columns).round(6)


def csv(columns, seconds=SECONDS, units=""):
    header, _, rows = table(columns, seconds).to_csv(index=False).partition("\n")
    return "\n".join(filter(None, [header, units, rows])).encode()


def peaks(log):
    return log.only[ACCELERATIONS].tolist()


def codes(log):
    return {(column, code) for _, column, code in log.flags}


@pytest.mark.parametrize("gravity", [G, -G, 0])
@pytest.mark.parametrize(("unit", "per_ms2"), [("m/s²", 1), ("g", 1 / G), ("mg", 1000 / G)])
def test_the_peaks_are_the_same_in_any_unit_with_or_without_gravity(read, unit, per_ms2, gravity):
    values = [X * per_ms2, Y * per_ms2, (Z + gravity) * per_ms2]
    bare = dict(zip(("ax", "ay", "az"), values, strict=True))
    files = [csv({f"{name} ({unit})": each for name, each in bare.items()})]
    files += [csv(dict(zip("XYZ", values, strict=True)), units=f"s,,{unit},{unit},{unit}")]
    for content in files + ([csv(bare)] if gravity else []):
        log = read(content)
        assert peaks(log) == pytest.approx(PEAKS, abs=1e-4)
        assert log.only["heel_deg"] == pytest.approx(np.degrees(np.arcsin(-0.4 / G)), abs=1e-3)
        assert (log.flags, log.warnings, log.accounted) == (set(), "", 240)


def test_a_unit_that_nothing_shows_is_m_s2_and_could_be_g(read):
    log = read(csv({"acc_y": Y / G, "acc_z": Z / G}))
    assert log.only[ACROSS] == pytest.approx(3.4 / G, abs=1e-6)
    assert (ACROSS, "assumed_unit") in codes(log)
    assert log.could_be == pytest.approx({ACROSS: 3.4, ACCELERATIONS[2]: 1.5, "heel_deg": 2.338}, abs=1e-3)
    assert not read(csv({"acc_y": 4 * Y})).flags


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        ({"acc_x_ms2": X, "acc_y_ms2": Z + G, "acc_z_ms2": Y}, '"acc_y_ms2" lies at 9.8.*gravity is on that axis'),
        ({"acc_x": Z / G - 1, "acc_y": X / G, "acc_z": Y / G}, "gravity is on that axis"),
        ({"acc_y_g": Z / G + 1}, "gravity is on that axis"),
        ({"acc_y_ms2": Y / G, "acc_z_ms2": Z / G + 1}, "which is gravity in g"),
        ({"acc_y_g": Y, "acc_z_g": Z - G}, "which is gravity in m/s2"),
        ({"acc_z_g": (Z / G + 1) * 1000}, "which is gravity in mg"),
        ({"acc_z_mg": Z / G + 1}, "which is gravity in g"),
        ({"acc_z": Z * 1670 + 16384}, "calibrated"),
        ({"acc_z_ms2": Z + 6.9}, "along the ship's axes"),
        ({"acc_y": Y * 102}, "too much for m/s2 or g"),
        ({"acc_y (V)": Y}, "one of m/s2, g, mg"),
        ({"roll_deg": Y, "Acceleration (g)": Y}, "axis of .* cannot be told"),
        ({"acc_y_g": Y / G, "Sway acceleration (m/s2)": Y}, "both give acceleration y"),
    ],
)
def test_an_accelerometer_that_cannot_be_right_is_refused(read, columns, said):
    with pytest.raises(InputError, match=said):
        read(csv(columns))


def test_neither_a_steady_list_nor_half_a_wave_is_taken_for_gravity(read):
    assert read(csv({"roll_deg": wave(2, 12) + 5.85, "acc_y": wave(0.4, 12) + 1})).only[ACROSS] == pytest.approx(1.4)
    assert read(csv({"acc_z_ms2": Z[:5]}, SECONDS[:5])).only[ACCELERATIONS[2]] == pytest.approx(1.5)


def test_an_acceleration_that_is_not_read_is_named(read):
    log = read(csv({"acc_y_ms2": Y, "accel_total": Y, "roll_acc": Y, "acc_y_top_ms2": np.nan}))
    for said in ('no axis x, y or z: "accel_total"', "not understood: accel_total, roll_acc", '"acc_y_top_ms2"'):
        assert said in log.warnings


def by_sensor(log, column=ACROSS):
    return log.reports.set_index(log.reports["source_part"].fillna(""))[column].dropna().round(3).to_dict()


def test_each_sensor_of_a_file_gets_its_own_reports_and_its_own_unit(read):
    columns = {"roll_deg": wave(5, 12) + 2, "acc_y_deck_ms2": Y, "acc_y_top": 2 * Y / G, "acc_z_top": Z / G + 1}
    log = read(csv(columns))
    assert by_sensor(log) == {"deck": 3.4, "top": 6.8}
    assert (by_sensor(log, "roll_max_deg"), by_sensor(log, "heel_deg"), log.accounted) == ({"": 5}, {"": 2}, 240)


def test_a_column_may_name_each_rows_sensor(read):
    columns = {"Sensor ID": ["deck", "top"] * 240, "acc_y_ms2": np.column_stack([Y, 2 * Y]).ravel()}
    assert by_sensor(read(csv(columns, SECONDS.repeat(2)))) == {"deck": 3.4, "top": 6.8}


def test_a_stray_spelling_of_the_ship_or_the_sensor_splits_no_interval(read):
    columns = {"vessel": ["HL Titan", "hl\xa0titan"] * 120, "sensor": ["deck", "deck", "Deck"] * 80, "acc_y_ms2": Y}
    assert read(csv(columns)).only[["vessel", "source_part", ACROSS]].tolist() == ["HL Titan", "deck", 3.4]


def test_a_table_of_each_intervals_largest_accelerations_is_no_series(read):
    log = read(csv({"time": TIMES[::10].astype(str), "heel_deg": -2, ACROSS: 3.4}, SECONDS[::10]))
    assert (len(log.reports), set(log.reports[ACROSS]), set(log.reports["heel_deg"])) == (24, {3.4}, {-2})


def test_the_sense_of_an_axis_names_no_sensor(read):
    assert peaks(read(csv({"acc_x_fwd": X, "acc_y_port": Y, "acc_z_up": Z + G}))) == pytest.approx(PEAKS, abs=1e-4)


@pytest.mark.parametrize("marker", [-999, 9999, -99.99, -9.99, 1e30, -32768])
@pytest.mark.parametrize(("unit", "per_ms2"), [("ms2", 1), ("g", 1 / G)])
def test_a_loggers_mark_for_no_value_is_no_reading(read, marker, unit, per_ms2):
    gone = (SECONDS == 7) | ((SECONDS >= 48) & (SECONDS < 192))
    columns = {f"acc_{axis}_{unit}": np.where(gone, marker, v * per_ms2) for axis, v in (("y", Y), ("z", Z + G))}
    log = read(csv(columns))
    assert peaks(log)[1:] == pytest.approx(PEAKS[1:], abs=1e-4)
    assert not log.flags
    assert "left out: 290" in log.warnings


def test_minus_999_milli_g_is_a_reading_of_gravity_and_a_marker_across(read):
    log = read(csv({"ay_mg": np.where(SECONDS == 9, -999, wave(800, 12)), "az_mg": np.rint(wave(100, 8) - 999)}))
    assert peaks(log)[1:] == pytest.approx([0.8 * G, 0.101 * G])
    assert "left out: 1." in log.warnings


def test_a_vertical_channel_that_drops_out_to_zero_is_not_in_free_fall(read):
    assert read(csv({"acc_z": np.where(SECONDS < 96, Z + G, 0)})).only[ACCELERATIONS[2]] == pytest.approx(1.5)


FAST = np.arange(0, 120, 0.02)


@pytest.mark.parametrize(
    ("added", "could_be"),
    [(np.where(np.arange(6000) == 300, 25, 0), 25), (wave(2, 0.08, FAST), 5), (np.where(FAST == 6, 4000, 0), None)],
    ids=["spike", "vibration", "impossible"],
)
def test_a_fast_sensors_spike_or_vibration_is_only_what_the_value_could_be(read, added, could_be):
    log = read(csv({"acc_y_ms2": wave(3, 12, FAST) + added}, FAST))
    assert log.only[ACROSS] == pytest.approx(3, rel=0.01)
    assert log.could_be.get(ACROSS) == (could_be and pytest.approx(could_be, rel=0.01))


def test_a_fast_sensors_whipping_counts_in_full(read):
    whipping = np.where(abs(FAST - 63) < 5, 2 * np.cos(2 * np.pi * (FAST - 63)) * np.cos(np.pi * (FAST - 63) / 10), 0)
    log = read(csv({"acc_y_ms2": wave(3, 12, FAST) + whipping}, FAST))
    assert (log.only[ACROSS], log.flags) == (pytest.approx(5), set())


def test_a_slow_sensors_spike_may_be_real_so_it_counts_as_doubtful(read):
    log = read(csv({"acc_y_ms2": np.where(SECONDS == 100, 12, Y)}))
    assert (log.only[ACROSS], codes(log)) == (12, {(ACROSS, "spike")})


def test_samples_too_far_apart_to_catch_a_peak_are_doubtful(read):
    assert codes(read(csv({"acc_y_ms2": Y}, SECONDS * 5))) == {(ACROSS, "few_samples")}


@pytest.mark.parametrize("later", [0 * Y, 0 * Y + 0.3, Z + G], ids=["dead", "frozen", "knocked over"])
def test_a_channel_that_fails_on_the_way_is_wrong_from_then_on(read, later):
    seconds = np.concatenate([SECONDS, SECONDS + 1800, SECONDS + 3600])
    log = read(csv({"acc_x_ms2": np.tile(X, 3), "acc_y_ms2": np.concatenate([Y, Y, later])}, seconds))
    assert log.flags == {(482, ACROSS, "sensor_fault"), (482, "heel_deg", "sensor_fault")}


def test_a_workbook_and_parquet_hold_sensors_too(read):
    frame, parquet, book = table({"acc_y_deck_g": Y / G, "acc_y_top_g": 2 * Y / G}), io.BytesIO(), io.BytesIO()
    frame.to_parquet(parquet)
    frame.to_excel(book, sheet_name="Day 1", index=False)
    assert by_sensor(read(parquet.getvalue())) == {"deck": 3.4, "top": 6.8}
    assert by_sensor(read(book.getvalue())) == {"Day 1/deck": 3.4, "Day 1/top": 6.8}


TIMES = pd.to_datetime(START + SECONDS, unit="s")
IN_G = {"units": "g"}


@pytest.mark.parametrize(
    "variables",
    [
        {"ax": ("time", X, {"units": "m s-2"}), "ay": ("time", Y, {"units": "m s-2"}), "az": ("time", Z - G)},
        {
            "c1": ("time", X / G, IN_G | {"standard_name": "platform_surge_acceleration"}),
            "c2": ("time", Y / G, IN_G | {"long_name": "Transverse acceleration of the ship"}),
            "c3": ("time", Z / G + 1, IN_G | {"long_name": "Acceleration along the z axis, including gravity"}),
        },
        {"acceleration": (("time", "axis"), np.column_stack([X, Y, Z]) / G, IN_G), "axis": ["x", "y", "z"]},
    ],
    ids=["names", "descriptions", "vector"],
)
def test_netcdf_with_accelerations_alone_is_a_log(read, tmp_path, variables):
    xr.Dataset(variables, {"time": TIMES}).to_netcdf(tmp_path / "motion", format="NETCDF3_CLASSIC")
    log = read(tmp_path / "motion")
    assert (peaks(log), log.flags) == (pytest.approx(PEAKS), set())


def test_netcdf_may_keep_its_sensors_along_a_dimension_a_time_or_a_group(read, tmp_path):
    variables = {
        "roll": ("slow", wave(5, 12)[::3], {"units": "degree"}),
        "acc_y": (("sensor", "time"), np.stack([Y, 2 * Y]) / G, IN_G),
    }
    xr.Dataset(variables, {"time": TIMES, "slow": TIMES[::3], "sensor": ["deck", "top"]}).to_netcdf(tmp_path / "all")
    crane = xr.Dataset({"acc_y": ("time", 0.5 * Y / G, IN_G)}, {"time": TIMES})
    crane.to_netcdf(tmp_path / "all", mode="a", group="crane")
    log = read(tmp_path / "all")
    assert (by_sensor(log), by_sensor(log, "roll_max_deg")) == ({"deck": 3.4, "top": 6.8, "crane": 1.7}, {"": 5})


@pytest.mark.parametrize(
    ("variable", "said"),
    [({"acc_y": ("sample", Y)}, "along no time"), ({"acceleration": (("time", "n"), np.ones((240, 3)))}, "axis of")],
)
def test_netcdf_never_loses_an_acceleration_in_silence(read, tmp_path, variable, said):
    xr.Dataset({"roll": ("time", Y)} | variable, {"time": TIMES}).to_netcdf(tmp_path / "a", format="NETCDF3_CLASSIC")
    with pytest.raises(InputError, match=said):
        read(tmp_path / "a")
