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
        lambda s: f"PFEC,GPatt,90.0,{pitch(s)},{roll(s)}",
        lambda s: f"PSAT,HPR,{clock(s)}.00,90.0,{pitch(s)},{roll(s)},N",
        lambda s: f"PHTRO,{pitch(s).strip('-')},{'MP'['-' in pitch(s)]},{roll(s).strip('-')},{'TB'['-' in roll(s)]}",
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


def test_fixes_that_move_give_the_way_that_makes_a_wind_true(read, voyage):
    def gll(second):
        return f"GPGLL,{1000 + second / 360:.5f},N,01830.00,E,{clock(second)},A"

    row = read(voyage(lambda s: [gll(s), "WIMWV,0.0,R,30.0,N,A"], fix=lambda s: f"GPZDA,{clock(s)},05,03,2024,,")).only
    assert row[["wind_speed_kn", "wind_from_deg"]].tolist() == pytest.approx([20, 0], abs=0.02)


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


@pytest.mark.parametrize(
    ("stamp", "settings", "last"),
    [
        ("26/03/2019 10:05:{:02}\t", {}, "2019-03-26 10:05:47"),
        ("[26-Mar-2019 01:05:{:02} PM] ", {}, "2019-03-26 13:05:47"),
        ("20190326T1005{:02}+0200;", {}, "2019-03-26 08:05:47"),
        ("mru 2019:085:10:05:{:02}.000 ", {}, "2019-03-26 10:05:47"),
        ("05/03/2019,10:05:{:02}.000,", {"date_order": "mdy", "utc_offset_h": 2.0}, "2019-05-03 08:05:47"),
    ],
)
def test_a_logger_may_write_its_time_in_any_usual_way(read, nmea, stamp, settings, last):
    assert str(read([stamp.format(s) + nmea(psxn(s)) for s in range(48)], **settings).only["time_utc"]) == last


def test_a_loggers_date_in_an_unknown_order_is_refused(read, nmea):
    with pytest.raises(InputError, match=r'"05/03/2019" cannot be told.*date_order'):
        read([f"05/03/2019,10:05:{s:02}.000,{nmea(psxn(s))}" for s in range(48)])


def test_a_receiver_that_has_rolled_over_may_speak_first_and_last(read, nmea):
    old = [nmea(body) for s in range(96) for body in (f"GPZDA,{clock(s)},20,07,2004,,", psxn(s))]
    log = read([*old[:100], nmea(rmc(49)), *old[100:]])
    assert (str(log.only["time_utc"]), "1,024 weeks" in log.warnings) == ("2024-03-05 00:01:35", True)
    assert read(old).only["time_utc"].year == 2004


@pytest.mark.parametrize(
    ("sentences", "right"),
    [
        (["HCHDG,100.0,2.0,W,10.5,E"], {"heading_deg": 108.5}),
        (["GPRMC,,A,3412.50,S,01830.00,W,10.0,90.0,,25.0,W", "HCHDG,10.0,,,,"], {"heading_deg": 345}),
        (["HCHDG,10.0,,,,", "HCHDM,10.0,M"], {"heading_deg": 90}),
        (["HCHDG,100.0,,,3,E", "HCHDG,100.0,,,3,E", "HETHS,95.0,A"], {"heading_deg": 95}),
        ([f"HETHS,5.0,{mode}" for mode in "EMSV"], {"heading_deg": 90}),
        (["WIMDA,,I,,B,,C,,C,,,,C,,T,200.0,M,,N,10.0,M", "HCHDG,95,,,5,W"], {"wind_from_deg": 195}),
        (["WIMDA,,I,,B,,C,,C,,,,C,200.0,T,,M,,N,10.0,M"], {"wind_speed_kn": 19.44, "wind_from_deg": 200}),
        (["IIVWR,45.0,L,,N,,M,26.191,K"], {"wind_speed_kn": 10, "wind_from_deg": 0}),
        (["IIVWT,30.0,R,,N,10.0,M,,K"], {"wind_speed_kn": 19.44, "wind_from_deg": 120}),
        (["VWVHW,,T,,M,7.0,N,,K"] * 2, {"speed_kn": 10}),
    ],
)
def test_headings_and_winds_are_made_true_and_the_best_source_is_taken(read, voyage, sentences, right):
    row = read(voyage(lambda s: sentences, range(10))).only
    assert {name: (row[name] + 1) % 360 - 1 for name in right} == pytest.approx(right, abs=0.01)


