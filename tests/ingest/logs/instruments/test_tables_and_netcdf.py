import tracemalloc

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea.models import InputError

SECONDS = np.arange(0, 240, 0.5)
TIMES = pd.Timestamp("2024-03-05 00:28") + pd.to_timedelta(SECONDS, "s")
ROLL = np.round(5 * np.sin(2 * np.pi * SECONDS / 12) - 3, 4)


def csv(columns, **options):
    return pd.DataFrame(columns).to_csv(index=False, **options).encode()


def assert_is_the_roll(log):
    assert log.reports["time_utc"].astype(str).tolist() == ["2024-03-05 00:29:59.500", "2024-03-05 00:31:59.500"]
    figures = log.reports[["roll_max_deg", "roll_significant_deg", "roll_period_s", "interval_h"]]
    np.testing.assert_allclose(figures, [[5, 7.071, 12, 1 / 30]] * 2, rtol=1e-3)
    assert log.reports["measured"].all()


@pytest.mark.parametrize(
    "content",
    [
        csv({"time": TIMES, "roll_deg": ROLL}),
        csv({"Timestamp": TIMES, "Roll [rad]": np.radians(ROLL)}, sep=";", decimal=","),
        csv({"Date": TIMES.strftime("%d.%m.%Y"), "Time UTC": TIMES.strftime("%H:%M:%S.%f"), "Roll (°)": ROLL}),
        csv({"time": (TIMES + pd.Timedelta(hours=2)).strftime("%Y-%m-%dT%H:%M:%S.%f+02:00"), "Heel": ROLL}, sep="\t"),
        csv({"time": 1709598480 + SECONDS, "roll": ROLL}),
        csv({"epoch_ms": (1709598480_000 + SECONDS * 1000).astype(int), "roll": ROLL}),
        b"Motion export\n" + csv({"time": ["UTC", *TIMES], "roll": ["radians", *np.radians(ROLL)]}),
        csv({"time": 45356 + (1680 + SECONDS) / 86_400, "roll": ROLL}),
        csv({"time": TIMES, "roll": ROLL, "wave_height": 2}),
        csv({"time": TIMES[::-1], "roll_deg": ROLL[::-1]}),
    ],
    ids=[
        "plain",
        "radians",
        "date apart",
        "zone",
        "seconds",
        "milliseconds",
        "units row",
        "serial",
        "wave radar",
        "newest first",
    ],
)
def test_a_table_of_samples_is_reduced_in_any_dialect(read, content):
    assert_is_the_roll(read(content))


def test_blocks_change_nothing_and_every_line_is_accounted_for(read, lower_limits):
    lower_limits(block_bytes=2000)
    log = read(csv({"time": TIMES, "roll_deg": ROLL}) + b"never,1\n")
    assert_is_the_roll(log)
    assert (list(log.rejects), log.accounted) == ([482], 481)


def test_what_is_assumed_or_left_out_is_reported(read):
    roll = [*ROLL[:24], *[-999] * 12, *["error"] * 6, *[""] * 6, *ROLL[48:]]
    log = read(csv({"time": TIMES, "roll": roll, "roll rate": 1, "wind_speed": 10, "ship": "Kestrel"}), wind_unit="m/s")
    assert log.reports.iloc[0][["roll_max_deg", "wind_speed_kn"]].tolist() == pytest.approx([5, 19.44], 1e-3)
    assert set(log.reports["vessel"]) == {"Kestrel"}
    for said in ("read in deg", "read in m/s", "true wind", "no zone", "roll rate", "left out: 12", "numbers: 6"):
        assert said in log.warnings


def test_a_rate_is_not_read_as_an_angle(read):
    log = read(csv({"time": TIMES, "roll_deg": ROLL, "Roll (deg/s)": 1, "Pitch (°/s)": ROLL}))
    assert_is_the_roll(log)
    assert "not understood: Roll (deg/s), Pitch (°/s)." in log.warnings


def test_apparent_wind_in_a_table_is_made_true(read):
    columns = {"time": TIMES, "roll": ROLL, "AWS (kn)": 30, "AWA": 0, "SOG (kn)": 10, "Heading": 45}
    assert read(csv(columns)).reports.iloc[0][["wind_speed_kn", "wind_from_deg"]].tolist() == pytest.approx([20, 45])


def test_a_fast_sensors_noise_does_not_shorten_the_period(read):
    time = np.arange(0, 600, 0.05)
    roll = np.sin(2 * np.pi * time / 15) + np.random.default_rng(0).normal(0, 0.05, len(time))
    assert read(csv({"time": 1709596800 + time, "roll": roll})).only["roll_period_s"] == pytest.approx(15, rel=0.01)


