"""Noon reports as masters type them. Force 7 is 30.5 kn."""

import pytest

from hindsea.models.core.errors import InputError

CAPE = {"lat": -35.2, "lon": 17.5}
GALE = {"wind_speed_kn": 30.5, "wind_from_deg": 225}
LISTED = {**CAPE, **GALE, "heading_deg": 95, "sea_height_m": 3, "swell_height_m": 4.5, "roll_max_deg": 14}
SWELL = {"swell_height_m": 4.5, "swell_period_s": 12, "swell_from_deg": 225}
TITAN = {"wind_from_deg": 45, "sea_from_deg": 45, "swell_height_m": 3, "swell_period_s": 9, "roll_period_s": 14}
CARRIER = "test carrier", "2024-03-15 10:00"
CASES = {
    "form-two-blocks.csv": (*CARRIER, {**CAPE, "wind_speed_kn": 30.5, "sea_height_m": 3, "swell_height_m": 4.5, "swell_period_s": 12, "roll_max_deg": 14}),
    "form-two-blocks-b.csv": (*CARRIER, LISTED),
    "message-lettered.txt": (*CARRIER, LISTED),
    "message-numbered.txt": (*CARRIER, LISTED),
    "message-charter-clause.txt": (*CARRIER, {**CAPE, **GALE, **SWELL, "speed_kn": 11.5, "roll_deg": 8, "roll_max_deg": 14, "roll_period_s": 13}),
    "message-local-time.txt": (*CARRIER, {**CAPE, **GALE, "heading_deg": 95, "speed_kn": 11.5, "sea_height_m": 5, "swell_height_m": 4.5, "swell_from_deg": 225, "roll_deg": 8}),
    "message-height-and-period.txt": (*CARRIER, {**CAPE, **GALE, "sea_height_m": 5.5, "sea_period_s": 8}),
    "mail-with-headers.eml": (*CARRIER, {**CAPE, **GALE, "heading_deg": 95, "speed_kn": 11.5, "sea_height_m": 3, "swell_height_m": 4.5}),
    "mail-sent-next-day.eml": (*CARRIER, {**CAPE, "wind_speed_kn": 30.5, "sea_height_m": 3}),
    "mail-quoting-yesterday.txt": ("test carrier", "2024-03-16 10:00", {"lat": -35.5, "lon": 23, "wind_speed_kn": 44, "sea_height_m": 7}),
    "message-full.txt": ("hl titan", "2025-11-12 04:00", {**TITAN, "lat": 27.242, "lon": 124.035, "heading_deg": 222, "speed_kn": 11.8, "wind_speed_kn": 24.5, "sea_height_m": 2.5, "swell_from_deg": 22.5, "roll_max_deg": 6, "pitch_max_deg": 2}),
    "message-compound.txt": ("hl titan", "2025-11-13 04:00", {**TITAN, "lat": 23.67, "lon": 120.917, "heading_deg": 218, "speed_kn": 11.9, "wind_speed_kn": 30.5, "sea_height_m": 3.5, "swell_from_deg": 45, "roll_max_deg": 7, "pitch_max_deg": 2.5, "pitch_period_s": 9}),
    "form-with-sections.xlsx": ("hl titan", "2025-11-14 04:00", {"lat": 20.167, "lon": 117.333, "heading_deg": 215, "speed_kn": 11.7, "wind_speed_kn": 30.5, "wind_from_deg": 45, "sea_height_m": 3.5, "swell_height_m": 4, "swell_from_deg": 45, "roll_max_deg": 8, "pitch_max_deg": 3}),
    "form-position-cells.csv": ("swan", "2024-03-14 10:00", {"lat": -34.877, "lon": -27.873, "sea_height_m": 3}),
    "noon-lt-utc.txt": ("swan", "2024-03-14 10:00", {"lat": -34.21, "lon": 27.54, "wind_speed_kn": 30.5}),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_one_report_with_every_value_that_it_has(case, values, name):
    read, (vessel, time, expected) = case(name), CASES[name]
    assert ([each.lower() for each in read["vessel"]], read.times, len(read.rejects)) == ([vessel], [time], 0)
    assert values(read) == expected


def test_remarks_are_kept_and_give_no_values(case, noon, values):
    assert case("message-height-and-period.txt")["remarks"] == ["Hove to at 0830. Stopper P2 checked, no movement."]
    assert case("message-compound.txt")["remarks"] == [None]
    read = noon("Sea: 3 m\nRemarks: Cargo: sound. Wind 9 Bft at dawn,\nsea 8 m then.\nBest regards\nMaster")
    assert values(read) == {"sea_height_m": 3}
    assert "Cargo: sound. Wind 9 Bft at dawn" in read["remarks"][0]
    assert read["remarks"][0].endswith("sea 8 m then.")


def test_a_wind_and_a_sea_with_no_unit_are_in_doubt(case):
    doubts = case("message-local-time.txt").flags.query("code == 'assumed_unit'")
    assert set(doubts["column_name"]) == {"wind_speed_kn", "sea_height_m"}


@pytest.mark.parametrize(
    ("lines", "settings", "knots", "could_be"),
    [
        ("Wind: SW 7\nSea: 3 m", {}, 30.5, None),
        ("Wind: SW 8\nSea: 0.3 m", {}, 8, 37),
        ("Wind: SW 12", {}, 12, 64),
        ("Wind: SW 10\nSea: 8 m", {}, 51.5, None),
        ("Wind: SW 7\nSea: 3 m", {"wind_unit": "m/s"}, 13.6, None),
    ],
)
def test_a_low_figure_after_a_bearing_is_a_force_unless_the_sea_or_a_setting_says_otherwise(
    noon, lines, settings, knots, could_be
):
    read = noon(lines, **settings)
    assert read["wind_speed_kn"] == [pytest.approx(knots, abs=0.05)]
    assert read.flags.query("code == 'assumed_unit'")["could_be"].dropna().tolist() == ([could_be] if could_be else [])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("Wind: SW 25 gusting 35 kts", {"wind_speed_kn": 25, "wind_max_kn": 35, "wind_from_deg": 225}),
        ("Wind: 225/30 kts", {"wind_speed_kn": 30, "wind_from_deg": 225}),
        ("Wind: SW force 7 (32 kts)", {"wind_speed_kn": 32, "wind_from_deg": 225}),
        ("Wind: SW'ly 6/7 Bft", {"wind_speed_kn": 27.5, "wind_from_deg": 225}),
        ("Wind: 7 Bft from the south-west", GALE),
        ("Wind: S 7", {"wind_speed_kn": 30.5, "wind_from_deg": 180}),
        ("Wind (dir/force): SW / 7", GALE),
        ("Wind dir/speed (m/s): 225 / 10", {"wind_speed_kn": 19.438, "wind_from_deg": 225}),
        ("Wind: calm", {"wind_speed_kn": 0}),
        ("Wind direction: SW\nSpeed: 30 kn\nCourse: 095\nSpeed: 11 kn", {"wind_speed_kn": 30, "wind_from_deg": 225, "heading_deg": 95, "speed_kn": 11}),
        ("Wind direction: SW\nSpeed: 11 kn\nWind force: 7", {**GALE, "speed_kn": 11}),
        ("Sea: rough, 3.5 m", {"sea_height_m": 3.5}),
        ("Sea: very rough", {"sea_height_m": 5}),
        ("Sea state: 5", {"sea_height_m": 3.25}),
        ("Sea: 3 m, occasionally 5 m", {"sea_height_m": 3, "sea_height_max_m": 5}),
        ("Sea: 2-3 m", {"sea_height_m": 2.5}),
        ("Sea: 10 ft", {"sea_height_m": 3.048}),
        ("Sea/swell height (m): 3,0 / 4,5", {"sea_height_m": 3, "swell_height_m": 4.5}),
        ("Sea and swell: 5 m", {"total_height_m": 5}),
        ("Wind: SW 7 Bft\nHs (m): 5", {**GALE, "total_height_m": 5}),
        ("LAT   : 35 12.0 S      LONG   : 017 30.0 E", CAPE),
        ("2.1 Max roll     8° port / 10° stbd\n2.2 Roll period  14 s", {"roll_max_deg": 10, "roll_period_s": 14}),
        ("Sea temp: 18\nSea: 3", {"sea_height_m": 3}),
        ("[05] Sea height : 3 m\n[06] Hours wind above BF 4 : 14", {"sea_height_m": 3}),
        ("Sea:\n3 m\n\nSwell height:\n\n\nFresh water:\n4", {"sea_height_m": 3}),
        ("Wind\n   Direction: 225°\n   Speed: 30 kn\nCurrent\n   Direction: 060°\n   Speed: 1.2 kn", {"wind_speed_kn": 30, "wind_from_deg": 225}),
        ("CRS 095 // AVSPD 11.5 KT // WIND SW-7 BF // SEA 3M", {**GALE, "heading_deg": 95, "speed_kn": 11.5, "sea_height_m": 3}),
        ("Weather: SW 7, rough seas, swell 4 m", {**GALE, "sea_height_m": 3.25, "swell_height_m": 4}),
        ("Sea: 5 (rough)\nWind: 7 near gale", {"sea_height_m": 3.25, "wind_speed_kn": 30.5}),
        ("Sea: 5 Douglas\nRolling: heavy, max 14 deg", {"sea_height_m": 3.25, "roll_max_deg": 14}),
        ("Course: 095 T\nSea: 3 m, 30 deg off port bow\nSwell: 4 m on the stbd beam", {"heading_deg": 95, "sea_height_m": 3, "sea_from_deg": 65, "swell_height_m": 4, "swell_from_deg": 185}),
        ("Wind: SW 7 / Sea: 3 m / Swell: 4 m", {**GALE, "sea_height_m": 3, "swell_height_m": 4}),
        ("Dist/steaming time/avg speed: 276 / 24 / 11.5", {"speed_kn": 11.5}),
        ("Position: S 35 12.0 E 017 30.0", CAPE),
        ("As you asked:\nSea: 3 m\nHdg 076º | SOG 11.7 kn | RPM 78", {"sea_height_m": 3, "heading_deg": 76, "speed_kn": 11.7}),
        ("Position: Lat. 35° 12.0 S, Long. 017° 30.0 E", CAPE),
        ("Position: 35o 12.0 S - 017o 30.0 E", CAPE),
        ("Wind/force: SW / 7", GALE),
        ("ORCA CHARTER AND DESIGN LTD\nSea: 3 m", {"sea_height_m": 3}),
        ("Vessel was in position 35°12.0' S 017°30.0' E, heading 252 degrees at 12.3 knots. Rolling up to 13 degrees.", {**CAPE, "heading_deg": 252, "speed_kn": 12.3, "roll_max_deg": 13}),
        ("COURSE/SPEED/RPM 269/11.7/88\nWIND/FORCE SW/7", {**GALE, "heading_deg": 269, "speed_kn": 11.7}),
        ("Position: 35 DEG 12.0 MIN S, 017 DEG 30.0 MIN E", CAPE),
        ("POSITION 3512.0S 01730.0E STOP WIND SW FORCE 7 STOP SEA 3 MTRS STOP CONSUMED 27.9 MT STOP", {**CAPE, **GALE, "sea_height_m": 3}),
        ("Sky overcast, wind SW 7 Bft. Rain later. Sea 3 m.", {**GALE, "sea_height_m": 3}),
        ("Course: 090\nSwell: 4 m, 30 deg on the port bow", {"heading_deg": 90, "swell_height_m": 4, "swell_from_deg": 60}),
        ("Course (0-359): [079 degr]\nWind direction (16 points): [SW]\nSwell period (s): [ ]", {"heading_deg": 79, "wind_from_deg": 225}),
        ("Swell: 4.5 m from SW, 12 s", SWELL),
        ("07. Max roll\n    12\n08. Max pitch\n09. Hours with wind above force 4\n    18", {"roll_max_deg": 12}),
        ("[Hs (m): 5] [Hmax (m): 8.5]", {"total_height_m": 5, "total_height_max_m": 8.5}),
        ("Wind was SW force 7 with a 2.5 m swell from the NNW.", {**GALE, "swell_height_m": 2.5, "swell_from_deg": 337.5}),
        ("Wind: SW\u2019ly 7 Bft\nWe were in position 35-12S 017-30E", {**GALE, **CAPE}),
        ("Swell: 12 s", {"swell_period_s": 12}),
        ("Hs: 5 m / 9 s", {"total_height_m": 5, "total_period_s": 9}),
        ("Swell: 4.5m @ 12s from 225", SWELL),
        ("Swell: SW 4.5 m 12 s / NW 2 m 9 s", {**SWELL, "swell2_height_m": 2, "swell2_period_s": 9, "swell2_from_deg": 315}),
        ("Swell 1: SW 4.5 m 12 s\nSwell 2: 2 m", {**SWELL, "swell2_height_m": 2}),
        ("SWELL\nDirection: SW\nHeight: 4.5 m\nPeriod: 12 s", SWELL),
        ("Swell height: 4.5 m, period: 12 s, direction: SW", SWELL),
        ("Swell: nil", {"swell_height_m": 0}),
        ("Wind/sea/swell: SW 7 / 3.0M / SW 4.5M", {**GALE, "sea_height_m": 3, "swell_height_m": 4.5, "swell_from_deg": 225}),
        ("Weather: wind SW 7, sea 3 m, swell SW 4.5 m 12 s, vis 10 nm, overcast", {**GALE, **SWELL, "sea_height_m": 3}),
        ("Weather: 3 m sea, 4.5 m swell", {"sea_height_m": 3, "swell_height_m": 4.5}),
        ("Wind: SW 7 Bft Sea: 3 m Baro: 1012 Max roll (deg): 14", {**GALE, "sea_height_m": 3, "roll_max_deg": 14}),
        ("Max roll/pitch (deg): 14/3", {"roll_max_deg": 14, "pitch_max_deg": 3}),
        ("Max roll: 12 P / 14 S", {"roll_max_deg": 14}),
        ("Max roll: port 15, stbd 14", {"roll_max_deg": 15}),
        ("Max roll P/S: 12 / 14 deg", {"roll_max_deg": 14}),
        ("Roll: 8 deg avg, 14 deg max", {"roll_deg": 8, "roll_max_deg": 14}),
        ("Roll (mean/max): 8 / 14 deg", {"roll_deg": 8, "roll_max_deg": 14}),
        ("Max roll: 14 deg at 0330 LT", {"roll_max_deg": 14}),
        ("Max roll (peak to peak): 28 deg", {"roll_max_deg": 14}),
        ("Sea: 3 m\nAir temp: 20 C  Sea: 18 C\nPitch: 85 %", {"sea_height_m": 3}),
        ("Sea: 3 m\nAir/sea: 20/18\nCurrent direction: NE\nSpeed: 1.5 kn\nDTG: 1448", {"sea_height_m": 3}),
        ("Speed: 11.5 kn (ordered 12.5 kn)\nCP speed: 13 kn", {"speed_kn": 11.5}),
        ("Sea: 3 m\nForecast: wind SW 9, sea 7 m,\nswell 6 m", {"sea_height_m": 3}),
        ("Sea: 3 m\n\nFORECAST NEXT 24 HOURS\nWind: SW 9\nSea: 7 m\n\nMax roll: 14", {"sea_height_m": 3, "roll_max_deg": 14}),
        ("Sea: 3 m\n\nSpeed is warranted at 12 kn in weather up to wind force 4\nand sea state 3.", {"sea_height_m": 3}),
        ("Sea: 3 m\nAdvise owners if swell 6 m or wind 40 kn is met.", {"sea_height_m": 3}),
        ("Course ........ 095      Speed ........ 11.5 kn", {"heading_deg": 95, "speed_kn": 11.5}),
        ("Wind - SW 7\nSea = 3 m", {**GALE, "sea_height_m": 3}),
        ("POSN 35-12S 017-30E CRS 095 SPD 11.5 DIST 284 WIND SW 7 SEA 3M SWELL SW 4.5M 12SEC BARO 1012", {**CAPE, **GALE, **SWELL, "heading_deg": 95, "speed_kn": 11.5, "sea_height_m": 3}),
        ("Position: Lat 35 12.0 S Long 017 30.0 E", CAPE),
        ("Noon position: 35°12.0'S, 017°30.0'E (off Cape Agulhas)", CAPE),
        ("Lat/Long: -35.2 / 17.5", CAPE),
        ("         Dir   Height   Period\nSea      SW    3.0 m\nSwell    SW    4.5 m    12 s", {**SWELL, "sea_height_m": 3, "sea_from_deg": 225}),
    ],
)  # fmt: skip
def test_each_figure_goes_to_its_column_and_no_other(noon, values, lines, expected):
    read = noon(lines)
    assert values(read) == expected
    assert read.times == ["2024-03-15 10:00"]


