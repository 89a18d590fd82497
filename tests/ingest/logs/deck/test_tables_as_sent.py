"""Tables as ships' programs and crews really make them: the files of tests/cases/tables, and others of their kinds."""

import random

import pytest

from hindsea.models import InputError

CASES = {
    "local-times.csv": {"times": [f"2024-03-{day} {'09' if day == 20 else 10}:00" for day in range(15, 22)]},
    "telegram-date.csv": {"times": ["2024-03-15 12:00", "2024-03-16 12:00"], "wind_speed_kn": [30.5, 37]},
    "ais-basedatetime.csv": {
        "times": ["2024-03-05 10:00", "2024-03-05 10:30", "2024-03-05 11:00"],
        "vessel": ["TEST CARRIER"] * 3,
        "heading_deg": [135, None, 137],
        "speed_kn": [11, None, 11.2],
    },
    "workbook-1904.xlsx": {"times": [f"2024-03-{day} 12:00" for day in range(15, 19)]},
    "german-ost.csv": {"lon": [27.54, 28.8733], "wind_speed_kn": [30.5, 37], "sea_height_m": [3.5, 4.5]},
    "watches.csv": {"times": [f"2024-03-13 {hour:02}:00" for hour in (4, 8, 12, 16)]},
    "comma-in-remark.csv": {
        "sea_height_m": [2, 3, 12],
        "remarks": ["ok", "rolling, lashings checked", "heavy rolling, hove to"],
    },
    "aligned-two-word-headers.txt": {
        "times": ["2024-03-15 10:00", "2024-03-15 11:00"],
        "lon": [17.5, 17.7],
        "wind_speed_kn": [30, 32],
        "wind_from_deg": [225, 230],
    },
    "second-ship-mv.csv": {"vessel": ["Swan", "Swan", "Teal", "Teal"]},
    "second-units-row.csv": {"wind_speed_kn": [20, 48.596], "sea_height_m": [3, 2.7432]},
    "unit-columns.csv": {"wind_speed_kn": [19.438, 29.158, 48.596], "total_height_m": [1.8288, 3.048, 6.096]},
    "ovd_relative_wind.csv": {"wind_speed_kn": [44, 30], "wind_from_deg": [270, 90]},
    "ovd_imo_vessel_number.csv": {"vessel": ["9000001"] * 2},
}


def assert_holds(read, **wanted):
    assert read.rejects["reason"].tolist() == []
    for column, values in wanted.items():
        close = [pytest.approx(each, rel=1e-4) if isinstance(each, float) else each for each in values]
        assert (read.times if column == "times" else read[column]) == close, column


@pytest.mark.parametrize("name", CASES)
def test_each_case_gives_its_values_with_no_unit_in_doubt(inbox, repository, name):
    read = inbox.read((repository / "tests/cases/tables" / name).read_bytes(), name)
    assert_holds(read, **CASES[name])
    assert set(read.flags["code"]) - {"from_class", "assumed_zone"} == ({"assumed_wind"} if "ovd" in name else set())


@pytest.mark.parametrize(
    ("cell", "time"),
    [
        ("12:00 LT (ZD -2)", "15 10:00"),
        ("1200 (+2)", "15 10:00"),
        ("1200 (1000 UTC)", "15 10:00"),
        ("1000Z/1200LT", "15 10:00"),
        ("1200LT 1000Z", "15 10:00"),
        ("12:00 LT - 10:00 UTC", "15 10:00"),
        ("1000 UTC (ZD -2)", "15 10:00"),
        ("Noon (UTC+2)", "15 10:00"),
        ("1200 hrs LT [GMT +5:30]", "15 06:30"),
        ("12:00 CET", "15 11:00"),
        ("0100 LT / 2300 UTC", "14 23:00"),
        ("0100 LT / 14 Mar 2024 2300 UTC", "14 23:00"),
        ("LT 1200 / UTC 0900", "15 09:00"),
        ("1000 UTC (+2)", None),
        ("1200 LT / 1007 UTC", None),
        ("1200 / 1000", None),
    ],
)
def test_a_time_may_carry_its_zone_or_the_other_clock(inbox, cell, time):
    read = inbox.stamps("Date;Time", "2024-03-01;0600Z", f"2024-03-15;{cell}")
    assert read.times[1:] == ([f"2024-03-{time}"] if time else [])