def test_a_random_sea_gives_the_significant_amplitude_and_period_of_its_spectrum(read):
    omega, time = np.linspace(0.4, 0.8, 200), np.arange(10_800)
    phases = np.random.default_rng(1).uniform(0, 2 * np.pi, 200)
    heave = 0.1 * np.cos(np.outer(time, omega) + phases).sum(axis=1)
    row = read(csv({"time": 1709596800 + time, "heave_m": heave}), interval_minutes=180).only
    assert row["heave_significant_m"] == pytest.approx(2 * np.sqrt(200 * 0.1**2 / 2), rel=0.02)
    assert row["heave_period_s"] == pytest.approx(2 * np.pi / np.sqrt(np.mean(omega**2)), rel=0.02)


@pytest.mark.parametrize(
    "columns",
    [
        {"time": pd.date_range("2024-03-05", periods=9, freq="6h"), "roll_deg": 4},
        {"time": pd.date_range("2024-03-05", periods=9, freq="min"), "roll_deg": 4},
        {"time": TIMES, "roll_deg": 4, "roll_max_deg": 7},
        {"date": "2024-03-05", "time": [0, 6, 12, 18], "roll": 4},
        {"time": 45356 + np.arange(9) / 4, "roll": 4},
        {"time": TIMES, "Sea (m)": 2, "remarks": "BBXX PBXY 14184 99132 51250 41598 50816"},
        {"Date UTC": "2024-03-05", "Time UTC": ["06:00"], "IMO": 9123456, "Event": "Noon", "Lat": 3, "Lon": 4},
    ],
)
def test_a_deck_log_is_not_taken_for_a_fixed_format(read, columns):
    assert read(csv(columns), "Swan/log").summary.format == "deck log"


@pytest.mark.parametrize(
    ("columns", "remedy"),
    [
        ({"time_s": SECONDS, "roll": ROLL}, "seconds since 1970"),
        ({"time": TIMES, "roll": ROLL, "Roll": ROLL}, "Remove or rename"),
        ({"Clock": TIMES.strftime("%H:%M:%S.%f"), "roll": ROLL}, "above the table"),
        ({"Day": "05/03/2024", "Clock": TIMES.strftime("%H:%M:%S.%f"), "roll": ROLL}, "Set date_order"),
        ({"time": ["UTC", *TIMES], "roll": ["deg/s", *ROLL]}, "one of deg, rad"),
    ],
)
def test_a_table_that_cannot_be_read_safely_is_refused(read, columns, remedy):
    with pytest.raises(InputError, match=remedy):
        read(csv(columns))


def test_memory_does_not_grow_with_the_file(read, lower_limits, tmp_path):
    lower_limits(block_bytes=2**16)
    peaks = []
    for count in (20_000, 80_000):
        time = np.arange(count)
        (path := tmp_path / "long").write_bytes(csv({"time": 1709596800 + time, "roll": time % 11 - 5}))
        tracemalloc.start()
        read(path)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]


@pytest.fixture
def dataset():
    roll = ("time", np.radians(ROLL), {"standard_name": "platform_roll_starboard_down", "units": "radian"})
    lon = ("time", np.full(len(ROLL), 200.0), {"units": "degrees_east"})
    return xr.Dataset({"phi": roll, "lon": lon, "lat": ("time", ROLL * 0)}, {"time": TIMES}, {"ship_name": "Kestrel"})


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_netcdf_is_read_by_standard_names_a_block_at_a_time(read, dataset, tmp_path, lower_limits, kind):
    lower_limits(block_samples=100)
    dataset["phi"][24:48] = np.nan
    packed = {"phi": {"dtype": "int16", "scale_factor": 1e-5, "_FillValue": -32768}}
    dataset.to_netcdf(tmp_path / "motion", format=kind, encoding=packed)
    log = read(tmp_path / "motion")
    assert_is_the_roll(log)
    assert log.reports.iloc[0][["vessel", "lon"]].tolist() == ["Kestrel", -160]


def test_netcdf_without_motion_is_refused(read, dataset, tmp_path):
    dataset.drop_vars("phi").to_netcdf(tmp_path / "waves")
    with pytest.raises(InputError, match="no roll, pitch or heave"):
        read(tmp_path / "waves")


@pytest.mark.parametrize("kind", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF3_64BIT_DATA"])
def test_netcdf_written_record_by_record_is_read_only_if_whole(read, dataset, tmp_path, kind):
    dataset.to_netcdf(tmp_path / "motion", format=kind, unlimited_dims="time", engine="netcdf4")
    assert_is_the_roll(read(tmp_path / "motion"))
    with pytest.raises(InputError, match="cut short"):
        read((tmp_path / "motion").read_bytes()[:-1])


def test_a_damaged_netcdf_header_gives_a_log_or_a_refusal(read, dataset, tmp_path):
    dataset.to_netcdf(tmp_path / "motion", format="NETCDF3_CLASSIC")
    whole, chance, refused = (tmp_path / "motion").read_bytes(), np.random.default_rng(0), 0
    for place in chance.integers(4, 400, 40):
        try:
            read(whole[:place] + chance.bytes(1) + whole[place + 1 :])
        except InputError:
            refused += 1
    assert refused > 10