@pytest.mark.parametrize(
    "lines",
    [
        "Date: 15.03.2024\nTime: 1200 LT\nZone: UTC+2",
        "Date: 15 Mar 2024\nLocal time: 12:00\nZD: -2",
        "Date/time (LT/UTC): 15-Mar-24 1200/1000",
        "Date & time: 16 Mar 2024 0000 LT (15 Mar 2024 1000 UTC)",
        "Time (UTC+2): 2024-03-15 12:00",
        "Date: March 15th, 2024\nUTC: 10.00 hrs",
        "Time: 2024-03-15T12:00:00+02:00",
        "DTG: 151000Z MAR 24",
        "Date: 15 Mar 2024\nTime: noon (UTC+2)",
        "Date/time: 15.03.2024 / 12:00 LT (+2)",
        "Date: 15 Mar 2024 1200 LT\nLT = UTC + 2",
        "Date: 15 Mar 2024, 1200 LT = 1000 UTC",
        "Date: 15 Mar 2024\nShip's time: 1200\nTime zone: +2 hrs",
        "NOON REPORT 15 MAR 2024 1000 UTC",
        "Date: 15 Mar 2024\nPosition at 1000 UTC: 35-12.0S 017-30.0E",
        "Printed 16 Mar 2024\nDate: 15 Mar 2024 1000Z\n\nETA\nDate: 28 Mar 2024\nTime: 0600 UTC\n",
        "From: master@example.invalid\nSent: 16 March 2024 05:42\nSubject: Noon\n\nDate: 15 Mar 2024 1000 UTC",
    ],
)
def test_the_time_is_the_reports_own(inbox, lines):
    assert inbox.read(f"{lines}\nVessel: Swan\nSea: 3 m\n", "noon.txt").times == ["2024-03-15 10:00"]


