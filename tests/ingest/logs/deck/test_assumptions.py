"""Units, zones and winds that nobody stated, instruments, and the values of rejected rows."""

import datetime as dt
import random

import numpy as np
import pytest

from hindsea.models import InputError

approx = pytest.approx

KNOTS_PER_MS = 3600 / 1852
HIGHEST = {
    "wind_speed_kn": 200,
    "wind_max_kn": 220,
    "sea_height_m": 24.5,
    "swell_height_m": 24.5,
    "sea_height_max_m": 40,
    "swell_height_max_m": 40,
    **{f"roll{kind}_deg": 60 for kind in ("", "_significant", "_max")},
    **{f"pitch{kind}_deg": 30 for kind in ("", "_significant", "_max")},
    **{f"heave{kind}_m": 25 for kind in ("", "_significant", "_max")},
    **{f"{motion}_period_s": 120 for motion in ("roll", "pitch", "heave")},
}
"""Above these, a value is out of range."""


def flagged(read, code, column=None):
    """`could_be` by the report's place in the log; None where the flag has no figure."""
    flags = read.flags[(read.flags["code"] == code) & ((read.flags["column_name"] == column) | (column is None))]
    return {
        row: None if np.isnan(most) else approx(most, abs=0.01) for row, most in flags[["report_id", "could_be"]].values
    }


def at_most(read, column):
    """The highest possible figure that each report or a flag on it gives."""
    values = read.rows[column].where(read.rows[column].between(0, HIGHEST[column]))
    could_be = read.flags[read.flags["column_name"] == column].groupby("report_id")["could_be"].max()
    return np.fmax(values, could_be.reindex(values.index)).fillna(-1).to_numpy()


@pytest.mark.parametrize(
    ("header", "cells", "column", "values", "could_be", "named"),
    [
        ("Wind", ["5", "12"], "wind_speed_kn", [5, 12], {0: 19, 1: 64}, "Beaufort forces"),
        ("Wind", ["SW 7"], "wind_speed_kn", [7], {0: 30.5}, "Beaufort forces"),
        ("Wind", ["5/6", "20 kn"], "wind_speed_kn", [None, 20], {0: 22}, "Beaufort forces"),
        (
            "Wind",
            ["5", "25", "30", "35"],
            "wind_speed_kn",
            [5, 25, 30, 35],
            {0: 9.72, 1: 48.6, 2: 58.32, 3: 68.03},
            "m/s",
        ),
        ("Wind", ["25G40"], "wind_max_kn", [40], {0: 77.75}, "m/s"),
        ("Sea", ["4", "8", "3-4"], "sea_height_m", [4, 8, 3.5], {0: None, 1: 11.5, 2: None}, "Douglas classes"),
        ("Sea", ["8", "2.1", "2.2", "2.3"], "sea_height_m", [8, 2.1, 2.2, 2.3], dict.fromkeys(range(4)), "feet"),
        ("Swell", ["8", "30"], "swell_height_m", [8, 30], {0: None, 1: 15}, "half metres"),
        ("Roll", ["0.1", "0.2"], "roll_deg", [0.1, 0.2], {0: 5.73, 1: 11.46}, "radians"),
        ("Roll (double)", ["1.5"], "roll_deg", [0.75], {0: 42.97}, "radians"),
        ("Roll port;Roll stbd", ["-0.3;0.2"], "roll_deg", [0.3], {0: 17.19}, "radians"),
    ],
)
def test_a_value_without_a_unit_says_what_it_could_be(inbox, header, cells, column, values, could_be, named):
    read = inbox.cells(header, *cells)
    flags = read.flags[(read.flags["code"] == "assumed_unit") & (read.flags["column_name"] == column)]
    found = flags.groupby("report_id")["could_be"].max()
    assert read[column] == values
    assert found.to_dict() == approx({row: most or np.nan for row, most in could_be.items()}, abs=0.01, nan_ok=True)
    assert flags["detail"].str.contains(f"could be {named}. Put .* in its header").any()


@pytest.mark.parametrize("cells", [["1", "0", "1"], ["2.5", "3.5", "0.5", "4.1"], ["0.2°", "0.4 deg"], ["0-1"]])
def test_a_roll_that_cannot_be_in_radians_is_in_no_doubt(inbox, cells):
    assert not flagged(inbox.cells("Roll", *cells), "assumed_unit")