def test_the_longitude_gives_the_day_of_two_clocks_far_apart(inbox):
    rows = (f"2024-03-15;1200 LT / 2300 UTC;-20;{lon}" for lon in (179, -165))
    assert inbox.stamps("Date;Time;Lat;Lon", *rows).times == ["2024-03-14 23:00", "2024-03-15 23:00"]


@pytest.mark.parametrize(
    ("header", "cells", "times"),
    [
        ("Date;Watch", ["2024-03-15;16-20", "2024-03-15;20-24"], ["15 20:00", "16 00:00"]),
        ("Date;Time", ["2024-03-15;1600 \u2013 2000", "2024-03-15;2000-0000"], ["15 20:00", "16 00:00"]),
        ("Date;Time", ["2024-03-15;04.00-08.00", "2024-03-15;22.00 to 02.00"], ["15 08:00", "16 02:00"]),
        ("Time", ["2024-03-15 04:00-08:00", "2024-03-15 08:00-12:00"], ["15 08:00", "15 12:00"]),
        ("Time", ["2024-03-15 00:00-04:00", "2024-03-15 02:00-04:00"], ["15 04:00", "15 06:00"]),
        ("Date;Time LT/UTC", ["2024-03-15;1200/1000"], ["15 10:00"]),
        ("Date;Time (UTC / LT)", ["2024-03-15;10:00 / 12:00"], ["15 10:00"]),
        ("Date;Watch", ["2024-03-15 06:00;2/O"], ["15 06:00"]),
        ("Date;Watch", ["2024-03-15 06:00;4-8"], ["15 06:00"]),
        ("Time stamp;Del date", ["2024-03-15 06:00;2024-01-01"], ["15 06:00"]),
        ("Date;Watch;Time", ["2024-03-15;4-8;06:00"], ["15 06:00"]),
        ("Date;From;To", ["2024-03-15;04:00;08:00", "2024-03-15;08:00;12:00"], ["15 08:00", "15 12:00"]),
        ("ETA;Created;Fix taken", ["2024-04-01;2024-03-16 09:00;2024-03-15 06:00"], ["15 06:00"]),
        ("MSG_DATE;Steaming time;MSG_TIME", ["2024-03-15;12:30;0600"], ["15 06:00"]),
        ("Logbook day;Time", ["15 Mar 2024;06:00"], ["15 06:00"]),
        ("Posted (UTC+2)", ["2024-03-15 06:00"], ["15 04:00"]),
        ("epoch", ["1710482400", "1710486000000"], ["15 06:00", "15 07:00"]),
    ],
)
def test_watches_end_their_reports_and_a_time_is_known_by_its_values(inbox, header, cells, times):
    assert_holds(inbox.stamps(header, *cells), times=[f"2024-03-{time}" for time in times])


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("Date;Watch", ["2024-03-15;8-12", "2024-03-15;12-4", "2024-03-15;4-8"], "no readable time|no time of day"),
        ("Alpha;Bravo", ["2024-03-15 06:00;2024-03-16 09:00"], '"Alpha" and "Bravo" both read as the date'),
        ("ETA Durban", ["2024-03-15 06:00"], "no header has a column for a date"),
        ("Date;Steaming time", ["2024-03-15;12:30"], "no time of day"),
    ],
)
def test_a_time_that_could_be_another_is_refused(inbox, header, cells, message):
    with pytest.raises(InputError, match=message):
        inbox.stamps(header, *cells)


