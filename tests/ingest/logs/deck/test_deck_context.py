"""Cells whose meaning lies in a title, a group's header or the column beside them."""

import datetime as dt
import io
import math

import openpyxl
import pandas as pd
import pytest

from hindsea.models import InputError


def log(header, cells, above=""):
    return f"{above}\nVessel;Time UTC;{header}\nSwan;2024-03-15 06:00;{cells}\n"


def values(read):
    row = read.rows.iloc[0]
    return {name: round(value, 3) for name, value in row.items() if name.endswith(ENDS) and not pd.isna(value)}


ENDS = ("_m", "_kn", "_deg", "_s", "lat", "lon")


@pytest.mark.parametrize(
    ("title", "header", "expected"),
    [
        ("Sea in feet, swell in metres", "Sea;Swell", [1.219, 4]),
        ("Sea and swell heights in feet", "Sea;Swell", [1.219, 1.219]),
        ("Wave heights (ft)", "Sea;Swell", [1.219, 1.219]),
        ("Cargo: jack-up with leg height in feet", "Sea;Swell", [4, 4]),
        ("Sea in Douglas scale and wind in Beaufort", "Sea;Wind", [1.875, 13.5]),
        ("Wind speed in metres per second", "Speed;Wind", [4, 7.775]),
        ("Roll peak-to-peak", "Roll;Pitch", [2, 4]),
        ("Roll to be logged as double amplitude", "Roll;Pitch", [2, 4]),
        ("Double amplitude for roll, single amplitude for pitch", "Roll;Pitch", [2, 4]),
        ("Do not log double amplitudes", "Roll;Pitch", [4, 4]),
        ("Wind and swell relative to the bow", "Course;Swell dir;Wind dir", [4, 8, 8]),
        ("Direction of wind is relative", "Course;Swell dir;Wind dir", [4, 4, 8]),
        ("Relative directions", "Course;Swell dir;Wind dir", [4, 8, 8]),
        ("Double amplitudes", "Roll;Pitch", [2, 2]),
        ("Single amplitudes (not double amplitudes)", "Roll;Pitch", [4, 4]),
        ("Roll: double amplitude, pitch: single amplitude", "Roll;Pitch", [2, 4]),
        ("Swell directions are relative to the bow", "Course;Swell dir;Wind dir", [4, 8, 4]),
    ],
)
def test_a_title_holds_only_for_what_it_names(inbox, title, header, expected):
    assert list(values(inbox.read(log(header, ";".join("4" * len(expected)), title))).values()) == expected