def test_a_unit_is_stated_by_a_cell_a_title_a_mapping_or_a_key_even_at_its_default(inbox):
    log = "vessel,time,Wind,Sea,Roll\nSwan,2024-03-01T00:00Z,7,5,0.2\n"
    assert set(inbox.read(log).flags["column_name"]) == {"wind_speed_kn", "sea_height_m", "roll_deg"}
    assert set(inbox.read(log, wind_unit="kn", height_unit="m").flags["column_name"]) == {"roll_deg"}
    assert inbox.read(log.replace("7,5,0.2", "7 kn,5 m,0.2°")).flags.empty
    titled = inbox.read(f"Wind in knots. Heights in metres. Roll in radians\n{log}")
    assert (titled.flags.empty, titled["roll_deg"]) == (True, [approx(11.46, abs=0.01)])
    inbox.put(
        "m.toml", 'files = "*"\nwind_unit = "kn"\nheight_unit = "m"\ncolumns.Roll = {column="roll_deg", unit="deg"}'
    )
    assert inbox.read(log).flags.empty


def random_cell(rng, unit, subject):
    highest = {"Bft": 12, "Douglas": 9, "rad": 0.5, "m": 12, "ft": 45, "cm": 1300, "deg": 25, "m/s": 40}.get(unit, 110)

    def number():
        return rng.randint(0, highest) if unit in ("Bft", "Douglas") else round(rng.uniform(0, highest), 2)

    low = number()
    forms = [low] * 6 + [f"{low}-{low + 1}", f"abt {low}", ""]
    forms += [f"SW {low}", f"{low}G{number()}", f"{low}/{low + 1}"] * subject.startswith("Wind")
    return str(rng.choice(forms))


@pytest.mark.parametrize(
    ("subject", "units", "beside"),
    [
        ("Wind", ["Bft", "m/s", "km/h", "mph", "kn"], ""),
        ("Wind", ["Bft", "m/s", "km/h", "mph", "kn"], "Wind dir (apparent)"),
        ("Wind", ["Bft", "m/s", "km/h", "mph", "kn"], "Wind dir (rel)"),
        ("Gusts", ["Bft", "m/s", "km/h"], ""),
        ("Sea", ["Douglas", "ft", "cm", "m"], ""),
        ("Swell height max", ["ft", "cm"], ""),
        ("Roll max", ["rad", "deg"], ""),
        ("Pitch double", ["rad"], ""),
        ("Heave", ["ft", "cm"], ""),
    ],
)
def test_taking_a_stated_unit_away_never_lowers_what_a_value_could_be(inbox, subject, units, beside):
    compared = 0
    for seed in range(12):
        rng = random.Random(f"{subject} {beside} {seed}")
        unit, speed_unit = units[seed % len(units)], rng.choice(["kn", "m/s", "km/h"])
        cells = [random_cell(rng, unit, subject) for _ in range(rng.choice([1, 4, 12]))] + ["999"] * (seed % 2)
        rows = [f"{cell};{rng.randrange(360)};{rng.randint(0, 14)};{rng.randrange(360)}" for cell in cells]
        settings = {"class_value": rng.choice(["middle", "upper"])}
        try:
            stated = inbox.cells(f"{subject} ({unit});Heading;SOG ({speed_unit});{beside}", *rows, **settings)
        except InputError:
            continue
        bare = inbox.cells(f"{subject};Heading;SOG;{beside}", *rows, **settings)
        for column in stated.rows[list(HIGHEST)].dropna(axis=1, how="all"):
            known = stated.rows[column].where(stated.rows[column] <= HIGHEST[column]).fillna(-1).to_numpy()
            assert (at_most(bare, column) >= known - 1e-5).all(), (seed, column)
            compared += np.count_nonzero(known > 0)
    assert compared > 20


def test_only_a_time_whose_zone_nobody_stated_is_flagged(inbox):
    assert flagged(inbox.stamps("Time", "2024-03-15 06:00", "2024-03-15 12:00"), "assumed_zone", "time_utc") == {
        0: None,
        1: None,
    }
    assert inbox.stamps("Time", "2024-03-15 06:00", utc_offset_h=0).flags.empty
    assert inbox.stamps("Time (UTC)", "2024-03-15 06:00").flags.empty
    assert inbox.read("All times UTC\nvessel,time,Sea (m)\nSwan,2024-03-15 06:00,1\n").flags.empty