@pytest.mark.parametrize(
    "line",
    [
        "NOON REPORT MV BLUE SWAN 15 MAR 2024",
        "Vessel/voyage: MV BLUE SWAN / 12",
        "VESSEL BLUE SWAN",
        "On 15 March 2024 MV BLUE SWAN was in position 35-12S 017-30E.",
        "VSL/BLUE SWAN//",
        "Tug: BLUE SWAN",
        "M/V BLUE SWAN Noon Slip",
        "FM: MV BLUE SWAN\nROB IFO 1243 MT LSMGO 112 MT",
        "MV BLUE SWAN noon position: 35-12S 017-30E",
        "MV BLUE SWAN NOON MSG",
        "Voyage report: M/T BLUE SWAN",
        "MV BLUE SWAN // VOY 3",
        "Vessel\n   Name: BLUE SWAN",
        "Report to warranty surveyor\nVessel:\nBLUE SWAN\n",
        "FM: MASTER MV BLUE SWAN",
        "MV BLUE SWAN NOON RPT",
        "Reports of MV BLUE SWAN below.",
        "Ship: BLUE SWAN Voyage no: 12",
    ],
)
def test_the_ship_is_named_in_any_usual_way(inbox, line):
    assert inbox.read(f"{line}\nDate: 15 Mar 2024 1000 UTC\nSea: 3 m\nCargo: MV Other\n", "noon.txt")["vessel"] == [
        "BLUE SWAN"
    ]