@pytest.mark.parametrize(
    ("header", "cells", "wanted"),
    [
        (
            "Breedte;Lengte;Windrichting",
            ["34 12 ZB;27 30 O;ZZO"],
            {"lat": [-34.2], "lon": [27.5], "wind_from_deg": [157.5]},
        ),
        (
            "Position;Dünungshöhe (m);Dünungsrichtung",
            ["34 12 N 27 30 O;3;Nordost"],
            {"lon": [27.5], "swell_from_deg": [45]},
        ),
        ("Latitud;Longitud;Viento (Bft)", ["34 12 N;27 30 O;NO 7"], {"lon": [-27.5], "wind_from_deg": [315]}),
        ("SOG;COG", ["10;360"], {"heading_deg": [360]}),
        ("MMSI;LAT;LON;COG", ["1;91;181;360", "1;1;2;3"], {"lat": [None, 1], "heading_deg": [None, 3]}),
        (
            "Speed;Wind;Gust;Unit",
            ["10;10;20;m/s"],
            {"speed_kn": [10], "wind_speed_kn": [19.438], "wind_max_kn": [38.877]},
        ),
        ("Wind force;Wind UoM", ["7;Bft", "7;kts"], {"wind_speed_kn": [30.5, 7]}),
        (
            "Height unit;Sea;Swell;Heave",
            ["ft;10;20;1"],
            {"sea_height_m": [3.048], "swell_height_m": [6.096], "heave_m": [1]},
        ),
        ("Sea;Unit;Swell;Unit", ["10;ft;2;m"], {"sea_height_m": [3.048], "swell_height_m": [2]}),
        ("Unit;Sea", ["ft;10"], {"sea_height_m": [3.048]}),
        ("Sea;Draft;Unit", ["3;30;ft"], {"sea_height_m": [3]}),
        ("Heading;SOG;Wind dir;Wind (kn);Wind ref", ["0;10;0;30;R"], {"wind_speed_kn": [20]}),
        (
            "Max roll/pitch (deg)",
            ["8/3", "9", "-"],
            {"roll_max_deg": [8, None, None], "pitch_max_deg": [3, None, None]},
        ),
        (
            "Swell dir/ht/period",
            ["SW / 4 m / 12 s"],
            {"swell_from_deg": [225], "swell_height_m": [4], "swell_period_s": [12]},
        ),
        (
            "Swell (ft)",
            ["N 2.6m 11s", "10 / 9 s / SW", "2-3 m from 270° at 12 sec", "4", "2 m 8 s fcst", "2m 8s 4m 9s", "3/8"],
            {
                "swell_height_m": [2.6, 3.048, 2.5, 1.2192, None, None, None],
                "swell_period_s": [11, 9, 12, None, None, None, None],
                "swell_from_deg": [0, 225, 270, None, None, None, None],
            },
        ),
        ("Max roll (double)", ["12° / 14 s"], {"roll_max_deg": [6], "roll_period_s": [14]}),
        ("Wave height;Swell (m)", ["1,5 m, 6 s;2"], {"sea_height_m": [1.5], "sea_period_s": [6]}),
        ("Sea height/period (m/s)", ["3.5/8"], {"sea_height_m": [3.5], "sea_period_s": [8]}),
        ("Sea/Swell (m)", ["3/4"], {"sea_height_m": [3], "swell_height_m": [4]}),
        ("Sea/Swell (m)", ["3"], {"total_height_m": [3]}),
        ("Course/Speed", ["095/11.5"], {"heading_deg": [95], "speed_kn": [11.5]}),
        ("Roll P/S (deg)", ["5/7"], {"roll_deg": [7]}),
        ("Roll P;Roll S", ["5;7"], {"roll_deg": [7], "roll_period_s": [None]}),
        ("Roll max P deg;Roll max S deg", ["5;7", "9;4"], {"roll_max_deg": [7, 9]}),
        ("roll_max_s;Sea (m);roll_max_p", ["5;1;7", "9;1;4"], {"roll_max_deg": [7, 9]}),
        ("Max roll (P);Max roll (S);Roll (s) mean", ["5;7;14"], {"roll_max_deg": [7], "roll_period_s": [14]}),
        ("Rollen BB;Rollen StB", ["5;7"], {"roll_deg": [7]}),
        ("Roll max (s);Roll p-p", ["14;8"], {"roll_max_deg": [None], "roll_deg": [4]}),
        ("Roll P;Roll S", ["-999;7", "-5;99.9"], {"roll_deg": [7, 5]}),
        ("Wind (kn);Wind (Bft)", ["-999;7", "99,9;99", "20;99", "9999;-99"], {"wind_speed_kn": [30.5, None, 20, None]}),
        ("Wind (kn);Sea (cm)", ["99;999", "70;300"], {"wind_speed_kn": [99, 70], "sea_height_m": [None, 3]}),
        ("Sea (m);Swell (m)", ["99;99", "2;99"], {"sea_height_m": [99, 2], "swell_height_m": [None, None]}),
        ("Heading;Course;Wind dir", ["999;99;99.9"], {"heading_deg": [99], "wind_from_deg": [99.9]}),
        ("Lat;Lon;Hs (m)", ["-999;-999.0;3", "9.9;99.9;99.00"], {"lon": [None, 99.9], "total_height_m": [3, None]}),
        ("Roll (deg)", ["P5 S7", "9° stbd / 4° port"], {"roll_deg": [7, 9]}),
        ("Sea", ["5 (rough)", "Rough - 5", "rough 3.5 m"], {"sea_height_m": [3.25, 3.25, 3.5]}),
        (
            "Wind",
            ["7 near gale", "25 kts SW", "225 30 kn"],
            {"wind_speed_kn": [30.5, 25, 30], "wind_from_deg": [None, 225, 225]},
        ),
    ],
)
def test_cells_are_read_with_what_the_other_columns_say_of_them(inbox, header, cells, wanted):
    assert_holds(inbox.cells(f"{header};Pitch period", *(f"{each};9" for each in cells)), **wanted)


