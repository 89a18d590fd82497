"""Other people's files, against what other people's programs read from them."""

import numpy as np
import pandas as pd
import pytest

from hindsea.models import InputError

KNOT_MS = 1852 / 3600
SHIPS_IN = {
    "d700_2002-08.imma": 0,
    "d703_1979-09_lightships.imma": 683,
    "d705_1938-04_merchant.imma": 8050,
    "d792_2017-02_masked.imma": 5,
    "d992_2016-01.imma": 5,
    "gdac_2001-07_ATIU.immt": 5,
    "gdac_edited_quadrants.immt": 10,
    "SIVD30_KWBC_050300.bbxx": 1,
    "fldigi_quoted_bulletins.bbxx": 13,
}


@pytest.fixture
def logs(shared):
    return shared / "samples/logs"


@pytest.mark.parametrize("name", SHIPS_IN)
def test_a_sample_agrees_with_its_peers_reading(read, logs, name):
    path = logs / name
    log = read(path, name, month="2020-01")
    expected = pd.read_csv(path.with_suffix(".expected.csv"), index_col="line", dtype={"ship": str})
    assert log.summary.stored == SHIPS_IN[name]
    assert log.accounted == len(expected) + ("fldigi" in name)  # That file has one land station's report.
    assert set(log.rejects) == set(expected.index[expected["time_utc"].isna()]) - ({36} if "fldigi" in name else set())

    ours = log.reports.drop(7 if "fldigi" in name else [])  # The peer drops a speed that has no direction.
    theirs = expected.loc[ours.index]
    assert ours["vessel"].tolist() == theirs["ship"].fillna("SHIP").tolist()
    times = pd.to_datetime(theirs["time_utc"].str.replace("---", "2020-01-").str.rstrip("Z"))
    assert ((ours["time_utc"] - times).abs() < pd.Timedelta(minutes=1)).all()
    ours = ours.assign(
        wind_ms=ours["wind_speed_kn"] * KNOT_MS,
        wind_dir_deg=ours["wind_from_deg"],
        swell_dir_deg=ours["swell_from_deg"],
    )
    for column in theirs.columns[2:]:
        np.testing.assert_allclose(ours[column], theirs[column], atol=6e-4, err_msg=column)


def test_the_ncei_tile_gives_its_known_figures(read, logs):
    log = read(logs / "ncei_global_marine_2012-01_30N80W.csv")
    assert (log.accounted, log.summary.stored, log.ships["sea_height_m"].count()) == (14_053, 3740, 2316)
    ship = log.ships[log.ships["vessel"] == "C6VG7"]
    assert (len(ship), ship["sea_height_m"].max(), round(ship["wind_speed_kn"].max(), 1)) == (207, 2.5, 32.1)


def test_the_marine_sample_is_read_whole_with_its_unit_reported(read, logs):
    log = read(logs / "ncei_marine_sample_2015-01.csv")
    assert (log.summary.stored, log.ships["sea_height_m"].max()) == (55, 31.5)
    assert "half metres" in log.warnings


def test_a_bulletin_is_not_dated_from_the_time_in_its_name(read, logs):
    with pytest.raises(InputError, match="not the month or year"):
        read(logs / "SIVD30_KWBC_050300.bbxx", "SIVD30_KWBC_050300.bbxx")


def test_a_research_ships_motion_has_its_known_deviations(read, logs):
    log = read(logs / "NBP1406_s330_2014-08-01.nmea")
    assert log.only["roll_significant_deg"] / 2 == pytest.approx(0.583, abs=1e-3)
    assert log.only["pitch_significant_deg"] / 2 == pytest.approx(1.860, abs=2e-3)
    assert log.only["interval_h"] * 3600 == pytest.approx(625, abs=1)
    assert log.accounted == 5000


def test_the_sentences_date_a_file_whose_logger_was_three_years_off(read, logs):
    log = read(logs / "NBP_s330_2014-08-07_restamped.nmea")
    assert log.only["time_utc"].floor("min") == pd.Timestamp("2014-08-07 00:20")
    assert log.only["interval_h"] * 3600 == pytest.approx(1248, abs=1)
    assert "logger's clock" in log.warnings


def test_a_motion_sensors_file_agrees_with_its_raw_fields(read, logs):
    path = logs / "SKQ201822S_seapath.nmea"
    roll = np.array([float(line.split(",")[2]) for line in path.read_text().splitlines() if "PSXN,23" in line][1:])
    row = read(path).only
    assert row["roll_max_deg"] == pytest.approx(np.abs(roll - roll.mean()).max())
    assert (row["lat"], row["lon"]) == pytest.approx((48 + 12.009432 / 60, -123 - 5.655548 / 60))


def test_a_file_of_wind_alone_is_dated_by_its_logger(read, logs):
    path = logs / "SKQ201822S_wind_true.nmea"
    raw = pd.read_csv(path, header=None)
    means = raw[5].groupby(pd.to_datetime(raw[0].str[:24]).dt.floor("30min")).mean()
    np.testing.assert_allclose(read(path).reports["wind_speed_kn"], means)
