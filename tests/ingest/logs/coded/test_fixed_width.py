import numpy as np
import pandas as pd
import pytest

from hindsea.models import InputError


def test_imma_fields_are_scaled_as_the_standard_says(read, imma):
    row = read([imma()]).only
    assert (row["vessel"], row["time_utc"], row["measured"]) == ("PBXY", pd.Timestamp("2016-02-29 15:09"), False)
    assert (row["lat"], row["lon"], row["heading_deg"], row["speed_kn"]) == (-12.34, -159.5, 270, 13)
    assert (row["wind_speed_kn"], row["wind_from_deg"]) == pytest.approx((29.94, 270), abs=0.01)
    assert row[["sea_height_m", "sea_period_s", "swell_height_m", "swell_from_deg"]].tolist() == [3.5, 8, 2, 240]


def test_speed_classes_were_three_knots_wide_before_1968(read, imma):
    assert read([imma({12: "1967 2281200"})]).only["speed_kn"] == 8


def test_codes_are_not_values_and_zero_is_not_blank(read, imma):
    log = read([imma({108: "99 338 9 2", 49: "362"}), imma({108: " 0 0 0    ", 53: "3614  0"})])
    confused, calm = log.reports.loc[1], log.reports.loc[2]
    assert confused[["sea_period_s", "swell_from_deg", "wind_from_deg"]].isna().all()
    assert {(1, "sea_period_s", "no_period"), (1, "swell_from_deg", "no_direction")} <= log.flags
    assert (calm["sea_height_m"], calm["wind_speed_kn"]) == (0, 0)
    assert calm[["swell_height_m", "swell_from_deg", "wind_from_deg"]].isna().all()
    assert not {flag for flag in log.flags if flag[0] == 2 and flag[2] != "from_class"}


def test_buoys_are_counted_and_kept_only_with_waves_or_wind(read, imma):
    idle = {126: "7", 53: " " * 7, 108: " " * 10}
    log = read([imma(), imma({126: "4"}), imma({126: "6"}), imma({126: "15"}), imma(idle), imma({34: "3"}, width=108)])
    assert log.reports["platform"].tolist() == ["ship", "lightship", "buoy", "rig", "buoy"]
    assert log.summary.skipped == {"buoy, not a ship": 3, "rig, not a ship": 1}
    assert log.reports.loc[3, "total_height_m"] == 3.5


@pytest.mark.parametrize("start", [108, 173])
def test_the_immt_attachment_is_found_with_or_without_the_one_before_it(read, imma, start):
    texts = {126: " ", start + 4: " 594", start + 17: "21014 3", start + 62: "12312517"}
    row = read([imma(texts, width=start + 94)]).only
    assert row[["swell2_height_m", "swell2_from_deg", "heading_deg", "speed_kn"]].tolist() == [1.5, 100, 123, 17]
    assert (row["measured"], row["total_height_m"], row["sea_height_m"]) == (True, 3.5, 3.5)


def test_free_text_is_not_read_as_an_attachment(read, imma):
    row = read((imma(width=108) + "99 0 Bj\xf6rn" + "6" * 150).encode("latin-1")).only
    assert row["platform"] == "ship"
    assert np.isnan(row["swell2_height_m"])


def test_an_extreme_by_icoads_own_flag_is_doubtful_but_never_wrong(read, imma):
    flags = read([imma({166: "9", 167: "7"})]).flags
    assert {flag for flag in flags if flag[2].startswith("source")} == {(1, "sea_height_m", "source_doubtful")}


@pytest.mark.parametrize(
    ("texts", "reason"),
    [({12: "2015 2291200"}, "2015 229"), ({12: "2016 229    "}, "hour"), ({17: " 9100"}, "no place on Earth")],
)
def test_a_report_without_a_real_time_or_place_is_rejected(read, imma, texts, reason):
    log = read([imma(), imma(texts)])
    assert reason in log.rejects[2]
    assert log.summary.stored == 1