@pytest.mark.parametrize(
    ("header", "cells", "speed", "could_be"),
    [
        ("Wind dir (apparent);Wind speed (kn)", "180;36", 50, None),
        ("Wind speed (m/s);AWA", f"{36 / KNOTS_PER_MS};180", 50, None),
        ("Apparent wind direction;Speed (kn)", "0;36", 22, None),
        ("TWD;Sea (m);AWA;Wind speed (kn)", "270;2;180;36", 50, None),
        ("TWD;AWA;AWS (kn)", "270;180;36", 50, None),
        ("Wind dir (apparent);True wind speed (kn)", "180;36", 36, None),
        ("Wind speed (kn);AWA;AWS (kn)", "50;180;36", 50, None),
        ("True wind angle;Wind speed (kn)", "180;36", 36, None),
        ("Wind dir (rel);Wind force", "180;8", 37, None),
        ("Wind dir (rel);Wind speed (kn)", "0;36", 36, None),
        ("Wind dir (rel);Wind speed (kn)", "180;36", 36, 50),
        ("Wind dir;Wind speed (kn)", "astern;36", 36, 50),
        ("Wind dir (apparent);Wind force", "0;8", 23, 37),
    ],
)
def test_a_speed_is_apparent_beside_an_apparent_direction_and_may_be_beside_a_relative_one(
    inbox, header, cells, speed, could_be
):
    read = inbox.cells(f"Heading;SOG (kn);{header}", f"90;14;{cells}")
    assert read["wind_speed_kn"] == [approx(speed)]
    assert flagged(read, "assumed_wind") == ({0: could_be} if could_be else {})


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Wind (kn);Gusts (kn)", "36;46"), ("Wind (kn)", "36G46"), ("AWS (kn);Apparent gust (kn)", "36;46")],
)
def test_the_gusts_of_an_apparent_wind_are_made_true_with_it(inbox, header, cells):
    read = inbox.cells(f"Heading;SOG (kn);AWA;{header}", f"90;14;180;{cells}")
    assert (read["wind_speed_kn"], read["wind_max_kn"], read["wind_from_deg"]) == ([50], [60], [270])


def test_an_apparent_wind_that_cannot_be_made_true_says_the_most_it_could_be(inbox):
    read = inbox.cells("Heading;SOG (kn);AWA;Wind (kn)", ";14;180;36", "90;12;;36", "90;;180;36")
    assert (read["wind_speed_kn"], flagged(read, "unreadable", "wind_speed_kn")) == ([None] * 3, {0: 50, 1: 48, 2: 50})


@pytest.mark.parametrize(("wind", "speed"), [("true", 36), ("apparent", 50)])
def test_a_mapping_says_which_wind_it_is(inbox, wind, speed):
    inbox.put("m.toml", f'files = "*"\ncolumns.W = {{ column = "wind_speed_kn", unit = "kn", wind = "{wind}" }}')
    read = inbox.cells("Heading;SOG (kn);Wind dir (rel);W", "90;14;180;36")
    assert (read["wind_speed_kn"], read.flags.empty) == ([speed], True)


@pytest.mark.parametrize(
    "header",
    [
        "Measured Hs (m)",
        "Hm0 (m)",
        "Hs radar (m)",
        "Wave buoy height (m)",
        "Wave sensor (m)",
        "WaMoS II Hs (m)",
        "Waverider Hs",
    ],
)
def test_a_wave_header_that_names_an_instrument_makes_the_reports_measured(inbox, header):
    read = inbox.cells(f"{header};Swell (m)", "11;3")
    assert (read["measured"], read["total_height_m"]) == ([True], [11])


def test_a_column_about_an_instrument_is_no_wave_height(inbox):
    read = inbox.cells("Radar;Wave radar;Hs (m)", "on;ok;3")
    assert (read["measured"], read["total_height_m"], read.flags.empty) == ([False], [3], True)


@pytest.mark.parametrize(
    ("crews", "cells", "swell"),
    [("Sea (m);Swell (m)", "4;3", 3), ("Wave height (m);Swell (m)", "4;3", 3), ("Hs visual (m)", "4", None)],
)
def test_an_instruments_waves_and_the_crews_are_both_kept(inbox, crews, cells, swell):
    read = inbox.cells(f"{crews};Radar Hs (m)", f"{cells};6", f"{cells};")
    assert (read["total_height_m"], read["sea_height_m"], read["swell_height_m"]) == ([6, None], [4, 4], [swell] * 2)
    assert read["measured"] == [True, False]


