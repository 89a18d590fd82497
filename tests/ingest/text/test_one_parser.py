"""The same odd dates and units, given to each kind of file."""

import subprocess
import sys

import pandas as pd
import pytest
from pydantic import TypeAdapter

from hindsea.ingest.climate.hindcasts.series import series_fields
from hindsea.ingest.climate.tables.reading import read_tables
from hindsea.ingest.files import Source
from hindsea.ingest.logs.log import Hints
from hindsea.ingest.logs.reading import read_log
from hindsea.ingest.voyages.reading import read_history
from hindsea.models import InputError
from hindsea.models.climate.builtin import builtin_areas
from hindsea.models.climate.inputs import HindcastNotes, TableNotes
from hindsea.models.core.measures import Length, Speed

KNOT_MS = 1852 / 3600


@pytest.fixture
def file(tmp_path):
    def write(*lines):
        (tmp_path / "a.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
        return Source("a.csv", tmp_path / "a.csv")

    return write


def reports(source, kind):
    (log,) = read_log(source, Hints())
    assert log.format == kind
    if log.rejects:
        raise InputError(log.rejects[0].reason)
    return log.reports


def series(source):
    return {field.quantity: field for field in series_fields(source.path, source.name, HindcastNotes(files=("*",)))}


def motion_series(file, heading, value):
    samples = (f"A;2024-03-15T06:{n // 60:02}:{n % 60:02}Z;{(-1) ** n};{value(n)};90" for n in range(600))
    return reports(file(f"vessel;time;roll (deg);{heading};TWD", *samples), "motion time series").values


TIME_READERS = {
    "deck log": lambda file, cell: reports(file("vessel;Time UTC;Sea (m)", f"A;{cell};1"), "deck log").time_utc[0],
    "coded log": lambda file, cell: reports(
        file("STATION;DATE;LATITUDE;LONGITUDE;PLATFORM_ID;WAVE_HGT", f"ABCD;{cell};30;-75;5;2"), "ICOADS CSV"
    ).time_utc[0],
    "voyages.csv": lambda file, cell: read_history(file("vessel;departure", f"A;{cell}"))[0].voyage.departure,
    "hindcast series": lambda file, cell: (
        round(3600 * series(file("time;Hs (m)", f"{cell};1"))["hs_m"].hours[0]) * 10**9
    ),
}


@pytest.mark.parametrize("kind", TIME_READERS)
def test_each_kind_of_file_reads_the_same_dates(file, kind):
    for cell in (
        *("1987-08-15T20:00:00+02:00", "19870815T1800Z", "1987-08-15-18-00", "15-Aug-87 18:00", "15/08/87 1800"),
        *("8/15/1987 6:00 PM", "15.8.1987 18.00", "Sat 15th August 1987 18:00 GMT", "15 augustus 1987 18h00"),
        *("151800Z AUG 87", "32004.75"),
    ):
        assert pd.Timestamp(TIME_READERS[kind](file, cell)) == pd.Timestamp("1987-08-15 18:00"), cell


@pytest.mark.parametrize("kind", TIME_READERS)
@pytest.mark.parametrize(
    "cell",
    ["1987-08-15 13:00 AM", "15 Marsh 1987 18:00", "1987-02-30 18:00", "1987-08-15 24:00:30", "03/04/1987 18:00"],
)
def test_each_kind_of_file_refuses_the_same_dates(file, kind, cell):
    with pytest.raises(InputError, match=r"date|day"):
        TIME_READERS[kind](file, cell)


def test_voyages_do_not_guess_which_figure_is_the_year_or_mix_two_orders(file):
    for departure, arrived in (("15/08/17", "16/09/17"), ("2.1.1988", "3/15/1988")):
        with pytest.raises(InputError, match="may have the day or the month first"):
            read_history(file("vessel;departure;arrived", f"A;{departure};{arrived}"))
    (past,) = read_history(file("voyage;vessel;departure;arrived", "#12;A;15-Aug-87;32005"))
    assert (past.id, f"{past.voyage.arrived:%F %R}") == ("#12", "1987-08-16 23:59")


SPEED_READERS = {
    "deck log": lambda file, unit: reports(
        file(f"vessel;UTC;Wind speed ({unit})", "A;2024-03-15 06:00;18"), "deck log"
    ).values["wind_speed_kn"][0],
    "motion series": lambda file, unit: motion_series(file, f"TWS ({unit})", lambda _: 18)["wind_speed_kn"][0],
    "hindcast series": lambda file, unit: (
        series(file(f"time;wind ({unit})", "2024-03-15 06:00;18"))["wind_ms"].read(0, 0, 0).item() / KNOT_MS
    ),
    "climate table": lambda file, unit: (
        read_tables(file(f"area;month;mean ({unit});std ({unit})", "23;1;18;6"), TableNotes(), builtin_areas(), 0.9995)
        .wind[0]
        .mean_ms
        / KNOT_MS
    ),
    "TOML": lambda _, unit: TypeAdapter(Speed).validate_python(f"18 {unit}"),
}


@pytest.mark.parametrize("kind", SPEED_READERS)
def test_each_kind_of_file_reads_the_same_speeds(file, kind):
    spellings = {
        18: ("kt", "KTS", "knoten"),
        18 / KNOT_MS: ("ms", "m s-1", "m/sec", "m·s⁻¹", "metres per second"),
        18 / 1.852: ("km/hr", "KPH", "km h-1"),
        18 * 1.609344 / 1.852: ("mph", "miles per hour"),
    }
    for knots, units in spellings.items():
        for unit in units:
            assert SPEED_READERS[kind](file, unit) == pytest.approx(knots, rel=1e-3), unit


@pytest.mark.parametrize(("unit", "metres"), [("mtrs", 1), ("Meters", 1), ("FEET", 0.3048), ("centimetres", 0.01)])
def test_each_kind_of_file_reads_the_same_lengths(file, unit, metres):
    found = [
        reports(file(f"vessel;UTC;Sea ({unit})", "A;2024-03-15 06:00;4"), "deck log").values["sea_height_m"][0],
        motion_series(file, f"Heave [{unit}]", lambda n: 4 * (-1) ** n)["heave_max_m"][0],
        series(file(f"time;hs_{unit}", "2024-03-15 06:00;4"))["hs_m"].read(0, 0, 0).item(),
        TypeAdapter(Length).validate_python(f"4 {unit}"),
    ]
    if metres == 1:
        found.append(read_history(file(f"vessel;departure;Hs ({unit})", "A;2024-03-15;4"))[0].voyage.design.hs_m)
    assert found == pytest.approx([4 * metres] * len(found), rel=1e-3)


def test_neither_a_log_in_other_units_nor_a_bare_number_waits_for_pint(file):
    path = file("vessel;UTC;Sea (ft);Wind (km/hr)", "A;2024-03-15 06:00;4;18").path
    code = (
        "import sys, pydantic; from hindsea.flows import read_log; from hindsea.models.core.measures import Length;"
        "read_log(sys.argv[1]); pydantic.TypeAdapter(Length).validate_python(3); sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code, path], check=False).returncode == 0
