import math

import numpy as np
import pandas as pd
import pytest

from hindsea.models import InputError


def clock(second):
    return f"{second // 3600 % 24:02}{second // 60 % 60:02}{second % 60:02}"


def rmc(second, status="A", way="10.0,90.0"):
    return f"GPRMC,{clock(second)},{status},3412.50,S,01830.00,W,{way},050324,,"


def roll(time):
    """5 degrees in 12 s, about a list of 3."""
    return f"{5 * math.sin(math.tau * time / 12) - 3:.3f}"


def pitch(time):
    return f"{2 * math.sin(math.tau * time / 8):.3f}"


def psxn(time):
    return f"PSXN,23,{roll(time)},{pitch(time)},90.0,"


@pytest.fixture
def voyage(nmea):
    """A fix each second, and after it the sentences that `said` gives."""
    return lambda said, seconds=range(120), fix=rmc: [nmea(body) for s in seconds for body in (fix(s), *said(s))]


@pytest.mark.parametrize(
    "sentence",
    [
        psxn,
        lambda s: f"PASHR,{clock(s)}.000,90.0,T,{roll(s)},{pitch(s)},,0.1,0.1,0.1,2,1",
        lambda s: f"PRDID,{pitch(s)},{roll(s)},90.0",
        lambda s: f"IIXDR,C,12.0,C,AIR,,A,{roll(s)},D,HEEL,A,{pitch(s)},D,TRIM",
    ],
)
def test_each_attitude_sentence_gives_a_sines_amplitude_and_period(read, voyage, sentence):
    log = read(voyage(lambda s: [sentence(s)]))
    row = log.only
    assert row[["roll_max_deg", "roll_significant_deg", "roll_deg"]].tolist() == pytest.approx([5, 7.071, 4.431], 1e-3)
    assert row[["roll_period_s", "pitch_max_deg", "pitch_period_s"]].tolist() == pytest.approx([12, 2, 8], 1e-3)
    assert (row["lat"], row["lon"], row["interval_h"]) == pytest.approx((-34.20833, -18.5, 120 / 3600))
    assert row["measured"]
    assert np.isnan(row["heave_max_m"])
    assert log.accounted == 240


def test_samples_faster_than_the_clock_still_give_the_period(read, voyage):
    row = read(voyage(lambda s: [psxn(s + tenth / 10) for tenth in range(10)])).only
    assert (row["roll_period_s"], row["interval_h"] * 3600) == pytest.approx((12, 120), 1e-3)


def test_a_gap_is_neither_time_covered_nor_a_long_cycle(read, voyage):
    row = read(voyage(lambda s: [psxn(s)], [*range(120), *range(1000, 1120)])).only
    assert (row["roll_period_s"], row["interval_h"] * 3600) == pytest.approx((12, 240), 1e-3)


def test_one_sample_a_minute_gives_no_period_and_few_samples_are_doubted(read, voyage):
    log = read(voyage(lambda s: [psxn(s)], range(0, 1200, 61)))
    assert np.isnan(log.only["roll_period_s"])
    assert {(1, "roll_period_s", "no_period"), (1, "roll_max_deg", "few_samples")} <= log.flags


def test_intervals_follow_the_setting_whatever_the_size_of_a_block(read, voyage, lower_limits):
    text = voyage(lambda s: [psxn(s)], range(300))
    whole = read(text, interval_minutes=2).reports
    assert (whole["interval_h"] * 3600).tolist() == pytest.approx([120, 120, 60])
    assert whole["time_utc"].iloc[0] == pd.Timestamp("2024-03-05 00:01:59")
    lower_limits(block_bytes=700)
    pd.testing.assert_frame_equal(read(text, interval_minutes=2).reports, whole)


def test_a_time_without_a_date_runs_on_over_midnight(read, voyage, nmea):
    def gga(second):
        return f"GPGGA,{clock(second)},3412.50,N,01830.00,E,1,08,1.0,0,M,0,M,,"

    log = read([nmea("GPZDA,235900,31,12,23,,"), *voyage(lambda s: [], range(86_340, 86_460), gga)])
    assert log.reports["time_utc"].astype(str).tolist() == ["2023-12-31 23:59:59", "2024-01-01 00:00:59"]


def test_a_void_fix_gives_no_position(read, voyage):
    row = read(voyage(lambda s: [psxn(s)], fix=lambda s: rmc(s, "V"))).only
    assert row[["lat", "lon", "speed_kn"]].isna().all()
    assert row["roll_max_deg"] == pytest.approx(5)


