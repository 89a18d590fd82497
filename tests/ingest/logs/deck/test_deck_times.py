import datetime as dt
import io

import numpy as np
import openpyxl
import pytest

from hindsea.models import InputError


@pytest.mark.parametrize(
    ("header", "cells", "utc", "offset_h"),
    [
        ("time", "2024-03-15T06:00Z", "2024-03-15 06:00", None),
        ("time", "2024-03-15T06:00+00:00", "2024-03-15 06:00", None),
        ("time", "2024-03-15 06:00:00-0330", "2024-03-15 09:30", -3.5),
        ("time", "20240315T0600Z", "2024-03-15 06:00", None),
        ("UTC", "202403150600", "2024-03-15 06:00", None),
        ("Date/Time (GMT)", "15/03/2024 06:00", "2024-03-15 06:00", None),
        ("Date/Time (GMT)", "3/15/2024 6:00 PM", "2024-03-15 18:00", None),
        ("Time UTC", "Fri 15th March 2024 0600", "2024-03-15 06:00", None),
        ("Time UTC", "March 15, 2024 12:30 am", "2024-03-15 00:30", None),
        ("Time UTC", "06:00 15-Mar-24", "2024-03-15 06:00", None),
        ("DTG", "150600Z MAR 24", "2024-03-15 06:00", None),
        ("Time UTC", "45366.25", "2024-03-15 06:00", None),
        ("Date;Time UTC", "45366;0,25", "2024-03-15 06:00", None),
        ("Date;Time UTC", "15.03.2024;0600", "2024-03-15 06:00", None),
        ("Date;Time UTC", "15 mrt 2024;600", "2024-03-15 06:00", None),
        ("Date;Time UTC", "2024/03/15;06.30", "2024-03-15 06:30", None),
        ("Date;Time UTC", "2024-03-15 00:00:00;6", "2024-03-15 06:00", None),
        ("Date;Time UTC", "2024-02-29;24:00", "2024-03-01 00:00", None),
        ("Date;Time UTC", "2024-12-31;2400", "2025-01-01 00:00", None),
        ("Date (mm/dd/yyyy);Time UTC", "03/04/2024;06:00", "2024-03-04 06:00", None),
        ("Year;Month;Day;Hour (UTC);Min", "2024;3;4;6;5", "2024-03-04 06:05", None),
        ("Date;Time (UTC+5:30)", "2024-03-15;06:00", "2024-03-15 00:30", 5.5),
        ("Date;Time (LT);UTC offset", "2024-03-15;01:00;+2", "2024-03-14 23:00", 2),
        ("Date;Ship's time;Time zone", "2024-03-15;06:00;UTC-3", "2024-03-15 09:00", -3),
        ("Date;Time;ZD", "2024-03-15;06:00;-2", "2024-03-15 04:00", 2),
        ("Date;Time;Zone description", "2024-03-15;06:00;+5", "2024-03-15 11:00", -5),
        ("Date;Time LT;Time UTC", "2024-03-15;01:00;23:00", "2024-03-14 23:00", 2),
        ("Date LT;Time LT;Date UTC;Time UTC", "2024-03-15;01:00;2024-03-14;23:00", "2024-03-14 23:00", 2),
        ("time_utc;utc_offset_h", "2024-03-15T06:00:00Z;2", "2024-03-15 06:00", 2),
    ],
)
def test_times_are_read_in_every_form(inbox, header, cells, utc, offset_h):
    read = inbox.stamps(header, cells)
    assert (read.times, read["utc_offset_h"]) == ([utc], [offset_h])
    assert "No zone" not in read.warnings


@pytest.mark.parametrize(
    "cells",
    [
        "2024-02-30;06:00",
        "2024-03-15;25:00",
        "2024-03-15;06:61",
        "2024-03-15;08:00-03:00",
        "2024-03-15;",
        ";09:00",
        "soon;",
    ],
)
def test_a_row_without_a_readable_time_is_rejected(inbox, cells):
    read = inbox.stamps("Date;Time UTC", "2024-03-15;00:00", cells, "2024-03-15;12:00")
    assert (read["source_line"], read.rejects["source_line"].tolist()) == ([2, 4], [3])