def test_a_missing_position_or_name_does_not_lose_the_report(read, imma):
    log = read([imma(), imma({23: " " * 11, 43: " " * 9}), imma({102: "x7"})])
    assert log.reports.loc[2, ["lat", "lon"]].isna().all()
    assert log.reports.loc[2, "vessel"] == "SHIP"
    assert np.isnan(log.reports.loc[3, "sea_height_m"])
    assert (3, "sea_height_m", "unreadable") in log.flags


@pytest.mark.parametrize("kind", ["imma", "immt"])
def test_a_line_that_lost_or_gained_a_character_is_rejected_not_shifted(read, request, kind):
    line = request.getfixturevalue(kind)()
    assert set(read([line, line[:50] + line[51:], line, line[:50] + "1" + line[50:], line]).rejects) == {2, 4}


@pytest.mark.parametrize(
    ("ending", "encoding"), [("\r\n", "utf-8-sig"), ("\r", "ascii"), ("\r\n", "utf-16"), ("\r\r\n", "ascii")]
)
def test_blocks_line_ends_and_encodings_change_nothing(read, imma, lower_limits, ending, encoding):
    text = [imma({102: f"{n:2}", 100: "99" if n % 3 else " 8"}) for n in range(40)] + ["", imma({6: "13"})]
    plain = read(text)
    lower_limits(block_bytes=1001)
    other = read(ending.join(text).encode(encoding))
    pd.testing.assert_frame_equal(other.reports, plain.reports)
    assert (other.flags, other.rejects, other.accounted) == (plain.flags, plain.rejects, 42)


def test_an_endless_line_is_refused(read, imma):
    with pytest.raises(InputError, match="line 3 is longer than"):
        read([imma(), imma(), "x" * 3_000_000])


@pytest.mark.parametrize(
    ("quadrant", "lat", "lon"), [("1", 20.3, 88.5), ("3", -20.3, 88.5), ("5", -20.3, -88.5), ("7", 20.3, -88.5)]
)
def test_the_quadrant_gives_both_signs(read, immt, quadrant, lat, lon):
    assert read([immt({12: quadrant})]).only[["lat", "lon"]].tolist() == [lat, lon]


def test_immt_wind_is_in_the_unit_that_each_report_states(read, immt):
    log = read([immt(), immt({27: "1"}), immt({27: " "})])
    np.testing.assert_allclose(log.reports["wind_speed_kn"], [24, 46.65, np.nan], atol=0.01)
    assert (3, "wind_speed_kn", "unreadable") in log.flags


def test_immt_waves_are_a_total_only_where_the_mixed_sea_was_measured(read, immt):
    reports = read([immt({55: "0", 104: "090802"}), immt({55: "1"}), immt({55: "2"})]).reports
    assert reports.loc[1, ["sea_height_m", "swell_height_m", "swell2_height_m"]].tolist() == [2.5, 3, 1]
    assert reports["measured"].tolist() == [False, True, True]
    np.testing.assert_array_equal(reports["total_height_m"], [np.nan, np.nan, 2.5])


def test_immt_quality_marks_become_flags_on_the_values_they_judge(read, immt):
    log = read([immt({116: "3", 123: "4", 131: "6", 122: "5"})])
    assert {flag[1:] for flag in log.flags if flag[2].startswith("source")} == {
        ("wind_speed_kn", "source_doubtful"),
        ("sea_height_m", "source_wrong"),
        ("position", "source_doubtful"),
    }


def test_immt_5_gives_the_exact_heading_and_ignores_what_follows_it(read, immt):
    row = read([immt({140: "25826114", 172: "9123456"}, width=172) + " THE OBSERVER"]).only
    assert row[["vessel", "heading_deg", "speed_kn"]].tolist() == ["PBXY", 258, 14]


def test_imma_with_a_blank_version_is_read(read, imma):
    log = read([imma({26: "   "}, width=108), imma({26: "  1"})])
    assert (log.summary.format, log.reports["sea_height_m"].tolist()) == ("IMMA", [3.5, 3.5])
