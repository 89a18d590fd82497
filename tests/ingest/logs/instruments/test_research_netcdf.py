"""Simulated NetCDF in the forms that research fleets write."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from hindsea.models import InputError

SECONDS = np.arange(48.0)
TIMES = pd.Timestamp("2024-03-05 10:00") + pd.to_timedelta(SECONDS, "s")
SWING = np.sin(2 * np.pi * SECONDS / 12)
SINCE = {"units": "seconds since 2024-03-05 10:00:00"}
DEGREES = {"units": "degree"}


@pytest.fixture
def saved(tmp_path):
    def save(variables, coordinates=None, **attributes):
        xr.Dataset(variables, coordinates, attributes).to_netcdf(tmp_path / "a.nc", format="NETCDF3_CLASSIC")
        return tmp_path / "a.nc"

    return save


def steady(value, units, dimension="time", size=48, **attributes):
    return dimension, np.broadcast_to(np.asarray(value, float), size), {"units": units, **attributes}


def test_samos_has_its_own_times_names_and_letters_for_quality(read, saved):
    clockwise = "degrees (clockwise from true north)"
    variables = {
        "time": ("time", 23_234_400 + np.arange(48), {"units": "minutes since 1-1-1980 00:00 UTC"}),
        "lon": steady(340, "degrees (+E)"),
        "lat": steady(-30, "degrees (+N)"),
        "PL_HD": steady(90, clockwise, long_name="platform heading"),
        "PL_WSPD": steady(30, "meter second-1", long_name="platform relative wind speed", standard_name="wind_speed"),
        "SPD": steady([70] * 3 + [10] * 45, "meter second-1", long_name="earth relative wind speed", qcindex=2),
        "DIR": steady(200, clockwise, long_name="earth relative wind direction"),
        "SPD2": steady(12, "meter second-1", long_name="earth relative wind speed 2"),
        "flag": ("time", np.array([b"ZJ"] * 3 + [b"BZ"] * 45)),
    }
    log = read(saved(variables, site="KESTREL", ID="XXXX1"))
    row = log.reports.iloc[0]
    assert (row["vessel"], str(row["time_utc"])) == ("KESTREL", "2024-03-05 00:29:00")
    figures = row[["lon", "heading_deg", "wind_max_kn", "wind_from_deg"]].tolist()
    assert figures == pytest.approx([-20, 90, 19.44, 200], abs=0.01)
    assert '"SPD" that the file marks as bad, left out: 3' in log.warnings


def test_cfs_flags_leave_out_the_bad_and_doubt_the_suspect(read, saved):
    flags = {"flag_values": [1, 3, 4], "flag_meanings": "good probably_bad bad"}
    variables = {
        "phi": ("time", np.where(SECONDS < 12, 40, 5 * SWING), DEGREES | {"standard_name": "platform_roll"}),
        "phi_qc": ("time", np.array([4] * 12 + [3] + [1] * 35, "int8"), flags),
        "ROLL_STDDEV": steady(SECONDS, "degree", standard_name="platform_roll"),
        "HDG": steady(200, "degrees_true", standard_name="platform_yaw_angle"),
        "platform1": ((), 0, {"long_name": "Kestrel"}),
    }
    log = read(saved(variables, {"time": TIMES}, platform="platform1"))
    assert log.only[["vessel", "roll_max_deg", "heading_deg"]].tolist() == ["Kestrel", pytest.approx(5), 200]
    assert ("roll_max_deg", "source_doubtful") in {flag[1:] for flag in log.flags}


def test_a_time_in_days_is_not_rounded_into_the_interval_before(read, saved):
    days = ("time", 45761.89583333333 + SECONDS / 86_400, {"units": "days since 1899-12-30 00:00:00 UTC"})
    assert read(saved({"roll": ("time", 5 * SWING, DEGREES)}, {"time": days})).only["roll_max_deg"] == pytest.approx(5)


def test_a_minutes_mean_of_the_roll_is_not_passed_off_as_the_roll(read, saved):
    variables = {"roll": steady(0.1 * SWING, "degree", cell_methods="time: mean"), "tws": steady(20, "knots")}
    log = read(saved(variables, {"time": ("time", SECONDS * 60, SINCE)}))
    assert log.reports["roll_max_deg"].isna().all()
    assert "not understood: roll" in log.warnings


@pytest.mark.parametrize("form", ["padded", "shared time", "contiguous", "indexed"])
def test_trajectories_are_never_mixed(read, saved, form):
    rolls, both = np.stack([5 * SWING, 2 * SWING + 9]), ("trajectory", "obs")
    padded = [np.pad(each, ((0, 0), (0, 3)), constant_values=np.nan) for each in (np.stack([SECONDS] * 2), rolls)]
    in_a_row = {"time": ("obs", np.tile(SECONDS, 2), SINCE), "roll": ("obs", rolls.ravel(), DEGREES)}
    variables = {"id": ("trajectory", [7, 8], {"cf_role": "trajectory_id"})} | {
        "padded": {"time": (both, padded[0], SINCE), "roll": (both, padded[1], DEGREES)},
        "shared time": {"time": ("obs", SECONDS, SINCE), "roll": (both, rolls, DEGREES)},
        "contiguous": in_a_row | {"rowSize": ("trajectory", [48, 48], {"sample_dimension": "obs"})},
        "indexed": in_a_row | {"index": ("obs", np.repeat([0, 1], 48), {"instance_dimension": "trajectory"})},
    }[form]
    log = read(saved(variables | {"ship_name": ("trajectory", ["Kestrel", "Teal"])}))
    assert dict(log.reports[["vessel", "roll_max_deg"]].values) == pytest.approx({"Kestrel": 5, "Teal": 2})
    assert not log.rejects
    assert read(saved(variables)).reports["source_part"].tolist() == ["trajectory 1", "trajectory 2"]


def test_signals_on_other_times_and_in_groups_meet_in_one_report(read, tmp_path, lower_limits):
    lower_limits(block_samples=10)
    path = tmp_path / "groups.nc"
    navigation = {"sog": steady(10, "knots", "fix", 12), "yaw": steady(45, "degree", "fix", 12)}
    xr.Dataset({"roll": ("time", 5 * SWING, DEGREES)} | navigation, {"time": TIMES, "fix": TIMES[::4]}).to_netcdf(path)
    mast = {
        "wind_speed": steady(30, "knots", long_name="relative wind speed"),
        "wind_direction": steady(180, "degree", zero_line_ref=180),
    }
    xr.Dataset(mast, {"time": TIMES}).to_netcdf(path, mode="a", group="mast")
    xr.Dataset({"pitch": ("time", SECONDS, DEGREES)}, {"time": TIMES}).to_netcdf(path, mode="a", group="crane")
    row = read(path).only[["roll_max_deg", "pitch_max_deg", "heading_deg", "wind_speed_kn", "wind_from_deg"]]
    assert row.tolist() == pytest.approx([5, np.nan, 45, 20, 45], nan_ok=True)


def test_a_wind_alone_is_a_log_only_if_a_ship_logged_it(read, saved):
    wind = {
        name: steady(-5, "m s-1", standard_name=f"{side}_wind")
        for name, side in (("u", "eastward"), ("v", "northward"))
    }
    hourly = {"time": ("time", SECONDS * 3600, SINCE)}
    row = read(saved(wind, hourly, ship_name="Kestrel")).reports.iloc[0]
    assert row[["wind_speed_kn", "wind_from_deg"]].tolist() == pytest.approx([13.745, 45], abs=0.01)
    with pytest.raises(InputError, match="belongs in the folder climate"):
        read(saved(wind, hourly, platform_name="Buoy 62001"))
