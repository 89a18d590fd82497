"""A simulated series' steady list, and what its values could be where their unit or zone is not stated."""

import numpy as np
import pandas as pd
import pytest

SECONDS = np.arange(240)
TIMES = pd.Timestamp("2024-03-05") + pd.to_timedelta(SECONDS, "s")
SWING = np.sin(2 * np.pi * SECONDS / 12)


def csv(columns, title=""):
    return (title + pd.DataFrame({"time_utc": TIMES} | columns).dropna(axis=1).to_csv(index=False)).encode()


def doubted(log, code="assumed_unit"):
    return {column for _, column, own in log.flags if own == code}


def test_a_steady_list_is_kept_beside_the_roll_about_it(read, nmea):
    roll = 7.3 * SWING + 2.5
    sentences = [
        nmea(body)
        for time, angle in zip(TIMES, roll, strict=True)
        for body in (f"GPZDA,{time:%H%M%S}.00,05,03,2024,,", f"PRDID,0.0,{angle:.3f},90.0")
    ]
    for log in (read(csv({"roll_deg": roll, "acc_y_ms2": SWING})), read(sentences)):
        assert log.only[["roll_max_deg", "heel_deg"]].tolist() == pytest.approx([7.3, 2.5], abs=1e-3)
        assert not doubted(log) | doubted(log, "assumed_zone")


def test_small_angles_without_a_unit_could_be_radians(read):
    log = read(csv({"roll": np.radians(20 * SWING - 3), "pitch": np.radians(4 * SWING)}))
    assert log.only["roll_max_deg"] == pytest.approx(np.radians(20))
    assert [log.could_be[name] for name in ("roll_max_deg", "pitch_max_deg", "heel_deg")] == pytest.approx(
        [20, 4, 3], 1e-4
    )


def test_a_roll_that_must_be_in_degrees_settles_the_pitch_too(read):
    assert not doubted(read(csv({"roll": 7.3 * SWING, "pitch": 0.4 * SWING})))


def test_a_heave_without_a_unit_is_doubtful_and_can_be_no_higher(read):
    log = read(csv({"heave": 2 * SWING}))
    assert (doubted(log), log.could_be) == ({"heave_m", "heave_significant_m", "heave_max_m"}, {})


@pytest.mark.parametrize(
    ("wind", "could_be"),
    [
        ({"wind_speed": 25.5}, 49.57),
        ({"wind_speed": 10}, 55),
        ({"aws": 25.5, "awa": 180, "sog_kn": 10, "heading": 0}, 78.44),
    ],
    ids=["m/s", "forces", "apparent"],
)
def test_a_wind_without_a_unit_could_be_in_the_strongest_that_fits(read, wind, could_be):
    content = csv({"roll_deg": SWING} | wind)
    assert read(content).could_be["wind_speed_kn"] == pytest.approx(could_be, abs=0.01)
    assert not doubted(read(content, wind_unit="kn"))


def test_a_title_may_state_the_winds_unit(read):
    log = read(csv({"roll_deg": SWING, "wind_speed": 25.5}, "Wind speed in m/s\n"))
    assert (log.only["wind_speed_kn"], doubted(log)) == (pytest.approx(49.57, abs=0.01), set())


@pytest.mark.parametrize(
    ("time", "settings", "assumed"),
    [
        ({"time": TIMES}, {}, True),
        ({"time": TIMES}, {"utc_offset_h": 0.0}, False),
        ({"time": TIMES.strftime("%Y-%m-%dT%H:%M:%SZ")}, {}, False),
        ({"Time (UTC+2)": TIMES}, {}, False),
        ({"time": 1709596800 + SECONDS}, {}, False),
    ],
)
def test_a_zone_is_assumed_only_where_nothing_states_it(read, time, settings, assumed):
    log = read(csv({"time_utc": None} | time | {"roll_deg": SWING}), **settings)
    assert doubted(log, "assumed_zone") == ({"time_utc"} if assumed else set())


@pytest.mark.parametrize(("zone", "assumed"), [("", {"time_utc"}), ("Z", set())])
def test_a_loggers_own_clock_before_nmea_needs_a_zone_too(read, nmea, zone, assumed):
    lines = [f"{time:%Y-%m-%dT%H:%M:%S}{zone} {nmea('PRDID,0.0,1.0,90.0')}" for time in TIMES]
    assert doubted(read(lines), "assumed_zone") == assumed
