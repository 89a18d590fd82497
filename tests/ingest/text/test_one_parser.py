"""The same odd dates and units, given to each kind of file."""

import subprocess
import sys

import pandas as pd
import pytest

from hindsea.models import InputError

KNOT_MS = 1852 / 3600


def motion_series(read, heading, value):
    samples = (f"A;2024-03-15T06:{n // 60:02}:{n % 60:02}Z;{(-1) ** n};{value(n)};90" for n in range(600))
    return read.log("motion time series", f"vessel;time;roll (deg);{heading};TWD", *samples)


TIME_READERS = {
    "deck log": lambda read, cell: read.log("deck log", "vessel;Time UTC;Sea (m)", f"A;{cell};1")["time_utc"],
    "coded log": lambda read, cell: read.log(
        "ICOADS CSV", "STATION;DATE;LATITUDE;LONGITUDE;PLATFORM_ID;WAVE_HGT", f"ABCD;{cell};30;-75;5;2"
    )["time_utc"],
    "voyages.csv": lambda read, cell: read.voyage("vessel;departure", f"A;{cell}")["departure"],
    "hindcast series": lambda read, cell: read.hindcast("time;Hs (m)", f"{cell};1")["time"],
}


@pytest.mark.parametrize("kind", TIME_READERS)
def test_each_kind_of_file_reads_the_same_dates(read, kind):
    for cell in (
        *("1987-08-15T20:00:00+02:00", "19870815T1800Z", "1987-08-15-18-00", "15-Aug-87 18:00", "15/08/87 1800"),
        *("8/15/1987 6:00 PM", "15.8.1987 18.00", "Sat 15th August 1987 18:00 GMT", "15 augustus 1987 18h00"),
        *("151800Z AUG 87", "32004.75"),
    ):
        assert pd.Timestamp(TIME_READERS[kind](read, cell)) == pd.Timestamp("1987-08-15 18:00"), cell


@pytest.mark.parametrize("kind", TIME_READERS)
@pytest.mark.parametrize(
    "cell",
    ["1987-08-15 13:00 AM", "15 Marsh 1987 18:00", "1987-02-30 18:00", "1987-08-15 24:00:30", "03/04/1987 18:00"],
)
def test_each_kind_of_file_refuses_the_same_dates(read, kind, cell):
    with pytest.raises(InputError, match=r"date|day"):
        TIME_READERS[kind](read, cell)


def test_voyages_do_not_guess_which_figure_is_the_year_or_mix_two_orders(history):
    for departure, arrived in (("15/08/17", "16/09/17"), ("2.1.1988", "3/15/1988")):
        with pytest.raises(InputError, match="may have the day or the month first"):
            history("vessel;departure;arrived", f"A;{departure};{arrived}")
    (past,) = history("voyage;vessel;departure;arrived", "#12;A;15-Aug-87;32005")
    assert (past["id"], f"{past['arrived']:%F %R}") == ("#12", "1987-08-16 23:59")


SPEED_READERS = {
    "deck log": lambda read, unit: read.log("deck log", f"vessel;UTC;Wind speed ({unit})", "A;2024-03-15 06:00;18")[
        "wind_speed_kn"
    ],
    "motion series": lambda read, unit: motion_series(read, f"TWS ({unit})", lambda _: 18)["wind_speed_kn"],
    "hindcast series": lambda read, unit: (
        read.hindcast(f"time;wind ({unit})", "2024-03-15 06:00;18")["wind_ms"] / KNOT_MS
    ),
    "climate table": lambda read, unit: (
        read.mean_wind_ms(f"area;month;mean ({unit});std ({unit})", "23;1;18;6") / KNOT_MS
    ),
    "TOML": lambda read, unit: read.toml_speed_kn(f"18 {unit}"),
}


@pytest.mark.parametrize("kind", SPEED_READERS)
def test_each_kind_of_file_reads_the_same_speeds(read, kind):
    spellings = {
        18: ("kt", "KTS", "knoten"),
        18 / KNOT_MS: ("ms", "m s-1", "m/sec", "m·s⁻¹", "metres per second"),
        18 / 1.852: ("km/hr", "KPH", "km h-1"),
        18 * 1.609344 / 1.852: ("mph", "miles per hour"),
    }
    for knots, units in spellings.items():
        for unit in units:
            assert SPEED_READERS[kind](read, unit) == pytest.approx(knots, rel=1e-3), unit


@pytest.mark.parametrize(("unit", "metres"), [("mtrs", 1), ("Meters", 1), ("FEET", 0.3048), ("centimetres", 0.01)])
def test_each_kind_of_file_reads_the_same_lengths(read, unit, metres):
    found = [
        read.log("deck log", f"vessel;UTC;Sea ({unit})", "A;2024-03-15 06:00;4")["sea_height_m"],
        motion_series(read, f"Heave [{unit}]", lambda n: 4 * (-1) ** n)["heave_max_m"],
        read.hindcast(f"time;hs_{unit}", "2024-03-15 06:00;4")["hs_m"],
        read.toml_length_m(f"4 {unit}"),
    ]
    if metres == 1:
        found.append(read.voyage(f"vessel;departure;Hs ({unit})", "A;2024-03-15;4")["design"]["hs_m"])
    assert found == pytest.approx([4 * metres] * len(found), rel=1e-3)


def test_neither_a_log_in_other_units_nor_a_bare_number_waits_for_pint(yard):
    yard.voyage(more="[condition]\ngm_m = 3\n")
    path = yard.write("inbox/a.csv", "vessel;UTC;Sea (ft);Wind (km/hr)\nSHIP1;2020-03-01 06:00;4;18\n")
    code = (
        "import sys; from hindsea.flows import read_log;"
        "assert read_log(sys.argv[1])['voyage'][0] == 'east'; sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code, path], check=False).returncode == 0
