import numpy as np
import pandas as pd
import pytest

from hindsea.models import InputError

TILE = [
    '"WAVE_HGT","STATION","DATE","LATITUDE","LONGITUDE","PLATFORM_ID","WIND_SPEED","SWELL_DIR","NCDC_QC_FLAGS"',
    '"5","PBXY","2012-01-01T06:00:00","28.90","-78.50","5","103","36","14111111111111"',
    '"3","41010","2012-01-01T06:00:00","28.90","-78.50","6","40",,',
]
MARINE = [
    "Identification,Latitude,Longitude,Time of Observation,Wave Period,Wave Height,Wind Direction,Wind Speed",
    "PBXY,-35.9,6.9,2015-01-12T12:00:00, ,10,180,165",
]
OVD = {
    "IMO": "9123456",
    "Date_UTC": "2024-03-05",
    "Time_UTC": "12:00",
    "Event": "Noon",
    "Latitude_Degree": "0",
    "Latitude_Minutes": "30.0",
    "Latitude_North_South": "South",
    "Longitude_Degree": "4",
    "Longitude_Minutes": "15",
    "Longitude_East_West": "W",
    "Course": "300",
    "True_Heading": "",
    "Wind_Force_Kn": "",
    "Wind_Force_Bft": "6",
    "Wind_Dir_Degree": "90",
    "Swell_Dir": "",
    "Sea_state_Force_Douglas": "5",
    "Swell_Force": "2.5",
}


def ovd(*changes):
    return [",".join(OVD), *(",".join((OVD | change).values()) for change in changes)]


def test_a_tiles_columns_go_by_name_and_are_unscaled(read):
    log = read(TILE)
    assert log.summary.skipped == {"buoy, not a ship": 1}
    ship = log.ships.iloc[0]
    assert ship[["sea_height_m", "wind_speed_kn", "swell_from_deg"]].tolist() == pytest.approx([2.5, 20.02, 360], 1e-3)
    assert log.flags == {(2, "wind_speed_kn", "source_doubtful")}


def test_a_row_that_lost_a_cell_is_rejected(read):
    assert "8 cells and the header 9" in read([*TILE, TILE[1].replace('"103",', "")]).rejects[4]


@pytest.mark.parametrize(("unit", "height"), [("m", 10), ("ft", 3.048), ("half_m", 5)])
def test_the_marine_csv_takes_its_own_setting_and_says_so(read, unit, height):
    log = read(MARINE, marine_height_unit=unit, height_unit="ft")
    assert log.only["sea_height_m"] == pytest.approx(height)
    assert np.isnan(log.only["sea_period_s"])
    assert "states no unit" in log.warnings
    assert "assumed_unit" not in {code for *_, code in log.flags}


def test_the_marine_csvs_heights_could_be_metres_until_somebody_states_their_unit(read):
    log = read(MARINE, height_unit="m")
    [detail] = log.details("sea_height_m", "assumed_unit")
    assert (log.only["sea_height_m"], log.could_be["sea_height_m"]) == (5, 10)
    assert "could be metres. Set marine_height_unit" in detail


def test_ovd_classes_and_relative_directions_are_converted(read):
    log = read(ovd({}))
    row = log.only
    assert (row["vessel"], row["time_utc"], row["lat"], row["lon"]) == (
        "9123456",
        pd.Timestamp("2024-03-05 12:00"),
        -0.5,
        -4.25,
    )
    assert row[["wind_speed_kn", "wind_from_deg", "sea_height_m", "swell_height_m"]].tolist() == [24.5, 30, 3.25, 2.5]
    assert log.flags == {(2, "wind_speed_kn", "from_class"), (2, "sea_height_m", "from_class")}
    assert read(ovd({}), class_value="upper").only["sea_height_m"] == 4


def test_ovd_prefers_knots_and_the_heading(read):
    row = read(ovd({"Wind_Force_Kn": "0", "True_Heading": "310"})).only
    assert (row["wind_speed_kn"], row["wind_from_deg"]) == (0, 40)


def test_ovd_knots_are_true_or_apparent_as_the_forces_show_or_else_the_setting(read):
    astern = {"Wind_Force_Kn": "30", "Wind_Dir_Degree": "180", "Speed_GPS": "14", "Remarks": "Following gale"}

    def wind(force, **settings):
        row = OVD | astern | {"Wind_Force_Bft": force}
        log = read([",".join(row), ",".join(row.values())], **settings)
        assert log.only["remarks"] == "Following gale"
        return log.only["wind_speed_kn"], log.could_be.get("wind_speed_kn")

    assert (wind("7", ovd_wind="apparent"), wind("9", ovd_wind="true")) == ((30, None), (44, None))
    assert (wind(""), wind("", ovd_wind="true"), wind("", ovd_wind="apparent")) == ((30, 44), (30, None), (44, None))
    assert wind("12") == (30, 64)


def test_what_ovd_leaves_open_is_not_guessed(read):
    log = read(ovd({"Course": "", "Swell_Dir": "3", "Sea_state_Force_Douglas": "2.5", "Latitude_North_South": ""}))
    assert log.only[["wind_from_deg", "swell_from_deg", "sea_height_m", "lat", "lon"]].isna().all()
    assert {
        (2, "wind_from_deg", "no_direction"),
        (2, "sea_height_m", "unreadable"),
        (2, "position", "unreadable"),
    } < log.flags
    assert "Swell_Dir" in log.warnings


def test_every_ovd_row_is_accounted_for(read):
    bunkering = dict.fromkeys(list(OVD)[4:], "")
    log = read(["Log abstract", *ovd({}, bunkering, {"Time_UTC": ""}, {"Latitude_Minutes": "75"}), ",".join(OVD)])
    assert (log.summary.stored, list(log.rejects), log.accounted) == (1, [5, 6], 6)


def test_ovd_saved_by_a_german_spreadsheet_is_the_same(read):
    text = [line.replace(",", ";").replace(".", ",").replace("2024-03-05", "05.03.2024") for line in ovd({})]
    pd.testing.assert_frame_equal(read("\r\n".join(text).encode("utf-16")).reports, read(ovd({})).reports)


def test_an_ambiguous_date_is_refused_until_the_order_is_set(read):
    text = ovd({"Date_UTC": "3/5/2024", "Time_UTC": "12:30 AM"})
    with pytest.raises(InputError, match="date_order"):
        read(text)
    assert read(text, date_order="mdy").only["time_utc"] == pd.Timestamp("2024-03-05 00:30")
    shown = read(ovd(*({"Date_UTC": f"{day}/03/2024"} for day in (5, 13, 14))))
    assert set(shown.reports["time_utc"].dt.month) == {3}


@pytest.mark.parametrize(
    ("date", "time"), [("45356", "0.5"), ("45356", "12:00"), ("5-Mar-24", "12:00 PM"), ("March 5, 2024", "12:00:00")]
)
def test_dates_and_numbers_as_a_spreadsheet_shows_them_are_the_same(read, date, time):
    row = read(ovd({"Date_UTC": f'"{date}"', "Time_UTC": time, "IMO": '"9,123,456"'})).only
    assert (row["vessel"], row["time_utc"]) == ("9123456", pd.Timestamp("2024-03-05 12:00"))
