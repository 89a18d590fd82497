"""Simulated tables of samples: their times, names and legends as different loggers write them."""

import numpy as np
import pandas as pd
import pytest

from hindsea.ingest.logs.instruments.signal_names import signal_of
from hindsea.models import InputError

SECONDS = np.arange(48)
TIMES = pd.Timestamp("2024-03-05 10:00:30") + pd.to_timedelta(SECONDS, "s")
OF_DAY = 36_030 + SECONDS
SWING = np.sin(2 * np.pi * SECONDS / 12).round(6)
LAST = pd.Timestamp("2024-03-05 10:01:17")
PARTS = [TIMES.year, TIMES.month, TIMES.day, TIMES.hour, TIMES.minute, TIMES.second]


def csv(columns, above="", **options):
    return (above + pd.DataFrame(columns).to_csv(index=False, **options)).encode()


def written(pattern, hours_ahead=0):
    return (TIMES + pd.Timedelta(hours=hours_ahead)).strftime(pattern)


@pytest.mark.parametrize(
    ("columns", "above"),
    [
        ({"Logged at": TIMES}, ""),
        ({"Rec": SECONDS, "Tag": written("%d.%m.%Y"), "Uhr": written("%H:%M:%S")}, ""),
        ({"Stamp": written("%Y%m%d%H%M%S")}, ""),
        ({"Stamp": written("%Y%m%dT%H%M%SZ")}, ""),
        ({"Date": written("%Y%m%d"), "UTC": written("%H%M%S.00")}, ""),
        ({"Date (mm/dd/yyyy)": written("%m/%d/%Y"), "Time": written("%I:%M:%S %p")}, ""),
        ({"Date": written("%d/%m/%Y"), "Time": written("%H:%M:%S")}, "# Dates are dd/mm/yyyy\n"),
        ({"When": written("%Y-%m-%d %H:%M"), "Sec": TIMES.second}, ""),
        (dict(zip(["#YY", "MM", "DD", "hh", "mm", "ss"], PARTS, strict=True)), ""),
        (dict(zip(["An", "Mois", "Jour", "Heure", "Mn", "Sec"], PARTS, strict=True)), ""),
        ({"Year": 2024, "DOY": 65 + OF_DAY / 86_400}, ""),
        ({"Year": 2024, "JDay": 65, "HHMMSS": written("%H%M%S")}, ""),
        ({"Date": "2024-03-05", "Seconds of day": OF_DAY}, ""),
        ({"Date": "2024-03-05", "Hour": OF_DAY / 3600}, ""),
        ({"Date": 45356, "Time": OF_DAY / 86_400}, ""),
        ({"GPS week": 2304, "TOW": 2 * 86_400 + OF_DAY + 18}, ""),
        ({"MMSI": 563_000_001, "rx": (1709596800 + OF_DAY) * 10**9}, ""),
        ({"Minutes since 2024-03-05 10:00": (30 + SECONDS) / 60}, ""),
        ({"Local time": written("%Y-%m-%d %H:%M:%S", -11), "GPS (UTC)": TIMES}, ""),
        ({"Elapsed (ms)": SECONDS * 1000}, "Exported 2024-04-01 08:00\nStart time: 2024-03-05 12:00:30 +02:00\n"),
        ({"Time": written("%H:%M:%S")}, "# Date: 5 March 2024\n"),
    ],
    ids=lambda given: "-".join(given) if isinstance(given, dict) else "",
)
def test_a_series_is_known_by_its_cadence_whatever_its_time_is_called(read, columns, above):
    log = read(csv(columns | {"Roll": 5 * SWING}, above))
    assert (log.only["time_utc"], log.only["roll_max_deg"], log.only["measured"]) == (LAST, 5, True)


def test_a_clock_with_its_date_in_the_legend_runs_on_over_midnight(read, lower_limits):
    lower_limits(block_bytes=400)
    clock = (TIMES + pd.Timedelta("13:59:06")).strftime("%H:%M:%S")
    reports = read(csv({"UTC": clock, "Roll": 5 * SWING}, "Date: 2024-03-05\n")).reports
    assert reports["time_utc"].astype(str).tolist() == ["2024-03-05 23:59:59", "2024-03-06 00:00:23"]


SAMPLES = {"time": TIMES, "roll": np.radians(5 * SWING), "heave": 200 * SWING, "wind": 10}


@pytest.mark.parametrize(
    "content",
    [
        csv(SAMPLES, "# roll: radians, + port up\n# heave: 12 m aft of the mast, in cm\n# wind: M/S at the mast\n"),
        csv(SAMPLES, "# Roll and pitch are in rad; heave in cm; wind speed in m/s\n# Ship: heading and speed unused\n"),
        csv(SAMPLES, "% angles in radians, heave in centimetres, speeds in m/s\n"),
        csv(SAMPLES, "# Units: UTC, rad, cm, m/s\n# Columns: "),
        csv(SAMPLES, "#field_unit: ISO_8601,radian,centimeter,meter/second\n#field_type: datetime,float,float,float\n"),
        csv(SAMPLES, "# R = roll angle (rad)\n# H = heave, cm\n# U = true wind speed [m/s]\n", header=list("tRHU")),
        csv(SAMPLES, "# 1: time\n# 2: roll, rad, positive port up\n# 3: heave (cm)\n# 4: wind in m/s\n", header=False),
        csv(SAMPLES, "# time roll heave wind\n# - rad cm m/s\n", header=False).replace(b",", b" "),
        csv(
            SAMPLES,
            '"TOA5","Mast","CR1000"\n"TS","Roll","Heave","WS_Avg"\n"TS","rad","cm","m/s"\n"","Smp","Smp","Avg"\n',
            header=False,
        ),
    ],
    ids=[
        "entries",
        "sentence",
        "general",
        "in order",
        "GeoCSV",
        "meanings",
        "numbered",
        "commented header",
        "two rows",
    ],
)
def test_a_legend_gives_units_and_names_no_ship(read, content):
    log = read(content)
    figures = log.only[["roll_max_deg", "heave_max_m", "wind_speed_kn"]].tolist()
    assert (figures, log.only["vessel"]) == (pytest.approx([5, 2, 19.44], abs=0.01), "SHIP")
    assert not [code for _, _, code in log.flags if code == "assumed_unit"]