def every(minutes, count, header="Hs (m)", cell="3", hours=range(24)):
    times = (dt.datetime(2024, 3, 1) + dt.timedelta(minutes=minutes * step) for step in range(count))
    return "\n".join([f"vessel;time;{header}", *(f"Swan;{at:%FT%RZ};{cell}" for at in times if at.hour in hours)])


@pytest.mark.parametrize(
    ("log", "measured"),
    [
        (every(30, 48), True),
        (every(10, 20), True),
        (every(60, 96), False),
        (every(30, 200, hours=range(6, 19)), False),
        (every(30, 48, "Estimated Hs (m)"), False),
        (every(30, 48, "Wind (kn)"), False),
        (every(30, 48, "Hm0 (m);measured", "3;no"), False),
    ],
    ids=["half-hourly", "ten minutes", "hourly", "by day", "estimated", "no waves", "said not to be"],
)
def test_waves_logged_more_often_than_a_lookout_would_are_measured(inbox, log, measured):
    assert set(inbox.read(log)["measured"]) == {measured}


def test_a_mapping_overrules_an_instruments_header_and_cadence(inbox):
    inbox.put("m.toml", 'files = "*"\nmeasured = false')
    assert not any(inbox.read(every(30, 48, "Hm0 (m)"))["measured"])


def with_row(row):
    return f"""
        vessel,time,lat,lon,Sea (m),Wind (kn),Roll (deg)
        Swan,2024-03-01T00:00Z,-35,40,2,20,9
        Teal,2024-03-01T06:00Z,-30,10,2,20,9
        {row}
        Teal,2024-03-01T12:00Z,-30,11,2,20,9
        Teal,2024-03-01T18:00Z,-30,12,2,20,9
        Swan,2024-03-01T12:00Z,-35,42,2,20,9
    """


@pytest.mark.parametrize(
    ("row", "beside"),
    [
        ("Swan,2024-03-41T06:00Z,-35,41,11,55,4", 0),
        ("Swan,2024-03-01 06:00,-35,41,11,55,4", 0),
        ("Swan,2024-03-01T09:00Z,-95,41,11,55,400", 4),
        ("Swan,2024-03-01T09:00Z,-35,far,11,55,9", 4),
    ],
    ids=["date", "zone", "impossible position", "unreadable position"],
)
def test_the_storm_in_a_rejected_row_is_noted_on_the_ships_nearest_report(inbox, row, beside):
    read = inbox.read(with_row(row))
    assert read.flags[["report_id", "column_name", "code", "could_be"]].to_numpy().tolist() == [
        [beside, "sea_height_m", "beside_reject", 11],
        [beside, "wind_speed_kn", "beside_reject", 55],
    ]
    assert read.flags["detail"].str.startswith("Line 4 was rejected").all()


def test_a_row_whose_cells_have_shifted_holds_nothing_readable(inbox):
    read = inbox.read(with_row("Swan,2024-03-01T06:00Z,-35,41,11,55"))
    assert (len(read.rejects), read.flags.empty) == (1, True)


def test_a_rejected_row_between_two_voyages_is_noted_on_both_with_all_it_could_be(inbox):
    read = inbox.read("vessel,time,Wind\nSwan,2024-03-01T00:00Z,4\nSwan,2024-03-41T00:00Z,12\nSwan,2024-04-01T00:00Z,4")
    assert flagged(read, "beside_reject") == {0: 64, 1: 64}


def test_stating_the_default_unit_has_the_next_run_read_a_log_again(yard):
    assumed = "SELECT count(*) FROM observation_flags WHERE code = 'assumed_unit'"
    yard.write("inbox/log.csv", "vessel,time,Wind\nSwan,2024-03-01T00:00Z,7\n")
    yard.run()
    assert yard.one(assumed) > 0
    yard.write("hindsea.toml", '[logs]\nwind_unit = "kn"')
    yard.run()
    assert yard.one(assumed) == 0


def test_check_names_a_columns_worst_doubt_and_lists_no_others(inbox, hindsea):
    log = every(360, 200, "Wind", "5").replace("Z;", ";") + "\nSwan;2024-05-01 12:00;12"
    said = hindsea("check", inbox.put("log.csv", log)).err
    assert 'line 202, wind_speed_kn could be 64. "Wind" has no unit' in said
    assert "Flag assumed_zone (note) on 201 reports" in said
    assert len(said.splitlines()) < 20
