"""Forms, as sheets of cells."""

import datetime as dt

import pytest

HEAD = "Vessel,Swan\nDate,15 Mar 2024\nTime (UTC),10:00\n"
WEATHER = {"wind_speed_kn": 30.5, "wind_from_deg": 225, "sea_height_m": 3, "swell_height_m": 4.5, "swell_period_s": 12}


def test_each_sheet_of_a_workbook_is_a_report(case):
    read = case("form-sheets.xlsx")
    assert (read["vessel"], read["source_part"]) == (["Swan"] * 3, ["13 Mar", "14 Mar", "15 Mar"])
    assert (read["lat"][0], read["sea_height_m"][0]) == pytest.approx((-34.21, 3.66), abs=0.005)


def test_yesterday_beside_today_is_two_reports(case):
    read = case("form-yesterday-today.csv")
    assert (read["vessel"], read.times) == (["Swan"] * 2, ["2024-03-13 10:00", "2024-03-14 10:00"])
    assert (read["swell_height_m"], read["source_line"]) == ([2, 7], [2, 3])


@pytest.mark.parametrize(
    "rows",
    [
        ",Direction,Force,Height (m),Period (s)\nWind,SW,7\nSea,,,3\nSwell,,,4.5,12",
        ",Wind,Sea,Swell\nDirection,SW\nForce,7\nHeight (m),,3,4.5\nPeriod (s),,,12",
        "Wind dir,Wind force,Sea (m),Swell (m),Swell period\nSW,7,3,4.5,12",
        "Wind,,Sea,Swell,\nDir,Bft,m,m,Period\nSW,7,3,4.5,12",
        "WIND,,,SWELL\nDirection,SW,,Height (m),4.5\nForce,7,,Period,12\nSea (m),3,,Baro,1012",
        "Wind,SW,7,Bft\nSea height,3,m,Swell height,4.5,m\nSwell period,12,s",
        "Wind direction,,SW\nWind,Bft,7\nSea,m,3\nSwell,m,4.5\nSwell period,sec,1.2E+01",
        "1,Wind dir/force,SW,7\n2,Sea (m),3\n3,Swell,4.5 m,12 s",
        "Wind: SW 7 Bft,,Sea: 3 m\nSwell:,4.5 m / 12 s,Max roll:,",
        ",Observed,Forecast,Limit\nWind,SW 7 Bft,SW 9 Bft,10 Bft\nSea (m),3,6,8\nSwell,4.5 m 12 s,7 m,\nMax roll,,20,25",
        ",Yesterday,Today\nWind,NW 4 Bft,SW 7 Bft\nSea (m),1,3\nSwell,2 m,4.5 m 12 s",
        "Wind force,7,,FORECAST\nWind dir,SW,,Wind force,9\nSea (m),3,,Sea (m),6\nSwell (m),4.5,,Swell (m),7\nSwell period,12",
        "Wind,Direction,SW\n,Force,7\nSea,Height,3,m\nSwell,Height,4.5,m\n,Period,12,s",
        ",Direction,Height (m),Period,Force (Bft)\nWind,SW,,,7\nSea,,3\nSwell,,4.5,12",
        "Wind dir,SW,Beaufort,7\nSea (m),3,RPM,80\nSwell (m),4.5\nSwell period,12\nRoll period,N/A,s\nSea period,,s",
        ",Wind,Sea,Swell\nDirection,SW,-,-\nForce,7,-,-\nHeight (m),-,3,4.5\nPeriod (s),-,-,12",
        "Weather,Actual,Forecast +24 h\nWind,SW 7 Bft,N 9 Bft\nSea (m),3,6\nSwell,4.5 m 12 s,7 m",
        'Item,Entry,Guidance\nWIND\nB1 Wind dir/force,SW 7\nSEA\n"B2 Sea height, m",3,0-20\nSwell (m),4.5,e.g. 2\nSwell period,12\nMax roll,,e.g. 8',
        "Wind dir / force,SW,/,7\nSea (m),3\nSwell height / period,4.5,/,12",
        "Wind direction,225,0-359\nWind force,7,0-12\nSea (m),3\nSwell (m),4.5\nSwell period,12",
        "WEATHER,,,Douglas sea scale\nWind force,7,,4,Moderate\nWind dir,SW,,5,Rough\n\nSea (m),3\nSwell (m),4.5\nSwell period,12",
        ",Day,Month,Year\nETA,8,4,2024\nWind,SW,7,Bft\nSea,3,m\nSwell,4.5,m,12,s",
        "Charter party terms,,,Actual weather\nMax wind (Bft),4,,Wind,SW 7 Bft\nSpeed (kn),13,,Sea (m),3\n,,,Swell,4.5 m 12 s",
        "Max roll,,Visibility,10\nWind force,7,Wind dir,SW\nSea (m),3,Pitch,\nSwell (m),4.5,Swell period,12",
    ],
)
def test_a_value_is_read_by_the_labels_beside_and_over_it(inbox, values, rows):
    read = inbox.read(HEAD + rows + "\n")
    assert (values(read), read.times) == (WEATHER, ["2024-03-15 10:00"])