def test_a_ship_that_is_the_cargo_is_not_the_logs_ship(inbox):
    table = "Time UTC,Sea (m)\n2024-03-15 06:00,2\n"
    assert inbox.read(f"Cargo: MV Tern\nMV Swan\n{table}")["vessel"] == ["Swan"]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Waves (ft);\n;;Sea;Swell", "10;10", {"sea_height_m": 3.048, "swell_height_m": 3.048}),
        ("Motions (double amplitude);\n;;Roll;Roll period", "10;12", {"roll_deg": 5, "roll_period_s": 12}),
        ("Roll/pitch max;\n;;Roll;Pitch", "10;3", {"roll_max_deg": 10, "pitch_max_deg": 3}),
        ("Temperature;;Wind kn\n;;Air;Sea;", "20;18;9", {"wind_speed_kn": 9}),
        ("Sea;Baro;Dist;Swell\n;;°C;hPa;nm;ft", "18;1010;300;10", {"swell_height_m": 3.048}),
        ("Air;Sea;Wind kn", "20;18;9", {"wind_speed_kn": 9}),
        ("RPM;Pitch;Wind kn", "120;24;9", {"wind_speed_kn": 9}),
        ("Wind dir;Speed", "270;25", {"wind_speed_kn": 25, "wind_from_deg": 270}),
        ("Wind dir;Force;Speed", "270;5;12", {"wind_speed_kn": 19, "wind_from_deg": 270, "speed_kn": 12}),
        ("Wind kn;Current dir;Speed", "9;90;1.5", {"wind_speed_kn": 9}),
        ("Swell;Dir;Period", "3;200;10", {"swell_height_m": 3, "swell_from_deg": 200, "swell_period_s": 10}),
        ("Dir;Wind;Dir;Sea", "90;9;200;1", {"wind_speed_kn": 9, "sea_height_m": 1}),
        ("Roll min;Roll max", "-12;8", {"roll_max_deg": 12}),
        ("Roll min;Roll max", "2;8", {"roll_max_deg": 8}),
        ("Lat;Dir;Lon;Dir", "34.25;S;15.75;W", {"lat": -34.25, "lon": -15.75}),
        ("Lat;Lon;Dir;Force", "34.25;15.75;W;5", {"lat": 34.25, "lon": 15.75, "wind_speed_kn": 19}),
        ("Lat;Lon", "34.15'S;015.45'W", {"lat": -34.25, "lon": -15.75}),
        ("W/Force;Sw. Ht", "SW x 5;abt 3", {"wind_speed_kn": 19, "wind_from_deg": 225, "swell_height_m": 3}),
        ("Wind (kts)", "25G40", {"wind_speed_kn": 25, "wind_max_kn": 40}),
        ("Sea m;Swell m;Roll max", "<0.5;>4;10+", {"sea_height_m": 0.25, "swell_height_m": 4, "roll_max_deg": 10}),
        ("Sea;Wind", "Mod./rough sea;Lt airs", {"sea_height_m": 2.625, "wind_speed_kn": 2}),
    ],
)
def test_a_column_is_read_with_its_group_and_its_neighbours(inbox, header, cells, expected):
    assert values(inbox.read(log(header, cells))) == expected


def test_a_position_that_may_mean_another_gets_a_warning(inbox):
    assert 'the unit "dd.mm"' in inbox.read(log("Lat;Lon", "34.12S;015.30W")).warnings
    assert not inbox.read(log("Lat;Lon", "3412.5N;01530.0E")).warnings


def test_decimals_among_degrees_and_minutes_get_a_warning_with_their_line(inbox):
    def warnings(last):
        rows = [
            f"A;2024-03-15T0{hour}:00Z;{lat};015 30.0 E" for hour, lat in enumerate(("34 10.5 S", "34 25.0 S", last))
        ]
        return inbox.read("\n".join(["Ship;Time;Lat;Lon", *rows])).warnings

    assert 'line 4, "Lat": "34.40 S"' in warnings("34.40 S")
    assert not warnings("34.667 S")


def test_a_position_that_has_lost_its_hemisphere_is_told_so(inbox):
    rows = [
        f"A;2024-03-15T0{hour}:00Z;34.75 S;{lon}" for hour, lon in enumerate(("10.71 E", "10.74 E", "10.77", "far"))
    ]
    lost, unreadable = inbox.read("\n".join(["Ship;Time;Lat;Lon", *rows])).rejects["reason"]
    assert '"10.77" has no E or W' in lost
    assert '"far" is not a longitude' in unreadable


def test_an_impossible_day_among_iso_times_costs_its_own_row(inbox):
    rows = [f"SHIP1,2020-09-{day}T08:00+02:00,10,20,2" for day in ("15", "46", "17")]
    read = inbox.read("\n".join(["vessel,time,lat,lon,sea_height_m", *rows]))
    assert read.times == ["2020-09-15 06:00", "2020-09-17 06:00"]
    assert read.rejects["source_line"].tolist() == [3]
    assert "is not a date" in read.rejects["reason"][0]


def test_a_ditto_mark_repeats_a_value_and_a_blank_does_not(inbox):
    assert inbox.cells("Sea (m);Swell (m)", "2;3", "do;", "-do-;")["sea_height_m"] == [2, 2, 2]
    assert inbox.cells("Sea (m);Swell (m)", "2;3", "do;", "-do-;")["swell_height_m"] == [3, None, None]