@pytest.mark.parametrize(
    "name", ["Pipit Arrow", "Ocean Poseidon", "Fair Weather", "North Star", "Heavy Ibex", "Sea Breeze", "May Queen"]
)
def test_a_name_with_a_word_of_the_trade_stays_whole(inbox, name):
    for text in (
        f"Vessel: MV {name}\nDate: 15 Mar 2024 1000 UTC\nSea: 3 m\n",
        f"Vessel,{name}\nDate,15 Mar 2024 1000 UTC\nSea,3 m\n",
    ):
        assert inbox.read(text)["vessel"] == [name]


def test_a_text_may_hold_several_reports(inbox):
    text = "Vessel: Swan\n\nDate: 14 Mar 2024 1000 UTC\nSea: 3 m\nMax roll: 9\n\nDate: 15 Mar 2024 1200 LT (UTC+2)\nSea: 7 m\n"
    read = inbox.read(text + "\nTime: 1800 LT\nSea: 8 m\n\nSigned\nDate: 16 Mar 2024\n", "noon.txt")
    assert read.times == ["2024-03-14 10:00", "2024-03-15 10:00", "2024-03-15 16:00"]
    assert (read["sea_height_m"], read["roll_max_deg"], read["source_line"]) == ([3, 7, 8], [9, None, None], [3, 7, 10])