def test_labels_may_stand_over_their_values_in_several_rows(inbox, values, workbook):
    rows = [
        ["NOON POSITION REPORT"],
        ["Vessel", "Voyage", "Date", "Time (UTC)"],
        ["Swan", "12", dt.date(2024, 3, 15), dt.time(10)],
        ["Latitude", None, None, "Longitude"],
        ["Deg", "Min", "N/S", "Deg", "Min", "E/W"],
        [35, 12, "S", 17, 30, "W"],
        ["Sea (m)", "Max roll"],
        [3, 14],
        ["Remarks"],
        ["Cargo found secure"],
    ]
    read = inbox.read(workbook({"Noon": rows}, merged=["A4:C4", "D4:F4"]), "noon.xlsx")
    assert values(read) == {"lat": -35.2, "lon": -17.5, "sea_height_m": 3, "roll_max_deg": 14}
    assert (read["vessel"], read.times, read["remarks"]) == (["Swan"], ["2024-03-15 10:00"], ["Cargo found secure"])


@pytest.mark.parametrize(
    "rows",
    [
        ",Day,Month,Year\nETA,8,4,2024\nPosition,35,12,S,17,30,W",
        "Lat deg,35,Lat min,12,N/S,S\nLon deg,17,Lon min,30,E/W,W",
        "Latitude,dd mm,35 12 S\nLongitude,ddd mm,017 30 W",
    ],
)
def test_a_position_may_take_many_cells(inbox, values, rows):
    assert values(inbox.read(f"{HEAD}{rows}\n")) == {"lat": -35.2, "lon": -17.5}


def test_a_table_of_one_row_is_no_form(inbox, values):
    text = "Vessel: Swan\nDate       Time   Lat   Lon  Wind gust (kn) Course\n2024-03-15 06:00Z -35.2 17.5 45             90\n"
    assert values(inbox.read(text)) == {"lat": -35.2, "lon": 17.5, "heading_deg": 90, "wind_max_kn": 45}
    read = inbox.read(
        "MV Swan\nTime (UTC),Sea (m)\n2024-03-15 06:00,2\nVessel: Teal\nTime (UTC),Swell (m)\n2024-03-15 09:00,3\n"
    )
    assert (read["vessel"], read.summary.format) == (["Swan", "Teal"], "deck log")


@pytest.mark.parametrize("rows", [1, 3])
@pytest.mark.parametrize("name", ["Rolling", "Long", "Sea Wind", "North"])
def test_a_table_whose_ship_is_named_like_a_label_is_no_form(inbox, name, rows):
    read = inbox.read(
        "Vessel,Time (UTC),Sea (m)\n" + "".join(f"{name},2024-03-1{day} 06:00,2\n" for day in range(rows))
    )
    assert (read["vessel"], read["sea_height_m"]) == ([name] * rows, [2] * rows)


def test_figures_that_run_together_under_several_labels_are_not_guessed(noon):
    read = noon("Sea: 3 m\nRoll  Pitch\n12.50 3.25")
    assert (read["roll_deg"], read["pitch_deg"]) == ([None], [None])
    assert "Roll or Pitch 12.50 3.25" in read.warnings


def test_what_stands_apart_from_the_columns_of_days_is_todays(inbox):
    read = inbox.read(
        "Vessel,Swan\nDate (UTC),13 Mar 2024 10:00,14 Mar 2024 10:00\nSea,2,7,m\nRemarks,Calm day,Cargo sound\n\nMOTIONS\nMax roll,14\n"
    )
    assert (read["sea_height_m"], read["roll_max_deg"]) == ([2, 7], [None, 14])
    assert (read["remarks"], read.flags.empty) == (["Calm day", "Cargo sound"], True)


def test_two_whole_blocks_side_by_side_are_two_reports(inbox):
    read = inbox.read("Vessel,Swan\nDate (UTC),13 Mar 2024 10:00,,Date (UTC),14 Mar 2024 10:00\nSea (m),2,,Sea (m),7\n")
    assert (read.times, read["sea_height_m"]) == (["2024-03-13 10:00", "2024-03-14 10:00"], [2, 7])


def test_a_local_date_beside_that_in_utc_is_one_report(inbox):
    read = inbox.read(
        "Vessel,Swan\n,Local,UTC\nDate,16 Mar 2024,15 Mar 2024\nTime,08:00,22:00\nPosition,35-12S 155-30E\nSea (m),2\n"
    )
    assert (read.times, read["utc_offset_h"]) == (["2024-03-15 22:00"], [10])


def test_a_table_of_watches_takes_its_date_from_the_form(inbox):
    read = inbox.read(HEAD + "Max roll,14\n\nTime (UTC),Sea (m)\n04:00,2\n10:00,3\n16:00,5\n")
    by_time = dict(zip(read.times, zip(read["sea_height_m"], read["roll_max_deg"], strict=True), strict=True))
    assert by_time == {"2024-03-15 04:00": (2, None), "2024-03-15 10:00": (3, 14), "2024-03-15 16:00": (5, None)}


def test_a_date_may_come_in_parts_and_a_voyages_speed_is_not_the_days(inbox):
    read = inbox.read(
        "Transport vessel,Swan\n,Day,Month,Year,Time (UTC)\nReport,5,3,2024,10:00\nETA,8,4,2024,06:00\n,Last 24 h,Voyage total,C/P\nSpeed (kn),11,12,13\nSea (m),3\n"
    )
    assert (read["vessel"], read.times, read["speed_kn"]) == (["Swan"], ["2024-03-05 10:00"], [11])


@pytest.mark.parametrize(
    "rows", ["\nTime (UTC),Sea (m)\n18:00,2\n06:00,3", "Time (UTC),18:00\nSea (m),2\nTime (UTC),06:00\nSea (m),3"]
)
def test_times_that_pass_midnight_under_one_date_are_not_guessed(inbox, rows):
    read = inbox.read(f"{HEAD}Sea (m),1\n{rows}\n")
    assert (read.times, len(read.rejects)) == (["2024-03-15 10:00"], 2)
    assert "pass midnight" in read.rejects["reason"][0]