@pytest.mark.parametrize(
    ("stamps", "expected"),
    [
        (("15;1800", "15;0000", "16;0600"), ["15 18:00", "16 00:00", "16 06:00"]),
        (("15;1200", "15;1800", "15;0000"), ["15 12:00", "15 18:00", "16 00:00"]),
        (("15;1200", "15;0000", "14;1200"), ["15 12:00", "15 00:00", "14 12:00"]),
        (("15;1800", "15;0000", "15;0600"), ["15 18:00", "15 00:00", "15 06:00"]),
        (("15;6.00", "15;1200", "15;1800"), ["15 06:00", "15 12:00", "15 18:00"]),
    ],
)
def test_a_time_is_read_with_those_around_it(inbox, stamps, expected):
    read = inbox.stamps("Date;Time UTC", *(f"2024-03-{stamp}" for stamp in stamps))
    assert read.times == [f"2024-03-{time}" for time in expected]


def test_the_hours_of_a_days_run_are_no_time_of_day(inbox):
    with pytest.raises(InputError, match="a day's run"):
        inbox.stamps("Date;Hours", "2024-03-15;24", "2024-03-16;23")


def test_a_title_may_give_utc_from_ships_time(inbox):
    read = inbox.read("UTC = LT - 2\nVessel,Time,Sea (m)\nSwan,2024-03-15 12:00,1\n")
    assert read.times == ["2024-03-15 10:00"]


@pytest.mark.parametrize("height", ["2.5", "2,5"])
def test_a_noon_report_in_a_message_is_read(inbox, height):
    read = inbox.read(
        "NOON REPORT\nVessel: Happy Swan\nDate: 15 Mar 2024\nTime: 1200 UTC\nLat: 34-15 S\nLong: 015-30 E\n"
        f"Sea height: {height} m\n"
    )
    assert (read["vessel"], read.times) == (["Happy Swan"], ["2024-03-15 12:00"])
    assert values(read) == {"lat": -34.25, "lon": 15.5, "sea_height_m": 2.5}


SAMPLES = [(dt.datetime(2024, 3, 15, 12, 0, second), 5 * math.sin(second * math.tau / 12)) for second in range(60)]


def series(title, time, form="%Y-%m-%d %H:%M:%S"):
    return f"{title}\n{time},Roll (deg)\n" + "".join(f"{at:{form}},{roll:.2f}\n" for at, roll in SAMPLES)


@pytest.mark.parametrize(
    "content",
    [
        series("Vessel: Tern\nTimes UTC+8", "Time"),
        series("MV Tern", "Time (UTC+8)"),
        series("MV Tern", "Time", "%d%b%Y %H:%M:%S +08:00"),
    ],
    ids=["title", "header", "cell"],
)
def test_a_time_series_takes_its_ship_and_zone_as_a_deck_log_does(inbox, content):
    read = inbox.read(content)
    assert (read["vessel"], read.times, read["roll_max_deg"]) == (["Tern"], ["2024-03-15 04:00"], [pytest.approx(5)])


def test_a_time_series_in_ships_time_needs_its_zone(inbox):
    with pytest.raises(InputError, match="time series in ship's time"):
        inbox.read(series("MV Tern", "Local time"))


def test_samples_in_parquet_are_not_taken_for_amplitudes(inbox):
    read = inbox.read(pd.DataFrame(SAMPLES, columns=["time", "roll_deg"]).to_parquet(), "Swan/mru.parquet")
    assert read["roll_max_deg"] == [pytest.approx(5)]


def test_a_workbooks_error_cell_is_flagged_and_its_samples_are_reduced(inbox):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [("Time UTC", "Roll (deg)"), *SAMPLES]:
        book.active.append(row)
    sheet = book.create_sheet("Log & notes")
    sheet.append(["Time UTC", "Sea (m)", "Swell (m)"])
    sheet.append([dt.datetime(2024, 3, 15, 6), "#DIV/0!", 2])
    book.save(content)
    read = inbox.read(content.getvalue(), "Swan/log.xlsx")
    assert (read["roll_max_deg"], read["swell_height_m"]) == ([pytest.approx(5), None], [None, 2])
    assert read.flags[["column_name", "code"]].to_numpy().tolist() == [["sea_height_m", "unreadable"]]
    assert "#DIV/0!" in read.flags["detail"][0]