def test_a_log_without_a_zone_takes_the_setting_and_says_so(inbox):
    assert "assumed UTC (the setting logs.utc_offset_h)" in inbox.stamps("Time", "2024-03-15 06:00").warnings
    read = inbox.stamps("Time", "2024-03-15 06:00", utc_offset_h=8)
    assert (read.times, read["utc_offset_h"]) == (["2024-03-14 22:00"], [8])
    assert inbox.stamps("Time UTC", "2024-03-15 06:00", utc_offset_h=8).times == ["2024-03-15 06:00"]


def test_ships_time_without_a_zone_is_refused_with_the_setting_that_mends_it(inbox):
    with pytest.raises(InputError, match=r"ship's time, and gives no zone.*utc_offset_h"):
        inbox.stamps("Local time", "2024-03-15 06:00")


def test_a_time_that_lacks_the_zone_of_its_neighbours_is_rejected(inbox):
    read = inbox.stamps("time", "2024-03-15T00:00+02:00", "2024-03-15T06:00", "2024-03-15T12:00+02:00")
    assert read.rejects["source_line"].tolist() == [3]


def test_a_bare_zone_whose_sign_contradicts_the_longitude_is_refused(inbox):
    assert inbox.stamps("Time;Zone;Lat;Lon", "2024-03-15 06:00;-5;30;-75").times == ["2024-03-15 11:00"]
    with pytest.raises(InputError, match=r"sign reversed.*zone_description"):
        inbox.stamps("Time;Zone;Lat;Lon", "2024-03-15 06:00;+5;30;-75")


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%y-%m-%d"])
def test_the_track_settles_the_order_of_dates_that_all_fit_either(inbox, form):
    days = [dt.date(2024, 3, day) for day in (4, 5, 6)]
    read = inbox.stamps("Date;UTC;Lat;Lon", *(f"{day:{form}};1200;0;{4.8 * i}" for i, day in enumerate(days)))
    assert read.times == [f"{day} 12:00" for day in days]


def test_one_date_past_the_twelfth_settles_the_whole_file(inbox):
    assert inbox.stamps("UTC", "03/04/2024 06:00", "03/13/2024 06:00").times[0] == "2024-03-04 06:00"


@pytest.mark.parametrize(
    "cells",
    [
        ["03/04/2024 06:00", "03/04/2024 12:00"],
        ["03/04/2024 12:00", "04/04/2024 12:00", "05/04/2024 12:00"],
        [*(f"03/04/2024 0{hour}:00" for hour in range(5)), "03/14/2024 06:00"],
        ["13/04/2024 06:00", "14/04/2024 06:00", "04/15/2024 06:00", "04/16/2024 06:00"],
    ],
)
def test_an_order_that_nothing_settles_is_refused_until_it_is_set(inbox, cells):
    with pytest.raises(InputError, match=r"line 2, .* day or the month first.*date_order"):
        inbox.stamps("UTC", *cells)
    assert inbox.stamps("UTC", *cells, date_order="dmy").times[0].startswith("2024-04")


def test_a_set_order_that_the_dates_contradict_is_refused(inbox):
    with pytest.raises(InputError, match="cannot be day, month, year"):
        inbox.stamps("UTC", "03/12/2024 06:00", "03/13/2024 06:00", "03/14/2024 06:00", date_order="dmy")


def test_the_time_of_an_export_is_not_taken_for_the_logs_zone(inbox):
    read = inbox.read("Exported 2024-03-20 09:15 UTC+2\nShip,Time,Sea (m)\nSwan,2024-03-15 06:00,1\n")
    assert read.times == ["2024-03-15 06:00"]
    assert "No zone is given" in read.warnings


def test_a_date_written_once_a_day_holds_while_the_times_go_forward(inbox):
    read = inbox.stamps("Date;UTC", "2024-03-15;0600", ";1200", '";1800', ";0600", "2024-03-17;0600", ";1200")
    assert [time[8:] for time in read.times] == ["15 06:00", "15 12:00", "15 18:00", "17 06:00", "17 12:00"]
    assert read.rejects["source_line"].tolist() == [5]