def test_markers_hide_no_other_unit_and_a_lone_99_may_be_the_wind(inbox):
    flags = inbox.cells("Wind;Gust (kn)", "9;30", "-999;99", "-999;20", "-999;20").flags.set_index("code")
    assert flags["could_be"].to_dict() == {"assumed_unit": 44, "unreadable": 99}


@pytest.mark.parametrize(
    ("title", "header", "names", "file", "ships"),
    [
        ("", "Asset Name", ["Swan", "Teal"], "log.csv", ["Swan", "Teal"]),
        ("", "MobileName", ["Swan", "Teal"], "Portal/log.csv", ["Swan", "Teal"]),
        ("", "Tug", ["Knot", "Hitch"], "Swan/log.csv", ["Swan", "Swan"]),
        ("Vessel: Swan", "Asset", ["Jacket", "Deck"], "log.csv", ["Swan", "Swan"]),
    ],
)
def test_a_trackers_word_for_the_ship_counts_where_nothing_else_names_her(inbox, title, header, names, file, ships):
    rows = [f"{name},2024-03-15T0{hour}:00Z,1" for hour, name in enumerate(names)]
    assert inbox.read("\n".join([title, f"{header},Time,Sea (m)", *rows]), file)["vessel"] == ships


def test_an_o_with_no_language_to_tell_and_winds_of_two_kinds_are_refused(inbox):
    with pytest.raises(InputError, match="is not a longitude"):
        inbox.cells("Lat;Lon", "34 12 S;27 30 O")
    with pytest.raises(InputError, match="some winds as true and others as apparent"):
        inbox.cells("Wind (kn);Wind type", "20;True", "30;Relative")


@pytest.mark.parametrize(
    ("header", "row", "remark"),
    [
        (
            "Sea (m),Remarks",
            "3,1400 hove to, 2 lashings parted, swell 4,5 m",
            "1400 hove to, 2 lashings parted, swell 4,5 m",
        ),
        ("Remarks,Sea (m)", "rain, then fog,3", "rain, then fog"),
        ("Sea (m),Remarks", "3,5,rolling", None),
        ("Sea (m),Remarks", "3,rolling,5", None),
        ("Remarks,Sea (m)", "rain,3,5", None),
        ("Sea (m),Swell dir,Remarks", "3,5,SW,rolling", None),
    ],
)
def test_a_comma_in_a_remark_shifts_nothing_and_one_in_a_number_rejects_the_row(inbox, header, row, remark):
    usual = ",".join({"Sea (m)": "2", "Remarks": "ok", "Swell dir": "SW"}[name] for name in header.split(","))
    for order in ([usual, row], [row, row, row, usual]):
        lines = [f"Swan,2024-03-15T0{hour}:00Z,{cells}" for hour, cells in enumerate(order)]
        read = inbox.read("\n".join([f"Vessel,Time,{header}", *lines]))
        kept = [each for each in order if each == usual or remark]
        assert read["remarks"] == ["ok" if each == usual else remark for each in kept]
        assert read["sea_height_m"] == [2 if each == usual else 3 for each in kept]


def test_a_remark_is_whole_though_every_line_ends_in_a_separator(inbox):
    assert_holds(inbox.cells("Sea (m);Remarks;", "2;ok;", "3;rain; fog;"), remarks=["ok", "rain; fog"])


@pytest.mark.parametrize(
    ("note", "ship"),
    [("MV GREAT TEAL - Voyage 12", "GREAT TEAL"), (",Deck log M.V. Teal", "Teal"), ("MV TEAL PASSED ABEAM", "Swan")],
)
def test_a_heading_among_the_rows_names_the_next_ship(inbox, note, ship):
    read = inbox.read(f"M/V Swan\nTime,Sea (m)\n2024-03-15T06:00Z,1\n{note}\n2024-03-15T12:00Z,2\n")
    assert read["vessel"] == ["Swan", ship]