def test_a_comment_names_the_ship_only_outright_in_a_deck_log_too(read):
    rows = ["time_utc,Wind,Sea (m)", "2024-03-05 12:00,10,2"]
    assert read(["# Wind: M/S over ten minutes", *rows], "Swan/log").only["vessel"] == "Swan"
    assert read(["# Vessel: Blue Swan", *rows], "Swan/log").only["vessel"] == "Blue Swan"


def test_a_legends_scale_is_refused_and_its_mark_for_no_value_is_heeded(read):
    with pytest.raises(InputError, match="tenths of a degree"):
        read(csv({"time": TIMES, "roll": 50 * SWING}, "# roll: in tenths of a degree\n"))
    heave = np.where(SECONDS < 12, 9.99, SWING)
    assert read(csv({"time": TIMES, "heave_m": heave}, "# Missing values are 9.99\n")).only["heave_max_m"] == 1


@pytest.mark.parametrize(
    ("columns", "above", "right"),
    [
        ({"TWS (kn)": np.where(SECONDS == 5, 99.9, 20), "TWD": 200}, "", [20, 200]),
        ({"TWS (kn)": 20, "TWA": -30}, "", [20, 15]),
        ({"Wind speed (kn)": 30, "Rel. wind dir": 0}, "", [20, 45]),
        ({"RWS (kn)": 30, "Wind dir": 0}, "", [20, 45]),
        ({"WSPD": 30, "WDIR": 0}, "# WSPD: knots, as measured\n# WDIR: degrees from the bow\n", [20, 45]),
        ({"WSPD": 30, "WDIR": 0}, "# WSPD: kn, derived from the apparent wind; 25 m relative to the sea\n", [30, 0]),
        ({"WSPD (kn)": 30, "WDIR": 0}, "# WDIR: degrees, relative to true north\n", [30, 0]),
    ],
)
def test_wind_alone_is_a_series_and_is_made_true(read, columns, above, right):
    row = read(csv({"time": TIMES, "SOG (kn)": 10, "Gyro": 45} | columns, above)).only
    assert row[["wind_speed_kn", "wind_from_deg"]].tolist() == pytest.approx(right)


@pytest.mark.parametrize(
    "columns",
    [
        {"Lat": 35.2, "N/S": "S", "Lon": 17.5, "E/W": "W"},
        {"Lat": 3512.0, "Hem": "S", "Lon": "01730.00", "hem": "W"},
        {"Latitude": "35°12.0'S", "Longitude": "017°30.0'W"},
    ],
)
def test_a_position_keeps_its_hemisphere(read, columns):
    assert read(csv({"time": TIMES, "roll": SWING} | columns)).only[["lat", "lon"]].tolist() == [-35.2, -17.5]


@pytest.mark.parametrize(
    ("columns", "heading"),
    [
        ({"Yaw": 200 + SWING}, 200),
        ({"Yaw": -90 + SWING}, 270),
        ({"Yaw": SWING, "COG": 90}, 90),
        ({"Yaw": SWING, "COG": 5}, 0),
        ({"Yaw": 200, "Heading": 100}, 100),
    ],
)
def test_a_yaw_is_the_heading_unless_it_swings_about_zero(read, columns, heading):
    assert read(csv({"time": TIMES, "roll": SWING} | columns)).only["heading_deg"] == pytest.approx(heading)


def test_of_several_sensors_the_first_that_works_is_taken(read):
    columns = {"time": TIMES, "Heel": SWING, "MRU1 roll": 0, "MRU2 roll": 5 * SWING + 2, "MRU3 roll": 4 * SWING}
    assert read(csv(columns)).only[["roll_max_deg", "heel_deg"]].tolist() == [5, 2]


def test_what_names_mean():
    meanings = {
        "roll": [
            "Seapath_Roll",
            "RollAngle",
            "Roll (deg, + stbd down)",
            "imuroll",
            "List",
            "Roll2 [°]",
            "Rollen (Grad)",
        ],
        "speed": ["Ground speed (kts)", "platform_speed_wrt_ground", "STW"],
        "wind_speed": ["WS_ms_Avg", "earth relative wind speed 2", "Wind (T) m/s"],
        "apparent_speed": ["platform relative wind speed", "WindSpeedRel", "Wind speed (R)"],
        "apparent_angle": ["Wind angle", "Wind dir (deg from bow)"],
        None: [
            "Propeller pitch",
            "Roll port",
            "Mean roll",
            "Roll 1/3",
            "Heave (m/s)",
            "Heading (mag)",
            "Wind gust",
            "GPS",
        ],
    }
    found = {name: getattr(signal_of(name), "signal", None) for names in meanings.values() for name in names}
    assert found == {name: signal for signal, names in meanings.items() for name in names}