def test_dates_alone_are_noon_only_in_a_noon_report(inbox):
    table = "Vessel,Date,Sea (m)\nSwan,2024-03-15,2\n"
    assert inbox.read("Noon report\n" + table).times == ["2024-03-15 12:00"]
    with pytest.raises(InputError, match="time_of_day"):
        inbox.read(table)


def test_dates_without_a_year_take_it_from_the_title_and_never_from_today(inbox):
    table = "Vessel,Day,UTC,Sea (m)\nSwan,31,1200,2\nSwan,1,1200,2\n"
    assert inbox.read("Deck log, December 2023\n" + table).times == ["2023-12-31 12:00", "2024-01-01 12:00"]
    with pytest.raises(InputError, match="no year"):
        inbox.read(table)


@pytest.mark.parametrize("eastward", [True, False])
@pytest.mark.parametrize("zone", ["column", "stale column", "nautical", "fixed"])
@pytest.mark.parametrize("changed_at", [6, 8, 10])
def test_a_day_repeated_or_skipped_at_the_date_line_leaves_utc_unbroken(inbox, eastward, zone, changed_at):
    sign = 1 if eastward else -1
    utc = [dt.datetime(2024, 3, 14) + dt.timedelta(hours=6 * step) for step in range(16)]
    cells = []
    for step, time in enumerate(utc):
        lon, offset = (180 + sign * 0.9 * (step - 7.5) + 180) % 360 - 180, 12 * sign * (1 if step < changed_at else -1)
        written = {"column": offset, "stale column": 12 * sign}.get(zone, "")
        cells.append(f"{time + dt.timedelta(hours=offset):%d/%m/%Y %H:%M};{written};10;{lon:.2f}")
    setting = {"nautical": "nautical", "fixed": 12 * sign}.get(zone)
    read = inbox.stamps("Ship's time;UTC offset;Lat;Lon", *cells, utc_offset_h=setting)
    assert read.times == [f"{time:%Y-%m-%d %H:%M}" for time in utc]


def test_a_true_gap_near_the_date_line_is_left_alone(inbox):
    steps = [0, 1, 2, 3, 8, 9, 10, 11]
    utc = [dt.datetime(2024, 3, 14) + dt.timedelta(hours=6 * step) for step in steps]
    lons = (np.array(steps) * -1.2 + 187 + 180) % 360 - 180
    cells = [f"{time - dt.timedelta(hours=12)};10;{lon:.2f}" for time, lon in zip(utc, lons, strict=True)]
    assert inbox.stamps("LT;Lat;Lon", *cells, utc_offset_h=-12).rows["time_utc"].tolist() == utc


def workbook(*rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def test_a_spreadsheets_midnight_and_24_00_are_read(inbox):
    day = dt.datetime(2024, 3, 15)
    one = workbook(["Ship", "UTC", "Sea (m)"], ["Swan", day, 1], ["Swan", day.replace(hour=6), 1])
    assert inbox.read(one, "a.xlsx").times == ["2024-03-15 00:00", "2024-03-15 06:00"]
    clocks = [dt.time(0), dt.time(18), dt.timedelta(hours=24), dt.datetime(1900, 1, 1)]
    two = workbook(["Ship", "Date", "UTC", "Sea (m)"], *(["Swan", day, clock, 1] for clock in clocks))
    assert inbox.read(two, "b.xlsx").times == ["2024-03-15 00:00", "2024-03-15 18:00", *["2024-03-16 00:00"] * 2]


def test_dates_that_a_spreadsheet_half_converted_are_put_back(inbox):
    dates = [dt.date(2024, 11, 3), dt.date(2024, 12, 3), "13/03/2024", "14/03/2024"]
    rows = [["Swan", date, 1200, 0, 4.8 * index] for index, date in enumerate(dates)]
    read = inbox.read(workbook(["Ship", "Date", "UTC", "Lat", "Lon"], *rows), "a.xlsx")
    assert read.times == [f"2024-03-{day} 12:00" for day in (11, 12, 13, 14)]
    assert "swapped" in read.warnings