@pytest.mark.parametrize(
    ("note", "below", "is_refused"),
    [
        ("Teal", "15T12:00Z,10,20", True),
        ("GREAT TEAL - Voyage 12\nTime,Lat,Lon,Sea (m)", "15T00:00Z,-35,17", True),
        ("Deck log Teal\nTime,Lat,Lon,Swell (m)", "15T12:00Z,,", True),
        ("Viking", "15T12:00Z,10,20", True),
        ("Cape Agulhas", "15T12:00Z,-35,18", False),
        ("SWAN", "15T12:00Z,,", False),
        ("PILOT ON BOARD\nDeck Washed\nNote: Teal", "15T12:00Z,,", False),
    ],
)
def test_a_bare_name_among_the_rows_is_a_note_only_if_the_track_goes_on(inbox, note, below, is_refused):
    above = "2024-03-15T03:00Z,-35,17,1\n2024-03-15T06:00Z,-35,17,1"
    log = f"M/V Swan\nTime,Lat,Lon,Sea (m)\n{above}\n{note}\n2024-03-{below},2\n"
    if is_refused:
        with pytest.raises(InputError, match=r'line 5: "(Teal|GREAT TEAL|Viking)" may be another ship'):
            inbox.read(log)
    else:
        assert inbox.read(log)["vessel"] == ["Swan"] * 3


def test_a_later_row_of_units_changes_only_what_it_names(inbox):
    rows = ["Swan,2024-03-15 06:00,20,3,8", "Units from here,UTC+2,Bft,,double", "Swan,2024-03-15 12:00,7,3,8"]
    read = inbox.read("\n".join(["Vessel,Time (UTC),Wind (kn),Sea (ft),Roll (deg)", *rows]))
    assert_holds(read, wind_speed_kn=[20, 30.5], sea_height_m=[0.9144] * 2, roll_deg=[8, 4])
    assert read.times[1] == "2024-03-15 10:00"


ALIGNED = {
    "left": """
        Ship name    Date        Time UTC Lat       Long       Wind speed Air temp Swell height Max roll Remarks
        ------------ ----------- -------- --------- ---------- ---------- -------- ------------ -------- -------
        Test Carrier 15 Mar 2024 10:00    35 12.0 S 017 30.0 E 30 kn      18       4.5 m        12       Rain, then fog
        Test Carrier 15 Mar 2024 11:00    35 12.0 S 017 42.0 E 32 kn      18                    14
        """,
    "right": """
        M/V Test Carrier    Voyage 12    Printed 2024-03-16 08:00

              Date  Time UTC  Latitude Longitude RPM Current speed Wind speed Swell height Max roll
                                                                kn         kn            m      deg
        15.03.2024     10:00    -35,20     17,50  85           1,2         30          4,5       12
        Clocks advanced 1 hour
        15.03.2024     11:00    -35,20     17,70  85           1,1         32                    14
        """,
    "two lines": """
        Vessel: Test Carrier
                                              Wind     Swell    Max
        Date/time UTC      Lat      Lon       speed    height   roll
                                              (kn)     (m)      (deg)
        2024-03-15 10:00   35.2S    17.5E     30       4.5      12
        \f
                                              Wind     Swell    Max
        Date/time UTC      Lat      Lon       speed    height   roll
                                              (kn)     (m)      (deg)
        2024-03-15 11:00   35.2S    17.7E     32                14
        """,
}


@pytest.mark.parametrize("layout", ALIGNED)
def test_aligned_text_may_have_several_words_or_none_in_a_cell(inbox, layout):
    assert_holds(
        inbox.read(ALIGNED[layout], "log.txt"),
        vessel=["Test Carrier"] * 2,
        times=["2024-03-15 10:00", "2024-03-15 11:00"],
        lon=[17.5, 17.7],
        speed_kn=[None, None],
        wind_speed_kn=[30, 32],
        swell_height_m=[4.5, None],
        roll_max_deg=[12, 14],
    )