@pytest.mark.parametrize(
    ("sentence", "speed", "direction"),
    [
        ("WIMWD,200.0,T,,M,,N,10.0,M", 19.44, 200),
        ("WIMWV,30.0,T,37.04,K,A", 20, 120),
        ("WIMWV,0.0,R,30.0,N,A", 20, 90),
        ("WIMWV,315.0,R,14.142,N,A", 10, 0),
    ],
)
def test_wind_is_made_true_for_a_ship_going_east_at_ten_knots(read, voyage, sentence, speed, direction):
    row = read(voyage(lambda s: ["HEHDT,90.0,T", sentence, "WIMWV,10.0,R,99.0,N,V"])).only
    assert row["wind_speed_kn"] == pytest.approx(speed, abs=0.01)
    assert abs((row["wind_from_deg"] - direction + 180) % 360 - 180) < 0.01


def test_directions_average_across_north_and_the_maximum_is_a_minutes_mean(read, voyage):
    def wind(s):
        return [f"WIMWD,{350 if s % 2 else 20},T,,M,{40 if 100 <= s < 130 else 20},N,,M"]

    row = read(voyage(wind, range(300))).only
    assert row[["wind_speed_kn", "wind_max_kn", "wind_from_deg"]].tolist() == pytest.approx([22, 30, 5])


def test_apparent_wind_is_never_passed_off_as_true(read, voyage):
    log = read(voyage(lambda s: ["WIMWV,0.0,R,30.0,N,A"], fix=lambda s: rmc(s, way=",")))
    assert np.isnan(log.only["wind_speed_kn"])
    assert "apparent wind is left out" in log.warnings


def test_two_sensors_with_different_zeros_are_not_mixed(read, voyage):
    row = read(voyage(lambda s: [psxn(s), f"PRDID,0,{float(roll(s)) + 10:.3f},90"])).only
    assert row["roll_max_deg"] == pytest.approx(5)


def test_the_sensors_own_quality_is_heeded(read, voyage):
    log = read(voyage(lambda s: ["PSXN,20,0,0,0,2", "PSXN,23,40,40,90,"] if s >= 96 else ["PSXN,20,0,0,0,1", psxn(s)]))
    assert log.only["roll_max_deg"] == pytest.approx(5)
    assert (1, "roll_max_deg", "source_doubtful") in log.flags


def test_bad_sentences_are_counted_and_change_nothing(read, voyage, nmea):
    text = voyage(lambda s: [psxn(s)])
    text[:2] = [text[0] + text[1]]
    text += [nmea("PSXN,23,4.0,0,90,").replace("4.0", "44.0"), "$PSXN,23,44.0,0,90,1", nmea("IIXDR,A,-1.-3,D,ROLL")]
    log = read(text)
    assert (log.only["roll_max_deg"], list(log.rejects), log.accounted) == (pytest.approx(5), [240, 241, 242], 242)
    assert "lost checksum: 2." in log.warnings
    assert "own checksum: 1." in log.warnings


def test_rejects_beyond_the_limit_are_counted_not_kept(read, voyage, lower_limits):
    lower_limits(listed_rejects=5)
    log = read([*voyage(lambda s: []), *["$GPHDT,1,T*00"] * 20])
    assert (log.summary.rejected, log.accounted) == (5, 140)


@pytest.mark.parametrize("prefix", ["2019-03-26T10:05:{:02}.261Z ", "19+085:10:05:{:02}.261 ", "15535947{:02}.261 "])
def test_a_loggers_time_is_used_where_no_sentence_has_a_date(read, nmea, prefix):
    log = read([prefix.format(s) + nmea(psxn(s)) for s in range(48)])
    assert log.only["time_utc"] == pd.Timestamp("2019-03-26 10:05:47.261")


def test_samples_after_the_receiver_fails_go_on_by_the_loggers_clock(read, nmea):
    start = pd.Timestamp("2030-01-01")
    text = [f"{start + pd.Timedelta(seconds=s)} {nmea(psxn(s) if s else rmc(0))}" for s in range(2000)]
    assert read(text).reports["time_utc"].iloc[-1] == pd.Timestamp("2024-03-05 00:33:19")


def test_sentences_with_no_date_at_all_are_refused(read, nmea):
    with pytest.raises(InputError, match="Log RMC or ZDA"):
        read([nmea(psxn(s)) for s in range(10)])