def test_a_course_at_rest_is_no_heading_and_gives_the_wind_no_direction(read, voyage):
    log = read(voyage(lambda s: ["WIMWV,30,R,20,N,A", "HCHDM,10.0,M"], range(10), lambda s: rmc(s, way="0.0,77")))
    assert log.only[["wind_speed_kn", "heading_deg", "wind_from_deg"]].fillna(-1).tolist() == [20, -1, -1]
    assert "Magnetic directions left out" in log.warnings


@pytest.mark.parametrize(("mode", "status", "lat"), [("NA", "V", 10), ("NN", "S", 0), ("SM", "S", 0), ("AA", "U", 0)])
def test_a_gns_fix_needs_one_system_that_measured_it(read, voyage, mode, status, lat):
    def gns(second):
        return f"GNGNS,{clock(second)},1000.0,N,01000.0,E,{mode},12,0.8,10.0,30.0,,,{status}"

    row = read(voyage(lambda s: [gns(s), psxn(s)], range(3), lambda s: f"GPZDA,{clock(s)},05,03,2024,,")).only
    assert np.nan_to_num(row["lat"]) == lat


@pytest.mark.parametrize(("status", "doubted"), [("2,1", False), ("0,1", True), ("1,2", True), ("1", False)])
def test_pashrs_status_leaves_out_a_failed_unit_and_doubts_an_unaided_one(read, voyage, status, doubted):
    def pashr(s):
        angle, marks = (roll(s), status) if s < 48 else (40, "2,0")
        return [f"PASHR,{clock(s)},90.0,T,{angle},0,0,0.1,0.1,0.1,{marks}"]

    log = read(voyage(pashr, range(60)))
    assert (log.only["roll_max_deg"], (1, "roll_max_deg", "source_doubtful") in log.flags) == (5, doubted)
    assert "PASHR sentences left out, since their sender marks them as not valid: 12." in log.warnings


def test_an_inclinometer_that_speaks_seldom_gives_its_own_amplitudes_and_no_old_peak(read, voyage):
    def hrm(second):
        held = "25.0,9.0" if second < 240 else "25.0,11.0"
        return [f"IIHRM,0.3,12.0,4.0,8.0,A,{held},000000,01,03", "IIHRM,40,3.0,40,40,V,,,,,"]

    row = read(voyage(hrm, range(0, 240, 12))).only
    assert row[["roll_max_deg", "roll_deg", "heel_deg", "roll_period_s"]].tolist() == [6, 6, 2, 12]
    row = read(voyage(hrm, range(0, 480, 12))).only
    assert row["roll_max_deg"] + row["heel_deg"] == pytest.approx(11)


def test_two_transducers_of_one_sentence_are_not_mixed_and_a_rate_is_no_angle(read, voyage):
    def xdr(s):
        return [f"IIXDR,A,9,D,HEEL,A,{roll(s)},D,M5_ROLL,A,{s},D,ROLL_RATE,D,{pitch(s)},M,Heave"]

    assert read(voyage(xdr, range(48))).only[["roll_max_deg", "heave_max_m"]].tolist() == pytest.approx([5, 2])


def test_comments_above_sentences_may_name_the_ship(read, voyage):
    assert (
        read(["# Vessel: Kestrel", "# wind in M/S from the mast", *voyage(lambda s: [], [0])]).only.vessel == "Kestrel"
    )