def test_each_line_may_be_a_report(inbox):
    read = inbox.read(
        "Vessel: Swan\n\n19 Jun 2024 0000Z  pos 33-54N 041-08W, sea 1.9 m\n19 Jun 2024 0600Z  pos 33-24N 042-32W, sea 2.8 m\n"
    )
    assert (read.times, read["sea_height_m"], read["lat"]) == (
        ["2024-06-19 00:00", "2024-06-19 06:00"],
        [1.9, 2.8],
        [33.9, 33.4],
    )


def test_each_ship_of_a_digest_has_her_own_report(inbox):
    text = "".join(
        f"MV {name} - bound Busan\n A - TIME - 15 Mar 2024 1000 UTC\n B - SEA - {sea} M\n C - REMARKS - {name} IS WELL\n\n"
        for name, sea in (("SWAN", 3), ("TEAL", 7))
    )
    read = inbox.read(text)
    assert (read["vessel"], read["sea_height_m"], read["remarks"]) == (
        ["SWAN", "TEAL"],
        [3, 7],
        ["SWAN IS WELL", "TEAL IS WELL"],
    )


def test_another_date_on_the_page_shows_the_order_of_day_and_month(inbox):
    text = "Vessel: Swan\nDate: 05/03/2024 1000 UTC\nSea: 3 m\n"
    assert inbox.read(f"{text}ETA: 28/03/2024\n", "noon.txt").times == ["2024-03-05 10:00"]
    assert inbox.read(f"{text}ETA: 05/28/2024\n", "noon.txt").times == ["2024-05-03 10:00"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Date: 05/03/2024 1000 UTC\nSea: 3 m", "could have the day or the month first"),
        ("Date: 15 Mar 2024 1200 LT\nSea: 3 m", "gives no zone"),
        ("Date: 15 Mar 2024\nTime: 1200 LT (UTC+4) / 1600 UTC\nSea: 3 m", "do not agree"),
        ("Position: 35-12S 017-30E\nSea: 3 m\nETA: 28 Mar 2024 0600 UTC", "gives no date or time"),
        (
            "Date: 15 Mar 2024 1000 UTC\nSea: 3 m\nSea: 7 m",
            'line 3, "Sea 3 m" and line 4, "Sea 7 m" both give the sea_height_m',
        ),
    ],
)
def test_an_ambiguous_message_is_refused_with_its_cause(inbox, text, cause):
    with pytest.raises(InputError, match=cause):
        inbox.read(f"Vessel: Swan\n{text}\n", "noon.txt")


