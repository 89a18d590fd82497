"""Seeded random damage: never a traceback, never a changed value in a row that was left alone."""

import os
import random

import pandas as pd
import pytest

from hindsea.models import InputError

SEEDS = range(int(os.environ.get("HINDSEA_DAMAGE_SEEDS", "20")))
ROWS = range(24)
OVD_HEADER = "IMO,Date_UTC,Time_UTC,Event,Latitude_Degree,Latitude_Minutes,Latitude_North_South,"
OVD_HEADER += "Longitude_Degree,Longitude_Minutes,Longitude_East_West,Course,Wind_Dir_Degree,Wind_Force_Bft,Swell_Force"


@pytest.fixture
def logs(imma, immt, nmea):
    """For each format its header, and the lines of each report. A time series has a report each minute."""
    tile = '"STATION","DATE","LATITUDE","LONGITUDE","PLATFORM_ID","WIND_SPEED","WAVE_HGT"'
    marine = "Identification,Latitude,Longitude,Time of Observation,Wave Height,Wind Speed"
    return {
        "IMMA": ([], [[imma({12: f"2016 229{n:2}00", 102: f"{n:2}"})] for n in ROWS]),
        "IMMT": ([], [[immt({11: f"320190723{n:02}", 59: f"{n:02}"})] for n in ROWS]),
        "FM 13": (["BBXX"], [[f"PBXY 14{n:02}4 99132 51250 41598 508{n:02} 10280", f"22214 203{n:02}="] for n in ROWS]),
        "ICOADS CSV": ([tile], [[f'"PBXY","2012-01-01T{n:02}:00:00","28.9","-78.5","5","{n}","{n}"'] for n in ROWS]),
        "ICOADS Marine CSV": ([marine], [[f"PBXY,-35.9,6.9,2015-01-12T{n:02}:00:00,{n},1{n}"] for n in ROWS]),
        "OVD log abstract": (
            [OVD_HEADER],
            [[f"9123456,2024-03-05,{n:02}:00,Noon,3,{n},S,4,1,W,9,{n},6,2.5"] for n in ROWS],
        ),
        "NMEA 0183": (
            [],
            [
                [
                    nmea(body)
                    for s in range(0, 60, 20)
                    for body in (f"GPRMC,00{n:02}{s:02},A,3412.5,S,01830.0,W,9,90,050324,,", f"PRDID,{s / 9:.1f},{n},9")
                ]
                for n in ROWS
            ],
        ),
        "motion time series": (
            ["time,roll_deg,pitch_deg"],
            [[f"2024-03-05T00:{n:02}:{s:02}Z,{(s - n) / 10},{s % 7}" for s in range(0, 60, 10)] for n in ROWS],
        ),
    }


def damaged(line, chance):
    place = chance.randrange(len(line))
    noise = bytes(chance.choices(b'0123456789 ,;"-./*$=:AEZ\t\0\xb2\xff', k=chance.choice([1, 1, 1, 5, 40])))
    result = chance.choice(
        [
            line[:place],
            line[place:],
            line[:place] + noise + line[place:],
            line[:place] + noise + line[place + len(noise) :],
            line[:place] + line[place + chance.choice([1, 6]) :],
            line + line,
        ]
    )
    return result if result.strip(b' ",\t\0') else damaged(line, chance)  # A blank line is no row.


@pytest.mark.parametrize(
    "name",
    ["IMMA", "IMMT", "FM 13", "ICOADS CSV", "ICOADS Marine CSV", "OVD log abstract", "NMEA 0183", "motion time series"],
)
def test_damage_stays_in_the_rows_that_have_it(read, logs, name):
    header, reports = logs[name]

    def read_reports(reports):
        text = [line.encode() for line in header] + [line for report in reports for line in report]
        return read(b"\n".join([*text, b""]), "2020-01", interval_minutes=1, date_order="ymd")

    reports = [[line.encode() for line in report] for report in reports]
    clean = read_reports(reports)
    assert (clean.summary.format, clean.summary.stored) == (name, len(ROWS))
    rejected = 0
    for seed in SEEDS:
        chance = random.Random(seed)
        hit, spoilt = chance.sample(ROWS, 4), [list(report) for report in reports]
        for row in hit:
            line = chance.randrange(len(spoilt[row]))
            spoilt[row][line] = damaged(spoilt[row][line], chance)
        log = read_reports(spoilt)
        rejected += log.summary.rejected
        if name == "NMEA 0183":  # A sample whose fix was lost takes the time of the fix before it.
            hit += [row - 1 for row in hit if row]
        if name == "motion time series":  # A damaged time may be a real time of another interval.
            hit += [row for row in ROWS if sum(b"T00:%02d:" % row in line for r in spoilt for line in r) != 6]
        intact = clean.reports.drop(clean.reports.index[hit])
        found = log.reports[log.reports.index.isin(intact.index)]
        pd.testing.assert_frame_equal(found, intact, obj=f"seed {seed}")
        if name != "FM 13":
            assert log.accounted == clean.accounted, seed
    assert rejected


def test_damage_anywhere_gives_a_log_or_a_refusal(read, logs):
    outcomes = set()
    for header, reports in logs.values():
        text = "\n".join(header + [line for report in reports[:3] for line in report]).encode()
        for seed in SEEDS:
            chance = random.Random(seed)
            try:
                log = read(damaged(damaged(text, chance) + b"\n", chance), "2020-01")
                assert len(log.ships) == log.summary.stored
                outcomes.add(log.summary.format)
            except InputError:
                outcomes.add("refused")
    assert outcomes >= {*logs, "refused"}
