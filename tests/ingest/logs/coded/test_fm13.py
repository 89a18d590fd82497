import numpy as np
import pandas as pd
import pytest

from hindsea.models import InputError

REPORT = "PBXY 14184 99132 51250 41598 50816 10280 20229 40152 22214 04273 20302 31622 40504 51103"
NAME = "ship_2020-01.txt"


def on_day(day, call="PBXY"):
    return f"BBXX {call} {day:02}{REPORT[7:]}="


def test_a_group_means_what_its_section_says(read):
    row = read(["BBXX", REPORT[:40], REPORT[41:] + " 333 20909 555 159018="], NAME).only
    assert (row["time_utc"], row["lat"], row["lon"]) == (pd.Timestamp("2020-01-14 18:00"), -13.2, -125)
    assert row[["wind_speed_kn", "wind_from_deg", "heading_deg", "speed_kn"]].tolist() == [16, 80, 45, 18]
    assert row[["sea_height_m", "sea_period_s", "swell_height_m", "swell_from_deg"]].tolist() == [1, 3, 2, 160]
    assert row[["swell2_height_m", "swell2_period_s", "swell2_from_deg"]].tolist() == [1.5, 11, 220]


def test_the_first_groups_are_known_by_position(read):
    row = read(["BBXX PBXY 22200 99132 51250 41598 33310 10280 20229="], NAME).only
    assert (row["time_utc"], row["wind_from_deg"]) == (pd.Timestamp("2020-01-22 20:00"), 330)
    assert np.isnan(row["sea_height_m"])


def test_a_wind_of_a_hundred_knots_is_in_the_next_group(read):
    assert read([REPORT.replace("50816", "50899 00105")], NAME).only["wind_speed_kn"] == 105


def test_a_measured_total_is_refined_and_kept_apart_from_the_sea(read):
    reports = read([REPORT.replace("20302", "10905 20302") + " 70026=", REPORT.replace("20302", "10905")], NAME).reports
    assert reports[["total_height_m", "sea_height_m"]].to_numpy().tolist() == [[2.6, 1], [2.5, 2.5]]
    assert reports["measured"].all()


def test_confused_seas_and_code_49_give_no_number(read):
    log = read([REPORT.replace("31622 40504", "34999 49904")], NAME)
    assert log.only[["swell_from_deg", "swell2_from_deg", "swell_period_s"]].isna().all()
    assert (1, "swell_from_deg", "no_direction") in log.flags


@pytest.mark.parametrize("lost", ["PBXY", "14184", "99132", "51250", "41598", "50816", "22214"])
def test_a_report_with_a_missing_group_is_rejected_not_shifted(read, lost):
    log = read(["BBXX", REPORT + "=", REPORT.replace(lost + " ", "") + "=", REPORT + "="], NAME)
    assert (list(log.rejects), list(log.reports.index)) == ([3], [2, 4])


def test_reports_are_found_among_headings_land_reports_and_lost_equals_signs(read):
    text = ["641", "SMVE01 KWBC 141800", "BBXX", REPORT, REPORT.replace("PBXY", "41001") + "=", "PBXZ NIL=", "NNNN"]
    text += ["AAXX 14184", "40255 32960 00000 10252=", f"BBXX {REPORT}= {REPORT}="]
    log = read("\r\r\n".join(text).encode(), NAME)
    assert list(log.ships.index) == [4, 10, 10]
    assert log.summary.skipped == {"buoy, not a ship": 1, "NIL report": 1, "report in another code than BBXX": 1}


@pytest.mark.parametrize("name", ["a_2019-03.txt", "201903.txt", "2019/03/a.txt", "March 2019.txt", "2001-01/20190314"])
def test_the_month_comes_from_the_files_name(read, name):
    assert read([on_day(14)], name).only["time_utc"] == pd.Timestamp("2019-03-14 18:00")


def test_a_mapping_overrules_the_name(read):
    assert read([on_day(14)], NAME, month="2018-06").only["time_utc"].month == 6


@pytest.mark.parametrize("name", ["reports.txt", "SMVE01_KWBC_201200.txt"])
def test_a_file_with_no_month_is_refused(read, name):
    with pytest.raises(InputError, match="mapping file"):
        read(["SMVE01 KWBC 201200", on_day(20)], name)


def test_reports_over_a_months_end_need_a_day_to_anchor_them(read):
    text = [on_day(30), on_day(31), on_day(1)]
    times = read(text, "2020-01-02.txt").reports["time_utc"]
    assert times.dt.strftime("%Y-%m-%d").tolist() == ["2019-12-30", "2019-12-31", "2020-01-01"]
    with pytest.raises(InputError, match="past the end of a month"):
        read(text, NAME)


def test_a_whole_month_sorted_by_ship_stays_in_its_month(read):
    text = [on_day(day, call) for call in ("PBXY", "PBXZ") for day in (1, 15, 31)]
    assert set(read(text, "2020-01-01.txt").reports["time_utc"].dt.month) == {1}


def test_a_day_that_may_be_of_another_month_is_rejected(read):
    assert "no day 30" in read([on_day(14), on_day(30)], "2020-02.txt").rejects[2]
    assert "either month" in read(["SMVE01 KWBC 010000", on_day(31), on_day(1)], NAME).rejects[2]


@pytest.mark.parametrize(("group", "garbled"), [("14184", "44184"), ("99132", "99I32"), ("51250", "21250")])
def test_the_storm_in_a_report_with_a_garbled_time_or_place_is_noted_on_its_neighbour(read, group, garbled):
    log = read([on_day(13), f"BBXX {REPORT.replace(group, garbled).replace('20302', '21222')}="], NAME)
    assert list(log.rejects) == [2]
    assert {flag for flag in log.flags if flag[2] == "beside_reject"} == {(1, "sea_height_m", "beside_reject")}