@pytest.mark.parametrize(
    ("lines", "column", "could_be"),
    [
        ("Roll: 8 / 14", "roll_deg", 14),
        ("Sea: 3 m increasing 6 m", "sea_height_m", 6),
        ("Sea/swell/wind: 3 / 4", "sea_height_m", 4),
    ],
)
def test_a_figure_with_no_certain_place_is_a_doubt(noon, lines, column, could_be):
    assert noon(lines).flags.query("column_name == @column")["could_be"].tolist() == [could_be]


def test_weather_that_is_not_understood_is_named_and_a_mapping_can_read_it(inbox, noon):
    lines = "Sea: 3 m\nWorst roll o/n: 14\nBaro: 1012"
    assert 'line 4, "Worst roll o/n 14"' in noon(lines).warnings
    assert "Baro" not in noon(lines).warnings
    inbox.put("noon.toml", 'files = "*"\n[columns]\n"Worst roll o/n" = "roll_max_deg"')
    assert noon(lines)["roll_max_deg"] == [14]


def test_check_shows_which_line_or_cell_gave_each_value(hindsea, inbox, case):
    case("message-compound.txt"), case("form-two-blocks.csv")
    told = hindsea("check", inbox.root / "inbox/message-compound.txt").err
    assert 'line 6, "WIND DIR/FORCE": wind_speed_kn is "7" (bft).' in told
    assert 'cell E6, "Max roll (deg)": roll_max_deg is "14".' in "\n".join(case("form-two-blocks.csv").summary.notes)