@pytest.mark.parametrize("gap", [" ", "   "])
@pytest.mark.parametrize("title", ["M/V {}   Weather, times in UTC", "Vessel: {}"])
def test_a_title_in_spaced_text_keeps_the_ships_whole_name(inbox, title, gap):
    rows = [("Date      ", "Time ", "Wind", "Sea"), *(("2024-03-15", f"0{hour}:00", "30  ", "2") for hour in range(6))]
    lines = [*map(gap.join, rows)]
    log = [title.format("GREAT WHITE SWAN"), *lines[:4], title.format("BLUE TEAL"), *lines[4:]]
    assert inbox.read("\n".join(log), "log.txt")["vessel"] == ["GREAT WHITE SWAN"] * 3 + ["BLUE TEAL"] * 3


@pytest.mark.parametrize(
    ("justify", "gap", "columns", "wanted"),
    [
        (str.rjust, " ", {"Wind": "30", "Gust": ""}, {"wind_speed_kn": 30, "wind_max_kn": None}),
        (str.rjust, " ", {"Sea": "3", "Swell": ""}, {"sea_height_m": 3, "total_height_m": None}),
        (str.ljust, " ", {"Wind": "30.0", "Gust": "45.0", "Sea": ""}, {"wind_speed_kn": 30, "wind_max_kn": 45}),
        (str.ljust, " ", {"Roll": "8", "Pitch": ""}, {"roll_deg": 8}),
        (str.ljust, " ", {"Wind": "30", "Wind Gust": "45"}, {"wind_speed_kn": 30, "wind_max_kn": 45}),
        (str.ljust, " ", {"Wind gust": "45"}, {"wind_max_kn": 45}),
        (str.ljust, "  ", {"Wind Gust": "45"}, {"wind_max_kn": 45}),
        (str.ljust, " ", {"Wind": "30", "Gust": ""}, None),
        (str.ljust, " ", {"WIND": "12", "SEA": ""}, None),
    ],
)
def test_an_empty_column_is_no_part_of_its_neighbours_header(inbox, justify, gap, columns, wanted):
    cells = {"Date": "2024-03-15", "Time": "06:00Z", "Lat": "-35.2", "Lon": "17.5", **columns, "Course": "90"}
    widths = [max(len(name), len(cell)) for name, cell in cells.items()]
    rows = (cells, cells.values(), (cells | {"Time": "12:00Z"}).values())
    log = "\n".join(["Vessel: Swan", *(gap.join(map(justify, row, widths)) for row in rows)])
    if wanted:
        assert_holds(inbox.read(log.encode(), "log.txt"), **{name: [value] * 2 for name, value in wanted.items()})
    else:
        with pytest.raises(InputError, match=f'line 2: "{" ".join(columns)}" may head one column, or two'):
            inbox.read(log.encode(), "log.txt")


def test_gaps_that_fit_the_header_by_chance_part_no_columns(inbox):
    log = "M/V Swan\nDate       Time   Wind Sea Swell Roll\n2024-03-15 06:00Z 11   2.5 3.0   8\n"
    assert_holds(inbox.read(log, "log.txt"), wind_speed_kn=[11], swell_height_m=[3], roll_deg=[8])


def test_aligned_columns_in_any_order_and_alignment_read_back(inbox):
    known = {
        "Wind speed kn": "wind_speed_kn",
        "Wind dir": "wind_from_deg",
        "Sea height m": "sea_height_m",
        "Swell height m": "swell_height_m",
        "Swell period": "swell_period_s",
        "Roll max": "roll_max_deg",
        "Pitch": "pitch_deg",
        "Ship speed": "speed_kn",
    }
    for seed in range(25):
        rng = random.Random(seed)
        names = rng.sample([*known, "Air temp", "Current speed", "Baro"], 7)
        table = {
            name: [str(rng.choice([rng.randint(1, 20), rng.randint(10, 200) / 10])) for _ in range(4)] for name in names
        }
        table[names[3]][rng.randrange(4)] = ""
        columns = {"Date": ["15 Mar 2024"] * 4, "Time UTC": [f"0{hour}:00" for hour in range(4)], **table}
        justify, gap = rng.choice([str.ljust, str.rjust, str.center]), " " * rng.randint(1, 3)
        padded = [
            [justify(cell, max(map(len, (name, *cells)))) for cell in (name, *cells)] for name, cells in columns.items()
        ]
        read = inbox.read("\n".join(["Vessel: Swan", *map(gap.join, zip(*padded, strict=True))]).encode(), "log.txt")
        for name, column in known.items():
            assert read[column] == [float(cell) if cell else None for cell in table.get(name, [""] * 4)], (seed, name)
